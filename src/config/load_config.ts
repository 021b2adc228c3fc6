/**
 * Logging configuration from a YAML, JSON or INI file, such as one written for Python's `logging`.
 *
 * @module
 */
import { dictConfig } from "../loggers/dict_config/dict_config.ts";
import { ConfigError } from "../loggers/dict_config/field.ts";
import type { DictConfig } from "../loggers/dict_config/types.ts";
import { checkValue, PATH } from "../records/options.ts";
import { absolutePath } from "../runtime/paths.ts";
import { parseIni } from "./ini_config.ts";
import { parseJson } from "./json_config.ts";
import { readText } from "./read_text.ts";
import { type ParsedConfig, SourceError } from "./source.ts";
import { parseYaml } from "./yaml_config.ts";

type Parser = (text: string, path: string) => ParsedConfig;

// `.conf` and `.cfg` are left to their content: projects keep all three formats in them.
const FORMATS: { extension: RegExp; start: RegExp; parse: Parser }[] = [
  { extension: /\.jsonc?$/i, start: /^(?:\{|\/[/*])/, parse: parseJson },
  { extension: /\.ini$/i, start: /^[[;]/, parse: parseIni },
  { extension: /\.ya?ml$/i, start: /^/, parse: parseYaml },
];

function parserFor(path: string, text: string): Parser {
  const first = text.split("\n").find((line) => /^\s*[^\s#]/.test(line))?.trim() ?? "";
  const format = FORMATS.find(({ extension }) => extension.test(path)) ??
    FORMATS.find(({ start }) => start.test(first))!;
  return format.parse;
}

function apply({ config, locate }: ParsedConfig): void {
  try {
    dictConfig(config as DictConfig);
  } catch (error) {
    throw error instanceof ConfigError ? new SourceError(error.reason, locate(error.path)) : error;
  }
}

/**
 * Configures logging from a YAML, JSON or INI file. Nothing in the file is evaluated. A bad file
 * throws an error that names the file, the line and the cause, and nothing changes.
 *
 * @example
 * ```ts ignore
 * import { loadConfig } from "@x/debug/config";
 *
 * loadConfig(new URL("./logging.yaml", import.meta.url));
 * ```
 *
 * @param path A file URL, or a path that starts at the working directory.
 */
export function loadConfig(path: string | URL): void {
  checkValue("the configuration file", path, PATH);
  const file = absolutePath(path);
  try {
    const text = readText(file);
    apply(parserFor(file, text)(text, file));
  } catch (error) {
    if (!(error instanceof SourceError)) {
      throw new Error(`Cannot load ${file}: ${(error as Error).message}`, { cause: error });
    }
    const { line, key } = error.place;
    const place = `${file}${line ? `, line ${line}` : ""}${key ? `, at ${key}` : ""}`;
    throw new Error(`Cannot load ${place}: ${error.message}`);
  }
}

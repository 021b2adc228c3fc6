import { withAdded, withoutOutdated } from "../core/additions.ts";
import { checkHandler, type RecordSink, tellEach } from "../records/handler.ts";
import { type Level, toLevel } from "../records/levels.ts";
import { BOOLEAN, checkOptions, oneOf, PATH } from "../records/options.ts";
import { ConsoleHandler } from "./console_handler.ts";
import { FileHandler } from "./file_handlers.ts";
import { extendsHandler, type Format, HANDLER_RULES, hasOwnFormat } from "./handler.ts";
import { nodeNamed } from "./tree.ts";

/** Options of `basicConfig`. */
export interface BasicConfig {
  /** The root logger's level. */
  level?: Level;
  /** The format of the new handler, or of those in `handlers` that were given none. */
  format?: Format;
  /** The strftime format of a pattern's `asctime`. */
  datefmt?: string;
  /** A pattern's kind of placeholder. Default `"%"`. */
  style?: "%" | "{" | "$";
  /** What a pattern shows for the fields that a record lacks. */
  defaults?: Readonly<Record<string, unknown>>;
  /** Logs to this file. */
  filename?: string | URL;
  /** `"w"` empties that file first. Default `"a"`. */
  filemode?: "a" | "w";
  /** Logs are always UTF-8, so this changes nothing. */
  encoding?: "utf-8" | "utf8" | "UTF-8";
  /** Logs to this console stream. Default `"stderr"`. */
  stream?: "stdout" | "stderr";
  /** Logs to these handlers. */
  handlers?: readonly RecordSink[];
  /** Closes and replaces the root's handlers, if it has some. */
  force?: boolean;
}

const { level, format, datefmt, style, defaults } = HANDLER_RULES;
const RULES = {
  level,
  format,
  datefmt,
  style,
  defaults,
  filename: PATH,
  filemode: oneOf("a", "w"),
  encoding: oneOf("utf-8", "utf8", "UTF-8"),
  stream: oneOf("stdout", "stderr"),
  handlers: { expected: "an array of handlers", accepts: Array.isArray },
  force: BOOLEAN,
};

const PYTHON_FORMATS = {
  "%": "%(levelname)s:%(name)s:%(message)s",
  "{": "{levelname}:{name}:{message}",
  "$": "${levelname}:${name}:${message}",
};

/**
 * Gives the root logger a handler and a level. As in Python, it does nothing if the root has handlers
 * already, unless `force` is set.
 *
 * @example
 * ```ts
 * import { basicConfig, getLogger } from "@x/debug";
 *
 * basicConfig({ level: "info", format: "%(asctime)s %(levelname)-8s %(name)s: %(message)s" });
 * getLogger("app").info("started");
 * ```
 */
export function basicConfig(options: BasicConfig = {}): void {
  checkOptions("basicConfig", options, RULES);
  const { level, datefmt, style = "%", defaults } = options;
  const { filename, filemode, stream, handlers, force } = options;
  if ([filename, stream, handlers].filter((target) => target !== undefined).length > 1) {
    throw new TypeError("Cannot configure basicConfig: give one of filename, stream and handlers");
  }
  handlers?.forEach(checkHandler);
  const look = { format: options.format ?? PYTHON_FORMATS[style], datefmt, style, defaults };
  const made = filename === undefined
    ? new ConsoleHandler({ ...look, stream })
    : new FileHandler(filename, { ...look, mode: filemode });

  const root = nodeNamed("");
  const others = withoutOutdated("basicConfig", root.handlers);
  const isReload = others.length < root.handlers.length;
  if (others.length > 0 && !force && !isReload) return;
  for (const handler of options.format === undefined ? [] : handlers ?? []) {
    if (extendsHandler(handler) && !hasOwnFormat.has(handler)) {
      handler.setFormat(look.format, { datefmt, style, defaults });
    }
  }
  if (force) tellEach(others.filter((handler) => !handlers?.includes(handler)), "close");
  root.handlers = withAdded("basicConfig", force ? [] : others, handlers ?? [made]);
  if (level !== undefined) root.level = toLevel(level);
  root.refresh();
}

import { lineAt, type ParsedConfig, SourceError } from "./source.ts";
import { parseYaml } from "./yaml_config.ts";

// Each alternative also matches when it is left open, so that no text is scanned twice.
const STRING_OR_COMMENT = /"(?:[^"\\\n]|\\.)*"?|'[^'\n]*'?|(?:\/\/|#).*|\/\*[^]*?(?:\*\/|$)|\t/g;

/**
 * Reads JSON, with comments and trailing commas. Once its comments are blanked it is YAML, whose
 * parser tells the line of every key and mistake, as `JSON.parse` does not.
 */
export function parseJson(text: string): ParsedConfig {
  return parseYaml(text.replace(STRING_OR_COMMENT, (token: string, offset: number) => {
    if (token.startsWith("'")) return token;
    if (!token.startsWith('"')) return token.replace(/[^\n]/g, " ");
    // YAML has more escapes, and would silently misread "C:\app".
    const escape = token.match(/\\./g)?.find((pair) => !'"\\/bfnrtu'.includes(pair[1]));
    if (escape === undefined) return token;
    throw new SourceError(`${escape} is not an escape in JSON: write a backslash as \\\\`, {
      line: lineAt(text, offset),
    });
  }));
}

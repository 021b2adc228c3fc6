/** Formats in the manner of Python's `logging.Formatter`. */
import { valueText } from "../../values/value_text.ts";
import { LEVELS } from "../levels.ts";
import { type Palette, PLAIN } from "../presentation.ts";
import type { LogRecord } from "../record.ts";
import { formatText, groupText } from "../text_format.ts";
import { attributeNamed, fieldReader } from "./attributes.ts";
import { type Defaults, plainDefaults } from "./defaults.ts";
import { layOut } from "./layout.ts";
import { parsePattern, type PatternStyle, type Placeholder } from "./parse.ts";
import { compileStrftime } from "./strftime.ts";

/** How a pattern is read. */
export interface PatternOptions {
  /** The strftime format of `asctime`. Empty or absent, it is `2026-12-19 13:42:10,356`. */
  datefmt?: string;
  /** The kind of placeholder. Default `"%"`. */
  style?: PatternStyle;
  /** What to show for the fields that a record lacks. */
  defaults?: Defaults;
}

/** A pattern that is ready for use. */
export interface Pattern {
  /** Whether it reads `record.site`. */
  needsSite: boolean;
  /** A record as LF-terminated lines. */
  format(record: LogRecord, palette: Palette): string;
}

type Piece = (record: LogRecord, palette: Palette) => string;

const DEFAULT_DATEFMT = "%Y-%m-%d %H:%M:%S,%3f";

function pieceFor(
  { name, spec }: Placeholder,
  asctime: (micros: number) => string,
  defaults: Defaults,
): Piece {
  const fallback = fieldReader(name)(defaults);
  const { read, colour } = attributeNamed(name);
  return (record: LogRecord, palette: Palette): string => {
    const value = read(record, asctime);
    const text = layOut(value === undefined ? fallback : value, spec);
    if (palette === PLAIN || !colour) return text;
    if (colour !== "level") return palette[colour](text);
    if (record.level < LEVELS.WARNING) return text;
    return record.level < LEVELS.ERROR ? palette.warning(text) : palette.error(text);
  };
}

/** What stands below a record's line. */
function details(record: LogRecord, palette: Palette): string {
  const { error, value, message } = record;
  if (error) return formatText(record, { timestamp: "classic", palette, brief: false });
  if (!value) return "";
  if (message === "" || !value.children) return valueText(value, "  ");
  return groupText(value);
}

/** Reads a pattern. Throws a `SyntaxError` for one that is malformed or has no placeholder. */
export function compilePattern(pattern: string, options: PatternOptions = {}): Pattern {
  const parts = parsePattern(pattern, options.style ?? "%");
  const asctime = compileStrftime(options.datefmt || DEFAULT_DATEFMT);
  const defaults = plainDefaults(options.defaults ?? {});
  const pieces = parts.map((part) =>
    typeof part === "string" ? part : pieceFor(part, asctime, defaults)
  );
  return {
    needsSite: parts.some((part) => typeof part !== "string" && attributeNamed(part.name).site),
    format(record: LogRecord, palette: Palette): string {
      let line = "";
      for (const piece of pieces) {
        line += typeof piece === "string" ? piece : piece(record, palette);
      }
      return `${line}\n${details(record, palette)}`;
    },
  };
}

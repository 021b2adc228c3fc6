import { DEFAULTS, type Defaults } from "../../records/pattern/defaults.ts";
import { compilePattern } from "../../records/pattern/pattern.ts";
import { type Format, HANDLER_RULES, type HandlerOptions } from "../handler.ts";
import type { Field } from "./field.ts";

/** How a handler writes a record. */
export type Look = Pick<HandlerOptions, "format" | "datefmt" | "style" | "defaults">;

/** What Python writes when it is given no format. */
export const MESSAGE_ONLY: Look = { format: "%(message)s" };

/** The formats that a handler can name without an entry in `formatters`. */
export const BUILT_IN_LOOKS: ReadonlyMap<string, Look> = new Map([
  ["text", { format: "text" }],
  ["json", { format: "json" }],
]);

/** Reads a format, with the `datefmt`, `style` and `defaults` that `owner` has. */
export function readLook(source: Field, owner?: Field): Look | undefined {
  const datefmt = owner?.get("datefmt").text() || undefined;
  const style = owner?.get("style").word() as Look["style"];
  if (style !== undefined && !HANDLER_RULES.style.accepts(style)) {
    owner?.get("style").expected(HANDLER_RULES.style.expected);
  }
  const given = owner?.get("defaults");
  if (given && !given.missing && !DEFAULTS.accepts(given.value)) given.expected(DEFAULTS.expected);
  if (typeof source.value === "function") return { format: source.value as Format };
  const format = source.text();
  if (!format) return undefined;
  const builtIn = BUILT_IN_LOOKS.get(format.trim().toLowerCase());
  if (builtIn) return builtIn;
  source.blame(() => compilePattern(format, { datefmt, style }));
  return { format, datefmt, style, ...given?.value ? { defaults: given.value as Defaults } : {} };
}

/** Reads an entry of `formatters`. */
export function readFormatter(entry: Field): Look {
  if (typeof entry.value !== "object") return readLook(entry) ?? MESSAGE_ONLY;
  entry.refuseFactory();
  const kind = entry.get("class");
  if (!/^(?:logging\.)?Formatter$/.test(kind.word() ?? "Formatter")) {
    kind.expected('logging.Formatter (for JSON, set the format to "json")');
  }
  entry.allow(["format", "fmt", "datefmt", "style", "class", "validate", "defaults"]);
  entry.get("validate").boolean();
  return readLook(entry.get(entry.get("format").missing ? "fmt" : "format"), entry) ?? MESSAGE_ONLY;
}

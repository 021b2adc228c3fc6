import type { Filter, RecordSink } from "../../records/handler.ts";
import type { Field } from "./field.ts";
import { chooseFilters } from "./filters.ts";
import { type Look, MESSAGE_ONLY, readLook } from "./formatters.ts";
import { handlerClass } from "./handler_classes.ts";

const COMMON_KEYS = ["class", "level", "formatter", "filters", "format", "datefmt", "style"];

/** Whether a value is a ready handler rather than a description or a name. */
export function isHandler(value: unknown): value is RecordSink {
  return typeof (value as RecordSink | null | undefined)?.emit === "function";
}

/** Makes the handler that an entry of `handlers` describes. It touches no file yet. */
export function readHandler(
  entry: Field,
  formatters: ReadonlyMap<string, Look>,
  filters: ReadonlyMap<string, Filter>,
): RecordSink {
  if (isHandler(entry.value)) return entry.value;
  entry.refuseFactory();
  const { parameters, python, make } = handlerClass(entry.get("class"));
  entry.allow([...COMMON_KEYS, ...parameters]);
  const formatter = entry.get("formatter");
  const named = formatter.word() ? formatter.lookUp("formatters", formatters) : undefined;
  const own = readLook(entry.get("format"), entry);
  if (named && own) formatter.fail("give either formatter or format, not both");
  return entry.blame(() =>
    make(entry, {
      ...named ?? own ?? (python ? MESSAGE_ONLY : {}),
      level: entry.get("level").level(),
      filters: chooseFilters(entry.get("filters"), filters),
    })
  );
}

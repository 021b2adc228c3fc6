import { type Filter, isHandler, type RecordSink } from "../../records/handler.ts";
import { Field } from "./field.ts";
import { chooseFilters } from "./filters.ts";
import { type Look, MESSAGE_ONLY, readLook } from "./formatters.ts";
import { type FindHandler, handlerClass } from "./handler_classes.ts";

const COMMON_KEYS = [
  "class",
  "level",
  "formatter",
  "filters",
  "format",
  "datefmt",
  "style",
  "defaults",
];

/** Makes the handler that an entry of `handlers` describes. It touches no file yet. */
function readHandler(
  entry: Field,
  formatters: ReadonlyMap<string, Look>,
  filters: ReadonlyMap<string, Filter>,
  find: FindHandler,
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
    }, find)
  );
}

/** Makes the handlers of a section, each target before the handler that names it. */
export function readHandlers(
  section: Field,
  formatters: ReadonlyMap<string, Look>,
  filters: ReadonlyMap<string, Filter>,
): Map<string, RecordSink> {
  const entries = new Map(section.entries().map(([name, entry]) => [name.trim(), entry]));
  const made = new Map<Field, RecordSink>();
  const begun = new Set<Field>();
  const make = (entry: Field): RecordSink => {
    begun.add(entry);
    if (!made.has(entry)) made.set(entry, readHandler(entry, formatters, filters, find));
    return made.get(entry)!;
  };
  const find = (name: Field): RecordSink => {
    if (isHandler(name.value)) return name.value;
    // Python takes this spelling too.
    const bare = typeof name.value === "string"
      ? name.value.replace(/^cfg:\/\/handlers\./, "")
      : name.value;
    const entry = new Field(bare, name.path).lookUp("handlers", entries);
    if (begun.has(entry) && !made.has(entry)) name.fail("it leads back to this handler");
    return make(entry);
  };
  return new Map([...entries].map(([name, entry]) => [name, make(entry)]));
}

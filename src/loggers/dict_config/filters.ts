import type { Filter } from "../../records/handler.ts";
import type { Field } from "./field.ts";

/** Reads an entry of `filters`. */
export function readFilter(entry: Field): Filter {
  if (typeof entry.value === "function") return entry.value as Filter;
  if (typeof entry.value === "string") return entry.word() ?? "";
  entry.refuseFactory();
  entry.allow(["name"]);
  return entry.get("name").word() ?? "";
}

/** Reads the `filters` of a handler or logger. */
export function chooseFilters(list: Field, defined: ReadonlyMap<string, Filter>): Filter[] {
  return list.items().map((item) =>
    typeof item.value === "function" ? item.value as Filter : item.lookUp("filters", defined)
  );
}

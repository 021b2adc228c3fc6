/** What a pattern shows for a field that a record lacks. */
import { attempt } from "../../runtime/platform.ts";
import type { Rule } from "../options.ts";

/** Values by the names of fields. */
export type Defaults = Readonly<Record<string, unknown>>;

/** A copy as plain JSON, which is what a record's own fields are. */
export function plainDefaults(defaults: Defaults): Defaults {
  return JSON.parse(
    JSON.stringify(defaults, (_, value) => typeof value === "bigint" ? String(value) : value),
  );
}

/** The check of a `defaults` option. */
export const DEFAULTS: Rule = {
  expected: "an object of field names and JSON values",
  accepts: (value) =>
    typeof value === "object" && value !== null && !(Symbol.iterator in value) &&
    typeof attempt(() => plainDefaults(value as Defaults)) === "object",
};

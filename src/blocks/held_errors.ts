import type { Variable } from "../captures/unit.ts";
import { isError, kindOf, readData } from "../values/members.ts";

/** The most errors that one block shows. */
export const MAX_ERRORS = 32;

/** What an error holds, by relation: its cause, the halves of a `SuppressedError`, its `errors`. */
export function heldErrors(error: object): Variable[] {
  const held: Variable[] = [];
  const suppresses = readData(error, "name") === "SuppressedError";
  for (const key of suppresses ? ["error", "suppressed", "cause"] : ["cause"]) {
    const value = readData(error, key);
    if (value !== undefined) held.push([key, value]);
  }
  const list = readData(error, "errors");
  const length = kindOf(list) === "list" ? Number(readData(list, "length") ?? 0) : 0;
  const members = Array.from(
    { length: Math.min(length, MAX_ERRORS + 1) },
    (_, index): Variable => [`errors[${index}]`, readData(list as object, String(index))],
  );
  return members.some(([, value]) => isError(value)) ? [...held, ...members] : held;
}

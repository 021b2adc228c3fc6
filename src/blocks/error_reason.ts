/** What an error says about itself. */
import type { Variable } from "../captures/captured_locals.ts";
import { ownEntries, readData, typeName } from "../values/members.ts";

// The symbols are where Deno keeps the insides of a `DOMException`.
const NOT_FIELDS = new Set([
  ...["name", "message", "stack"],
  ...["[Symbol(name)]", "[Symbol(message)]", "[Symbol([[webidl.brand]])]"],
]);

/** An error's own account, not yet masked. */
export interface Reason {
  type: string;
  message: string;
  /** The most telling first. */
  fields: Variable[];
}

/** Reads an error. `held` are the errors inside it, which get tracebacks and so are no fields. */
export function reasonOf(error: object, held: readonly Variable[]): Reason {
  const heldKeys = new Set(held.map(([relation]) => relation.replace(/\[.*/, "")));
  const fields: Variable[] = ownEntries(error)
    .filter(([key]) => !NOT_FIELDS.has(key) && !heldKeys.has(key));
  const [name, message] = [readData(error, "name"), readData(error, "message")];
  if (message !== undefined && typeof message !== "string") fields.unshift(["message", message]);
  // A subclass that sets no name of its own is better known by its class.
  const type = typeof name === "string" && name !== "" && name !== "Error" ? name : typeName(error);
  return { type, message: typeof message === "string" ? message : "", fields };
}

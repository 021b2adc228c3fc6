/** What an error says about itself. */
import type { Variable } from "../captures/captured_locals.ts";
import { ownEntries, readData, typeName } from "../values/members.ts";
import { dataMembers, isRecord } from "../values/object_shape.ts";
import { privateMembers } from "../values/private_fields.ts";
import { type Title, titleOf } from "./error_title.ts";
import { withHttpReason } from "./http_reason.ts";

// The symbols are where Deno keeps the insides of a `DOMException`.
const NOT_FIELDS = new Set([
  ...["name", "message", "stack"],
  ...["[Symbol(name)]", "[Symbol(message)]", "[Symbol([[webidl.brand]])]"],
]);
/** Internals, and the place that Bun notes on each error. */
const UNTELLING = /^(?:[_$[]|(?:line|column|sourceURL|originalLine|originalColumn)$)/;
/** Bun's `ResolveMessage` and `BuildMessage` have these as accessors of the runtime's own. */
const INHERITED = ["code", "specifier", "referrer", "position"];

/** An error's own account, not yet masked. */
export interface Reason {
  type: string;
  message: string;
  /** The most telling first. */
  fields: Variable[];
}

/** The fields that a listing of the error misses. */
function hiddenFields(error: object): Variable[] {
  if (!isRecord(error)) return [];
  const fields = dataMembers(error).map(([key, value]): Variable => [`${key}`, value])
    .filter(([key]) => !Object.prototype.propertyIsEnumerable.call(error, key));
  if (/^(?:Resolve|Build)Message$/.test(typeName(error))) {
    fields.push(...INHERITED.map((key): Variable => [key, readData(error, key)]));
  }
  return fields.filter(([key, value]) =>
    !UNTELLING.test(key) && typeof value !== "function" && (value ?? "") !== ""
  );
}

/** How much of an error to read. */
export interface ReasonOptions {
  /** Keeps the fields that the message has been made from. */
  full?: boolean;
  privateFields?: boolean;
  /** The error's title, if that has been read already. */
  title?: Title;
}

/** Reads an error. `held` are the errors inside it, which get tracebacks and so are no fields. */
export function reasonOf(
  error: object,
  held: readonly Variable[],
  { full = false, privateFields = false, title }: ReasonOptions = {},
): Reason {
  const heldKeys = new Set(held.map(([relation]) => relation.replace(/\[.*/, "")));
  const own = [...ownEntries(error), ...hiddenFields(error)];
  if (privateFields) own.push(...privateMembers(error) as Variable[]);
  let fields = withHttpReason(own.filter(([key]) => !NOT_FIELDS.has(key) && !heldKeys.has(key)));
  const { type, message, isFromIssues } = title ?? titleOf(error);
  if (isFromIssues && !full) {
    fields = fields.filter(([key, value]) => key !== "issues" && typeof value !== "function");
  }
  if (message !== undefined && typeof message !== "string") fields.unshift(["message", message]);
  return { type, message: typeof message === "string" ? message : "", fields };
}

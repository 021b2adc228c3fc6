/** Sorting the arguments of a logging call, in whatever order they came. */
import type { Variable } from "../captures/captured_locals.ts";
import { fieldsOf, freeName, membersOf } from "../records/fields.ts";
import { isProxy } from "../runtime/introspection.ts";
import { isError, kindOf } from "../values/members.ts";
import { isObject, ownMember } from "../values/properties.ts";
import { placeholderCount, Template } from "./template.ts";

/** What a call has to say. */
export interface Call {
  message: unknown;
  fields: readonly Variable[];
  /** The error that is to get a block. In a list, since `undefined` can be thrown too. */
  failure?: [unknown];
}

const DEEPEST = 3;
const MOST_SEARCHED = 200;

/** The values in a plain object or an array. An instance may keep an old error as its state. */
function contents(value: unknown, most: number): unknown[] {
  if (!isObject(value) || isProxy(value)) return [];
  if (Array.isArray(value)) {
    return Array.from({ length: Math.min(value.length, most) }, (_, at) => ownMember(value, at));
  }
  const members = kindOf(value) === "dict" ? membersOf(value) : undefined;
  return members?.slice(0, most).map((member) => member[1]) ?? [];
}

function errorWithin(values: readonly unknown[]): unknown {
  let room = MOST_SEARCHED;
  for (let depth = 0; values.length > 0; depth++) {
    const error = values.find(isError);
    if (error || depth === DEEPEST) return error;
    values = values.flatMap((value) => {
      const inside = room > 0 ? contents(value, room) : [];
      room -= inside.length;
      return inside;
    });
  }
  return undefined;
}

/** Fills placeholders only if there is a value for each. A last object is the call's fields. */
function withPlaceholders(message: unknown, rest: unknown[]): unknown {
  if (typeof message !== "string" || rest.length === 0) return message;
  const count = placeholderCount(message);
  const offered = rest.length - Number(membersOf(rest.at(-1)) !== undefined);
  const given = rest.length > 1 ? rest.length : offered;
  return count > 0 && count <= given ? new Template(message, rest.splice(0, count)) : message;
}

/** Finds the message, the fields and the error. `thrown` is an argument that stands for an error. */
export function sortCall(args: readonly unknown[], thrown?: [unknown]): Call {
  const given = args.slice(0, Math.max(1, args.findLastIndex((arg) => arg !== undefined) + 1));
  let [message, ...rest] = given;
  if (
    isObject(message) && typeof rest[0] === "string" && (isError(message) || membersOf(message))
  ) {
    // As pino takes them. What came first goes last, out of the placeholders' way.
    const [first, text] = [message, rest.shift()];
    message = withPlaceholders(text, rest);
    rest.push(first);
  } else if (
    isError(message) || membersOf(message)?.some(([, value]) => isError(value)) ||
    thrown && membersOf(message)
  ) {
    [message, rest] = [undefined, given];
  } else message = withPlaceholders(message, rest);

  const error = thrown ? thrown[0] : errorWithin(given);
  const failure: Call["failure"] = thrown ?? (error ? [error] : undefined);
  const fields = fieldsOf(rest.filter((arg) => !isError(arg)))
    .filter(([, value]) => value !== error || !isError(error));
  for (const other of rest) {
    if (other !== error && isError(other)) fields.push([freeName("error", fields), other]);
  }
  if (failure) return { message, fields, failure };
  // An instance that was passed as the fields offers its members too.
  const held = fields.find(([, value]) => isError(value));
  if (!held) return { message, fields };
  return { message, fields: fields.filter((field) => field !== held), failure: [held[1]] };
}

/** Like `sortCall`, where the first argument is the error, unless a text comes before a real one. */
export function sortFailure(args: readonly unknown[]): Call {
  const call = typeof args[0] === "string" ? sortCall(args) : undefined;
  return call?.failure ? call : sortCall(args.slice(1), [args[0]]);
}

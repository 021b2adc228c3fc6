/** How the debugger shows a value. This runs in the program, where the value is. */
import { limits } from "../core/state.ts";
import { type BinaryInput, toBytes } from "../hexdump/bytes.ts";
import { hexdump } from "../hexdump/hexdump.ts";
import { isProxy } from "../runtime/introspection.ts";
import { isError, readData, typeName } from "../values/members.ts";
import { oneLine } from "../values/one_line.ts";
import { Redactor } from "../values/redaction.ts";
import { Snapshot } from "../values/snapshot.ts";
import type { ValueNode } from "../values/value_node.ts";
import { valueBody } from "../values/value_text.ts";

const LINE_WIDTH = 80;
const VARIABLE_WIDTH = 200;
const DUMP_ROWS = 256;
const MAX_MEMBERS = 2000;

/** Whoever types an expression at the prompt is asking for that very value, secret or not. */
function unmasked(value: unknown): ValueNode {
  return new Snapshot({ ...limits(), redactor: new Redactor(false) }, "pdb").take("value", value);
}

function line(value: unknown): string {
  return oneLine(unmasked(value), limits().maxString).text;
}

function pretty(value: unknown): string {
  const node = unmasked(value);
  const { text, complete } = oneLine(node, LINE_WIDTH);
  return complete ? text : valueBody(node, "").trimEnd();
}

function dump(value: unknown): string {
  const bytes = toBytes(value as BinaryInput);
  const rest = bytes.length - DUMP_ROWS * 16;
  const text = hexdump(bytes, { rows: DUMP_ROWS, forceAsciiOnly: true }).trimEnd() || "(no bytes)";
  return rest > 0 ? `${text}\n... ${rest} more bytes (use subarray)` : text;
}

function members(value: unknown): string {
  const names = new Set<string>();
  const isLong = typeof value === "string" || ArrayBuffer.isView(value) || Array.isArray(value);
  let link = value === null || value === undefined ? null : Object(value);
  if (isLong) [link] = [Object.getPrototypeOf(link), names.add("length")];
  for (; link && !isProxy(link); link = Object.getPrototypeOf(link)) {
    for (const name of Object.getOwnPropertyNames(link).slice(0, MAX_MEMBERS)) names.add(name);
  }
  return [...names].filter((name) => /^[A-Za-z_$][\w$]*$/.test(name)).join("\n");
}

/** A thrown value as `TypeError: message`. */
export function errorLine(thrown: unknown): string {
  if (!isError(thrown)) return `Uncaught ${line(thrown)}`;
  const [name, message] = [readData(thrown, "name"), readData(thrown, "message")];
  const type = typeof name === "string" && name !== "Error" ? name : typeName(thrown);
  return typeof message === "string" && message !== "" ? `${type}: ${message}` : type;
}

function masked(name: string, value: unknown): ValueNode {
  const snapshot = new Snapshot(limits(), "pdb");
  const node = snapshot.take(name, value);
  snapshot.finish();
  return node;
}

/** A variable that is listed rather than asked for: short, and masked if it is a secret. */
export function variableLine(name: string, value: unknown): string {
  return oneLine(masked(name, value), VARIABLE_WIDTH).text;
}

/** A variable, given as `[name, value]`, with all that it holds. Secrets are masked. */
function tree(variable: unknown): string {
  return JSON.stringify(masked(...variable as [string, unknown]));
}

/** The ways to show a value. */
export type View =
  | "tree"
  | "line"
  | "result"
  | "pretty"
  | "type"
  | "hexdump"
  | "truth"
  | "members"
  | "code";

/** Each view. One that does not suit the value throws. */
export const VIEWS: Record<View, (value: unknown) => string> = {
  line,
  /** As `line`, but nothing for `undefined`. */
  result: (value) => value === undefined ? "" : line(value),
  pretty,
  tree,
  type: (value) => typeof value === "function" ? line(value) : typeName(value),
  hexdump: dump,
  /** `true` or `false`. */
  truth: (value) => String(Boolean(value)),
  /** The names that may follow a dot, one to a line. */
  members,
  /** A function's name, which the interpreter looks up in the source. */
  code(value: unknown): string {
    if (typeof value !== "function") throw new TypeError(`${line(value)} is not a function`);
    return String(readData(value, "name"));
  },
};

/** Nodes without members, back into values. Their text is parsed, never run. */
import { Buffer } from "node:buffer";
import { attempt } from "../../runtime/platform.ts";
import { MASK } from "../../values/spans.ts";
import type { ValueNode } from "../../values/value_node.ts";
import { Gap, lacking } from "./gaps.ts";

/** Gives the value, or throws if the text is not that of its type. */
type Parser = (text: string, node: ValueNode) => unknown;

function parts(pattern: RegExp, text: string): string[] {
  const [, ...groups] = pattern.exec(text)!;
  return groups;
}

function bytes(text: string, { hexdump = "", omitted, name, type }: ValueNode): unknown {
  const size = Number(parts(/^(\d+) bytes?$/, text)[0]);
  const kept = size - (omitted?.count ?? 0);
  const pairs = hexdump.split("\n").slice(1)
    .flatMap((row) => row.match(/(?<= )[\da-f]{2}(?= )/gi)?.slice(0, 16) ?? []).slice(0, kept);
  if (pairs.length !== kept) throw new RangeError("The dump lacks bytes");
  const array = Uint8Array.from(pairs, (pair) => parseInt(pair, 16));
  const value = type === "Buffer"
    ? Buffer.from(array)
    : type === "ArrayBuffer"
    ? array.buffer
    : array;
  if (kept === size) return value;
  return new Gap(type, text, `${name} was cut: ${kept} of its ${size} bytes were saved`, value);
}

const PARSERS = new Map<string, Parser>(Object.entries<Parser>({
  undefined: () => undefined,
  null: () => null,
  boolean: (text) => parts(/^(true|false)$/, text)[0] === "true",
  number: (text) => Number(parts(/^(NaN|-?Infinity|-?\d[\d.e+-]*)$/, text)[0]),
  bigint: (text) => BigInt(parts(/^(-?\d{1,10000})n$/, text)[0]),
  symbol: (text) => Symbol.for(parts(/^Symbol\((.*)\)$/s, text)[0]),
  string(text, { name, omitted }): unknown {
    if (!omitted && !text.includes(MASK)) return text;
    if (!omitted) return new Gap("masked string", `"${text}"`, `${name} has a masked part`, text);
    const reason = `${name} was cut: ${omitted.count} more characters were not saved`;
    return new Gap("cut string", `"${text}"... ${omitted.count} more characters`, reason, text);
  },
  function(text, { name }): unknown {
    const stub = (): never => lacking(`${name} cannot be called: functions are not saved`);
    return Object.defineProperty(stub, "name", { value: parts(/^\[\w+ (.*)\]$/s, text)[0] });
  },
  Date: (text) => new Date(parts(/^(Invalid Date|[\d+-][\d:.T-]+Z)$/, text)[0]),
  RegExp: (text) => new RegExp(...parts(/^\/(.*)\/(\w*)$/s, text) as [string, string]),
  URL: (text) => new URL(text),
  Uint8Array: bytes,
  Buffer: bytes,
  ArrayBuffer: bytes,
}));

/** The value of a node that has no children, or a `Gap` if the node does not give it. */
export function leafValue(node: ValueNode): unknown {
  const { name, type, text, redacted } = node;
  if (redacted) return new Gap("masked", MASK, `${name} was masked as a secret: ${MASK}`);
  const parse = text === undefined ? undefined : PARSERS.get(type);
  const parsed = parse && attempt(() => [parse(text!, node)]);
  if (parsed) return parsed[0];
  return text === undefined
    ? new Gap(type, `[${type}: not saved]`, `${name} (${type}) was cut: its members were not saved`)
    : new Gap(type, text, `${name} (${type}) was not saved, except as the text ${text}`);
}

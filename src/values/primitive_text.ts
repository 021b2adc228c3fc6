import { isProxy } from "../runtime/introspection.ts";
import { ownData } from "./properties.ts";

/** How a primitive reads in source code. A string is left as it is. */
export function primitiveText(value: unknown): string {
  if (typeof value === "number") return value === 0 && 1 / value < 0 ? "-0" : "" + value;
  if (typeof value !== "bigint") return String(value);
  if (BigInt.asIntN(32_768, value) === value) return value + "n";
  // Finding the decimal digits of a huge number takes more than linear time.
  return `${value < 0n ? "-" : ""}0x${(value < 0n ? -value : value).toString(16)}n`;
}

/** How a function or class reads. */
export function functionText(value: object): string {
  if (isProxy(value)) return "[Function behind a proxy]";
  const name = ownData(value, "name");
  const isClass = Object.getOwnPropertyDescriptor(value, "prototype")?.writable === false &&
    /^class\b/.test(Function.prototype.toString.call(value));
  const parent: object | null = Object.getPrototypeOf(value);
  const tag = parent && !isProxy(parent) && ownData(parent, Symbol.toStringTag);
  const kind = isClass ? "class" : typeof tag === "string" ? tag : "Function";
  return `[${kind} ${typeof name === "string" && name ? name : "(anonymous)"}]`;
}

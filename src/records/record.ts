import { pid } from "../runtime/platform.ts";
import type { StackFrame } from "../stacks/stack.ts";
import type { ValueNode } from "../values/value_node.ts";
import { nowMicros } from "./clock.ts";
import type { ExceptionReport } from "./report.ts";

/** One entry of a log: plain data, already bounded and redacted. */
export interface LogRecord {
  /** Microseconds since 1970. */
  time: number;
  /** `L` for a log entry, `E` for an exception and `C` for a critical error. */
  class: "L" | "E" | "C";
  /** Differs from record to record in class `L`; otherwise it names the error's place. */
  id: number;
  /** In class `E` or `C`: tells apart the bugs of one place, and stays when lines move. */
  bug?: number;
  /** 10 for `DEBUG`, up to 50 for `CRITICAL`. */
  level: number;
  /** The event's or the logger's name. */
  name: string;
  /** The text; empty for a bare inspection. */
  message: string;
  /** The inspected value. Beside a message, it only groups the values that go with the message. */
  value: ValueNode | undefined;
  /** The exception block. */
  error: ExceptionReport | undefined;
  /** The fields of the call, of `bind` and of `withContext`, as plain JSON. */
  context: Record<string, unknown> | undefined;
  /** The place of a logger's call, if a handler needs it or the record has an error. */
  site: StackFrame | undefined;
  /** For a record of class `E` or `C` that has no block: how many repeats of the error it stands for. */
  repeats: number | undefined;
}

// Not Math.random(): a program that seeds or mocks it would see its sequence shift.
let lastId = (Date.now() ^ Math.imul(pid, 0x85ebca6b) ^ performance.now() * 1e6) | 0;

/** A record of class `L`, stamped now. */
export function newRecord(
  level: number,
  name: string,
  message: string,
  value?: ValueNode,
): LogRecord {
  // An odd step visits all 2^32 IDs before it repeats one.
  lastId = (lastId + 0x9e3779b1) | 0;
  return {
    time: nowMicros(),
    class: "L",
    id: lastId >>> 0,
    bug: undefined,
    level,
    name,
    message,
    value,
    error: undefined,
    context: undefined,
    site: undefined,
    repeats: undefined,
  };
}

/** What a group of values holds, which is also its type in a log. */
export type GroupKind = "locals" | "globals" | "values";

/** Several values as the one `value` of a record. */
export function valueGroup(kind: GroupKind, children: ValueNode[]): ValueNode {
  return { name: kind, type: kind, children };
}

/** What the name in a placeholder stands for. */
import { pid } from "../../runtime/platform.ts";
import type { StackFrame } from "../../stacks/stack.ts";
import { levelName } from "../levels.ts";
import { formatId, repeatsPrefix } from "../presentation.ts";
import type { LogRecord } from "../record.ts";

/** Something that a pattern can show. */
export interface Attribute {
  /** Its value as plain JSON, or `undefined` where the record has none. */
  read(record: LogRecord, asctime: (micros: number) => string): unknown;
  /** Whether it reads `record.site`. */
  site?: true;
  /** Its colour on a terminal. */
  colour?: "dim" | "name" | "level";
}

function ofSite(read: (site: StackFrame) => unknown, unknown: unknown): Attribute {
  return { site: true, read: ({ site }) => site ? read(site) : unknown };
}

function fileName({ file }: StackFrame): string {
  return file.slice(Math.max(file.lastIndexOf("/"), file.lastIndexOf("\\")) + 1);
}

function errorLine({ error }: LogRecord): string {
  return error ? `${error.type}: ${error.message}` : "None";
}

const ATTRIBUTES: Record<string, Attribute> = {
  args: { read: () => "()" },
  asctime: { read: ({ time }, asctime) => asctime(time), colour: "dim" },
  // A field of this name comes first, for the patterns that were written to show it.
  bug: {
    read: ({ bug, context }) => member(context, "bug") ?? (bug === undefined ? bug : formatId(bug)),
  },
  context: { read: ({ context }) => context ?? {}, colour: "dim" },
  created: { read: ({ time }) => time / 1e6 },
  exc_info: { read: errorLine },
  exc_text: { read: errorLine },
  filename: ofSite(fileName, "(unknown file)"),
  funcName: ofSite((site) => site.function, "(unknown function)"),
  id: { read: ({ id }) => formatId(id), colour: "dim" },
  levelname: { read: ({ level }) => levelName(level), colour: "level" },
  levelno: { read: ({ level }) => level },
  lineno: ofSite(({ line }) => line, 0),
  message: { read: ({ message, repeats }) => repeatsPrefix(repeats) + message },
  module: ofSite((site) => fileName(site).replace(/(?<=.)\.[^.]*$/, ""), "(unknown file)"),
  msecs: { read: ({ time }) => Math.floor(time / 1000) % 1000 },
  msg: { read: ({ message }) => message },
  name: { read: ({ name }) => name, colour: "name" },
  pathname: ofSite(({ file }) => file, "(unknown file)"),
  process: { read: () => pid },
  processName: { read: () => "MainProcess" },
  relativeCreated: { read: ({ time }) => Math.round(time - performance.timeOrigin * 1000) / 1000 },
  stack_info: { read: () => "None" },
  taskName: { read: () => "None" },
  thread: { read: () => 0 },
  threadName: { read: () => "MainThread" },
};

function member(holder: unknown, key: string): unknown {
  return typeof holder === "object" && holder !== null && Object.hasOwn(holder, key)
    ? (holder as Record<string, unknown>)[key]
    : undefined;
}

/** A field of that very name, or else the end of a path such as `user.roles[0]`. */
export function fieldReader(name: string): (fields: unknown) => unknown {
  const path = name.replaceAll("]", "").split(/[.[]/);
  return (fields: unknown): unknown => {
    const value = member(fields, name);
    return value !== undefined ? value : path.reduce<unknown>(member, fields);
  };
}

function field(name: string): Attribute {
  const read = fieldReader(name);
  return { read: ({ context }) => read(context) };
}

/** A built-in attribute, or else the user's field of that name. */
export function attributeNamed(name: string): Attribute {
  return Object.hasOwn(ATTRIBUTES, name) ? ATTRIBUTES[name] : field(name);
}

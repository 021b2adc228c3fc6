/** What a block calls a test. */
import type { Variable } from "../captures/captured_locals.ts";
import { attempt } from "../runtime/platform.ts";
import { isObject, readData } from "../values/properties.ts";
import type { Declared } from "./test_call.ts";

/** A table's title for one row. An object keeps its placeholder, as the block shows it masked. */
export function rowName(title: string, row: readonly unknown[]): string {
  let next = 0;
  return title.replace(/%[sdifjop%]|\$(\w+(?:\.\w+)*)/g, (placeholder, path?: string) => {
    if (placeholder === "%%") return "%";
    const value = path ? path.split(".").reduce(readData, row[0]) : row[next++];
    return value === undefined || isObject(value) ? placeholder : String(value);
  });
}

function namesOf(declared: Declared | undefined): string[] {
  return declared ? [...namesOf(declared.parent), declared.name] : [];
}

/** The fields of a block. Mocha tells a hook its test through `this`, and `node:test` in `context`. */
export function testFields(running: Declared, self: unknown, context: unknown): Variable[] {
  if (running.role === "test") return [["test", namesOf(running).join(" > ")]];
  const names = namesOf(running.parent);
  const test = readData(readData(self, "currentTest"), "title") ??
    (typeof context === "object" ? attempt(() => (context as { name?: unknown }).name) : undefined);
  const isForOne = /Each$|^setup$|^teardown$/.test(running.role);
  if (isForOne && typeof test === "string") names.push(test);
  const hook: Variable = ["hook", running.role];
  return names.length > 0 ? [["test", names.join(" > ")], hook] : [hook];
}

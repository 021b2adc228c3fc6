/** For a test whose line must stay as written: its runner's function is replaced, not its arguments. */
import { builtin } from "../runtime/platform.ts";
import type { Body } from "./test_stand_in.ts";

/** A file, a line from 1 and a column from 0. */
export type Place = readonly [file: string, line: number, column: number];

/** `declare`, with its arguments changed. Node reports where it was called, so that is `place`. */
export function relay(declare: Body, place: Place, change: (given: unknown[]) => unknown[]): Body {
  const [filename, line, column] = place;
  const call = builtin("node:vm")!.runInThisContext(
    `(f,a)=>\n${" ".repeat(column)}f(...a)`,
    { filename, lineOffset: line - 2 },
  );
  return new Proxy(declare, { apply: (target, _, given) => call(target, change(given)) });
}

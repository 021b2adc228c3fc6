import { readData } from "../values/members.ts";
import { errorLine } from "./views.ts";

const MAX_CAUSES = 32;

/** A cause on one line. One that is no error was never uncaught, so it is only its value. */
export function causeLine(cause: unknown): string {
  return errorLine(cause).replace(/^Uncaught /, "");
}

/** The causes of what was thrown, the deepest first. A cycle ends the chain. */
export function causesOf(thrown: unknown): unknown[] {
  const chain = [thrown];
  while (chain.length <= MAX_CAUSES) {
    const cause = readData(chain[0], "cause");
    if (cause === undefined || chain.includes(cause)) break;
    chain.unshift(cause);
  }
  return chain.slice(0, -1);
}

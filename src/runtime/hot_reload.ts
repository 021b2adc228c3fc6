/** `bun --hot` runs every module again, this one too, in a process that keeps its state. */
import { attempt, nodeProcess, runtime } from "./platform.ts";
import { processState } from "./process_state.ts";

/** Whether the program may be run again in this process. */
export const IS_HOT: boolean = runtime === "bun" &&
  attempt(() => nodeProcess?.execArgv.includes("--hot")) === true;

const reloads = processState("reloads", () => ({
  count: 0,
  /** The copies of the library that have loaded since the last reload. */
  copies: new Set<string>(),
  waiting: new Set<() => void>(),
}));

if (IS_HOT) {
  if (reloads.copies.has(import.meta.url)) {
    reloads.count++;
    reloads.copies.clear();
    for (const callback of reloads.waiting) attempt(callback);
    reloads.waiting.clear();
  }
  reloads.copies.add(import.meta.url);
}

/** How often the program has been reloaded. */
export function reloadCount(): number {
  return reloads.count;
}

/** Calls `callback` at the next reload, once however often it is given. */
export function onReload(callback: () => void): void {
  if (IS_HOT) reloads.waiting.add(callback);
}

/** Runs the one kind of foreign code that a snapshot may run: an object's description of itself. */
import { HOOKS } from "./lineage.ts";
import { readData } from "./properties.ts";

let running = 0;

/** Whether a hook is running. A record made by a hook runs no hooks, or it might never end. */
export function insideHook(): boolean {
  return running > 0;
}

/** Calls a hook with the arguments that its convention promises. Throws what the hook throws. */
export function runHook(
  value: object,
  hook: symbol,
  depth: number,
  inspect: (value: unknown) => string,
): unknown {
  const options = { depth, colors: false, stylize: (text: string): string => text };
  const args = [[], [depth, options, inspect], [inspect, options]][HOOKS.indexOf(hook)];
  running++;
  try {
    return Reflect.apply(readData(value, hook) as () => unknown, value, args);
  } finally {
    running--;
  }
}

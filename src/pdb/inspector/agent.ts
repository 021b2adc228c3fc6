/**
 * The debugger's foothold in the program. It hooks no loading and needs no `--inspect`: on Deno the
 * source maps are read back from the runtime. On Bun, start the program with
 * `BUN_JSC_useTailCalls=0`, or a function that ends in a call has no `--Return--` stop. On Deno,
 * pass `--v8-flags=--no-ignition-reo`, or a change to a fresh copy (`let b = a`) may be missed.
 */
import { mainModule } from "../../runtime/paths.ts";
import { attempt, builtin, runtime } from "../../runtime/platform.ts";
import { errorLine, variableLine, VIEWS } from "../views.ts";
import { awaitingIn } from "./agent/awaiting.ts";
import { probePositions } from "./agent/probe_positions.ts";
import { PromptRunner } from "./agent/prompt_runner.ts";
import { returned } from "./agent/settled.ts";
import { Throws } from "./agent/throws.ts";
import { AGENT_KEY } from "./agent_key.ts";
import * as pauses from "./pauses.ts";

export { pauseInCaller, stepInto } from "./pauses.ts";

/** Leaves out a variable that cannot be read: one not yet initialised, or optimised away. */
function variables(readers: [string, () => unknown][]): [string, string][] {
  return readers.flatMap(([name, read]): [string, string][] => {
    const held = attempt(() => [read()]);
    return !held || (name === "this" && held[0] === undefined)
      ? []
      : [[name, variableLine(name, held[0])]];
  });
}

/** Prepares this program for a debugger. Call it before the inspector opens; again does nothing. */
export function installAgent(): void {
  const key = Symbol.for(AGENT_KEY);
  if (key in globalThis) return;
  // V8 would read a variable from any other that holds the same value, and so miss a change to it.
  if (runtime !== "bun") attempt(() => builtin("node:v8")!.setFlagsFromString("--no-ignition-reo"));
  const prompt = new PromptRunner();
  const agent = {
    prompt,
    throws: new Throws(),
    variables,
    returned: (value: unknown, isAsync: boolean): string =>
      VIEWS.line(prompt.slots["last returned"] = returned(value, isAsync)),
    thrown: (error: unknown): string => errorLine(prompt.slots["last thrown"] = error),
    awaitingIn,
    probePositions,
    mainModule,
    // From a timer, because Deno cannot pause inside a request of the inspector.
    idle: (): void => void setTimeout(pauses.pauseIdle),
    // Bun tells a debugger only of those earlier modules whose functions have been touched.
    pauses: Object.values(pauses),
  };
  Object.defineProperty(globalThis, key, { value: agent });
}

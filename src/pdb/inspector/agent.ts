/**
 * The debugger's foothold in the program. It hooks no loading and needs no `--inspect`: on Deno the
 * source maps are read back from the runtime. On Bun, start the program with
 * `BUN_JSC_useTailCalls=0`, or a function that ends in a call has no `--Return--` stop.
 */
import { mainModule } from "../../runtime/paths.ts";
import { attempt } from "../../runtime/platform.ts";
import { variableLine } from "../views.ts";
import { AGENT_KEY } from "./agent_key.ts";
import { PromptRunner } from "./agent/prompt_runner.ts";
import { probePositions } from "./agent/probe_positions.ts";
import { returned } from "./agent/settled.ts";
import { Throws } from "./agent/throws.ts";
import { pauseIdle } from "./pauses.ts";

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
  const agent = {
    prompt: new PromptRunner(),
    throws: new Throws(),
    variables,
    returned,
    probePositions,
    mainModule,
    // From a timer, because Deno cannot pause inside a request of the inspector.
    idle: (): void => void setTimeout(pauseIdle),
  };
  Object.defineProperty(globalThis, key, { value: agent });
}

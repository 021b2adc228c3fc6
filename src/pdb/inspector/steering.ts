/** Chooses between stepping and running to traps, as each engine loses some steps. */
import type { Node } from "../../locals/rewrite/syntax_tree.ts";
import { type Call, isInLoop, maySuspend, returning, spotsIn } from "./calls.ts";
import type { Engine } from "./engine.ts";
import { isInHeader } from "./loop_headers.ts";
import type { Moment } from "./moment.ts";
import type { Action } from "./protocol.ts";
import { isAtEnd, type Spot } from "./script.ts";
import type { Scripts } from "./scripts.ts";
import { isTopLevel } from "./syntax.ts";
import { isLeavingModule } from "./throw_path.ts";
import type { Traps } from "./traps.ts";

/** Beyond this many, setting traps would take longer than the user waits for a step. */
const MAX_TRAPS = 2000;

/** Gets the engine to its next pause on the way to a goal. */
export class Steering {
  readonly #engine: Engine;
  readonly #scripts: Scripts;
  readonly #traps: Traps;

  constructor(engine: Engine, scripts: Scripts, traps: Traps) {
    this.#engine = engine;
    this.#scripts = scripts;
    this.#traps = traps;
  }

  get #isJsc(): boolean {
    return this.#engine.runtime === "bun";
  }

  /** The next action, with the traps for it set. `hasReturned` is whether `top` has ended. */
  async choose({ goal, paused, calls, top }: Moment, hasReturned: boolean): Promise<Action> {
    const { motion, frame } = goal;
    if (motion.kind === "continue") return "resume";
    if (goal.suspended) {
      await this.trapAllOf(frame!);
      return "resume";
    }
    // Deno can crash after a step through the preload's `catch` at a module's top level.
    if (!this.#isJsc && top && calls.length === 1 && isLeavingModule(top)) return "resume";
    // JSC loses a step out into native code, and one over an `await` outside any function.
    const isInside = !top || !goal.isAt(calls);
    if (this.#isJsc && frame && (isInside || (isTopLevel(frame.fn) && maySuspend(frame)))) {
      await this.trapAllOf(frame);
    }
    if (motion.kind === "step" || !frame) {
      // V8 would wait for a generator to go on, and JSC forgets a step when the stack runs out.
      const caller = top && calls[calls.findLastIndex(({ fn }) => fn.generator) - 1];
      if (caller) await this.trapAllOf(caller);
      // Newer V8 does not step into the first item that a loop asks of a generator.
      if (top && !this.#isJsc && isInHeader(top)) await this.#trapEverywhere(true, true);
      if (this.#isJsc && hasReturned && !frame) await this.#trapEverywhere(false);
      const mayBeCaught = paused?.reason === "exception" && calls.length > 0;
      if (top || mayBeCaught) return "stepInto";
      // Other people's code may call the user's, but is too long to step through.
      await this.#trapEverywhere(calls.length > 0);
      return calls.length > 0 ? "stepOut" : "resume";
    }
    if (paused?.reason === "exception") return "stepOver";
    if (isInside) return "stepOut";
    if (this.#isJsc && top.fn.generator) await this.#trapPastEnd(top, calls.at(-2));
    // Only the engine can tell two runs of an async function apart, so there it steps.
    const steps = motion.kind === "next" || top.fn.async || top.fn.generator || top.added ||
      returning(top) || maySuspend(top);
    if (steps) return "stepOver";
    const line = motion.kind === "until" ? motion.line : Infinity;
    const spots = await spotsIn(this.#scripts, top);
    const ends = spots.filter((spot) => spot.line >= line || returning(spot) || isAtEnd(spot));
    await this.#trap([...ends, ...spots.slice(-1)]);
    return spots.at(-1)?.offset === top.offset ? "stepOver" : "resume";
  }

  /** Makes the engine pause wherever a call's function goes on. */
  async trapAllOf(call: Call): Promise<void> {
    await this.#trap(await spotsIn(this.#scripts, call));
  }

  async #trap(spots: Spot[]): Promise<void> {
    await this.#traps.add("motion", spots.slice(0, MAX_TRAPS).map((spot) => spot.location));
  }

  /** JSC loses a step when a generator ends without `return`, so its last line traps the caller. */
  async #trapPastEnd(top: Call, caller: Call | undefined): Promise<void> {
    const goesOn = isInLoop(top) ||
      (await spotsIn(this.#scripts, top)).some((spot) => spot.line > top.line && !isAtEnd(spot));
    if (caller && !goesOn) await this.trapAllOf(caller);
  }

  /** Traps all the user's code, or only the start of each function. */
  async #trapEverywhere(startsOnly: boolean, generatorsOnly: boolean = false): Promise<void> {
    const spots: Spot[] = [];
    const seen = new Set<Node>();
    for (const id of this.#scripts.ids().reverse()) {
      if (spots.length > MAX_TRAPS) break;
      for (const spot of await this.#scripts.spots(id)) {
        if (generatorsOnly && !spot.fn.generator) continue;
        if (!startsOnly || !seen.has(spot.fn)) spots.push(spot);
        seen.add(spot.fn);
      }
    }
    await this.#trap(spots);
  }
}

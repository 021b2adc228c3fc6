/** Stops that the engine went past, or that a throw stands for. */
import { type Call, maySuspend } from "./calls.ts";
import type { Engine } from "./engine.ts";
import { askingLoop, endedLoops } from "./loop_headers.ts";
import type { Halt, Moment } from "./moment.ts";
import type { Paused } from "./protocol.ts";
import { isAtEnd } from "./script.ts";
import { catchAround, handlerOf, isOwnThrow, reaches } from "./throw_path.ts";

/** Works them out from one pause and the next. They come before the stops of the pause itself. */
export class MissedStops {
  /** A `yield` that a step is carrying out, to be shown once its generator has left the stack. */
  yielding: (Halt & { calls: Call[] }) | undefined;
  readonly #engine: Engine;
  #stops: Halt[] = [];
  /** An error that has not been shown, since code that is not being stepped might catch it. */
  #unshown: string | undefined;
  /** The calls at the last pause in code that the user wrote, and whether there was a throw since. */
  #seen: Call[] = [];
  #hasThrown = false;

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  /** Gives up the next stop, if there is one. */
  take(): Halt | undefined {
    return this.#stops.shift();
  }

  /** Drops the stops that have not been taken. */
  clear(): void {
    this.#stops = [];
  }

  /** Takes in a new pause. */
  async arrive(moment: Moment, isThrowing: boolean): Promise<void> {
    const { goal, paused, calls, top } = moment;
    const isMoving = goal.motion.kind !== "continue";
    if (!isMoving) this.#unshown = undefined;
    if (isThrowing) this.#hasThrown = true;
    if (isThrowing && isMoving) await this.#noteThrow(moment, paused!);
    if (isThrowing || !top || (top.added && !isAtEnd(top))) return;
    if (isMoving) this.#noteMissed(moment, top);
    [this.#seen, this.#hasThrown] = [calls, false];
  }

  /** Finds the stops that lie between the last pause in the user's own code and this one. */
  #noteMissed(moment: Moment, top: Call): void {
    const { frame, depth } = moment.goal;
    const from = this.#seen.slice(0, this.#seen[depth]?.fn === frame?.fn ? depth + 1 : Infinity)
      .findLast(({ fn }) => fn === frame?.fn);
    this.#noteYield(moment);
    const isCaught = this.#noteCatch(moment, top, from);
    if (from && !isCaught && !this.#hasThrown) this.#noteHeaders(moment, from);
  }

  /** Stops at a throw that is sure to reach the frame that is being stepped. */
  async #noteThrow({ goal, calls, top }: Moment, paused: Paused): Promise<void> {
    const { motion, frame, depth, suspended } = goal;
    this.yielding = undefined;
    // The preload throws an error on from each function that it leaves.
    if (!paused.data || top?.added) return;
    const detail = this.#unshown = await this.#engine.askAbout<string>(
      paused.data,
      "thrown(value)",
    );
    if (suspended || !isOwnThrow(paused, calls)) return;
    const isAnywhere = motion.kind === "step" || !frame;
    if (!isAnywhere && !reaches(paused, calls, depth)) return;
    if (motion.kind === "return" && frame && handlerOf(frame)) return;
    const selected = isAnywhere ? undefined : depth;
    this.#stops.push({
      reason: "throw",
      line: calls.at(-1)!.line,
      breakpoints: [],
      detail,
      selected,
    });
    this.#unshown = undefined;
  }

  /** Shows any other error once it has led to a `catch`. Says whether the call has entered one. */
  #noteCatch({ goal, calls }: Moment, top: Call, before: Call | undefined): boolean {
    if (goal.frame && !goal.isAt(calls)) return false;
    // JSC pauses at an `await` once more before it throws.
    if (top.fn === before?.fn && top.line === before.line && maySuspend(top)) return false;
    const detail = this.#unshown;
    this.#unshown = undefined;
    const clause = catchAround(top);
    if (!clause || before?.path.includes(clause)) return false;
    if (detail !== undefined && goal.motion.kind !== "return") {
      const line = before?.fn === top.fn ? before.line : top.script.startOf(clause)?.line;
      this.#stops.push({ reason: "throw", line: line ?? top.line, breakpoints: [], detail });
    }
    return true;
  }

  #noteYield({ calls }: Moment): void {
    if (!this.yielding || calls.length >= this.yielding.calls.length) return;
    const { calls: then, ...halt } = this.yielding;
    const callers = calls.map((call, at) =>
      call.fn === then[at].fn ? { ...call, line: then[at].line } : call
    );
    this.#stops.push({ ...halt, calls: [...callers, then.at(-1)!] });
    this.yielding = undefined;
  }

  #noteHeaders({ goal, calls }: Moment, before: Call): void {
    const { motion, frame, depth, suspended } = goal;
    const isJsc = this.#engine.runtime === "bun";
    if (isJsc || suspended || (motion.kind !== "step" && motion.kind !== "next")) return;
    const asking = calls.length > depth + 1 && askingLoop(before, frame!);
    for (const loop of [...endedLoops(before, frame!), ...asking ? [asking] : []]) {
      const line = before.script.startOf(loop)?.line;
      if (line === undefined || line === before.line) continue;
      this.#stops.push({ reason: "step", line, breakpoints: [], calls: calls.slice(0, depth + 1) });
    }
  }
}

/** Turns an engine's pauses, which come by the expression, into pdb's stops, which come by line. */
import type { Node } from "../../locals/rewrite/syntax_tree.ts";
import type { Motion } from "../target.ts";
import { type Call, isInLoop, keepScope, returning, spotsIn } from "./calls.ts";
import type { Engine } from "./engine.ts";
import { Goal } from "./goal.ts";
import { MissedStops } from "./missed_stops.ts";
import type { Halt, Moment } from "./moment.ts";
import type { Action, Paused } from "./protocol.ts";
import { foreseenValue, UNKNOWN_VALUE } from "./return_value.ts";
import { isAtEnd } from "./script.ts";
import type { Scripts } from "./scripts.ts";
import { Steering } from "./steering.ts";
import { isTopLevel, ownKey } from "./syntax.ts";
import type { Traps } from "./traps.ts";
import {
  comingYield,
  foreseenYield,
  keepYielded,
  plainYield,
  resumedYield,
  yieldsResultOf,
} from "./yields.ts";

/** One pause may stand for a call, a line and a yield or return, which are stops in that order. */
type Event = "call" | "line" | "yield" | "return";

/** Carries out motions. */
export class Stepper {
  readonly #engine: Engine;
  readonly #scripts: Scripts;
  readonly #traps: Traps;
  readonly #steering: Steering;
  readonly #missed: MissedStops;
  #goal = new Goal({ kind: "continue" }, []);
  #calls: Call[] = [];
  #paused: Paused | undefined;
  #events: Event[] = [];
  #line = 0;
  #action: Action = "resume";
  #hasReturned = false;
  /** On JSC, the `return` statement that was last begun. */
  #foreseen: { fn: Node; line: number; detail: string } | undefined;
  /** The missed stop at which the user is. */
  #replayed: Halt | undefined;
  /** The `yield` at which each generator function was last seen. */
  readonly #lastYields = new Map<Node, Node>();
  #hasYielded = false;
  /** Whether the pause is the first since a generator left the stack. */
  #isAfterGenerator = false;

  constructor(engine: Engine, scripts: Scripts, traps: Traps) {
    this.#engine = engine;
    this.#scripts = scripts;
    this.#traps = traps;
    this.#steering = new Steering(engine, scripts, traps);
    this.#missed = new MissedStops(engine);
  }

  /** The innermost call, if the engine is paused in it rather than in what it has called. */
  get #top(): Call | undefined {
    const top = this.#calls.at(-1);
    return top?.raw === this.#paused?.callFrames[0] ? top : undefined;
  }

  get #moment(): Moment {
    return { goal: this.#goal, paused: this.#paused, calls: this.#calls, top: this.#top };
  }

  get #isThrowing(): boolean {
    return this.#paused?.reason === "exception" || this.#paused?.reason === "promiseRejection";
  }

  get #isJsc(): boolean {
    return this.#engine.runtime === "bun";
  }

  /** Whether the stop is at a `return` statement whose value V8 has read already. */
  get isBeforeReturn(): boolean {
    return this.#events.includes("return");
  }

  /** Begins a motion relative to the call at `depth`, from 0. */
  begin(motion: Motion, depth: number = Infinity): void {
    const seen = this.#replayed?.calls ?? this.#calls;
    const calls = this.#calls.slice(0, motion.kind === "step" ? seen.length : depth + 1);
    // After `--Call--` the first line is still to come.
    const coming = seen.length > this.#calls.length ? seen[this.#calls.length - 1].line : 0;
    const shown = this.#events.includes("line") ? coming : this.#line;
    const marks = calls.map((call) => call === this.#top ? { ...call, line: shown } : call);
    this.#goal = new Goal(motion, marks, this.#isThrowing);
    if (motion.kind !== "step" && motion.kind !== "next") this.#missed.clear();
    if (motion.kind === "continue") this.#lastYields.clear();
    if (motion.kind !== "step") this.#missed.yielding = undefined;
    if (this.#hasReturned && this.#goal.isAt(this.#calls)) this.#goal.leave();
  }

  /** Begins a motion relative to a caller that is waiting in an `await`. */
  beginAwaiting(motion: Motion, call: Call): void {
    this.#goal = new Goal(motion, [call]);
    this.#goal.suspended = true;
    this.#missed.clear();
    this.#missed.yielding = undefined;
  }

  /** JSC may not pause as an async function ends, so the caller that awaits it gets traps. */
  async watch(caller: Call): Promise<void> {
    if (this.#isJsc && this.isMoving) await this.#steering.trapAllOf(caller);
  }

  /** Begins a motion that ends at whichever of the user's lines comes first. */
  beginAnywhere(): void {
    this.#goal = new Goal({ kind: "step" }, []);
  }

  /** Whether the motion is any but `continue`. */
  get isMoving(): boolean {
    return this.#goal.motion.kind !== "continue";
  }

  /** Takes in a new pause. */
  async arrive(paused: Paused, calls: Call[]): Promise<void> {
    const before = this.#goal.frame;
    const last = this.#calls.at(-1);
    this.#isAfterGenerator = Boolean(last?.fn.generator) && calls.length < this.#calls.length;
    // V8 pauses twice at a `debugger` statement that has a trap on it.
    const isEcho = Boolean(this.#paused?.hitBreakpoints?.length) &&
      !paused.hitBreakpoints?.length && this.#top?.path.at(-1)?.type === "DebuggerStatement" &&
      this.#top.path.at(-1) === calls.at(-1)?.path.at(-1) && !this.#isJsc;
    [this.#paused, this.#calls, this.#events, this.#hasReturned] = [paused, calls, [], false];
    const throwing = this.#isThrowing;
    this.#missed.clear();
    this.#hasYielded = false;
    const stepped = this.#action !== "resume";
    const isWrapper = this.#isJsc && this.#top && isAtEnd(this.#top) && !this.#top.wrapped &&
      before?.wrapped && before.fn === this.#top.fn && stepped && this.#action !== "stepOver";
    if (isWrapper) this.#calls = calls.slice(0, -1);
    const strayed = this.#isJsc || !stepped || throwing || Boolean(paused.hitBreakpoints?.length) ||
      this.#scripts.signalOf(paused.callFrames[0]) !== undefined;
    this.#goal.follow(this.#calls, strayed, paused.reason === "exception");
    const top = this.#top;
    this.#line = top?.line ?? 0;
    if (top && !throwing && !isEcho) this.#events = await this.#eventsAt(top);
    await this.#missed.arrive(this.#moment, throwing);
  }

  async #eventsAt(top: Call): Promise<Event[]> {
    const statement = returning(top);
    const ends = this.#isJsc ? isAtEnd(top) : top.raw.returnValue !== undefined;
    const lineOf = (node: Node): number => top.script.startOf(node)?.line ?? top.line;
    if (!ends) {
      if (top.added) return [];
      if (this.#isJsc && statement) {
        this.#foreseen = { fn: top.fn, line: lineOf(statement), detail: UNKNOWN_VALUE };
      } else if (this.#foreseen?.fn === top.fn) this.#foreseen = undefined;
      return comingYield(top) ? ["call", "line", "yield"] : ["call", "line"];
    }
    if (this.#isJsc || !statement) return ["call", "return"];
    this.#line = lineOf(statement);
    // For `return name`, V8 pauses only once the value is read.
    const spots = await this.#scripts.spots(top.location.scriptId);
    const isOnly = !spots.some(({ offset }) => statement.start <= offset && offset < top.offset);
    return isOnly ? ["call", "line", "return"] : ["call", "return"];
  }

  /** The next stop that this pause stands for, if there is one. */
  async halt(): Promise<Halt | undefined> {
    this.#replayed = this.#missed.take();
    if (this.#replayed) return this.#replayed;
    for (let event; (event = this.#events.shift());) {
      const halt = await this.#haltFor(event, this.#top!);
      if (halt) return halt;
    }
    return undefined;
  }

  async #haltFor(event: Event, top: Call): Promise<Halt | undefined> {
    const goal = this.#goal;
    const moving = goal.motion.kind !== "continue" && !goal.suspended;
    const isOwn = moving && goal.isAt(this.#calls);
    const isNew = moving && !isOwn && (goal.motion.kind === "step" || !goal.frame);
    if (event === "call") {
      if (!isNew || isTopLevel(top.fn) || !await this.#isEntered(top)) return undefined;
      const head =
        (await this.#resumedAt(top) ?? ownKey(top.fn.key ?? top.fn.id ?? top.fn)).loc.start;
      return { reason: "call", line: top.script.placeOf(head)?.line ?? top.line, breakpoints: [] };
    }
    const handles = this.#traps.handlesAt(top.location, this.#paused!.hitBreakpoints);
    const line = this.#line;
    if (event === "yield") {
      if (goal.motion.kind !== "step") return undefined;
      const detail = await plainYield(this.#engine, top, comingYield(top)!);
      this.#hasYielded = detail !== undefined;
      return this.#hasYielded ? { reason: "return", line, breakpoints: [], detail } : undefined;
    }
    if (event === "line") {
      const again = this.#action !== "stepOut" && !this.#isAfterGenerator &&
        isInLoop(top);
      if (isNew || (isOwn && goal.endsAt(top, line, again))) {
        return { reason: "step", line, breakpoints: handles };
      }
      if (top.path.at(-1)!.type === "DebuggerStatement") {
        return { reason: "step", line, breakpoints: handles };
      }
      return handles.length > 0 ? { reason: "breakpoint", line, breakpoints: handles } : undefined;
    }
    this.#hasReturned = true;
    this.#lastYields.delete(top.fn);
    if (isOwn) {
      const returned = await this.#returned(top);
      const generator = this.#missed.yielding?.calls[this.#calls.length - 2];
      if (
        generator && generator === this.#missed.yielding!.calls.at(-1) &&
        yieldsResultOf(generator, top)
      ) {
        this.#missed.yielding!.detail = returned.detail;
        await keepYielded(this.#engine);
      }
      return { reason: "return", line, breakpoints: [], ...returned };
    }
    const isEmptyFunction = handles.length > 0 && !returning(top);
    return isEmptyFunction ? { reason: "breakpoint", line, breakpoints: handles } : undefined;
  }

  /** Whether a call has just begun, rather than gone on after an `await`. */
  async #isEntered(top: Call): Promise<boolean> {
    const first = (await spotsIn(this.#scripts, top))[0];
    if (this.#isJsc && isAtEnd(top)) return top.fn.body.body?.length === 0;
    return this.#calls.length > 1 || !first || top.offset <= first.offset;
  }

  async #resumedAt(top: Call): Promise<Node | undefined> {
    if (!top.fn.generator) return undefined;
    const [first] = await spotsIn(this.#scripts, top);
    return resumedYield(top, !first || top.offset <= first.offset, this.#lastYields.get(top.fn));
  }

  async #beginYield(top: Call, node: Node): Promise<void> {
    this.#lastYields.set(top.fn, node);
    if (this.#goal.motion.kind !== "step" || this.#hasYielded || top.fn.async) return;
    const detail = await foreseenYield(this.#engine, top, node) ?? "<unavailable>";
    await keepYielded(this.#engine);
    const calls = this.#calls.with(-1, await keepScope(this.#engine, top, "generator"));
    const line = top.script.startOf(node)?.line ?? top.line;
    this.#missed.yielding = { reason: "return", line, breakpoints: [], detail, calls };
  }

  async #returned(top: Call): Promise<{ detail: string; line?: number }> {
    const value = top.raw.returnValue;
    if (isTopLevel(top.fn)) return { detail: "undefined" };
    if (value) {
      return { detail: await this.#engine.askAbout(value, `returned(value, ${top.fn.async})`) };
    }
    const { fn, ...foreseen } = this.#foreseen ?? {};
    return fn === top.fn ? foreseen as Halt & { detail: string } : { detail: "undefined" };
  }

  /** What the engine is to do next, with the traps for it set. */
  async advance(): Promise<Action> {
    const top = this.#top;
    const { kind } = this.#goal.motion;
    if (top && this.#foreseen?.fn === top.fn && returning(top) && kind !== "continue") {
      this.#foreseen.detail = await foreseenValue(this.#engine, top);
    }
    const yielded = top && kind !== "continue" && !this.#isThrowing && comingYield(top);
    if (yielded) await this.#beginYield(top, yielded);
    else if (top && top.fn === this.#missed.yielding?.calls.at(-1)?.fn) {
      this.#missed.yielding = undefined;
    }
    return this.#action = await this.#steering.choose(this.#moment, this.#hasReturned);
  }
}

/** Turns an engine's pauses, which come by the expression, into pdb's stops, which come by line. */
import type { Node } from "../../locals/rewrite/syntax_tree.ts";
import type { Motion, Stop } from "../target.ts";
import { type Call, maySuspend, ownPath, returning } from "./calls.ts";
import type { Engine } from "./engine.ts";
import { Goal } from "./goal.ts";
import type { Action, Paused } from "./protocol.ts";
import { foreseenValue, UNKNOWN_VALUE } from "./return_value.ts";
import { isAtEnd, type Spot } from "./script.ts";
import type { Scripts } from "./scripts.ts";
import { isTopLevel, ownKey } from "./syntax.ts";
import type { Traps } from "./traps.ts";

/** Beyond this many, setting traps would take longer than the user waits for a step. */
const MAX_TRAPS = 2000;

/** A stop in the innermost call. */
export type Halt = Pick<Stop, "reason" | "breakpoints" | "detail"> & { line: number };

/** One pause may stand for a call, a line and a return, which are stops in that order. */
type Event = "call" | "line" | "return";

/** Carries out motions. */
export class Stepper {
  readonly #engine: Engine;
  readonly #scripts: Scripts;
  readonly #traps: Traps;
  #goal = new Goal({ kind: "continue" }, []);
  #calls: Call[] = [];
  #paused: Paused | undefined;
  #events: Event[] = [];
  #line = 0;
  #action: Action = "resume";
  #hasReturned = false;
  /** On JSC, the `return` statement that was last begun. */
  #foreseen: { fn: Node; line: number; detail: string } | undefined;

  constructor(engine: Engine, scripts: Scripts, traps: Traps) {
    this.#engine = engine;
    this.#scripts = scripts;
    this.#traps = traps;
  }

  /** The innermost call, if the engine is paused in it rather than in what it has called. */
  get #top(): Call | undefined {
    const top = this.#calls.at(-1);
    return top?.raw === this.#paused?.callFrames[0] ? top : undefined;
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
    const calls = this.#calls.slice(0, motion.kind === "step" ? Infinity : depth + 1);
    // After `--Call--` the first line is still to come.
    const shown = this.#events.includes("line") ? 0 : this.#line;
    const marks = calls.map((call) => call === this.#top ? { ...call, line: shown } : call);
    this.#goal = new Goal(motion, marks);
    if (this.#hasReturned && this.#goal.isAt(this.#calls)) this.#goal.leave();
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
    // V8 pauses twice at a `debugger` statement that has a trap on it.
    const isEcho = Boolean(this.#paused?.hitBreakpoints?.length) &&
      !paused.hitBreakpoints?.length && this.#top?.path.at(-1)?.type === "DebuggerStatement" &&
      this.#top.path.at(-1) === calls.at(-1)?.path.at(-1) && !this.#isJsc;
    [this.#paused, this.#calls, this.#events, this.#hasReturned] = [paused, calls, [], false];
    const throwing = paused.reason === "exception" || paused.reason === "promiseRejection";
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
      return ["call", "line"];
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
      const head = ownKey(top.fn.key ?? top.fn.id ?? top.fn).loc.start;
      return { reason: "call", line: top.script.placeOf(head)?.line ?? top.line, breakpoints: [] };
    }
    const handles = this.#traps.handlesAt(top.location, this.#paused!.hitBreakpoints);
    const line = this.#line;
    if (event === "line") {
      const again = this.#action !== "stepOut" &&
        ownPath(top).some(({ type }) => /^For|While/.test(type));
      if (isNew || (isOwn && goal.endsAt(top, line, again))) {
        return { reason: "step", line, breakpoints: handles };
      }
      if (top.path.at(-1)!.type === "DebuggerStatement") {
        return { reason: "step", line, breakpoints: handles };
      }
      return handles.length > 0 ? { reason: "breakpoint", line, breakpoints: handles } : undefined;
    }
    this.#hasReturned = true;
    if (isOwn) return { reason: "return", line, breakpoints: [], ...await this.#returned(top) };
    const isEmptyFunction = handles.length > 0 && !returning(top);
    return isEmptyFunction ? { reason: "breakpoint", line, breakpoints: handles } : undefined;
  }

  /** Whether a call has just begun, rather than gone on after an `await`. */
  async #isEntered(top: Call): Promise<boolean> {
    const first = (await this.#spotsIn(top))[0];
    if (this.#isJsc && isAtEnd(top)) return top.fn.body.body?.length === 0;
    return this.#calls.length > 1 || !first || top.offset <= first.offset;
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

  async #spotsIn({ location, fn }: Call): Promise<Spot[]> {
    return (await this.#scripts.spots(location.scriptId)).filter((spot) => spot.fn === fn);
  }

  async #trap(spots: Spot[]): Promise<void> {
    await this.#traps.add("motion", spots.slice(0, MAX_TRAPS).map((spot) => spot.location));
  }

  /** Traps all the user's code, or only the start of each function. */
  async #trapEverywhere(startsOnly: boolean): Promise<void> {
    const spots: Spot[] = [];
    const seen = new Set<Node>();
    for (const id of this.#scripts.ids().reverse()) {
      if (spots.length > MAX_TRAPS) break;
      for (const spot of await this.#scripts.spots(id)) {
        if (!startsOnly || !seen.has(spot.fn)) spots.push(spot);
        seen.add(spot.fn);
      }
    }
    await this.#trap(spots);
  }

  /** What the engine is to do next, with the traps for it set. */
  async advance(): Promise<Action> {
    const top = this.#top;
    const { kind } = this.#goal.motion;
    if (top && this.#foreseen?.fn === top.fn && returning(top) && kind !== "continue") {
      this.#foreseen.detail = await foreseenValue(this.#engine, top);
    }
    return this.#action = await this.#choose(top);
  }

  async #choose(top: Call | undefined): Promise<Action> {
    const goal = this.#goal;
    const { motion, frame } = goal;
    if (motion.kind === "continue") return "resume";
    if (goal.suspended) {
      await this.#trap(await this.#spotsIn(frame!));
      return "resume";
    }
    // JSC loses a step out into native code, and one over an `await` outside any function.
    const isInside = !top || !goal.isAt(this.#calls);
    if (this.#isJsc && frame && (isInside || (isTopLevel(frame.fn) && maySuspend(frame)))) {
      await this.#trap(await this.#spotsIn(frame));
    }
    if (motion.kind === "step" || !frame) {
      // V8 would wait for a generator to go on, and JSC forgets a step when the stack runs out.
      const caller = top?.fn.generator && this.#calls.at(-2);
      if (caller) await this.#trap(await this.#spotsIn(caller));
      if (this.#isJsc && this.#hasReturned && !frame) await this.#trapEverywhere(false);
      if (top || this.#paused?.reason === "exception") return "stepInto";
      // Other people's code may call the user's, but is too long to step through.
      await this.#trapEverywhere(this.#calls.length > 0);
      return this.#calls.length > 0 ? "stepOut" : "resume";
    }
    if (this.#paused?.reason === "exception") return "stepOver";
    if (isInside) return "stepOut";
    // Only the engine can tell two runs of an async function apart, so there it steps.
    const steps = motion.kind === "next" || top.fn.async || top.fn.generator || top.added ||
      returning(top) || maySuspend(top);
    if (steps) return "stepOver";
    const line = motion.kind === "until" ? motion.line : Infinity;
    const spots = await this.#spotsIn(top);
    const ends = spots.filter((spot) => spot.line >= line || returning(spot) || isAtEnd(spot));
    await this.#trap([...ends, ...spots.slice(-1)]);
    return spots.at(-1)?.offset === top.offset ? "stepOver" : "resume";
  }
}

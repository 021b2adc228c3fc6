/** Turns an engine's pauses, which come by the expression, into pdb's stops, which come by line. */
import type { Node } from "../../locals/rewrite/syntax_tree.ts";
import type { Motion, Stop } from "../target.ts";
import { type Call, keepScope, maySuspend, ownPath, returning } from "./calls.ts";
import type { Engine } from "./engine.ts";
import { Goal } from "./goal.ts";
import { askingLoop, endedLoops, isInHeader } from "./loop_headers.ts";
import type { Action, Paused } from "./protocol.ts";
import { foreseenValue, UNKNOWN_VALUE } from "./return_value.ts";
import { isAtEnd, type Spot } from "./script.ts";
import type { Scripts } from "./scripts.ts";
import { isTopLevel, ownKey } from "./syntax.ts";
import { catchAround, handlerOf, isLeavingModule, isOwnThrow, reaches } from "./throw_path.ts";
import type { Traps } from "./traps.ts";
import {
  comingYield,
  foreseenYield,
  keepYielded,
  plainYield,
  resumedYield,
  yieldsResultOf,
} from "./yields.ts";

/** Beyond this many, setting traps would take longer than the user waits for a step. */
const MAX_TRAPS = 2000;

/** A stop in the innermost of `calls`, which are the engine's own unless given. */
export type Halt = Pick<Stop, "reason" | "breakpoints" | "detail" | "selected"> & {
  line: number;
  calls?: Call[];
};

/** One pause may stand for a call, a line and a yield or return, which are stops in that order. */
type Event = "call" | "line" | "yield" | "return";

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
  /** Stops that the engine went past, or that a throw stands for. They come before the events. */
  #missed: Halt[] = [];
  /** The one of those at which the user is. */
  #replayed: Halt | undefined;
  /** An error that has not been shown, since code that is not being stepped might catch it. */
  #unshown: string | undefined;
  /** A `yield` that a step is carrying out, to be shown once its generator has left the stack. */
  #yielding: (Halt & { calls: Call[] }) | undefined;
  /** The `yield` at which each generator function was last seen. */
  readonly #lastYields = new Map<Node, Node>();
  #hasYielded = false;
  /** The calls at the last pause in code that the user wrote, and whether there was a throw since. */
  #seen: Call[] = [];
  #hasThrown = false;
  /** Whether the pause is the first since a generator left the stack. */
  #isAfterGenerator = false;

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
    if (motion.kind !== "step" && motion.kind !== "next") this.#missed = [];
    if (motion.kind === "continue") this.#lastYields.clear();
    if (motion.kind !== "step") this.#yielding = undefined;
    if (this.#hasReturned && this.#goal.isAt(this.#calls)) this.#goal.leave();
  }

  /** Begins a motion relative to a caller that is waiting in an `await`. */
  beginAwaiting(motion: Motion, call: Call): void {
    this.#goal = new Goal(motion, [call]);
    this.#goal.suspended = true;
    [this.#missed, this.#yielding] = [[], undefined];
  }

  /** JSC may not pause as an async function ends, so the caller that awaits it gets traps. */
  async watch(caller: Call): Promise<void> {
    if (this.#isJsc && this.isMoving) await this.#trap(await this.#spotsIn(caller));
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
    [this.#missed, this.#hasYielded] = [[], false];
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
    if (!this.isMoving) this.#unshown = undefined;
    if (throwing) this.#hasThrown = true;
    if (throwing && this.isMoving) await this.#noteThrow(paused);
    if (throwing || !top || (top.added && !isAtEnd(top))) return;
    if (this.isMoving) this.#noteMissed(top);
    [this.#seen, this.#hasThrown] = [this.#calls, false];
  }

  /** Finds the stops that lie between the last pause in the user's own code and this one. */
  #noteMissed(top: Call): void {
    const { frame, depth } = this.#goal;
    const from = this.#seen.slice(0, this.#seen[depth]?.fn === frame?.fn ? depth + 1 : Infinity)
      .findLast(({ fn }) => fn === frame?.fn);
    this.#noteYield();
    const isCaught = this.#noteCatch(top, from);
    if (from && !isCaught && !this.#hasThrown) this.#noteHeaders(from);
  }

  /** Stops at a throw that is sure to reach the frame that is being stepped. */
  async #noteThrow(paused: Paused): Promise<void> {
    const { motion, frame, depth, suspended } = this.#goal;
    this.#yielding = undefined;
    // The preload throws an error on from each function that it leaves.
    if (!paused.data || this.#top?.added) return;
    const detail = this.#unshown = await this.#engine.askAbout<string>(
      paused.data,
      "thrown(value)",
    );
    if (suspended || !isOwnThrow(paused, this.#calls)) return;
    const isAnywhere = motion.kind === "step" || !frame;
    if (!isAnywhere && !reaches(paused, this.#calls, depth)) return;
    if (motion.kind === "return" && frame && handlerOf(frame)) return;
    const selected = isAnywhere ? undefined : depth;
    this.#missed.push({
      reason: "throw",
      line: this.#calls.at(-1)!.line,
      breakpoints: [],
      detail,
      selected,
    });
    this.#unshown = undefined;
  }

  /** Shows any other error once it has led to a `catch`. Says whether the call has entered one. */
  #noteCatch(top: Call, before: Call | undefined): boolean {
    const goal = this.#goal;
    if (goal.frame && !goal.isAt(this.#calls)) return false;
    // JSC pauses at an `await` once more before it throws.
    if (top.fn === before?.fn && top.line === before.line && maySuspend(top)) return false;
    const detail = this.#unshown;
    this.#unshown = undefined;
    const clause = catchAround(top);
    if (!clause || before?.path.includes(clause)) return false;
    if (detail !== undefined && goal.motion.kind !== "return") {
      const line = before?.fn === top.fn ? before.line : top.script.startOf(clause)?.line;
      this.#missed.push({ reason: "throw", line: line ?? top.line, breakpoints: [], detail });
    }
    return true;
  }

  #noteYield(): void {
    if (!this.#yielding || this.#calls.length >= this.#yielding.calls.length) return;
    const { calls, ...halt } = this.#yielding;
    const callers = this.#calls.map((call, at) =>
      call.fn === calls[at].fn ? { ...call, line: calls[at].line } : call
    );
    this.#missed.push({ ...halt, calls: [...callers, calls.at(-1)!] });
    this.#yielding = undefined;
  }

  #noteHeaders(before: Call): void {
    const { motion, frame, depth, suspended } = this.#goal;
    if (this.#isJsc || suspended || (motion.kind !== "step" && motion.kind !== "next")) return;
    const asking = this.#calls.length > depth + 1 && askingLoop(before, frame!);
    for (const loop of [...endedLoops(before, frame!), ...asking ? [asking] : []]) {
      const line = before.script.startOf(loop)?.line;
      if (line === undefined || line === before.line) continue;
      const calls = this.#calls.slice(0, depth + 1);
      this.#missed.push({ reason: "step", line, breakpoints: [], calls });
    }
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
    this.#replayed = this.#missed.shift();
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
    this.#lastYields.delete(top.fn);
    if (isOwn) {
      const returned = await this.#returned(top);
      const generator = this.#yielding?.calls[this.#calls.length - 2];
      if (
        generator && generator === this.#yielding!.calls.at(-1) && yieldsResultOf(generator, top)
      ) {
        this.#yielding!.detail = returned.detail;
        await keepYielded(this.#engine);
      }
      return { reason: "return", line, breakpoints: [], ...returned };
    }
    const isEmptyFunction = handles.length > 0 && !returning(top);
    return isEmptyFunction ? { reason: "breakpoint", line, breakpoints: handles } : undefined;
  }

  /** Whether a call has just begun, rather than gone on after an `await`. */
  async #isEntered(top: Call): Promise<boolean> {
    const first = (await this.#spotsIn(top))[0];
    if (this.#isJsc && isAtEnd(top)) return top.fn.body.body?.length === 0;
    return this.#calls.length > 1 || !first || top.offset <= first.offset;
  }

  async #resumedAt(top: Call): Promise<Node | undefined> {
    if (!top.fn.generator) return undefined;
    const [first] = await this.#spotsIn(top);
    return resumedYield(top, !first || top.offset <= first.offset, this.#lastYields.get(top.fn));
  }

  async #beginYield(top: Call, node: Node): Promise<void> {
    this.#lastYields.set(top.fn, node);
    if (this.#goal.motion.kind !== "step" || this.#hasYielded || top.fn.async) return;
    const detail = await foreseenYield(this.#engine, top, node) ?? "<unavailable>";
    await keepYielded(this.#engine);
    const calls = this.#calls.with(-1, await keepScope(this.#engine, top, "generator"));
    const line = top.script.startOf(node)?.line ?? top.line;
    this.#yielding = { reason: "return", line, breakpoints: [], detail, calls };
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

  /** JSC loses a step when a generator ends without `return`, so its last line traps the caller. */
  async #trapPastEnd(top: Call): Promise<void> {
    const caller = this.#calls.at(-2);
    const goesOn = ownPath(top).some(({ type }) => /^For|While/.test(type)) ||
      (await this.#spotsIn(top)).some((spot) => spot.line > top.line && !isAtEnd(spot));
    if (caller && !goesOn) await this.#trap(await this.#spotsIn(caller));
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

  /** What the engine is to do next, with the traps for it set. */
  async advance(): Promise<Action> {
    const top = this.#top;
    const { kind } = this.#goal.motion;
    if (top && this.#foreseen?.fn === top.fn && returning(top) && kind !== "continue") {
      this.#foreseen.detail = await foreseenValue(this.#engine, top);
    }
    const yielded = top && kind !== "continue" && !this.#isThrowing && comingYield(top);
    if (yielded) await this.#beginYield(top, yielded);
    else if (top && top.fn === this.#yielding?.calls.at(-1)?.fn) this.#yielding = undefined;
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
    // Deno can crash after a step through the preload's `catch` at a module's top level.
    if (!this.#isJsc && top && this.#calls.length === 1 && isLeavingModule(top)) return "resume";
    // JSC loses a step out into native code, and one over an `await` outside any function.
    const isInside = !top || !goal.isAt(this.#calls);
    if (this.#isJsc && frame && (isInside || (isTopLevel(frame.fn) && maySuspend(frame)))) {
      await this.#trap(await this.#spotsIn(frame));
    }
    if (motion.kind === "step" || !frame) {
      // V8 would wait for a generator to go on, and JSC forgets a step when the stack runs out.
      const caller = top && this.#calls[this.#calls.findLastIndex(({ fn }) => fn.generator) - 1];
      if (caller) await this.#trap(await this.#spotsIn(caller));
      // Newer V8 does not step into the first item that a loop asks of a generator.
      if (top && !this.#isJsc && isInHeader(top)) await this.#trapEverywhere(true, true);
      if (this.#isJsc && this.#hasReturned && !frame) await this.#trapEverywhere(false);
      const mayBeCaught = this.#paused?.reason === "exception" && this.#calls.length > 0;
      if (top || mayBeCaught) return "stepInto";
      // Other people's code may call the user's, but is too long to step through.
      await this.#trapEverywhere(this.#calls.length > 0);
      return this.#calls.length > 0 ? "stepOut" : "resume";
    }
    if (this.#paused?.reason === "exception") return "stepOver";
    if (isInside) return "stepOut";
    if (this.#isJsc && top.fn.generator) await this.#trapPastEnd(top);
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

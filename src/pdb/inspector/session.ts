/** One run of a program under the debugger, from connecting until it ends. */
import type { Frame, Motion, Place, Stop } from "../target.ts";
import { AGENT } from "./agent_key.ts";
import { AwaitingCallers, type Shown } from "./awaiting_callers.ts";
import { Breakpoints } from "./breakpoints.ts";
import { type Call, callsOf, frameOf, maySuspend } from "./calls.ts";
import { type Connection, Disconnected } from "./connection.ts";
import type { Engine } from "./engine.ts";
import type { Halt } from "./moment.ts";
import type { Action, Paused } from "./protocol.ts";
import { Scripts } from "./scripts.ts";
import { Stepper } from "./stepper.ts";
import { isTopLevel } from "./syntax.ts";
import { Traps } from "./traps.ts";
import { type Fatal, fatalThrows, keepThrow } from "./uncaught_stop.ts";
import { YIELDED } from "./yields.ts";

/** How long an interrupt waits for the user's code to run before it stops the program anywhere. */
const PATIENCE_MS = 300;
const ASYNC_DEPTH = 32;

/** A request to stop that has not been met yet. */
interface Interruption {
  timer?: ReturnType<typeof setInterval>;
  /** Whether any stop will do by now. */
  urgent?: boolean;
  hasPaused?: boolean;
  stepped?: boolean;
}

function givenAt({ reason, detail, calls }: Halt): Record<string, string> {
  if (reason === "throw") return { $_exception: `${AGENT}.prompt.slots["last thrown"]` };
  if (reason !== "return" || detail?.startsWith("<unavailable")) return {};
  if (calls && detail !== "undefined") return { $_retval: YIELDED };
  return { $_retval: detail === "undefined" ? "void 0" : `${AGENT}.prompt.slots["last returned"]` };
}

/** Runs a program from stop to stop. Once it has ended, methods throw `Disconnected`. */
export class Session {
  readonly engine: Engine;
  readonly traps: Traps;
  readonly breakpoints: Breakpoints;
  readonly stepper: Stepper;
  /** The calls on the engine's stack, outermost first. */
  calls: Call[] = [];
  /** The frames of the current stop, awaiting callers included. */
  shown: Shown[] = [];
  /** Expressions for `$_retval` and `$_exception`, where the stop has them. */
  given: Record<string, string> = {};
  readonly #awaiting: AwaitingCallers;
  #trace: Paused["asyncStackTrace"];
  #fatal: Fatal[] = [];
  readonly #connection: Connection;
  readonly #scripts: Scripts;
  /** `undefined` marks the end of the connection. */
  readonly #pauses: (Paused | undefined)[] = [];
  #wake: (() => void) | undefined;
  #running = false;
  #entering = false;
  #dying = false;
  #interruption: Interruption | undefined;

  constructor(engine: Engine, wanted: ReadonlyMap<number, Place>) {
    const connection = this.#connection = engine.connection;
    this.engine = engine;
    this.#scripts = new Scripts(this.engine);
    this.traps = new Traps(this.engine);
    this.breakpoints = new Breakpoints(this.engine, this.#scripts, this.traps, wanted);
    this.stepper = new Stepper(this.engine, this.#scripts, this.traps);
    this.#awaiting = new AwaitingCallers(this.engine, this.#scripts);
    const queue = (paused: Paused | undefined): void => {
      this.#pauses.push(paused);
      this.#wake?.();
    };
    connection.on("Debugger.paused", queue);
    connection.on("close", () => {
      clearInterval(this.#interruption?.timer);
      queue(undefined);
    });
    // A finished program waits for its debugger to leave.
    connection.on("NodeRuntime.waitingForDisconnect", () => connection.close());
    let main: number | undefined;
    connection.on("Runtime.executionContextCreated", (event: { context: { id: number } }) => {
      main ??= event.context.id;
    });
    connection.on("Runtime.executionContextDestroyed", (event: { executionContextId: number }) => {
      if (event.executionContextId === main) connection.close();
    });
  }

  /** Releases the program and runs it to the first stop. */
  async start(entry?: string, pauseOnStart?: boolean): Promise<Stop> {
    const connection = this.#connection;
    const [, { debuggerId }, isDeno] = await Promise.all([
      connection.send("Runtime.enable"),
      connection.send<{ debuggerId: string }>("Debugger.enable"),
      this.engine.value("'Deno' in globalThis"),
      connection.send("Debugger.setPauseOnExceptions", { state: "all" }),
      connection.offer("NodeRuntime.notifyWhenWaitingForDisconnect", { enabled: true }),
    ]);
    this.engine.runtime = debuggerId === "(bun)" ? "bun" : isDeno ? "deno" : "node";
    connection.takesTurns = this.engine.runtime === "deno";
    if (this.engine.runtime === "bun") {
      await connection.offer("Debugger.setAsyncCallStackDepth", { maxDepth: ASYNC_DEPTH });
    }
    this.#entering = entry !== undefined;
    this.breakpoints.awaitEntry(entry);
    await Promise.all([this.#skip(this.#scripts.skipped()), this.breakpoints.gate()]);
    this.#running = true;
    await connection.send("Runtime.runIfWaitingForDebugger");
    if (pauseOnStart) this.interrupt();
    return await this.#untilStop();
  }

  #skip(patterns: string[]): Promise<unknown> {
    return this.#connection.offer("Debugger.setBlackboxPatterns", { patterns });
  }

  /** Runs to the next stop: by a new motion, or else by the one that a breakpoint interrupted. */
  async resume(motion?: Motion, frame?: number): Promise<Stop> {
    this.#running = true;
    if (motion) await this.#endMotion();
    if (motion) await this.#begin(this.#dying ? { kind: "continue" } : motion, frame);
    const halt = await this.stepper.halt();
    if (halt) return await this.#stop(await this.#stopAt(halt));
    await this.#go(await this.stepper.advance());
    return await this.#untilStop();
  }

  async #begin(motion: Motion, index: number = this.shown.length - 1): Promise<void> {
    if (motion.kind === "continue") this.#awaiting.forget();
    else await this.#awaiting.remember(this.shown.flatMap(({ call }) => call ?? []));
    const awaiting = this.shown.filter(({ frame }) => frame.awaiting);
    const depth = index - awaiting.length;
    const waiting = depth < 0 && /next|until|return/.test(motion.kind) && this.shown[index].call;
    if (waiting) this.stepper.beginAwaiting(motion, waiting);
    else this.stepper.begin(motion, Math.max(depth, 0));
    const caller = awaiting[Math.min(index, awaiting.length) - 1]?.call;
    if (caller) await this.stepper.watch(caller);
  }

  /** Shows the frames of one error in the fatal one's chain of causes. */
  selectException(index: number): void {
    const { shown, error } = this.#fatal[index];
    [this.shown, this.given] = [shown, { $_exception: error }];
  }

  /** Asks the program to stop, if it is running. */
  interrupt(): void {
    if (!this.#running || this.#interruption) return;
    this.#insistLater(this.#interruption = {});
    this.#connection.offer("Debugger.pause");
  }

  #insistLater(interruption: Interruption): void {
    interruption.timer = setInterval((): void => {
      if (!interruption.urgent) this.engine.wakeIdle();
      interruption.urgent = true;
      this.#skip([]);
      this.#connection.offer("Debugger.pause");
    }, PATIENCE_MS);
  }

  async #go(action: Action): Promise<void> {
    const last = this.calls.at(-1);
    // During an `await`, another run of the function would fall into a trap that was kept.
    const top = action === "resume" || !last || maySuspend(last) ? undefined : last;
    await this.traps.sweep((location) =>
      location.scriptId === top?.location.scriptId && top.script.spotAt(location)?.fn === top.fn
    );
    await this.breakpoints.gate();
    await this.#connection.send(`Debugger.${action}`);
  }

  async #untilStop(): Promise<Stop> {
    for (;;) {
      if (this.#pauses.length === 0) await new Promise<void>((resolve) => this.#wake = resolve);
      const paused = this.#pauses.shift();
      // The wait for the user's code begins anew once the first pause has set traps for it.
      const held = this.#interruption?.hasPaused ? undefined : this.#interruption;
      if (held || !paused) clearInterval(this.#interruption?.timer);
      if (!paused) throw new Disconnected();
      await this.breakpoints.catchUp();
      // V8 keeps a step going through this kind of pause.
      if (paused.reason === "instrumentation") await this.#go("resume");
      else {
        const stop = await this.#judge(paused);
        if (stop) return await this.#stop(stop);
        await this.#go(await this.stepper.advance());
      }
      if (held) this.#insistLater(Object.assign(held, { hasPaused: true }));
    }
  }

  async #judge(paused: Paused): Promise<Stop | undefined> {
    const signal = paused.callFrames[0] && this.#scripts.signalOf(paused.callFrames[0]);
    const calls = this.calls = await callsOf(this.#scripts, paused.callFrames);
    this.#trace = paused.asyncStackTrace;
    await this.stepper.arrive(paused, calls);
    if (paused.reason === "exception" || paused.reason === "promiseRejection") {
      await keepThrow(this.engine, paused, calls);
    } else if (signal === "pauseUncaught" && !this.#dying) return await this.#fatalStop();
    else if (signal === "pauseInCaller") this.stepper.begin({ kind: "next" });
    else if (signal === "stepInto" && !this.stepper.isMoving) this.stepper.begin({ kind: "step" });

    const top = calls.at(-1);
    const isEntry = this.#entering && top && isTopLevel(top.fn) &&
      (!top.added || this.breakpoints.entryIsBare) &&
      top.location.scriptId === this.breakpoints.entryScript;
    if (isEntry) this.stepper.beginAnywhere();
    const halt = await this.stepper.halt();
    if (halt) return this.#stopAt(isEntry ? { ...halt, reason: "entry" } : halt);
    if (isEntry && this.breakpoints.entryIsBare) {
      return this.#stopAt({ reason: "entry", line: 1, breakpoints: [] });
    }
    if (!this.#interruption) return undefined;
    if (top && !this.#interruption.stepped) {
      // The variables of optimised code cannot be changed, and a step leaves such code.
      this.#interruption.stepped = true;
      this.stepper.beginAnywhere();
      return undefined;
    }
    if (top) return this.#stopAt({ reason: "pause", line: top.line, breakpoints: [] });
    if (this.#interruption.urgent) {
      [this.shown, this.given] = [[], {}];
      return { reason: "pause", frames: [await this.#nowhere("<idle>")], breakpoints: [] };
    }
    this.stepper.beginAnywhere();
    return undefined;
  }

  async #fatalStop(): Promise<Stop> {
    this.#fatal = await fatalThrows(this.engine, this.#scripts);
    [this.calls, this.#dying] = [[], true];
    this.selectException(this.#fatal.length - 1);
    const causes = this.#fatal
      .map(({ detail, shown }) => ({ detail, frames: shown.map(({ frame }) => frame) }));
    const { detail, frames } = causes.pop()!;
    if (frames.length === 0) frames.push(await this.#nowhere("<module>"));
    return { reason: "exception", frames, breakpoints: [], detail, causes };
  }

  /** A frame for a stop at which none of the user's code is running. */
  async #nowhere(name: string): Promise<Frame> {
    const main = await this.engine.ask<string | undefined>("mainModule()").catch(() => undefined);
    return { file: main ?? "<unknown>", line: 1, function: name };
  }

  async #stopAt(whole: Halt): Promise<Stop> {
    const { line, calls = this.calls, ...halt } = whole;
    if (halt.reason === "breakpoint" || halt.reason === "pause") this.#awaiting.forget();
    const awaiting = await this.#awaiting.of(this.calls, this.#trace);
    const running = calls.map((call) => ({
      call,
      frame: frameOf(call === calls.at(-1) ? { ...call, line } : call),
    }));
    this.shown = [...awaiting, ...running];
    this.given = givenAt(whole);
    if (halt.selected !== undefined) halt.selected += awaiting.length;
    return { ...halt, frames: this.shown.map(({ frame }) => frame) };
  }

  async #stop(stop: Stop): Promise<Stop> {
    const interruption = this.#interruption;
    if (interruption && /^(?:breakpoint|step|call)$/.test(stop.reason)) stop.reason = "pause";
    clearInterval(interruption?.timer);
    [this.#running, this.#interruption] = [false, undefined];
    if (interruption?.urgent) await this.#skip(this.#scripts.skipped());
    // JSC could refuse a new breakpoint where a trap is. A motion that goes on sets its traps again.
    if (!this.#entering || stop.reason !== "breakpoint") await this.#endMotion();
    return stop;
  }

  /** Clears what the last motion has left behind. */
  async #endMotion(): Promise<void> {
    this.#entering = false;
    this.breakpoints.awaitEntry(undefined);
    await this.traps.remove("motion");
  }
}

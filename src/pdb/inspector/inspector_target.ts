/** A `Target` over a runtime's real inspector. */
import { toPath } from "../../runtime/paths.ts";
import { attempt, builtin } from "../../runtime/platform.ts";
import {
  type End,
  type Motion,
  type Place,
  type PlacedBreakpoint,
  PromptError,
  type Stop,
  type Target,
} from "../target.ts";
import type { View } from "../views.ts";
import { isReadable } from "./awaiting_callers.ts";
import type { Call } from "./calls.ts";
import { codeLine } from "./code_line.ts";
import { Connection, Disconnected } from "./connection.ts";
import { Engine, type TimeLimits } from "./engine.ts";
import { checkStandIn, evaluateIn, refreshReturn, variablesOf } from "./evaluation.ts";
import type { Program } from "./program.ts";
import { Session } from "./session.ts";

/** How long a program that is left running gets to tidy up. */
const FAREWELL_MS = 500;
const LIMITS: TimeLimits = { loop: 3000, call: 5000, answer: 6000 };

/** Engines know a module by its path with links resolved. */
function realPath(file: string): string {
  return toPath(attempt(() => builtin("node:fs")!.realpathSync(file)) ?? file);
}

class InspectorTarget implements Target {
  readonly #program: Program;
  readonly #limits: TimeLimits;
  readonly #wanted = new Map<number, Place>();
  #session: Session | undefined;
  #lastHandle = 0;

  constructor(program: Program, limits: TimeLimits) {
    this.#program = program;
    this.#limits = limits;
  }

  get #stopped(): Session {
    if (!this.#session) throw new Disconnected();
    if (this.#session.engine.busy) {
      throw new PromptError("The last code is still running: wait, restart or quit");
    }
    return this.#session;
  }

  async #run(work: () => Promise<Stop>): Promise<Stop | End> {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof Disconnected)) throw error;
      return { reason: "end", status: await this.#program.ended() };
    }
  }

  async start(): Promise<Stop | End> {
    const connection = await Connection.open(await this.#program.url());
    const session = this.#session = new Session(new Engine(connection, this.#limits), this.#wanted);
    const { entry, pauseOnStart } = this.#program;
    return await this.#run(() => session.start(entry && realPath(entry), pauseOnStart));
  }

  resume(motion: Motion, frame: number): Promise<Stop | End> {
    return this.#run(() => this.#stopped.resume(motion, frame));
  }

  skipBreakpoint(): Promise<Stop | End> {
    return this.#run(() => this.#stopped.resume());
  }

  interrupt(): void {
    this.#session?.interrupt();
  }

  async setBreakpoint(given: string, line: number, inside?: boolean): Promise<PlacedBreakpoint> {
    const file = realPath(given);
    const place = { file, line: codeLine(file, line), inside };
    const session = this.#session && this.#stopped;
    const handle = ++this.#lastHandle;
    this.#wanted.set(handle, place);
    // In a program that has ended, the breakpoint is for the next run.
    const placed = await session?.breakpoints.place(handle).catch((error) => {
      if (!(error instanceof Disconnected)) throw error;
    });
    return { handle, line: placed ?? place.line };
  }

  async removeBreakpoint(handle: number): Promise<void> {
    const session = this.#session && this.#stopped;
    this.#wanted.delete(handle);
    await session?.traps.remove(handle);
  }

  async evaluate(frame: number, source: string, view: View): Promise<string> {
    const { engine, calls, shown, stepper, given } = this.#stopped;
    const readable = (some: typeof shown): Call[] =>
      some.flatMap(({ call }) => call ?? []).filter(isReadable);
    let scopes = readable(shown.slice(0, frame + 1));
    const call = shown[frame]?.call;
    if (!isReadable(call)) {
      // A frame of the same module can still read its top level.
      scopes = readable(shown).filter(({ script }) => script === call?.script).slice(0, 1);
      checkStandIn(call, scopes[0], source);
    }
    const text = await evaluateIn(engine, scopes, source, view, given);
    if (stepper.isBeforeReturn) await refreshReturn(engine, calls.at(-1)!);
    return text;
  }

  async variables(frame: number): Promise<[string, string][]> {
    const { engine, shown } = this.#stopped;
    const call = shown[frame]?.call;
    return call && isReadable(call) ? await variablesOf(engine, call) : [];
  }

  selectException(index: number): void {
    this.#stopped.selectException(index);
  }

  async restart(args?: string[]): Promise<Stop | End> {
    if (!this.#program.relaunch) {
      throw new PromptError("Cannot restart a program that the debugger did not start");
    }
    // Hanging up first would let the old program run on.
    await this.#program.relaunch(args);
    this.#session?.engine.connection.close();
    return await this.start();
  }

  async close(): Promise<void> {
    const engine = this.#session?.engine;
    this.#session = undefined;
    if (this.#program.kill) await this.#program.kill();
    else if (engine) {
      const { connection } = engine;
      const timer = setTimeout(() => connection.close(), FAREWELL_MS);
      await engine.ask("prompt.forget()").catch(() => {});
      await connection.offer("Debugger.disable");
      clearTimeout(timer);
    }
    engine?.connection.close();
  }
}

/** A target that debugs `program` through its inspector, on Deno, Bun or Node. */
export function inspectorTarget(program: Program, limits: TimeLimits = LIMITS): Target {
  return new InspectorTarget(program, limits);
}

/** The command interpreter: a whole debugging session over a `Target` and a `Terminal`. */
import { constants } from "node:os";
import type { End, Stop, Target } from "../target.ts";
import type { Terminal } from "../terminal.ts";
import type { Departure } from "./command.ts";
import { splitLine } from "./command_line.ts";
import { parseCommand } from "./commands/table.ts";
import { complain } from "./output.ts";
import { awaitLine, prompt } from "./prompt.ts";
import { startUpCommands } from "./start_up.ts";
import { Session } from "./state.ts";
import { announce, type Arrival, showCauses, showTraceback, travel } from "./stops.ts";

export { interactOn } from "./console.ts";

/** How a session starts and ends. */
export interface DebugOptions {
  /** Run at the first stop, after the start-up files. */
  commands?: string[];
  /** Start-up files to read after `~/.xdbgrc`. Each must exist. */
  rcFiles?: string[];
  /** The debugger started the program, and starts it again when it ends. */
  script?: boolean;
}

function exitCode({ status = 0 }: End): number {
  if (typeof status === "number") return status;
  const signal = (constants.signals as Record<string, number | undefined>)[status];
  return signal === undefined ? 1 : 128 + signal;
}

function ending({ status }: End): string {
  if (typeof status === "string") return `The program was ended by ${status}`;
  return status ? `The program exited with status ${status}` : "The program finished";
}

/** Takes a program from stop to stop, and a script from run to run. */
class Driver {
  #session: Session;
  #script: boolean;
  /** Where a run first stopped. */
  #entry: Stop | undefined;
  #args: string[] | undefined;
  /** The exit code of the last run that ended. */
  #code = 0;

  constructor(session: Session, script: boolean) {
    this.#session = session;
    this.#script = script;
  }

  async run(): Promise<number> {
    const session = this.#session;
    let next: Arrival | End | number = await travel(session, () => session.target.start());
    if (next.reason !== "end") this.#entry = next;
    while (typeof next !== "number") {
      next = next.reason === "end" ? await this.#ended(next) : await this.#stopped(next);
    }
    return next;
  }

  async #stopped(stop: Arrival): Promise<Arrival | End | number> {
    const session = this.#session;
    if (stop.reason === "exception") {
      showCauses(session, stop);
      if (this.#script || stop.causes?.length) showTraceback(session, stop.frames);
      if (stop.detail) session.say(stop.detail, "error");
      if (this.#script) {
        this.#code = 1;
        session.say("Uncaught exception. Entering post mortem debugging");
        session.say("Running 'cont' or 'step' will restart the program");
      }
    }
    return await this.#leave(await announce(session, stop));
  }

  /** Prompts until the user leaves this stop in a way that works. */
  async #leave(decided?: Departure): Promise<Arrival | End | number> {
    for (let departure = decided;; departure = undefined) {
      const chosen = departure ?? await prompt(this.#session);
      const next = await this.#session.guarded(() => this.#depart(chosen));
      if (next !== undefined) return next;
    }
  }

  async #depart(departure: Departure): Promise<Arrival | End | number> {
    const session = this.#session;
    switch (departure.kind) {
      case "quit":
        return 0;
      case "eof":
        return this.#code;
      case "restart":
        this.#args = departure.args ?? this.#args;
        if (this.#script) {
          session.say(`Restarting ${this.#program} with arguments:`);
          session.say(`\t${this.#args?.join(" ") ?? ""}`);
        }
        return await this.#restart(departure.args);
    }
    if (!this.#script || session.stop.reason !== "exception") {
      return await travel(session, () => session.target.resume(departure, session.selected));
    }
    session.say(`Post mortem debugger finished. The ${this.#program} will be restarted`);
    return await this.#again();
  }

  get #program(): string {
    return this.#entry?.frames[0].file ?? "program";
  }

  async #ended(end: End): Promise<Arrival | End | number> {
    this.#code = exitCode(end);
    if (this.#script && this.#entry) {
      this.#session.say(`${ending(end)} and will be restarted`);
      return await this.#again();
    }
    if (this.#script || this.#code !== 0) this.#session.say(ending(end));
    return this.#code;
  }

  async #restart(args?: string[]): Promise<Arrival | End> {
    const session = this.#session;
    const event = await travel(session, () => session.target.restart(args));
    session.sources.forget();
    // A program that ends before its first stop would be restarted for ever.
    this.#entry = event.reason === "end" ? undefined : event;
    if (event.reason === "entry") this.#code = 0;
    return event;
  }

  /**
   * Shows the first stop again, but starts the program only once a command needs it: its imports
   * have effects, which nobody wants repeated just to quit.
   */
  async #again(): Promise<Arrival | End | number> {
    const session = this.#session;
    const entry = this.#entry;
    if (entry?.reason !== "entry") return await this.#restart();
    session.sources.forget();
    session.arrive(entry);
    session.showFrame();
    if (!await awaitLine(session)) return this.#code;
    const name = parseCommand(splitLine(session.queue[0].text)[0])?.[0].names[0];
    if (name === "quit" || name === "run") return await this.#leave();
    const event = await this.#restart();
    if (event.reason !== "entry" || event.frames[0].line !== entry.frames[0].line) return event;
    session.arrive(event);
    return await this.#leave();
  }
}

/**
 * Debugs a program until `quit`, the end of input or the program's end, and closes the target.
 *
 * @returns 0 after `quit` or a clean end, and otherwise the code that the program failed with.
 */
export async function debug(
  target: Target,
  terminal: Terminal,
  { commands = [], rcFiles = [], script = false }: DebugOptions = {},
): Promise<number> {
  try {
    const session = new Session(target, terminal);
    session.queue = [...startUpCommands(terminal, rcFiles), ...commands]
      .map((text) => ({ text, aliases: [] }));
    return await new Driver(session, script).run();
  } catch (failure) {
    complain(terminal, failure);
    return 1;
  } finally {
    await target.close();
  }
}

/** What the interpreter remembers from one command to the next. */
import type { Palette } from "../../records/presentation.ts";
import type { ChainedError, Frame, Stop, Target } from "../target.ts";
import type { Completer, Terminal } from "../terminal.ts";
import type { View } from "../views.ts";
import { Breakpoints } from "./breakpoints.ts";
import { complain, say, saySource } from "./output.ts";
import { Sources } from "./sources.ts";

/** A line that waits its turn. */
export interface Pending {
  text: string;
  /** The aliases that it came from, which are not expanded in it again. */
  aliases: string[];
}

/** One debugging session. */
export class Session {
  readonly target: Target;
  readonly terminal: Terminal;
  readonly breakpoints: Breakpoints;
  readonly sources: Sources = new Sources();
  readonly aliases: Map<string, string> = new Map();
  /** Lines to run before any more are read. */
  queue: Pending[] = [];
  stop: Stop = { reason: "entry", frames: [], breakpoints: [] };
  /** The index of the selected frame. */
  selected = 0;
  /** In a post-mortem, the error after its causes. */
  exceptions: ChainedError[] = [];
  /** The index of the one whose frames are shown. */
  exception = 0;
  /** What an empty line repeats. */
  lastCommand = "";
  /** The last line that `list` showed in this frame. */
  listed: number | undefined;
  #displays = new Map<string, Map<string, string>>();

  constructor(target: Target, terminal: Terminal) {
    this.target = target;
    this.terminal = terminal;
    this.breakpoints = new Breakpoints(target);
  }

  get frame(): Frame {
    return this.stop.frames[this.selected];
  }

  /** The selected frame's file, then the others on the stack from the newest. */
  get files(): string[] {
    return [...new Set([this.frame.file, ...this.stop.frames.map(({ file }) => file).reverse()])];
  }

  /** The selected function's displayed expressions, with the value that each had last. */
  get displays(): Map<string, string> {
    const key = `${this.frame.file}\n${this.frame.function}`;
    if (!this.#displays.has(key)) this.#displays.set(key, new Map());
    return this.#displays.get(key)!;
  }

  select(index: number): void {
    this.selected = index;
    this.listed = undefined;
  }

  /** Takes up a new stop, in its newest frame unless it names another. */
  arrive(stop: Stop): void {
    this.stop = stop;
    const { reason, causes = [], detail = "", frames } = stop;
    this.exceptions = reason === "exception" ? [...causes, { detail, frames }] : [];
    this.exception = causes.length;
    this.select(stop.selected ?? frames.length - 1);
  }

  evaluate(source: string, view: View): Promise<string> {
    return this.target.evaluate(this.selected, source, view);
  }

  /** The next line that is waiting, or else one from the user. */
  async read(prompt: string, complete?: Completer): Promise<string | undefined> {
    return this.queue.shift()?.text ?? await this.terminal.readLine(prompt, complete);
  }

  say(text: string, tone?: keyof Palette): void {
    say(this.terminal, text, tone);
  }

  /** Runs an action whose failure is told to the user and stops nothing else. */
  async guarded<Result>(action: () => Result | Promise<Result>): Promise<Result | undefined> {
    try {
      return await action();
    } catch (failure) {
      complain(this.terminal, failure);
      return undefined;
    }
  }

  /** Prints `> file(line)function()` and `-> source`. */
  showFrame(index: number = this.selected): void {
    const { frames, reason, detail } = this.stop;
    const { file, line, function: name, awaiting, unreadable } = frames[index];
    const returns = reason === "return" && index === frames.length - 1 && detail !== undefined;
    const notes = [awaiting && "awaiting", unreadable && "variables cannot be read"].filter(
      Boolean,
    );
    const note = notes.length > 0 ? `  [${notes.join("; ")}]` : "";
    const place = `${file}(${line})${name}()${returns ? `->${detail}` : ""}${note}`;
    if (index === this.selected) this.say(`> ${place}`, "name");
    else this.say(`  ${place}`, "dim");
    const lines = this.sources.lines(file);
    if (lines?.[line - 1]?.trim()) saySource(this.terminal, "-> ", lines, line, true);
  }
}

/** The user's numbered breakpoints, over the engine's plain ones. */
import { type Place, PromptError, type Target } from "../target.ts";
import { integer, required } from "./argument.ts";

/** A breakpoint as the user sees it. */
export interface Breakpoint extends Place {
  number: number;
  temporary: boolean;
  /** The engine's handle. A disabled breakpoint has none, so that it costs the program nothing. */
  handle?: number;
  condition?: string;
  ignore: number;
  hits: number;
  commands: string[];
  silent: boolean;
}

/** `breakpoint 1 at file:line`. */
export function label({ number, file, line }: Breakpoint): string {
  return `breakpoint ${number} at ${file}:${line}`;
}

/** All breakpoints of a session. Those on one line share the engine's. */
export class Breakpoints {
  #target: Target;
  #live = new Map<number, Breakpoint>();
  #lastNumber = 0;

  constructor(target: Target) {
    this.#target = target;
  }

  /** In the order of their numbers. */
  get all(): Breakpoint[] {
    return [...this.#live.values()];
  }

  /** The number given out last. */
  get lastNumber(): number {
    return this.#lastNumber;
  }

  /** The breakpoints on a line. */
  at({ file, line }: Place): Breakpoint[] {
    return this.all.filter((one) => one.file === file && one.line === line);
  }

  /** The breakpoint whose number the user typed. */
  numbered(text: string): Breakpoint {
    required(text, "Breakpoint number");
    const number = integer(text, `Non-numeric breakpoint number ${text}`);
    const found = this.#live.get(number);
    if (found) return found;
    throw new PromptError(
      number >= 1 && number <= this.#lastNumber
        ? `Breakpoint ${number} already deleted`
        : `Breakpoint number ${number} out of range`,
    );
  }

  /** Sets a new breakpoint, on the line where the engine puts it. */
  async add(place: Place, temporary: boolean, condition?: string): Promise<Breakpoint> {
    const fresh = { ...place, temporary, condition, ignore: 0, hits: 0, silent: false };
    const breakpoint: Breakpoint = { ...fresh, commands: [], number: this.#lastNumber + 1 };
    await this.enable(breakpoint);
    this.#live.set(++this.#lastNumber, breakpoint);
    return breakpoint;
  }

  async enable(breakpoint: Breakpoint): Promise<void> {
    const { file, inside } = breakpoint;
    const twin = this.at(breakpoint).find((one) =>
      one.handle !== undefined && !one.inside === !inside
    );
    const { handle, line } = twin ??
      await this.#target.setBreakpoint(file, breakpoint.line, inside);
    Object.assign(breakpoint, { handle, line });
  }

  async disable(breakpoint: Breakpoint): Promise<void> {
    const { handle } = breakpoint;
    const isShared = this.all.some((one) => one !== breakpoint && one.handle === handle);
    if (handle !== undefined && !isShared) await this.#target.removeBreakpoint(handle);
    breakpoint.handle = undefined;
  }

  async remove(breakpoint: Breakpoint): Promise<void> {
    await this.disable(breakpoint);
    this.#live.delete(breakpoint.number);
  }

  /**
   * Counts a hit, and gives the breakpoint that stops the program, if any. As in pdb, a condition
   * that fails stops it too.
   */
  async hit(
    handles: number[],
    frame: number,
  ): Promise<{ breakpoint: Breakpoint; failure?: unknown } | undefined> {
    for (const breakpoint of this.all) {
      const { handle, condition } = breakpoint;
      if (handle === undefined || !handles.includes(handle)) continue;
      breakpoint.hits++;
      try {
        if (condition && await this.#target.evaluate(frame, condition, "truth") !== "true") {
          continue;
        }
      } catch (failure) {
        return { breakpoint, failure };
      }
      if (breakpoint.ignore === 0) return { breakpoint };
      breakpoint.ignore--;
    }
    return undefined;
  }
}

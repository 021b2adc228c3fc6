/** A motion under way: which frames it began in, and where it is to end. */
import type { Node } from "../../locals/rewrite/syntax_tree.ts";
import type { Motion } from "../target.ts";
import { type Call, maySuspend } from "./calls.ts";

/** A frame that the motion knows. Engines give frames no identity, so function and depth serve. */
interface Mark {
  /** Where it was when the motion began. */
  from: Call;
  /** Where it was last seen. */
  last: Call;
  /** Whether an error is on its way out through it. */
  throwing?: boolean;
}

/** The state of one `step`, `next`, `until`, `return` or `continue`. */
export class Goal {
  motion: Motion;
  /** Whether the frame is off the stack only until an `await` is over. */
  suspended = false;
  #marks: Mark[];

  /** `calls` end with the frame that the motion is relative to. */
  constructor(motion: Motion, calls: Call[], throwing: boolean = false) {
    this.motion = motion;
    this.#marks = calls.map((call) => ({ from: call, last: call, throwing }));
  }

  /** The frame that the motion is relative to, as last seen; none if all have ended. */
  get frame(): Call | undefined {
    return this.#marks.at(-1)?.last;
  }

  /** That frame's index among the calls. */
  get depth(): number {
    return this.#marks.length - 1;
  }

  /** Whether the innermost of `calls` is that frame. */
  isAt(calls: Call[]): boolean {
    return !this.suspended && calls.length > 0 && calls.length === this.#marks.length;
  }

  /** The frame has ended, so the motion ends on its caller's next line. */
  leave(): void {
    this.#marks.pop();
    if (this.motion.kind === "until" || this.motion.kind === "return") {
      this.motion = { kind: "next" };
    }
  }

  /** Finds the frame in a new stack. `strayed` says that the engine is not following it. */
  follow(calls: Call[], strayed: boolean, throwing: boolean): void {
    const isMarked = (fn: Node | undefined): boolean => fn === this.frame?.fn;
    const mark = this.#marks.at(-1);
    if (mark && !isMarked(calls[this.#marks.length - 1]?.fn) && maySuspend(mark.last)) {
      // After an `await` a function goes on without its callers.
      if (isMarked(calls[0]?.fn)) this.#marks = [mark];
      else if (strayed && !mark.throwing) return void (this.suspended = true);
    }
    this.suspended = false;
    while (this.frame && !isMarked(calls[this.#marks.length - 1]?.fn)) this.leave();
    this.#marks.forEach((one, depth) => {
      if (calls[depth]?.fn === one.last.fn) Object.assign(one, { last: calls[depth], throwing });
    });
  }

  /** Whether the motion ends with its frame on `line`. A loop on one line comes `again` by itself. */
  endsAt({ offset }: Call, line: number, again: boolean): boolean {
    const { motion } = this;
    const { from } = this.#marks.at(-1)!;
    if (motion.kind === "until") return line >= motion.line;
    return motion.kind !== "return" && (line !== from.line || (again && offset === from.offset));
  }
}

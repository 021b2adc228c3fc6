import type { Capture } from "./unit.ts";

const KEPT_INNER = 50;
const KEPT_OUTER = 50;

/** One throw's way out, as far as one call. Callers that got the same error each have their own. */
export class Passage {
  /** Innermost first. */
  readonly captures: readonly Capture[];
  /** How many captures are missing after the first `KEPT_INNER`. */
  readonly dropped: number;
  /** The part that first rejected a promise, which all who await that promise have in common. */
  root: Passage | undefined;
  /** When the call began, by the store's clock; where that is unknown, when it failed. */
  readonly began: number;
  readonly failed: number;
  /** When the call's caller could first have had the error. */
  arrived = 0;
  /** A caller has carried it on. */
  continued = false;
  reported = false;
  /** The error's stack was taken on somebody else's way. */
  borrowed: boolean;

  constructor(capture: Capture, inner: Passage | undefined, began: number, failed: number) {
    const captures = inner ? [...inner.captures, capture] : [capture];
    const isFull = captures.length > KEPT_INNER + KEPT_OUTER;
    if (isFull) captures.splice(KEPT_INNER, 1);
    this.captures = captures;
    this.dropped = (inner?.dropped ?? 0) + Number(isFull);
    this.root = inner?.root;
    this.borrowed = inner?.borrowed ?? false;
    this.began = began;
    this.failed = failed;
    if (inner) inner.continued = true;
  }

  /** The outermost call. */
  get last(): Capture {
    return this.captures[this.captures.length - 1];
  }

  /** The index of the first capture after the missing ones; -1 if none are missing. */
  get gapAt(): number {
    return this.dropped > 0 ? KEPT_INNER : -1;
  }

  /** Whether the error has reached a `catch` of the outermost call, and ends there. */
  get isCaught(): boolean {
    const { handler, forwards } = this.last.end;
    return handler !== undefined && !forwards;
  }

  /** Whether the error has left the outermost call as the rejection of its promise. */
  get rejects(): boolean {
    const { unit, point, end } = this.last;
    return end.exit === 1 && unit.map.functions[point.fn].async === 1;
  }
}

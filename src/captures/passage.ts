import type { Capture } from "./unit.ts";

const KEPT_INNER = 50;
const KEPT_OUTER = 50;

/** One throw's way out, as far as one call. Callers that got the same error each have their own. */
export class Passage {
  /** The innermost call. */
  readonly first: Capture;
  /** The outermost call. */
  readonly last: Capture;
  /** The first caller to carry a passage on adds to its list, since a copy for each call is slow. */
  readonly #list: Capture[];
  readonly #length: number;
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
    const isFull = inner !== undefined && inner.#length === KEPT_INNER + KEPT_OUTER;
    if (!inner) this.#list = [];
    else if (!isFull && inner.#list.length === inner.#length) this.#list = inner.#list;
    else this.#list = inner.#list.slice(0, inner.#length);
    if (isFull) this.#list.splice(KEPT_INNER, 1);
    this.#length = this.#list.push(capture);
    this.first = inner?.first ?? capture;
    this.last = capture;
    this.dropped = (inner?.dropped ?? 0) + Number(isFull);
    this.root = inner?.root;
    this.borrowed = inner?.borrowed ?? false;
    this.began = began;
    this.failed = failed;
    if (inner) inner.continued = true;
  }

  /** Innermost first. */
  get captures(): readonly Capture[] {
    return this.#list.slice(0, this.#length);
  }

  /** The index of the first capture after the missing ones; -1 if none are missing. */
  get gapAt(): number {
    return this.dropped > 0 ? KEPT_INNER : -1;
  }

  /** Whether nobody has been seen to take it yet. */
  get isOpen(): boolean {
    return !this.continued && !this.reported;
  }

  /** Whether the error has reached a `catch` of the outermost call, and ends there. */
  get isCaught(): boolean {
    const { handler, forwards } = this.last.end;
    return handler !== undefined && !forwards;
  }

  /** Whether that `catch` awaits, and so may report the error at any later time. */
  get lingers(): boolean {
    const { unit, point, end } = this.last;
    return this.isCaught &&
      unit.map.points.slice(...end.handler!).some(({ fn, awaits }) => awaits && fn === point.fn);
  }

  /** Whether the error has left the outermost call as the rejection of its promise. */
  get rejects(): boolean {
    const { unit, point, end } = this.last;
    return end.exit === 1 && unit.map.functions[point.fn].async === 1;
  }
}

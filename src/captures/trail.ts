/**
 * One value can be thrown by many calls, and one rejection can reach many. This decides which call
 * got it from which. Where that is in doubt, calls are left out.
 */
import { isPromise } from "../runtime/introspection.ts";
import { isObject } from "../values/properties.ts";
import type { Clock } from "./clock.ts";
import { nextMicrotask } from "./next_microtask.ts";
import { Passage } from "./passage.ts";
import { Rivals } from "./rivals.ts";
import type { Capture } from "./unit.ts";

/** What a call knows of itself when an error reaches it. */
export interface Call {
  /** Where an error last reached it. */
  previous?: Sighting;
  /** When it began, if it is async. */
  began?: number;
  /** When its latest statement that awaits began. */
  waited?: number;
}

/** A thrown value in one call. */
export interface Sighting {
  trail: Trail;
  passage: Passage;
}

function hasPromise(values: readonly unknown[]): boolean {
  return values.some((value) => isObject(value) && isPromise(value));
}

/** Whether a root can be what rejected the promise of `taker`, and is not just another taker. */
function mayBeCommon({ first, borrowed }: Passage, taker?: Capture): boolean {
  if (!first.point.awaits) return !borrowed;
  return !borrowed && first.point !== taker?.point &&
    !hasPromise([...first.others?.values() ?? []]);
}

/** The throws of one value. */
export class Trail {
  readonly #clock: Clock;
  /** The passage whose error the code that is running may have been given. */
  #current: Passage | undefined;
  #newest: Passage | undefined;
  /** The passage of the code that is reporting the error, where that is known; `null` for none. */
  #chosen: Passage | null | undefined;
  /** Whether the next report is known to come from the code that `#chosen` was set for. */
  #isClaimed = false;
  #rivals: Rivals | undefined;
  /** The last report got no passage, as it could have been about more than one. */
  wasInDoubt = false;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** The calls of the newest passage, innermost first. */
  get captures(): readonly Capture[] {
    return this.#newest?.captures ?? [];
  }

  /** With `gapAt` and `dropped`, what the library's first release reads in place of `report()`. */
  get certain(): readonly Capture[] {
    return this.report()?.captures ?? [];
  }

  get gapAt(): number {
    return this.report()?.gapAt ?? -1;
  }

  get dropped(): number {
    return this.report()?.dropped ?? 0;
  }

  /** The passage to show to whoever reports the error now. */
  report(): Passage | undefined {
    const isClaimed = this.#isClaimed;
    const passage = this.#chosen ?? this.#current ?? this.#newest;
    this.#isClaimed = false;
    this.wasInDoubt = passage !== undefined &&
      (this.#chosen === null || (!this.#chosen && !!this.#rivals?.overlap(passage)) ||
        (!isClaimed && this.#mayBeAnothers(passage)));
    if (!passage || this.wasInDoubt) return undefined;
    passage.reported = true;
    return passage;
  }

  /** Nothing caught the error, so no `catch` that got an earlier throw is about to report it. */
  chooseForCrash(): void {
    this.#isClaimed = true;
  }

  /** Whether a `catch` that got another throw may be reporting: after an `await`, or from a store. */
  #mayBeAnothers(passage: Passage): boolean {
    const isFresh = passage === this.#current && passage.arrived > this.#clock.settled;
    return [...this.#rivals?.earlier ?? [], this.#current]
      .some((one) => one?.isCaught && one.isOpen && one !== passage && (!isFresh || one.lingers));
  }

  /** The call of `passage` is about to report the error that it caught. */
  choose(passage: Passage): void {
    this.#chosen = passage;
    this.#isClaimed = true;
  }

  /** A rejection handler is about to report it. A `stored` promise may have other takers. */
  chooseForHandler(stored: boolean): void {
    const current = this.#current;
    const isAnothers = current && !(current === current.root && mayBeCommon(current)) &&
      (current.isCaught || current.continued || (stored && current.root));
    this.#chosen = isAnothers ? null : undefined;
    this.#isClaimed = true;
  }

  /** Whether a call that was not handed the value has thrown it since `passage` last moved. */
  isThrownSince(passage: Passage, thrown: unknown): boolean {
    const { first } = this.#newest!;
    return first !== passage.first && !first.values.includes(thrown);
  }

  /** Adds a call that the value has reached. */
  add(capture: Capture, call: Call): Passage {
    const now = this.#clock.tick();
    const inner = this.#source(capture, call);
    const passage = new Passage(capture, inner, call.began ?? now, now);
    const current = this.#current;
    const { throws, awaits } = capture.point;
    if (current?.root && inner !== current && awaits && !throws) passage.borrowed = true;
    return this.moved(passage);
  }

  /** Notes that a passage has reached the site in its `last.end`. */
  moved(passage: Passage): Passage {
    this.#newest = passage;
    this.#chosen = undefined;
    this.#isClaimed = false;
    if (passage.rejects) {
      passage.root ??= passage;
      this.#deliver(passage);
    } else this.#arrive(passage);
    return passage;
  }

  /** Queued as the promise is about to reject, so it runs just ahead of those who await it. */
  #deliver(passage: Passage): void {
    nextMicrotask(() => this.#arrive(passage));
  }

  #arrive(passage: Passage): void {
    const current = this.#current;
    if (current?.isOpen && current !== passage) (this.#rivals ??= new Rivals()).add(current);
    passage.arrived = this.#clock.tick();
    this.#current = passage;
    this.#chosen = undefined;
    this.#isClaimed = false;
  }

  /** The passage that a call carries on, if any. */
  #source(capture: Capture, { previous, waited }: Call): Passage | undefined {
    const { point, unit } = capture;
    const current = this.#current;
    const own = previous?.trail === this ? previous.passage : undefined;
    const isPlain = point.throws !== undefined && point.throws !== "result";
    if (own && isPlain && point.throws !== "value") return own;
    // An earlier try of the same call is over.
    if (own) own.continued = true;
    if (!current) return undefined;
    const handles = point.throws === "parameter" && unit.map.functions[point.fn].handles;
    if (handles) {
      const isOpen = !current.isCaught && !current.continued && !this.#rivals?.overlap(current);
      return isOpen && (handles === "call" || current === current.root) ? current : undefined;
    }
    if (isPlain) return undefined;
    if (point.awaits) return this.#awaited(capture, current, waited ?? 0);
    const isUnwinding = !current.last.end.handler && !current.rejects && !current.continued &&
      current.arrived > this.#clock.settled;
    const startsAgain = current.first.point === point && (point.throws || current.reported);
    if (isUnwinding && !startsAgain) return current;
    // As in `throw tagged(error)`.
    return point.throws ? own : undefined;
  }

  /** The passage whose rejection a statement got, which began to run at `waited`. */
  #awaited(capture: Capture, current: Passage, waited: number): Passage | undefined {
    if (this.#rivals?.beganAfter(waited)) return undefined;
    const { root } = current;
    const isCommon = root !== undefined && mayBeCommon(root, capture);
    if (!current.isCaught && !current.continued) {
      if (current.began > waited) return current;
      // The call was made before this statement, so its promise came from a variable.
      const isAnothers = current.reported ||
        current.captures.some(({ point }) => point === capture.point);
      const isHandedOn = (current === root && isCommon) || hasPromise(capture.values);
      if (!isAnothers && isHandedOn) return current;
    }
    return isCommon && root.failed > waited ? root : undefined;
  }
}

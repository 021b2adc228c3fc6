/** The quiet events of one traced call. */
import { joinMasks, limitsMasking, maskInBlocksOf, type Masks } from "../blocks/extra_masks.ts";
import type { Variable } from "../captures/captured_locals.ts";
import {
  contextMayHoldSecret,
  finishQuietly,
  keepEvent,
  newEvent,
  type QuietEvent,
  quietSnapshot,
  unsettled,
} from "../core/quiet_event.ts";
import { Copier } from "../core/quiet_values.ts";
import { config } from "../core/state.ts";
import { notifyOnce, safely } from "../records/failures.ts";
import { currentHistory, type History } from "../records/history_store.ts";
import { LEVELS } from "../records/levels.ts";
import { watchPromise } from "../runtime/promise_watch.ts";
import { typeName } from "../values/members.ts";
import type { Limits, Snapshot } from "../values/snapshot.ts";
import type { Callee } from "./callee.ts";
import { callSecrets } from "./implied_secrets.ts";
import { type Nesting, nestings, runningParent } from "./nesting.ts";
import type { Observer } from "./observer.ts";
import type { TraceSettings } from "./trace.ts";

/** Keeps the start and the end of a call in the history, and logs nothing. */
export class QuietTrace implements Observer {
  enter: Observer["enter"];
  carry: Observer["carry"];
  readonly #settings: TraceSettings;
  readonly #name: string;
  readonly #masks: Masks;
  readonly #limits: Limits;
  readonly #resultName: string;
  /** The caller's, since a generator or a watched promise may end in another context. */
  readonly #history: History | undefined;
  readonly #start: number = 0;
  #nesting: Nesting | undefined;
  /** Once there is one, it takes the result too, and masks a secret argument in it. */
  #snapshot: Snapshot | undefined;
  /** With `slowerThan`, the start waits for the end. */
  #waiting: [QuietEvent, bytes: number] | undefined;

  constructor(callee: Callee, self: unknown, args: unknown[], settings: TraceSettings) {
    const { masks, resultName } = callSecrets(callee, args, settings.masks);
    this.#settings = settings;
    this.#name = callee.label(settings.name, self);
    this.#masks = masks;
    this.#limits = limitsMasking(masks);
    this.#resultName = resultName;
    if (masks.length > 0) this.#passMasksOn();
    if (config.HISTORY === 0) return;
    this.#history = currentHistory();
    const event = newEvent("call", LEVELS.DEBUG, "trace");
    event.text = this.#name;
    const bytes = settings.args
      ? this.#fill(event, callee.arguments(args, this.#limits.redactor))
      : 0;
    this.#start = event.time;
    if (settings.slowerThan === undefined) keepEvent(event, bytes, this.#history);
    else this.#waiting = [event, bytes];
  }

  returned(value: unknown, about: boolean = false): void {
    const result: Variable | undefined = this.#settings.result
      ? [this.#resultName, value]
      : undefined;
    this.#end(this.#name, result, about, this.#settings.slowerThan);
  }

  threw(error: unknown, about: boolean = false): undefined {
    safely("traced", () => {
      maskInBlocksOf(error, this.#masks);
      this.#end(`${this.#name} threw ${typeName(error)}`, undefined, about);
    });
  }

  promised(promise: Promise<unknown>): void {
    if (!this.#history && !this.#nesting) return;
    safely("traced", () => {
      let settled = false;
      let look: (() => void) | undefined = undefined;
      look = watchPromise(promise, (outcome) => {
        settled = true;
        if (look) unsettled.delete(look);
        if (!("value" in outcome)) this.returned(promise, true);
        else if (outcome.state === "rejected") this.threw(outcome.value, true);
        else this.returned(outcome.value, true);
      });
      if (!settled) unsettled.add(look);
    });
  }

  /** For the blocks of wrappers inside this call. Other calls are spared the cost of a context. */
  #passMasksOn(): void {
    const parent = runningParent();
    const masks = joinMasks(this.#masks, parent?.masks);
    const nesting = this.#nesting = { depth: parent?.depth ?? -1, running: true, parent, masks };
    this.enter = () => nestings.enter(nesting);
    this.carry = (fn) => nestings.carry(nesting, fn);
  }

  /** Gives an event its values, and returns their size. */
  #fill(event: QuietEvent, values: readonly Variable[]): number {
    const { redactor } = this.#limits;
    const copier = new Copier(redactor);
    if (!this.#snapshot && this.#masks.length === 0 && !contextMayHoldSecret(redactor)) {
      event.copies = copier.entries(values);
    }
    if (event.copies) return copier.bytes;
    const snapshot = this.#snapshot ??= quietSnapshot(this.#limits);
    const nodes = snapshot.takeAll(values);
    finishQuietly(snapshot);
    event.nodes = copier.nodes(nodes);
    return copier.bytes;
  }

  #end(text: string, result: Variable | undefined, about: boolean, least: number = -1): void {
    if (this.#nesting) this.#nesting.running = false;
    if (!this.#history) return;
    try {
      const event = newEvent("result", LEVELS.DEBUG, "trace");
      event.text = text;
      event.took = event.time - this.#start;
      event.about = about;
      if (event.took <= least) return;
      if (this.#waiting) keepEvent(...this.#waiting, this.#history);
      keepEvent(event, result ? this.#fill(event, [result]) : 0, this.#history);
    } catch (failure) {
      notifyOnce("traced could not log", failure);
    }
  }
}

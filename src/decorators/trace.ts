/** The records of one traced call. */
import { joinMasks, limitsMasking, type Masks } from "../blocks/extra_masks.ts";
import { logging } from "../core/messages.ts";
import { emit, emitAhead } from "../core/state.ts";
import { LEVELS } from "../records/levels.ts";
import { formatDuration, formatId } from "../records/presentation.ts";
import { newRecord, valueGroup } from "../records/record.ts";
import { watchPromise } from "../runtime/promise_watch.ts";
import { typeName } from "../values/members.ts";
import { oneLine } from "../values/one_line.ts";
import { Snapshot } from "../values/snapshot.ts";
import type { ValueNode } from "../values/value_node.ts";
import { type Call, logFailedCall } from "./failed_call.ts";
import { callSecrets } from "./implied_secrets.ts";
import { type Nesting, nestings, runningParent } from "./nesting.ts";
import type { Observer } from "./observer.ts";

/** The options of `traced`, with their defaults filled in. */
export interface TraceSettings {
  name: string | undefined;
  args: boolean;
  result: boolean;
  slowerThan: number | undefined;
  masks: Masks;
}

const VALUE_WIDTH = 80;
const MAX_INDENT = 40;

/** Logs the start and the end of a call. */
export class Trace implements Observer {
  readonly #call: Call;
  readonly #settings: TraceSettings;
  readonly #name: string;
  readonly #nesting: Nesting;
  /** Shared by both records, so that a secret argument is masked in the result too. */
  readonly #snapshot: Snapshot;
  readonly #arguments: ValueNode[];
  readonly #resultName: string;
  readonly #start: number;

  constructor(call: Call, settings: TraceSettings) {
    const parent = runningParent();
    const { masks, resultName } = callSecrets(call.callee, call.args, settings.masks);
    this.#resultName = resultName;
    this.#call = call;
    this.#settings = settings;
    this.#name = call.callee.label(settings.name, call.self);
    this.#nesting = {
      depth: parent ? parent.depth + 1 : 0,
      running: true,
      parent,
      masks: joinMasks(masks, parent?.masks),
    };
    const limits = limitsMasking(masks);
    this.#snapshot = new Snapshot(limits, "traced");
    this.#arguments = this.#snapshot.takeAll(
      settings.args ? call.callee.arguments(call.args, limits.redactor) : [],
    );
    this.#snapshot.finish();
    if (settings.slowerThan === undefined) this.#logStart();
    this.#start = performance.now();
  }

  enter(): () => void {
    return nestings.enter(this.#nesting);
  }

  carry<Fn extends (...args: never[]) => unknown>(fn: Fn): Fn {
    return nestings.carry(this.#nesting, fn);
  }

  returned(value: unknown, about: string = ""): void {
    logging("traced", () => {
      const elapsed = this.#end();
      const { result, slowerThan } = this.#settings;
      if (slowerThan !== undefined && elapsed <= slowerThan) return;
      if (slowerThan !== undefined) this.#logStart();
      const time = `(${about}${formatDuration(elapsed)})`;
      if (!result) return this.#log(`<- ${this.#name} ${time}`, []);
      const node = this.#snapshot.take(this.#resultName, value);
      this.#snapshot.finish();
      const { text, complete } = oneLine(node, VALUE_WIDTH);
      this.#log(`<- ${this.#name} = ${text} ${time}`, complete ? [] : [node]);
    });
  }

  threw(error: unknown, about: string = ""): undefined {
    logging("traced", () => {
      const time = about + formatDuration(this.#end());
      const { args, slowerThan } = this.#settings;
      if (slowerThan !== undefined) this.#logStart();
      const call = { ...this.#call, nesting: this.#nesting, args: args ? this.#call.args : [] };
      const reporter = { caller: "traced", critical: false };
      const id = logFailedCall(error, call, reporter, false);
      const thrown = typeName(error) + (id === undefined ? "" : ` ${formatId(id)}`);
      this.#log(`<- ${this.#name} threw ${thrown} (${time})`, [], emitAhead);
    });
  }

  promised(promise: Promise<unknown>): void {
    logging("traced", () => {
      const { parent } = this.#nesting;
      let look: (() => void) | undefined = undefined;
      look = watchPromise(promise, (outcome) => {
        if (look) parent?.watches?.delete(look);
        if (!("value" in outcome)) this.returned(promise, "~");
        else if (outcome.state === "rejected") this.threw(outcome.value, "~");
        else this.returned(outcome.value, "~");
      });
      if (parent && this.#nesting.running) (parent.watches ??= new Set()).add(look);
    });
  }

  #end(): number {
    const elapsed = performance.now() - this.#start;
    this.#nesting.watches?.forEach((look) => look());
    this.#nesting.running = false;
    return elapsed;
  }

  #logStart(): void {
    const long: ValueNode[] = [];
    const shown = this.#arguments.map((node) => {
      const { text, complete } = oneLine(node, VALUE_WIDTH);
      if (!complete) long.push(node);
      return `${node.name}=${text}`;
    });
    this.#log(`-> ${this.#name}(${this.#settings.args ? shown.join(", ") : "..."})`, long);
  }

  #log(line: string, values: ValueNode[], write: typeof emit = emit): void {
    const indent = "  ".repeat(Math.min(this.#nesting.depth, MAX_INDENT));
    const group = values.length > 0 ? valueGroup("values", values) : undefined;
    write(newRecord(LEVELS.DEBUG, "trace", indent + line, group));
  }
}

/** One request, from its start to its status. */
import { releaseBlock } from "../../blocks/held_block.ts";
import { logException } from "../../blocks/log_exception.ts";
import { blockOf, blocksSoFar, type Logged } from "../../blocks/logged.ts";
import { localsStore } from "../../captures/locals_store.ts";
import type { Variable } from "../../captures/unit.ts";
import { config } from "../../core/state.ts";
import { ambientFields } from "../../records/context.ts";
import { safely } from "../../records/failures.ts";
import { freeName } from "../../records/fields.ts";
import { endHistory, histories, type History, newHistory } from "../../records/history_store.ts";
import { type RequestContext, requestContext } from "../../runtime/request_context.ts";
import { isObject } from "../../values/properties.ts";
import { type AnyRequest, requestFields } from "./request_fields.ts";
import { culpritOf, type Suspect, withHeld } from "./suspects.ts";

const CALLER = "LOG_REQUESTS";
const MAX_SUSPECTS = 16;

/** Blocks of other requests, which do not stand for this one even if the error is the same. */
const requestBlocks = new WeakSet<Logged>();

// Made on first use, so that a program with no server pays nothing.
let context: RequestContext<RequestScope> | undefined;

/** The request that the running code works for, unless that has been answered. */
export function openScope(): RequestScope | undefined {
  const scope = context?.get();
  return scope?.isOpen ? scope : undefined;
}

/** Gathers a request's errors, and logs one of them if the request fails. */
export class RequestScope {
  isOpen = true;
  /** Its handler has not returned yet, so the wrapper is on the stack. */
  isOnStack = false;
  suspects: Suspect[] | undefined = undefined;
  /** Called for work that only a request with an error needs. */
  beforeError: (() => void) | undefined = undefined;
  readonly history: History | undefined = config.HISTORY > 0 ? newHistory() : undefined;
  #request: AnyRequest | undefined;
  readonly #began: number = blocksSoFar();

  constructor(request: AnyRequest | undefined) {
    this.#request = request;
  }

  /** As `AsyncContext`'s: call what `carry` gives, and then the result of this. */
  enter(): () => void {
    const leave = (context ??= requestContext()).enter(this);
    if (!this.history) return leave;
    const leaveHistory = histories.enter(this.history);
    return (): void => {
      leaveHistory();
      leave();
    };
  }

  /** `fn` itself, or where `enter` cannot set the scope, `fn` bound to it. */
  carry<Fn extends (...args: never[]) => unknown>(fn: Fn): Fn {
    return context!.carry(this, this.history ? histories.carry(this.history, fn) : fn);
  }

  /** Calls `fn` in this scope, by the way that costs the runtime least. */
  run(fn: () => unknown): unknown {
    const storage = (context ??= requestContext()).storage?.();
    if (storage && !this.history) return storage.run(this, fn);
    const leave = this.enter();
    try {
      return this.carry(fn)();
    } finally {
      leave();
    }
  }

  /** Notes an error, or that it has gone further. Returns whether it is new. */
  note(error: unknown, place: Pick<Suspect, "sighting" | "made">): boolean {
    this.beforeError?.();
    if (!this.isOpen) return false;
    const suspects = this.suspects ??= [];
    const at = suspects.findIndex((suspect) => Object.is(suspect.error, error));
    const known: Suspect | undefined = at < 0 ? undefined : suspects.splice(at, 1)[0];
    const fields = known?.fields ?? ambientFields();
    if (suspects.push({ ...known, error, fields, ...place }) > MAX_SUSPECTS) suspects.shift();
    return !known;
  }

  /** Notes the error that the handler has thrown to the runtime, which leaves no other to suspect. */
  blame(error: unknown): void {
    const known = this.suspects?.find((suspect) => Object.is(suspect.error, error));
    this.suspects = [known ?? { error, fields: ambientFields() }];
  }

  /** The request's fields, then those of `withContext` where the error arose. */
  fieldsFor(error: unknown, status?: number): Variable[] {
    const suspect = this.suspects?.find((one) => Object.is(one.error, error));
    const own = suspect?.fields ?? ambientFields() ?? [];
    const added = requestFields(this.#request, status)
      .filter(([name, value]) => !own.some((field) => field[0] === name && field[1] === value))
      .map(([name, value]): Variable => [freeName(name, own), value]);
    return [...added, ...own];
  }

  /** Ends the request. It lets go of everything, as a timer or a connection may keep the scope. */
  close(status: number | undefined): void {
    if (this.suspects && status !== undefined && status >= 500) {
      safely(CALLER, () => this.#log(this.suspects!, status));
    }
    if (this.history) endHistory(this.history);
    this.isOpen = false;
    this.suspects = this.#request = this.beforeError = undefined;
  }

  /** Ends a request that the runtime has given up without a status, as its handler threw. */
  abandon(): void {
    const last = this.suspects?.at(-1);
    if (last?.sighting?.passage.isCaught === false) safely(CALLER, () => this.#log([last]));
    this.close(undefined);
  }

  #isLogged(error: unknown): boolean {
    const block = blockOf(error);
    if (!block || requestBlocks.has(block)) return false;
    return isObject(error) || block.number > this.#began;
  }

  #log(suspects: readonly Suspect[], status?: number): void {
    const { error, sighting } = culpritOf(suspects);
    if (withHeld(error).some((one) => this.#isLogged(one))) return releaseBlock();
    if (sighting) localsStore()?.recall(error, sighting);
    const fields = this.fieldsFor(error, status);
    const { history } = this;
    logException(error, { caller: CALLER, critical: false, site: undefined, fields, history });
    const block = blockOf(error);
    if (block) requestBlocks.add(block);
  }
}

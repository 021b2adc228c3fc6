/**
 * No engine can tell at a throw whether the error will be caught: a promise may get its handler
 * later. So the scopes of each throw are kept, and opened once the runtime calls the error uncaught.
 */
import { type LiveFrame, liveFrames, moduleScope } from "../../../captures/captured_locals.ts";
import { originalFrame } from "../../../captures/original_frame.ts";
import { attempt, nodeProcess, runtime } from "../../../runtime/platform.ts";
import { onUncaught } from "../../../runtime/uncaught.ts";
import { stackOf } from "../../../stacks/stack.ts";
import { causeLine, causesOf } from "../../error_chain.ts";
import type { Frame } from "../../target.ts";
import { errorLine } from "../../views.ts";
import { pauseUncaught } from "../pauses.ts";
import { awaitingIn, stackText, writtenFrames } from "./awaiting.ts";

type Scope = (code: string) => unknown;

interface Throw {
  error: unknown;
  scopes: Scope[];
  /** Where the frames were, in the debugger's own terms. */
  places: unknown[];
  /** The stack at the throw, which names the awaiting callers. */
  stack: string;
  /** On JSC, the awaiting callers in which it was thrown again, innermost first. */
  passed: { place: unknown; scope: Scope }[];
  /** The scopes of the awaiting callers in `stack`, outermost first, if the preload has them. */
  captured?: (Scope | undefined)[];
}

/** An error that the program is dying of, or a cause of it, as plain data. */
export interface Described<Place = unknown> {
  detail: string;
  places: Place[];
  passed: Place[];
  awaiting: Frame[];
  /** Which of `awaiting` have a captured scope. */
  captured: boolean[];
  /** Where it was made, for an error that was never seen to be thrown. */
  created: Frame[];
}

/** A promise can be awaited any number of times. */
const MAX_PASSED = 64;

function scopeOver({ file, variables }: LiveFrame): Scope {
  const held = Object.fromEntries([...moduleScope(file), ...variables!]);
  const evaluate = new Function("with (arguments[0]) return eval(arguments[1])");
  return (code) => evaluate.call(held.this, Object.setPrototypeOf(held, null), code);
}

function capturedScopes(error: unknown, awaiting: Frame[]): (Scope | undefined)[] {
  const frames = liveFrames(error).filter(({ variables }) => variables).reverse();
  return awaiting.map(({ file, line }) => {
    const at = frames.map(originalFrame).findIndex((one) => one.file === file && one.line === line);
    return at < 0 ? undefined : scopeOver(frames.splice(0, at + 1)[at]);
  });
}

function hasHandler(kind: "exception" | "rejection"): boolean {
  const count = (event: string): number => nodeProcess?.listenerCount(event) ?? 0;
  const ours = runtime === "bun" ? 1 : 0;
  if (kind === "rejection" && count("unhandledRejection") > ours) return true;
  return count("uncaughtException") > 0 && (kind === "exception" || runtime !== "bun");
}

/** The scopes in which errors were thrown, for as long as those errors live. */
export class Throws {
  /** The scopes of the throw at which the program is paused, filled in by the debugger. */
  pending: Scope[] = [];
  /** The throw that the program is dying of, after those of its causes. */
  fatal: Throw[] = [];
  readonly #ofObjects = new WeakMap<object, Throw>();
  #ofPrimitive: Throw | undefined;

  constructor() {
    onUncaught((error, kind) => {
      if (hasHandler(kind)) return;
      this.fatal = [...causesOf(error), error].map((error) =>
        this.#find(error) ?? { error, scopes: [], places: [], stack: "", passed: [] }
      );
      pauseUncaught();
      this.fatal = [];
    });
  }

  #find(error: unknown): Throw | undefined {
    if (Object(error) === error) return this.#ofObjects.get(error as object);
    return Object.is(this.#ofPrimitive?.error, error) ? this.#ofPrimitive : undefined;
  }

  /** Files the pending scopes. An error that is only passed on keeps those of its first throw. */
  keep(error: unknown, places: unknown[], how: "new" | "awaited" | "other"): void {
    const scopes = this.pending;
    this.pending = [];
    const known = how === "new" ? undefined : this.#find(error);
    if (known && how === "awaited" && known.passed.length < MAX_PASSED) {
      known.passed.push({ place: places[0], scope: scopes[0] });
    }
    if (known) return;
    const entry = { error, places, scopes, stack: stackText(), passed: [] };
    if (Object(error) === error) this.#ofObjects.set(error as object, entry);
    else this.#ofPrimitive = entry;
  }

  /** The fatal error, after its causes. */
  describe(): Described[] {
    return this.fatal.map((entry) => {
      const { error, places, stack, passed } = entry;
      const awaiting = awaitingIn(stack);
      entry.captured = attempt(() => capturedScopes(error, awaiting)) ?? [];
      return {
        detail: entry === this.fatal.at(-1) ? errorLine(error) : causeLine(error),
        places,
        passed: passed.map(({ place }) => place),
        awaiting,
        captured: entry.captured.map(Boolean),
        created: writtenFrames(stackOf(error)),
      };
    });
  }
}

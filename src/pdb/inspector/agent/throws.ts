/**
 * No engine can tell at a throw whether the error will be caught: a promise may get its handler
 * later. So the scopes of each throw are kept, and opened once the runtime calls the error uncaught.
 */
import { nodeProcess, runtime } from "../../../runtime/platform.ts";
import { onUncaught } from "../../../runtime/uncaught.ts";
import { stackOf } from "../../../stacks/stack.ts";
import { errorLine } from "../../views.ts";
import { pauseUncaught } from "../pauses.ts";

type Scope = (code: string) => unknown;

interface Throw {
  error: unknown;
  scopes: Scope[];
  /** Where the frames were, in the debugger's own terms. */
  places: unknown;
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
  /** The throw that the program is dying of. */
  fatal: Throw | undefined;
  readonly #ofObjects = new WeakMap<object, Throw>();
  #ofPrimitive: Throw | undefined;

  constructor() {
    onUncaught((error, kind) => {
      if (hasHandler(kind)) return;
      this.fatal = this.#find(error) ?? { error, scopes: [], places: [] };
      pauseUncaught();
      this.fatal = undefined;
    });
  }

  #find(error: unknown): Throw | undefined {
    if (Object(error) === error) return this.#ofObjects.get(error as object);
    return Object.is(this.#ofPrimitive?.error, error) ? this.#ofPrimitive : undefined;
  }

  /** Files the pending scopes. An error that is only passed on keeps those of its first throw. */
  keep(error: unknown, places: unknown, isNew: boolean): void {
    const entry = { error, places, scopes: this.pending };
    this.pending = [];
    if (!isNew && this.#find(error)) return;
    if (Object(error) === error) this.#ofObjects.set(error as object, entry);
    else this.#ofPrimitive = entry;
  }

  /** The fatal error as plain data. */
  describe(): unknown {
    const { error, places } = this.fatal!;
    return { detail: errorLine(error), places, stack: stackOf(error) };
  }
}

/** The program's half of evaluating what is typed at the prompt. */
import { isProxy } from "../../../runtime/introspection.ts";
import { attempt } from "../../../runtime/platform.ts";
import { errorLine, type View, VIEWS } from "../../views.ts";
import { outcomeOf } from "./settled.ts";

/** A value in a view, or what went wrong. */
export interface Answer {
  text?: string;
  error?: string;
}

/** A limit of the debugger's, rather than an error of the code. */
class Refusal extends Error {}

/** Runs prompt code, which calls back here for what a paused engine cannot do. */
export class PromptRunner {
  /** Values on their way between frames. */
  readonly slots: Record<string, unknown> = Object.create(null);
  readonly #declared = new Set<string>();
  #deadline = Infinity;

  /** Shows what `code` gives. Those of `names` that are new become globals, unless it fails. */
  run(code: () => unknown, view: View, names: string[], limitMs: number): Answer {
    const fresh = names.filter((name) => !(name in globalThis));
    for (const name of fresh) {
      Object.defineProperty(globalThis, name, { writable: true, configurable: true });
    }
    this.#deadline = Date.now() + limitMs;
    try {
      const text = VIEWS[view](code());
      for (const name of fresh) this.#declared.add(name);
      return { text };
    } catch (error) {
      for (const name of fresh) Reflect.deleteProperty(globalThis, name);
      return { error: error instanceof Refusal ? error.message : errorLine(error) };
    } finally {
      this.disarm();
    }
  }

  /** Lets loops from the prompt run for as long as they like, as part of the program. */
  disarm(): void {
    this.#deadline = Infinity;
  }

  /** Called in each turn of a loop that was typed at the prompt. */
  tick(): void {
    if (Date.now() > this.#deadline) throw new Refusal("Stopped: the code ran for too long");
  }

  /** Stands in for `await`. A promise that the prompt `made` must not crash the program later. */
  awaited(value: unknown, made: boolean): unknown {
    const outcome = outcomeOf(value);
    if (made) attempt(() => Promise.prototype.then.call(value, undefined, () => {}));
    if (outcome.state === "rejected") throw outcome.value;
    if (outcome.state === "fulfilled") return outcome.value;
    throw new Refusal(
      "The promise is pending, and cannot settle while the program is stopped. " +
        "Keep it in a variable, go on with next, and await it then",
    );
  }

  /** Reads a member, and throws rather than run a getter or a trap. */
  member(holder: unknown, key: PropertyKey): unknown {
    for (let link = Object(holder); link; link = Object.getPrototypeOf(link)) {
      if (isProxy(link)) throw new Refusal();
      const found = Object.getOwnPropertyDescriptor(link, key);
      if (found?.get) throw new Refusal();
      if (found) return found.value;
    }
    return undefined;
  }

  /** Passes on an operand, and throws rather than have an object converted. */
  primitive(value: unknown): unknown {
    if (Object(value) === value) throw new Refusal();
    return value;
  }

  /** Takes the prompt's variables out of a program that goes on without the debugger. */
  forget(): void {
    for (const name of this.#declared) Reflect.deleteProperty(globalThis, name);
    this.#declared.clear();
    for (const slot of Object.keys(this.slots)) delete this.slots[slot];
  }
}

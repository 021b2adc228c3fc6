/** What the targets share whose frames have ended. */
import type { PromptCode } from "./prompt_code.ts";
import { type End, PromptError } from "./target.ts";

const AsyncFunction = (async (): Promise<void> => {}).constructor as FunctionConstructor;

/** Runs in a scope. The value comes in an array, so that a promise is shown rather than awaited. */
type Evaluator = (this: unknown, scope: object) => unknown[] | Promise<unknown[]>;

/** What the user typed, as a function. */
export function evaluatorOf({ statements, expression, awaits }: PromptCode): Evaluator {
  const body = `with (arguments[0]) { ${statements}\nreturn [${expression}]; }`;
  return new (awaits ? AsyncFunction : Function)(body) as Evaluator;
}

/** The part of a `Target` that would run the program. */
export class EndedTarget {
  readonly #refusal: string;

  /** `refusal` tells the user why nothing can run. */
  constructor(refusal: string) {
    this.#refusal = refusal;
  }

  resume(): Promise<End> {
    return Promise.resolve({ reason: "end" });
  }

  close(): Promise<void> {
    return Promise.resolve();
  }

  interrupt(): void {}

  readonly #refuse = (): Promise<never> => Promise.reject(new PromptError(this.#refusal));
  skipBreakpoint: () => Promise<never> = this.#refuse;
  setBreakpoint: () => Promise<never> = this.#refuse;
  removeBreakpoint: () => Promise<never> = this.#refuse;
  restart: () => Promise<never> = this.#refuse;
}

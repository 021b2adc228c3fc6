/** What the targets share whose frames have ended. */
import type { PromptCode } from "./prompt_code.ts";
import { type End, PromptError } from "./target.ts";
import { within } from "./time_limit.ts";

const AWAIT_MS = 10_000;
const AsyncFunction = (async (): Promise<void> => {}).constructor as FunctionConstructor;

/** Runs what the user typed. The value comes in an array, so that a promise is shown, not awaited. */
export function runInScope(
  { statements, expression, awaits }: PromptCode,
  scope: object,
  self: unknown,
): unknown[] | Promise<unknown[]> {
  const body = `with (arguments[0]) { ${statements}\nreturn [${expression}]; }`;
  if (!awaits) return new Function(body).call(self, scope);
  return within(AWAIT_MS, new AsyncFunction(body).call(self, scope), (): never => {
    throw new PromptError(`Still waiting after ${AWAIT_MS / 1000} seconds; the result is dropped`);
  });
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

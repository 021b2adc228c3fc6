/** An inspector session, with the agent at its other end. */
import { PromptError } from "../target.ts";
import { AGENT } from "./agent_key.ts";
import type { Connection } from "./connection.ts";
import { asArgument, type Evaluated, type RemoteObject } from "./protocol.ts";

/** Where code is evaluated: in a paused frame, in a scope kept from earlier, or else globally. */
export interface Scope {
  callFrameId?: string;
  /** An expression for the function that evaluates code in the kept scope. */
  kept?: string;
}

/** How long code from the prompt may run, in milliseconds. */
export interface TimeLimits {
  /** Until a loop that was typed is stopped. */
  loop: number;
  /** Until V8 ends any other code. */
  call: number;
  /** Until the debugger stops waiting for code that cannot be ended. */
  answer: number;
}

function valueOf<Value>({ result, exceptionDetails }: Evaluated): Value {
  if (!exceptionDetails) return result.value as Value;
  const text = exceptionDetails.exception?.description ?? exceptionDetails.text;
  throw new PromptError(text.split("\n")[0]);
}

/** The program's engine. */
export class Engine {
  readonly connection: Connection;
  readonly limits: TimeLimits;
  runtime: "deno" | "bun" | "node" = "node";
  /** Whether the scripts that are being parsed are the debugger's own. */
  probing = false;
  /** Whether code from the prompt is still running, so that no request would be answered. */
  busy = false;

  constructor(connection: Connection, limits: TimeLimits) {
    this.connection = connection;
    this.limits = limits;
  }

  /** Evaluates an expression, and leaves its value in the program. */
  remote(expression: string, { callFrameId, kept }: Scope = {}, more = {}): Promise<Evaluated> {
    if (kept !== undefined) {
      expression = `${kept}(${JSON.stringify(expression)})`;
    }
    const method = callFrameId ? "Debugger.evaluateOnCallFrame" : "Runtime.evaluate";
    return this.connection.send(method, { expression, callFrameId, silent: true, ...more });
  }

  /** The value of an expression, which must be plain data. */
  async value<Value>(expression: string, scope?: Scope, timeout?: number): Promise<Value> {
    return valueOf(await this.remote(expression, scope, { returnByValue: true, timeout }));
  }

  /** The value of a member of the agent, such as `mainModule()`. */
  ask<Value>(member: string, scope?: Scope): Promise<Value> {
    return this.value(`${AGENT}.${member}`, scope);
  }

  /** Gives an idle program something to run, in which it can be paused. */
  wakeIdle(): void {
    // Paused inside this very request, Node may never answer another.
    this.remote(`${AGENT}.idle()`, {}, { disableBreaks: true }).catch(() => {});
  }

  /** As `ask`, with a remote object under the name `value`. */
  async askAbout<Value>(value: RemoteObject, member: string): Promise<Value> {
    const objectId = value.objectId ?? (await this.remote(AGENT)).result.objectId;
    const answer = await this.connection.send<Evaluated>("Runtime.callFunctionOn", {
      objectId,
      functionDeclaration: `function (value) { return ${AGENT}.${member}; }`,
      arguments: [asArgument(value)],
      returnByValue: true,
      silent: true,
    });
    return valueOf(answer);
  }

  /** Runs `work`, during which no script that appears is the program's. */
  async unobserved<Result>(work: () => Promise<Result>): Promise<Result> {
    this.probing = true;
    try {
      return await work();
    } finally {
      this.probing = false;
    }
  }
}

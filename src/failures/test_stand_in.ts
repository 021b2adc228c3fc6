/** The function that a runner gets in place of a test's own. */
import { attempt, builtin, runtime } from "../runtime/platform.ts";
import { ownData, readData } from "../values/properties.ts";

/** A test, a hook or a suite. */
export type Body = (this: unknown, ...given: unknown[]) => unknown;

/** One call of a body. What each method gives or throws is what the runner gets. */
export interface Run {
  returned(result: unknown): unknown;
  threw(error: unknown): unknown;
}

/** Starts a run. It may replace some of `given`. */
export type Begin = (self: unknown, given: unknown[]) => Run;

/** It names nothing outside itself, since Deno gets it as text. */
function around(body: Body, begin: Begin): Body {
  return function xdbgTest(this: unknown, ...given: unknown[]): unknown {
    const run = begin(this, given);
    let result: unknown;
    try {
      result = Reflect.apply(body, this, given);
    } catch (error) {
      return run.threw(error);
    }
    return run.returned(result);
  };
}

/** This module has another name in the joined build, and a third one on Deno. */
const OWN_FRAME =
  /\n +at .*(?:(?:test_stand_in|joined[\\/]preload_base)\.[jt]s|ext:xdbg\/test):\d+.*/g;

let maker: typeof around | undefined;

/** Deno prints the frames that it recorded, not `stack`, less the outer ones in `ext:` files. */
function aroundUnseen(): typeof around {
  if (runtime !== "deno") return around;
  const vm = builtin("node:vm");
  const code = `"use strict";(${around})`;
  return attempt(() => vm?.runInThisContext(code, { filename: "ext:xdbg/test" })) ?? around;
}

/** Takes the stand-in's frame out of the stack that the runner is about to print. */
export function dropStandInFrame(error: unknown): void {
  const stack = readData(error, "stack");
  if (typeof stack !== "string") return;
  const own = stack.replace(OWN_FRAME, "");
  // Once `stack` has been read Bun prints from it, also the native frames that it would leave out.
  const value = runtime === "bun" ? own.replace(/\n +at .*\bunknown\)?$/gm, "") : own;
  if (value === stack) return;
  Reflect.defineProperty(error as object, "stack", { value, writable: true, configurable: true });
}

/** Runners read a body's `length` for a callback, its `name` for a title and its text for fixtures. */
export function standIn(body: Body, begin: Begin): Body {
  return Object.defineProperties((maker ??= aroundUnseen())(body, begin), {
    length: { value: ownData(body, "length") },
    name: { value: ownData(body, "name") },
    toString: { value: (): string => body.toString(), writable: true, configurable: true },
  });
}

// Programs that users of the installed package might write.

/** Uses every entry point. Each expected error shows that a type is not `any`. */
export const ENTRIES = `
import "@x/debug/register";
import { hexdump } from "@x/debug";
import { loadConfig } from "@x/debug/config";
import { OtelHandler } from "@x/debug/otel";
import { breakpoint } from "@x/debug/pdb";
import { readLog } from "@x/debug/reader";

// @ts-expect-error: they are functions
const wrong: [0, 0, 0, 0, 0] = [hexdump, loadConfig, OtelHandler, breakpoint, readLog];
export type Typed<Value> = 0 extends 1 & Value ? never : true;
export const typed: Typed<
  typeof hexdump | typeof loadConfig | typeof OtelHandler | typeof breakpoint | typeof readLog
> = true;

loadConfig("logging.yaml");
console.log(wrong.map((value) => typeof value).join(), hexdump(new Uint8Array([72, 105])));
await import("@x/debug/cli");
`;

/** The same for a project that compiles to CommonJS, which has no top-level `await`. */
export const COMMONJS = ENTRIES.replace(
  /^loadConfig\([^]*/m,
  "console.log(wrong.map((value) => typeof value).join());\n",
);

/** Holds what a runtime gets against the modules that bundlers get. */
export const JOINED = `
import assert from "node:assert/strict";
import * as joined from "@x/debug";
import * as unjoined from "./node_modules/@x/debug/dist/modules/mod.js";
import { getLogger } from "./node_modules/@x/debug/dist/src/loggers/logger.js";

const members = (value) =>
  Object.entries(Object.getOwnPropertyDescriptors(Object(value))).map(([key, { value }]) => [key, value?.name]);
const names = (all) => Object.entries(all).map(([key, value]) => [key, value.name, members(value)]);
assert.deepEqual(names(joined), names(unjoined));
assert.notEqual(joined.getLogger, unjoined.getLogger);
assert.equal(joined.getLogger, getLogger);
console.log("compared");
`;

export const CRASH = `function share(total, people) {
  const each = total / people;
  return each;
}
share(5n, 0n);
`;

export const DECORATED = `
import { catchAndLog, Debug, traced } from "@x/debug";

@traced
class Bill {
  @catchAndLog({ default: -1n })
  share(total: bigint, people: bigint): bigint {
    return total / people;
  }
  @catchAndLog({ default: "" })
  repeat(count: number): string {
    return "x".repeat(count);
  }
}
Debug.setConfig({ DEBUG_FILE: "app.log" });
const bill = new Bill();
console.log(String(bill.share(6n, 2n)), String(bill.share(5n, 0n)), bill.repeat(-1).length);
`;

export const FAILING_TEST = `
import { test } from "node:test";
test("shares", () => {
  const people = 0n;
  return 5n / people;
});
`;

/** Prints how many copies of a setting's definition a bundle has, with and without the plugin. */
export const BUNDLED_COPIES = `
import xdbg from "@x/debug/plugin";
for (const plugins of [[], [xdbg.bun()]]) {
  const { outputs } = await Bun.build({ entrypoints: ["app.ts"], target: "bun", plugins });
  console.log((await outputs[0].text()).match(/^function processState\\d*\\(/gm).length);
}
`;

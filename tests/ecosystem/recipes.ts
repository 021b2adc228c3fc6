// The recipes of docs/recipes.md, as they stand there, against the real packages.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { ROOT } from "../support/programs.ts";
import { SIDE_BY_SIDE } from "./support/comparison.ts";
import { launch } from "./support/launch.ts";
import { project } from "./support/project.ts";
import { BUN, command, DENO, label, NODE_24 } from "./support/runtimes.ts";

const RECIPES = Object.fromEntries(
  [...readFileSync(join(ROOT, "docs/recipes.md"), "utf8").matchAll(/^```js (\S+)\n([^]*?)^```/gm)]
    .map(([, name, body]) => [name, body]),
);

const SHOP = `function charge(cents, apiKey) {
  if (cents < 0) throw new RangeError("Cannot charge a negative amount");
  return apiKey.length;
}

export function checkout(order) {
  try {
    const receipt = charge(order.cents, ["sk", "4242", "live"].join("-"));
    return { receipt };
  } catch (cause) {
    throw new Error("Cannot check out", { cause });
  }
}
`;

const failing = (report: string) =>
  `import { checkout } from "./shop.js";
try {
  checkout({ cents: -5 });
} catch (error) {
  ${report};
}
`;

const WITH_PINO = `import { log } from "./pino.js";\n${failing("log.error(error)")}`;

// The transport only keeps what it is given, so nothing is sent.
const WITH_SENTRY = `import * as Sentry from "@sentry/node";
import { beforeSend } from "./sentry.js";
const envelopes = [];
Sentry.init({
  dsn: "http://key@127.0.0.1/1",
  beforeSend,
  transport: () => ({ send: async (one) => (envelopes.push(one), {}), flush: async () => true }),
});
${failing("Sentry.captureException(error)")}
Sentry.captureMessage("no error");
await Sentry.close();
const items = envelopes.flatMap(([, items]) => items).filter(([{ type }]) => type === "event");
console.log(JSON.stringify(items.map(([, event]) => event)));
`;

async function printedBy(runtime, main: string) {
  const cwd = await project(undefined, { ...RECIPES, "shop.js": SHOP, "main.js": main });
  const outcome = await launch(await command(runtime, ["main.js"], { preload: true }), { cwd });
  assert.equal(outcome.code, 0, outcome.stderr);
  assert.equal(outcome.log, "");
  assert.doesNotMatch(outcome.stdout, /sk-4242-live/);
  return JSON.parse(outcome.stdout);
}

const CHARGE = { cents: -5, apiKey: "[REDACTED]" };

describe("recipes", SIDE_BY_SIDE, () => {
  for (const runtime of [DENO, BUN, NODE_24]) {
    it(`pino's record has the variables on ${label(runtime)}`, async () => {
      const { err } = await printedBy(runtime, WITH_PINO);
      const variablesIn = (name) => err.scopes.find((one) => one.function === name).variables;
      assert.match(err.message, /^Cannot check out/);
      assert.deepEqual(variablesIn("checkout").order, { cents: -5 });
      assert.deepEqual(variablesIn("charge"), CHARGE);
    });

    it(`Sentry's frames have the variables on ${label(runtime)}`, async () => {
      const events = await printedBy(runtime, WITH_SENTRY);
      const [cause, error] = events.find((event) => event.level === "error").exception.values;
      assert.deepEqual(error.stacktrace.frames.at(-1).vars.order, { cents: -5 });
      assert.deepEqual(cause.stacktrace.frames.at(-1).vars, CHARGE);
      assert.ok(events.some((event) => event.message === "no error"));
    });
  }
});

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { copyOfLibrary } from "../support/library_copy.ts";
import {
  childEnv,
  entryUrl,
  ROOT,
  type RunOptions,
  runSource,
  tempDir,
} from "../support/programs.ts";

const bundle = join(tempDir(), "bundle.mjs");
const bundling = ["build", "mod.ts", "--minify", "--target=node", `--outfile=${bundle}`];
assert.equal(spawnSync("bun", bundling, { cwd: ROOT, env: childEnv() }).status, 0);

const APP = `import * as app from "${entryUrl("@x/debug")}";`;
const copy = (url: string) => `import * as dep from "${url}";`;
const count = (text: string, part: string) => text.split(part).length - 1;

for (
  const [order, imports] of [
    ["a copy that loads second", APP + copy(copyOfLibrary()("mod.ts"))],
    ["a bundled copy that loads first", copy(pathToFileURL(bundle).href) + APP],
  ]
) {
  const both = (source: string, options?: RunOptions) => {
    const result = runSource(`${imports}\n${source}`, options);
    return { ...result, read: (name: string) => readFileSync(join(result.folder, name), "utf8") };
  };

  test(`${order} obeys the application's settings, handlers and context`, () => {
    const { stdout, stderr, read } = both(`
      dep.Debug.debugLog("early");
      const early = dep.getLogger("dep");
      app.Debug.setConfig({ DEBUG_FILE: "app.log", REDACT: ["badge"], BUFFERED: true });
      app.Debug.addHandler({ emit: (record) => console.log("seen", record.message) });
      app.getLogger("dep.pool.idle");
      app.basicConfig({
        level: "info",
        format: "%(name)s says %(message)s",
        handlers: [new dep.ConsoleHandler({ stream: "stdout" })],
      });
      app.getLogger("dep").addHandler({ emit: (record) => console.log(JSON.stringify(record.context)) });
      app.withContext({ request: 7 }, () => dep.getLogger("dep.pool").info("open", { badge: "b-1" }));
      app.Debug.debugLog("one");
      dep.Debug.debugLog("two");
      app.Debug.debugLog("three");
      console.log(early === app.getLogger("dep"));`);
    assert.deepEqual(stdout.trimEnd().split("\n"), [
      `{"request":7,"badge":"[REDACTED]"}`,
      "dep.pool says open",
      "seen one",
      "seen two",
      "seen three",
      "true",
    ]);
    assert.match(read("app.log"), /^.*one\n.*two\n.*three\n$/);
    assert.match(stderr, /^.*early\n$/);
  });

  test(`${order} nests in the application's traces, and their error has one masked block`, () => {
    const { stderr } = both(`
      const inner = dep.traced(function inner(door) { throw new Error("jammed"); }, { redact: ["door"] });
      const outer = app.traced(function outer() { inner("d-" + 41); });
      try { outer(); } catch (error) {
        console.error("again");
        app.Debug.debugException(error, { locals: { door: "d-" + 41 } });
      }`);
    const [first, second] = stderr.split("again\n");
    assert.match(first, /\] -> outer.*\n.*\] {3}-> inner/);
    assert.equal(count(first, "START OF EXCEPTION"), 1);
    assert.match(second, /door.*REDACTED/);
    assert.doesNotMatch(stderr, /d-41/);
  });

  test(`${order} adds no second crash block, notice or exit listener`, () => {
    const { code, stdout, stderr, read } = both(
      `app.Debug.setConfig({ DEBUG_FILE: "app.log", BUFFERED: true });
      const listeners = [app, dep].map((copy) => {
        copy.Debug.logUncaught();
        const handler = new copy.FileHandler("more.log", { buffered: true });
        copy.getLogger("held").addHandler(handler);
        copy.getLogger("held").warning("waits");
        return process.listenerCount("exit");
      });
      console.log(listeners[1] - listeners[0]);
      throw new Error("down");`,
      { env: { XDBG_MAX_ITEMS: "many" } },
    );
    assert.deepEqual([code, stdout], [1, "0\n"]);
    assert.equal(count(read("app.log"), "START OF CRITICAL"), 1);
    assert.equal(count(read("more.log"), "waits"), 3);
    assert.equal(count(stderr, "ignoring XDBG_MAX_ITEMS"), 1);
  });
}

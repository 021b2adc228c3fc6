import assert from "node:assert/strict";
import { once } from "node:events";
import { appendFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { project, start, testOnce } from "../support/programs.ts";

const RUNS = [1, 2, 3, 4];

/** Runs `body` under `bun --hot` once for each of `RUNS`. Gives a reader of the logs. */
async function reloaded(body: string, preload: string = "") {
  const folder = project({
    "setup.js": `import * as x from "@x/debug";\n${preload}`,
    "main.js": `import * as x from "@x/debug";
      import fs from "node:fs";
      const run = globalThis.run = (globalThis.run ?? 0) + 1;
      globalThis.alive ??= setInterval(() => {}, 1000);
      ${body}
      setTimeout(() => {
        x.Debug.flush();
        const logs = fs.readdirSync(".").filter((name) => name.endsWith(".log"));
        const ids = logs.map((name) => fs.statSync(name).ino);
        const files = fs.readdirSync("/dev/fd").filter((fd) => {
          try { return ids.includes(fs.fstatSync(+fd).ino); } catch { return false; }
        });
        const listeners = process.eventNames().map((name) => process.listenerCount(name));
        console.log(files.length + " files, listeners " + listeners);
      });\n`,
  });
  const main = join(folder, "main.js");
  const flags = ["--hot", "--preload", "./setup.js"];
  const child = start(main, { runtime: "bun", flags, preload: true });
  const closed = once(child, "close");
  const counts: string[] = [];
  try {
    for await (const line of createInterface({ input: child.stdout })) {
      if (counts.push(line) === RUNS.length) break;
      appendFileSync(main, "// saved\n");
    }
  } finally {
    child.kill();
    await closed;
  }
  assert.match(counts[0], /^[1-9]\d* files/);
  assert.deepEqual(counts, RUNS.map(() => counts[0]));
  // One save can cause two reloads.
  return (name: string) =>
    readFileSync(join(folder, name), "utf8").split("\n").slice(0, RUNS.length);
}

testOnce("a hot reload replaces the handlers and filters that a file adds again", async () => {
  const lines = await reloaded(
    `x.Debug.setConfig({ DEBUG_FILE: "debug.log", BUFFERED: true });
    x.Debug.logUncaught();
    const format = "%(message)s";
    const wrapped = new x.FileHandler("wrapped.log", { format });
    x.Debug.addHandler({ emit: (record) => wrapped.emit(record) });
    x.basicConfig({ filename: "basic.log", format: run + " %(message)s" });
    x.getLogger().addHandler(new x.RollingFileHandler("root.log", { format, buffered: true }));
    const log = x.getLogger("app");
    const fd = fs.openSync("own.log", "a");
    log.addHandler({ emit: (record) => fs.writeSync(fd, record.message + "\\n"), close: () => fs.closeSync(fd) });
    log.addHandler(globalThis.kept ??= {
      emit(record) { if (!this.closed) fs.appendFileSync("kept.log", record.message + "\\n"); },
      close() { this.closed = true; },
    });
    log.addFilter((record) => record.message === "run " + run);
    log.warning("run " + run);
    x.Debug.debugLog("run " + run);`,
    `x.getLogger("app").addHandler(new x.FileHandler("preload.log", { format: "%(message)s" }));`,
  );
  for (const name of ["wrapped", "root", "own", "kept", "preload"]) {
    assert.deepEqual(lines(`${name}.log`), RUNS.map((run) => `run ${run}`), name);
  }
  assert.deepEqual(lines("basic.log"), RUNS.map((run) => `${run} run ${run}`));
  assert.deepEqual(lines("debug.log").map((line) => Number(line.at(-1))), RUNS);
});

testOnce(
  "after a hot reload, dictConfig does not disable the loggers that are made after it",
  async () => {
    const lines = await reloaded(`
    x.dictConfig({
      version: 1,
      handlers: { file: { class: "file", filename: "app.log", format: "%(message)s" } },
      root: { level: "info", handlers: ["file"] },
    });
    x.getLogger("app").info("run " + run);`);
    assert.deepEqual(lines("app.log"), RUNS.map((run) => `run ${run}`));
  },
);

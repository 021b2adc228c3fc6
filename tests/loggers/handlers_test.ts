// @ts-nocheck: tests are untyped, and pass wrong types on purpose
import assert from "node:assert/strict";
import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import {
  Debug,
  FileHandler,
  getLogger,
  RollingFileHandler,
  RotatingFileHandler,
} from "../../mod.ts";
import { occurrences, steady } from "../support/logs.ts";
import { project, runSource, start, tempDir } from "../support/programs.ts";

const IMPORT = 'import { basicConfig, ConsoleHandler, getLogger } from "@x/debug";';

test("each file handler keeps its own bounds, level, filter and format", () => {
  const folder = tempDir();
  const [log, at] = [getLogger("files"), (name) => join(folder, name)];
  const format = "%(message)s";
  writeFileSync(at("fresh"), "earlier\n");
  const handlers = [
    new FileHandler(at("fresh"), { mode: "w", level: "error", format: (r) => `!${r.message}` }),
    new FileHandler(at("child"), { filters: ["files.child"], format: "json", buffered: true }),
    new RollingFileHandler(at("rolling"), { maxLines: 4, format }),
    new RotatingFileHandler(at("rotating"), { maxBytes: 10, backupCount: 1, format }),
  ];
  log.propagate = false;
  log.setLevel("info");
  for (const handler of handlers) log.addHandler(handler);
  for (let n = 10; n < 20; n++) log.info(String(n));
  log.getChild("child").error("20");
  Debug.flush();
  const read = (name) => readFileSync(at(name), "utf8");
  assert.equal(read("fresh"), "!20\n");
  assert.equal(JSON.parse(read("child")).name, "files.child");
  assert.match(read("rolling"), /^(\d\d\n){0,2}19\n20\n$/);
  assert.deepEqual([read("rotating.1"), read("rotating")], ["16\n17\n18\n", "19\n20\n"]);
  assert.equal(readdirSync(folder).length, 5);
  for (const handler of handlers) handler.close();
  assert.throws(() => new RotatingFileHandler("a", { maxbytes: 1 }), /Did you mean maxBytes/);
});

test("a handler that fails or logs stops no other, and is reported once", () => {
  const { stdout, stderr, code } = runSource(`${IMPORT}
    const log = getLogger();
    class Broken { emit() { throw new Error("snap"); } }
    log.addHandler(new Broken());
    log.addHandler({ async emit() { throw new Error("later"); } });
    log.addHandler({ emit: () => log.error("echo") });
    log.addHandler(new ConsoleHandler({ stream: "stdout", format: "%(message)s" }));
    log.error("one");
    log.error(() => { throw new Error("lazy"); });
    log.error("two");`);
  assert.deepEqual([stdout, code], ["echo\none\necho\ntwo\n", 0]);
  assert.equal(occurrences(stderr, "the handler Broken failed: snap"), 1);
  assert.match(stderr, /could not log: lazy[^]*failed: later/);
});

test("basicConfig acts once unless forced, with Python's defaults", () => {
  const { stdout, stderr } = runSource(`${IMPORT}
    const log = getLogger("app");
    basicConfig();
    basicConfig({ level: "debug" });
    log.info("dropped");
    log.warning("first");
    const format = "{%(filename)s:%(lineno)d} %(funcName)s %(levelname)-8s|%(message)s";
    basicConfig({ level: "INFO", format, handlers: [new ConsoleHandler({ stream: "stdout" })], force: true });
    function work() { log.info("second"); }
    work();`);
  assert.equal(stderr, "WARNING:app:first\n");
  assert.equal(stdout, "{main.ts:9} work INFO    |second\n");
});

test("XDBG_LEVEL shows records with no change of code", () => {
  const { stderr } = runSource(
    `${IMPORT}
     getLogger("app.db").setLevel("error");
     getLogger("app.db.pool").debug("shown");
     getLogger("app").warning("dropped");`,
    { env: { XDBG_LEVEL: " Error, app.db = debug,x=loud" } },
  );
  assert.match(steady(stderr), /^@x\/debug: ignoring "x=loud".*\nL \[app.db.pool\] shown\n$/);
});

test("a program outlives the reader of its console", async () => {
  const child = start(join(
    project({
      "main.ts": `${IMPORT}
        basicConfig({ stream: "stdout" });
        for (let n = 0; n < 20_000; n++) getLogger().error("line " + n);`,
    }),
    "main.ts",
  ));
  const exit = once(child, "exit");
  await once(child.stdout, "data");
  child.stdout.destroy();
  assert.deepEqual(await exit, [0, null]);
});

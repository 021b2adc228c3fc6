import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { Debug, type DictConfig, dictConfig, getLogger } from "../../mod.ts";
import { config } from "../../src/core/state.ts";
import { tempDir } from "../support/programs.ts";
import { isolated, ListHandler } from "./setup.ts";

test(
  "a Python class writes only the message, and a short class the log's text",
  isolated(() => {
    const folder = tempDir();
    const read = (name: string) => readFileSync(join(folder, name), "utf8");
    dictConfig({
      version: 1,
      formatters: {
        old: { fmt: "$name/$message", style: "$" },
        made: ({ message }) => `<${message}>`,
      },
      handlers: {
        a: { class: "logging.FileHandler", filename: join(folder, "a") },
        b: { class: "rolling", filename: join(folder, "b"), maxLines: 10 },
        c: { class: "rotating", filename: join(folder, "c"), formatter: "json" },
        d: { class: "file", filename: join(folder, "d"), formatter: "old" },
        e: { class: "file", filename: join(folder, "e"), formatter: "made" },
      },
      loggers: { shop: { handlers: ["a", "b", "c", "d", "e"], propagate: false } },
    });
    getLogger("shop").error("sold");
    assert.deepEqual(["a", "d", "e"].map(read), ["sold\n", "shop/sold\n", "<sold>\n"]);
    assert.match(read("b"), / L 0x[0-9a-f]{8} \[shop\].* sold\n$/);
    assert.equal(JSON.parse(read("c")).message, "sold");
  }),
);

test(
  "existing loggers are disabled, reset below a named one, or spared",
  isolated(() => {
    const [other, child] = [getLogger("other.leaf"), getLogger("named.child")];
    child.setLevel("critical");
    child.propagate = false;
    dictConfig({ version: 1, loggers: { named: { level: "debug" } } });
    assert.deepEqual([other.disabled, getLogger("other").disabled], [true, false]);
    assert.deepEqual([child.disabled, child.propagate, child.getEffectiveLevel()], [
      false,
      true,
      10,
    ]);
    dictConfig({ version: 1, disable_existing_loggers: false });
    assert.equal(other.disabled, false);
  }),
);

test(
  "a reload closes the handlers it replaces and drops only its own filters",
  isolated(() => {
    const [kept, dropped, log] = [new ListHandler(), new ListHandler(), getLogger("reload")];
    log.addFilter(({ message }) => message !== "by code");
    dictConfig({
      version: 1,
      handlers: { kept },
      loggers: { reload: { handlers: ["kept", dropped], filters: [() => false] } },
    });
    log.error("filtered");
    dictConfig({ version: 1, loggers: { reload: { handlers: [kept] } } });
    log.error("by code");
    log.error("passed");
    assert.deepEqual([kept.messages, kept.closed, dropped.closed], [["passed"], 0, 1]);
  }),
);

test(
  "an incremental configuration changes levels and nothing else",
  isolated(() => {
    const list = new ListHandler({ level: "error" });
    dictConfig({ version: 1, handlers: { list }, root: { handlers: ["list"] } });
    const log = getLogger("made.later");
    dictConfig({
      version: 1,
      incremental: true,
      handlers: { list: { level: "info" } },
      root: { level: "debug", handlers: [] },
    });
    log.debug("no");
    log.info("yes");
    assert.deepEqual(list.messages, ["yes"]);
  }),
);

test(
  "a debug section alone needs no version and leaves loggers as they are",
  isolated(() => {
    const log = getLogger("bystander.debug");
    log.disabled = false;
    dictConfig({ debug: { MAX_ITEMS: 7 } });
    assert.deepEqual([config.MAX_ITEMS, log.disabled], [7, false]);
  }),
);

const MISTAKES: [object, RegExp][] = [
  [{ version: undefined }, /at version: expected 1, got nothing/],
  [{ version: 2 }, /at version: expected 1, got 2/],
  [{ logers: {} }, /at logers: no such key. Did you mean loggers\?/],
  [{ loggers: [] }, /at loggers: expected keys and values/],
  [{ loggers: { "a.b": { level: "LOUD" } } }, /at loggers\["a.b"\].level: expected NOTSET.*"LOUD"/],
  [{ loggers: { a: { propogate: false } } }, /Did you mean propagate\?/],
  [
    { loggers: { a: { handlers: ["fiel"] } } },
    /"fiel" is not among the handlers. Did you mean file/,
  ],
  [{ loggers: { a: { filters: ["constructor"] } } }, /is not among the filters/],
  [{ loggers: { a: { level: "cfg://levels.a" } } }, /cfg:\/\/ is not supported/],
  [{ formatters: { f: { "()": "my.factory" } } }, /factories are not supported/],
  [{ formatters: { f: { format: "%(message" } } }, /at formatters.f.format: /],
  [{ handlers: { h: { class: "logging.handlers.SMTPHandler" } } }, /h.class: expected one of/],
  [{ handlers: { h: { class: "file" } } }, /h.filename: expected a path/],
  [{ handlers: { h: { class: "file", filename: "a", encoding: "cp1252" } } }, /expected utf-8/],
  [{ handlers: { h: { class: "rotating", filename: "a", maxBytes: "1MB" } } }, /whole number/],
  [{ debug: { MAX_ITEMS: 3, ROLER: false } }, /at debug.ROLER: .*Did you mean ROLLER\?/],
  [{ debug: { ROLLER_LINES: 0 } }, /at debug.ROLLER_LINES: expected a whole number/],
  [{ incremental: true, handlers: { unheard: {} } }, /no earlier configuration has this handler/],
];

test(
  "a mistake is named, and changes nothing",
  isolated(() => {
    const [list, filename] = [new ListHandler(), join(tempDir(), "never.log")];
    dictConfig({ version: 1, root: { level: "info", handlers: [list] } });
    Debug.setConfig({ MAX_ITEMS: 5 });
    const log = getLogger("bystander.mistakes");
    const good: DictConfig = {
      version: 1,
      debug: { MAX_ITEMS: 9 },
      handlers: { file: { class: "file", filename, mode: "w" } },
      root: { level: "critical", handlers: ["file"] },
    };
    for (const [mistake, message] of MISTAKES) {
      assert.throws(() => dictConfig({ ...good, ...mistake }), { name: "TypeError", message });
    }
    log.info("still");
    assert.deepEqual([list.messages, list.closed, config.MAX_ITEMS], [["still"], 0, 5]);
    assert.equal(existsSync(filename), false);
  }),
);

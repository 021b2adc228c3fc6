import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { getLogger } from "../../mod.ts";
import { loadConfig } from "../../src/config/load_config.ts";
import { config } from "../../src/core/state.ts";
import { newRecord } from "../../src/records/record.ts";
import type { Handler } from "../../src/loggers/handler.ts";
import { isolated, load, sample, SAMPLES } from "./setup.ts";

/** What the samples set. It is then undone, so that the next load has to set it again. */
function takeSettings() {
  return ["", "app", "audit"].map((name) => {
    const log = getLogger(name);
    const handlers = (log.handlers as Handler[])
      .map((handler) => [handler.level, handler.format(newRecord(20, "n", "m"))]);
    const settings = [log.level, log.propagate, handlers];
    log.setLevel(0);
    log.propagate = true;
    for (const handler of log.handlers) log.removeHandler(handler);
    return settings;
  });
}

const SAVED: Record<string, (text: string, comment: string) => string | Uint8Array> = {
  "a byte-order mark": (text) => `\ufeff${text}`,
  "UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "UTF-16 with no mark": (text) => Buffer.from(text, "utf16le"),
  "big-endian UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  "CRLF": (text) => text.replaceAll("\n", "\r\n"),
  "CR": (text) => text.replaceAll("\n", "\r"),
  "stray spaces": (text) => text.replaceAll("\n", " \t\n"),
  "comments": (text, mark) => `${mark} it's "so"\n${text.replace(/DEBUG.*/g, `$& ${mark} all`)}`,
  "a Latin-1 comment": (text, mark) =>
    Buffer.concat([Buffer.from(`${mark} café\n`, "latin1"), Buffer.from(text)]),
  "a comment after a variable": (text) => text.replace("stem = app", "$& # checked"),
  "quoted variables": (text) =>
    text.replace("stem = app", `stem = "app"\nfile = 'db.log'`).replace('("db.log"', "(%(file)s"),
  "quoted arguments": (text) => text.replace(/\(sys.stdout,\)|\{'encoding.*/g, '"$&"'),
  "no-break spaces": (text) => text.replace(/^( *level:) /gm, "$1\u00a0"),
  "other letter case": (text) =>
    text.replaceAll("DEBUG", "Debug").replace(/(propagate"?[:=] ?)\w+/, "$1FALSE"),
  "quoted numbers": (text) => text.replace(/\b(?:2\*4\*5|40)\b/, '"40"').replace(/: 1\b/, ': "1"'),
};

for (const [format, comment] of [["yaml", "#"], ["json", "//"], ["ini", ";"]]) {
  test(
    `${format} loads the same however it was saved or named`,
    isolated(() => {
      loadConfig(pathToFileURL(join(SAMPLES, `logging.${format}`)));
      const clean = takeSettings();
      assert.deepEqual(clean[0], [30, true, [[20, "INFO     n: m\n"]]]);
      for (const [how, save] of Object.entries(SAVED)) {
        for (const name of [`log.${format}`, "log.conf"]) {
          load(name, save(sample(format), comment));
          assert.deepEqual(takeSettings(), clean, `${name} with ${how}`);
        }
      }
    }),
  );
}

test(
  "INI takes indented keys, short classes and a debug section",
  isolated(() => {
    load(
      "a.ini",
      `[loggers]\nkeys=root\n  disable_existing_loggers = No\n [handlers]\nkeys=h
[logger_root]\nlevel='info'\n  handlers=h
[handler_h]\nclass=rolling\nfilename=%(here)s/a.log\nmaxLines=10\nformat=%(name)s # %(message)s
[debug]\nroller = Off\nmax_items = "12"`,
    );
    assert.deepEqual(takeSettings()[0], [20, true, [[0, "n # m\n"]]]);
    assert.deepEqual([config.ROLLER, config.MAX_ITEMS], [false, 12]);
  }),
);

const edit = (format: string, from: string, to: string) => sample(format).replace(from, to);
const ALIASES = "a0: &a0 [x]\n" + Array.from(
  { length: 30 },
  (_, at) => `a${at + 1}: &a${at + 1} [${`*a${at},`.repeat(9)}]\n`,
).join("");
const VARIABLES = Array.from({ length: 9 }, (_, at) => `v${at + 1}=${`%(v${at})s`.repeat(50)}\n`);

const BAD: [string, string | Uint8Array, RegExp][] = [
  ["a.yaml", edit("yaml", "INFO", "LOUD"), /a.yaml, line 20, at handlers.out.level: .*"LOUD"/],
  ["a.yaml", edit("yaml", "utf8", "koi8"), /line 4, at handlers.rotated.encoding: expected utf-8/],
  ["a.yaml", "version: 1\nroot:\n\tlevel: INFO", /line 3: Tabs/],
  ["a.yaml", "version: !!python/object/apply:os.getpid []", /line 1: the tag .* is not supported/],
  ["a.yaml", "a: &a [*a]", /line 1: the alias "a" has no complete anchor/],
  ["a.yaml", ALIASES, /more than 100000 values/],
  ["a.yaml", "# nothing", /a.yaml: it is empty/],
  ["a.yaml", "#".repeat(2 ** 20 + 1), /the limit is 1 MiB/],
  ["a.yaml", Buffer.from(sample("yaml"), "latin1"), /line 12: .*save the file as UTF-8/],
  ["a.json", "[".repeat(1_000_000), /more than 200000 keys, values and marks/],
  ["a.json", "[".repeat(20_000), /a.json, line 1: /],
  ["a.json", '{"version": 1,\n"root": {"level": "INFO"\n"handlers": []}}', /a.json, line 3: /],
  ["a.json", '{\n"filename": "C:\\app"}', /line 2: \\a is not an escape in JSON/],
  ["a.json", '{"version": 1, "debug": {"__proto__": {"x": 1}}}', /debug.__proto__: no such/],
  ["a.json", '{"__proto__": {"version": 1}}', /at version: expected 1, got nothing/],
  ["a.ini", edit("ini", "=INFO", "=LOUD"), /a.ini, line 38, at \[handler_out\] level: .*"LOUD"/],
  ["a.ini", edit("ini", "sys.stdout", "open('x')"), /line 40, at .* args: .*no code is ever run/],
  ["a.ini", edit("ini", "2*4*5", "'big'"), /at \[handler_rotated\] args: expected a whole number/],
  ["a.ini", edit("ini", "=StreamHandler", "=my.Handler"), /line 37, at .* class: expected one of/],
  ["a.ini", edit("ini", "propagate", "propogate"), /line 33, .*Did you mean propagate\?/],
  ["a.ini", edit("ini", "[logger_app]", "[logger_ap]"), /line 12, .*no section "\[logger_app\]"/],
  ["a.ini", edit("ini", "propagate=0", "qualname=b"), /line 34, .*already on line 33/],
  ["a.ini", edit("ini", "= app", "= %(stem)s"), /refers to itself/],
  ["a.ini", edit("ini", "= app", `= %(v8)s\nv0=\n${VARIABLES.join("")}`), /over 4 MiB/],
  ["a.ini", "[alembic]\nurl = x", /a.ini: it has no \[loggers\] section/],
];

test(
  "a bad file is refused with its name, place and cause, and changes nothing",
  isolated(() => {
    load("good.yml", "version: 1\nroot: {level: 17}");
    for (const [name, content, message] of BAD) assert.throws(() => load(name, content), message);
    assert.throws(() => loadConfig(join(SAMPLES, "gone.ini")), /Cannot load .*gone.ini: ENOENT/);
    assert.throws(() => loadConfig(SAMPLES), /not a regular file/);
    assert.equal(getLogger().level, 17);
  }),
);

test(
  "__proto__ is a name like any other",
  isolated(() => {
    load("a.ini", "[loggers]\nkeys=p\n[logger_p]\nqualname=__proto__\nlevel=11");
    assert.equal(getLogger("__proto__").level, 11);
    load("a.yaml", "version: 1\nloggers:\n  <<: {__proto__: {level: 12}}");
    assert.deepEqual([getLogger("__proto__").level, "level" in {}], [12, false]);
  }),
);

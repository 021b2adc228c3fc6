import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { TimedRotatingFileHandler } from "../../mod.ts";
import { periodFrom } from "../../src/files/schedule.ts";
import { TimedFile } from "../../src/files/timed_file.ts";
import { defaultFileSystem } from "../../src/runtime/default_file_system.ts";
import { runSource, tempDir } from "../support/programs.ts";
import { readLines } from "./logs.ts";

test("periods end and are named as in Python", () => {
  const cases = ["S", "M", "H", "D", "MIDNIGHT", "W0", "W3", "W6"].flatMap((when) =>
    [[0, 0], [14, 30]].flatMap((atTime) =>
      Array.from({ length: 15 }, (_, n) => ({ when, atTime, time: 1_780_000_000 + n * 43_201 }))
    )
  );
  const python = `
import datetime, json, logging.handlers, sys, time
def period(case):
    h = logging.handlers.TimedRotatingFileHandler("unused", case["when"], utc=True, delay=True, atTime=datetime.time(*case["atTime"]))
    end = h.computeRollover(case["time"])
    return {"end": end * 1000, "suffix": time.strftime(h.suffix, time.gmtime(end - h.interval))}
print(json.dumps([period(case) for case in json.load(sys.stdin)]))`;
  const theirs = execFileSync("python3", ["-c", python], {
    input: JSON.stringify(cases),
    encoding: "utf8",
  });
  const ours = cases.map((one) => periodFrom(one.time * 1000, { ...one, interval: 1, utc: true }));
  assert.deepEqual(ours, JSON.parse(theirs));
});

test("a file from an earlier day is set aside, and only the oldest backups are deleted", () => {
  const path = join(tempDir(), "app.log");
  for (const end of ["", ".2020-01-01", ".2020-01-02", ".notes"]) {
    writeFileSync(path + end, "old\n");
  }
  utimesSync(path, new Date("2020-02-03T10:00Z"), new Date("2020-02-03T10:00Z"));
  const file = new TimedFile(defaultFileSystem(), path, {
    when: "MIDNIGHT",
    interval: 1,
    utc: true,
    atTime: [],
  }, 2);
  file.append("new\n");
  file.close();
  assert.deepEqual(readdirSync(join(path, "..")).sort(), [
    "app.log",
    "app.log.2020-01-02",
    "app.log.2020-02-03",
    "app.log.notes",
  ]);
  assert.deepEqual(readLines(path), ["new"]);
});

test("across a change of daylight time each day and hour has its file, and they read in order", () => {
  const { stdout, stderr } = runSource(
    `
    import { readFileSync } from "node:fs";
    import { getLogger, TimedRotatingFileHandler } from "@x/debug";
    import { backupsOf } from "@x/debug/src/reader/log_files.ts";
    const found = {};
    for (const [name, when, from, count] of [
      ["spring", "midnight", "2026-03-08T05:00Z", 48],
      ["autumn", "midnight", "2026-11-01T04:00Z", 50],
      ["hours", "H", "2026-11-01T04:00Z", 5],
    ]) {
      const log = getLogger(name);
      log.addHandler(new TimedRotatingFileHandler(name, { when, format: "%(message)s" }));
      for (let hour = 0; hour < count; hour++) {
        Date.now = () => Date.parse(from) + hour * 3_600_000;
        log.warning("hour " + hour);
      }
      for (const path of backupsOf(name)) found[path] = readFileSync(path, "utf8").split("\\n").length - 1;
    }
    console.log(JSON.stringify(Object.entries(found)));`,
    { env: { TZ: "America/New_York" } },
  );
  assert.equal(stderr, "");
  assert.deepEqual(JSON.parse(stdout), [
    ["spring.2026-03-08", 23],
    ["spring.2026-03-09", 24],
    ["autumn.2026-11-01", 25],
    ["autumn.2026-11-02", 24],
    ["hours.2026-11-01_00", 1],
    ["hours.2026-11-01_01", 1],
    ["hours.2026-11-01_01.repeat", 1],
    ["hours.2026-11-01_02", 1],
  ]);
});

test("a bad schedule is refused at once", () => {
  assert.throws(() => new TimedRotatingFileHandler("a.log", { when: "W7" }), /Cannot set when/);
  assert.throws(
    () => new TimedRotatingFileHandler("a.log", { atTime: "24:00" }),
    /Cannot set atTime/,
  );
});

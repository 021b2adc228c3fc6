import assert from "node:assert/strict";
import { readdirSync, statSync } from "node:fs";
import { once } from "node:events";
import { join } from "node:path";
import { test } from "node:test";
import { RollingFile } from "../../src/files/rolling_file.ts";
import { RotatingFile } from "../../src/files/rotating_file.ts";
import { TimedFile } from "../../src/files/timed_file.ts";
import { Follower } from "../../src/reader/follower.ts";
import { defaultFileSystem } from "../../src/runtime/default_file_system.ts";
import type { FileSystem } from "../../src/runtime/file_system.ts";
import { project, start, tempDir } from "../support/programs.ts";
import { generations, linesOf, readLines } from "./logs.ts";

const real = defaultFileSystem();
const records = Array.from({ length: 100 }, (_, n) => `record ${String(n).padStart(2, "0")}`);

function refuse(code: string): never {
  throw Object.assign(new Error("refused"), { code });
}

/** Windows' rule: a file that is open cannot be renamed, replaced or deleted. */
function windows(heldByReader: string[] = []): FileSystem {
  const open = new Map<object, string>();
  const check = (path: string) => {
    const busy = heldByReader.includes(path) || [...open.values()].includes(path);
    if (busy && real.stat(path)) refuse("EPERM");
  };
  return {
    ...real,
    open(path, flags, mode) {
      const handle = real.open(path, flags, mode);
      open.set(handle, path);
      return { ...handle, close: () => (open.delete(handle), handle.close()) };
    },
    rename: (from, to) => (check(from), check(to), real.rename(from, to)),
    remove: (path) => (check(path), real.remove(path)),
  };
}

const SYSTEMS: Record<string, (path: string) => FileSystem> = {
  ...Object.fromEntries(
    ["EBUSY", "EXDEV", "EPERM"].map((
      code,
    ) => [code, () => ({ ...real, rename: () => refuse(code) })]),
  ),
  "Windows": () => windows(),
  "a reader of the log on Windows": (path) => windows([path]),
  "a reader of a backup on Windows": (path) => windows([`${path}.2`]),
};

for (const [name, system] of Object.entries(SYSTEMS)) {
  test(`a log rolls and rotates within its bounds despite ${name}`, () => {
    const [one, two, three] = [tempDir(), tempDir(), tempDir()].map((dir) => join(dir, "app.log"));
    let now = 0;
    const schedule = { when: "S", interval: 10, utc: true, atTime: [] };
    const rolling = new RollingFile(system(one), one, 10);
    const files = [
      rolling,
      new RotatingFile(system(two), two, 101, 3),
      new TimedFile(system(three), three, schedule, 2, () => now),
    ];
    records.forEach((record, at) => {
      now = at * 1000;
      for (const file of files) file.append(`${record}\n`, 1);
      const kept = readLines(one);
      assert.ok(kept.length <= 10 && kept.length >= Math.min(5, at + 1));
      assert.deepEqual(kept, records.slice(at + 1 - kept.length, at + 1));
    });
    for (const file of files) file.close();
    assert.deepEqual(readdirSync(join(one, "..")), ["app.log"]);
    assert.deepEqual(
      generations(real, join(two, "..")).map(linesOf),
      [60, 70, 80, 90].map((from) => records.slice(from, from + 10)),
    );
    assert.deepEqual(
      [".1970-01-01_00-01-10", ".1970-01-01_00-01-20", ""].flatMap((end) => readLines(three + end)),
      records.slice(70),
    );
  });
}

test("in a read-only folder a log still rolls, and one that cannot rotate keeps every record", () => {
  const fs = { ...real, makeFolder: () => refuse("EROFS") };
  const [one, two] = [join(tempDir(), "a.log"), join(tempDir(), "b.log")];
  const [rolling, rotating] = [new RollingFile(fs, one, 10), new RotatingFile(fs, two, 101, 3)];
  let told = 0;
  rotating.onOverflow = () => told++;
  for (const file of [rolling, rotating]) {
    for (const record of records) file.append(`${record}\n`, 1);
    file.close();
  }
  assert.ok(readLines(one).length <= 10);
  assert.deepEqual(readLines(one).slice(-5), records.slice(-5));
  assert.deepEqual(readLines(two), records);
  assert.ok(told > 0 && told <= 10);
});

test("a log that can only be appended to keeps every record, and is cut once it can be", () => {
  let locked = true;
  const path = join(tempDir(), "a.log");
  const file = new RollingFile(
    {
      ...real,
      rename: () => refuse("EPERM"),
      open: (name, flags, mode) =>
        locked && flags === "w" ? refuse("EPERM") : real.open(name, flags, mode),
    },
    path,
    10,
  );
  for (const record of records) file.append(`${record}\n`, 1);
  assert.deepEqual(readLines(path), records);
  locked = false;
  for (const record of records.slice(0, 10)) file.append(`${record}\n`, 1);
  file.close();
  assert.ok(readLines(path).length <= 10);
});

for (const holds of [true, false]) {
  test(`a follower that ${holds ? "holds" : "lets go of"} its file sees each record once`, () => {
    for (const fs of [real, SYSTEMS.EBUSY("")]) {
      let now = 0;
      const schedule = { when: "S", interval: 4, utc: true, atTime: [] };
      for (
        const make of [
          (path: string) => new RollingFile(fs, path, 20),
          (path: string) => new RotatingFile(fs, path, 500, 3),
          (path: string) => new TimedFile(fs, path, schedule, 5, () => now += 1000),
        ]
      ) {
        const path = join(tempDir(), "app.log");
        const seen: string[] = [];
        const follower = new Follower(path, (text) => seen.push(JSON.parse(text).message), holds);
        const file = make(path);
        records.forEach((record, at) => {
          file.append(`{"v":1,"time":"","class":"L","message":"${record}"}\n`, 1);
          if (at % 7 === 1) follower.poll();
        });
        file.close();
        follower.close();
        assert.deepEqual(seen, records);
      }
    }
  });
}

test("processes that share a file lose nothing, whether or not it can be renamed", async () => {
  const folder = project({
    "main.ts": `
      import { Debug, getLogger, RotatingFileHandler, TimedRotatingFileHandler } from "@x/debug";
      import { defaultFileSystem } from "@x/debug/src/runtime/default_file_system.ts";
      const [name, kind] = process.argv.slice(2);
      const rename = () => { throw Object.assign(new Error("refused"), { code: "EBUSY" }); };
      if (kind === "copy") Debug.setFileSystem({ ...defaultFileSystem(), rename });
      const [log, format] = [getLogger("app"), "%(message)s"];
      log.addHandler(new RotatingFileHandler(kind + "/sized/a", { format, maxBytes: 4000, backupCount: 99 }));
      log.addHandler(new TimedRotatingFileHandler(kind + "/timed/a", { format, when: "S" }));
      const now = Date.now;
      let ahead = 0;
      Date.now = () => now() + ahead;
      for (let n = 0; n < 1500; n++, ahead += 10) log.warning(name + " " + n);`,
  });
  for (const kind of ["rename", "copy"]) {
    await Promise.all(
      ["p", "q", "r"].map((name) =>
        once(start(join(folder, "main.ts"), { args: [name, kind] }), "exit")
      ),
    );
    for (const logs of [join(folder, kind, "sized"), join(folder, kind, "timed")]) {
      const files = readdirSync(logs).map((name) => join(logs, name)).filter((path) =>
        statSync(path).isFile()
      );
      const lines = files.flatMap(readLines);
      assert.ok(files.length > 3, logs);
      assert.deepEqual([logs, lines.length, new Set(lines).size], [logs, 4500, 4500]);
    }
  }
});

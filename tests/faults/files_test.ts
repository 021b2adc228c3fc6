import assert from "node:assert/strict";
import { lstatSync, readFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { inShell, KINDS, messagesIn, notices, readAll, victim } from "./victims.ts";

/** Opens `logs/<kind>` in each way. `say` logs to all; `each` does something to each path. */
const ALL = `
  fs.mkdirSync("logs");
  const each = (action) => KINDS.forEach((kind) => action("logs/" + kind, kind));
  const logs = KINDS.map((kind) => open(kind, "logs/" + kind, 20));
  const say = (...messages) => logs.forEach((log) => messages.forEach((message) => log(message)));
`;
const forAll = (...messages: string[]) => KINDS.flatMap(() => messages);

// Root writes anywhere, unless it gives up the right to.
const UNPRIVILEGED = process.getuid!() === 0
  ? 'setpriv --bounding-set=-dac_override --inh-caps=-dac_override "$@"'
  : '"$@"';

const OBSTACLES = {
  "a full disk": [
    `each((path) => fs.symlinkSync("/dev/full", path))`,
    `each((path) => fs.unlinkSync(path))`,
    /no space left/i,
  ],
  "a read-only folder": [`fs.chmodSync("logs", 0o500)`, `fs.chmodSync("logs", 0o700)`, /denied/i],
  "a directory at the log's path": [
    `each((path) => fs.mkdirSync(path))`,
    `each((path) => fs.rmdirSync(path))`,
    /is a directory|EISDIR/i,
  ],
  "a file in place of the log's folder": [
    `fs.rmdirSync("logs"); fs.writeFileSync("logs", "")`,
    `fs.unlinkSync("logs")`,
    /not a directory/i,
  ],
  "a link that leads to itself": [
    `each((path, kind) => fs.symlinkSync(kind, path))`,
    `each((path) => fs.unlinkSync(path))`,
    /symbolic links/i,
  ],
} as const;

for (const [fault, [cause, cure, reason]] of Object.entries(OBSTACLES)) {
  test(`${fault} is reported once, sends records to stderr, and is recovered from`, async () => {
    const script = victim(`${ALL}; ${cause}; say("a", "b", "c"); ${cure}; say("d", "e");`);
    const { code, stderr, folder } = inShell(UNPRIVILEGED, script);
    assert.equal(code, 0, stderr);
    assert.equal(notices(stderr).length, KINDS.length, stderr);
    for (const notice of notices(stderr)) assert.match(notice, reason);
    assert.deepEqual(messagesIn(stderr), forAll("a", "b", "c"));
    for (const kind of KINDS) {
      assert.deepEqual((await readAll(join(folder, "logs", kind))).messages, ["d", "e"]);
    }
  });
}

test("a folder that turns read-only under a full log loses no record, and is reported once", async () => {
  const { code, stderr, folder } = inShell(
    UNPRIVILEGED,
    victim(`${ALL}
      say("first");
      fs.chmodSync("logs", 0o500);
      // The long ones stop fitting first, so for a while failure and success take turns.
      for (let n = 0; n < 20; n++) say("short " + n, "long " + n + "\\n.........".repeat(9));
      each((path) => fs.copyFileSync(path, path.slice(5)));
      fs.chmodSync("logs", 0o700);
      say("last");
    `),
  );
  assert.equal(code, 0, stderr);
  assert.equal(notices(stderr).length, 1, stderr);
  assert.match(stderr, /cannot roll or rotate .*rotated, so it grows/);
  assert.deepEqual(messagesIn(stderr), []);
  assert.equal((await readAll(join(folder, "rotated"))).messages.length, 41);
  for (const kind of KINDS) {
    assert.match((await readAll(join(folder, kind))).messages.at(-1)!, /^long 19/);
    assert.equal((await readAll(join(folder, "logs", kind))).messages.at(-1), "last");
  }
});

test("a write that a size limit cuts short goes whole to stderr, and spoils no other", async () => {
  // The limit is that of `ulimit -f`, set late so that it spares the runtime's own caches.
  const { code, stderr, folder } = inShell(
    `trap '' XFSZ; "$@"`,
    victim(`${ALL}
      import { execFileSync } from "node:child_process";
      const limit = (size) => execFileSync("prlimit", ["--pid=" + process.pid, "--fsize=" + size + ":"]);
      say("a");
      limit(70);
      say("b", "c");
      limit("unlimited");
      say("d");
    `),
  );
  assert.equal(code, 0, stderr);
  assert.equal(notices(stderr).length, KINDS.length, stderr);
  assert.deepEqual(messagesIn(stderr), forAll("b", "c"));
  for (const kind of KINDS) {
    const { records } = await readAll(join(folder, "logs", kind));
    assert.deepEqual([records[0].message[0], records.length, records[1].message], ["a", 2, "d"]);
  }
});

test("a symbolic link stays one, even to a file that is not there yet", async () => {
  const { code, stderr, folder } = inShell(
    '"$@"',
    victim(`${ALL}
      each((path, kind) => fs.symlinkSync("../" + kind, path));
      for (let n = 0; n < 60; n++) say(String(n));
    `),
  );
  assert.deepEqual([code, stderr], [0, ""]);
  for (const kind of KINDS) {
    assert.ok(lstatSync(join(folder, "logs", kind)).isSymbolicLink());
    const { messages } = await readAll(join(folder, kind), false);
    assert.equal(messages.at(-1), "59");
    assert.equal(messages.length === 60, kind === "plain");
  }
});

const LOGROTATE = {
  create: `fs.renameSync(path, path + ".1"); fs.writeFileSync(path, "", { flag: "wx" })`,
  copytruncate: `fs.copyFileSync(path, path + ".1"); fs.truncateSync(path)`,
};

for (const [mode, steps] of Object.entries(LOGROTATE)) {
  test(`logrotate's ${mode} loses nothing, and the log goes on in the new file`, async () => {
    const { code, stderr, folder } = inShell(
      '"$@"',
      victim(
        `${ALL} say("a"); each((path) => { ${steps} }); say("b"); await sleep(150); say("c");`,
      ),
    );
    assert.deepEqual([code, stderr], [0, ""]);
    for (const kind of KINDS) {
      const path = join(folder, "logs", kind);
      const { messages, skipped } = await readAll(path);
      assert.deepEqual([messages, skipped], [["a", "b", "c"], 0]);
      assert.match(readFileSync(path, "utf8"), /^\d[^\0]* c\n$/);
    }
  });
}

const TO_STDOUT = `const logs = KINDS.map((kind) => open(kind, "/dev/stdout", 2));`;

test("/dev/stdout is never rolled, and keeps its order with the program's output", () => {
  const script = victim(`${TO_STDOUT}
    for (const log of logs) for (const n of "123") log(n), fs.writeSync(1, "own\\n");
  `);
  for (const line of ['"$@" | cat', '"$@" > out; cat out']) {
    const { code, stdout, stderr } = inShell(line, script);
    assert.deepEqual([code, stderr, messagesIn(stdout)], [0, "", forAll("1", "2", "3")]);
    assert.match(stdout, /^(?:.* \d\nown\n){12}$/);
  }
});

const UNTIL_CLOSED = `while (!fs.existsSync("closed")) await sleep(5);`;
const CLOSER = "(exec <&-; touch closed)";

test("a log on a closed pipe is reported once and goes to stderr", () => {
  const script = victim(`${TO_STDOUT} ${UNTIL_CLOSED} for (const log of logs) log("a"), log("b");`);
  const { code, stderr } = inShell(`"$@" | ${CLOSER}`, script);
  assert.deepEqual([code, notices(stderr).length], [0, KINDS.length], stderr);
  assert.deepEqual(messagesIn(stderr), forAll("a", "b"));
});

test("the program goes on when the file fails and the console is closed or full too", () => {
  const script = victim(`${UNTIL_CLOSED}
    Debug.setConfig({ DEBUG_FILE: "/dev/full", VERBOSE_STDOUT: true });
    for (let n = 0; n < 100; n++) Debug.debugLog("lost"), Debug.debugException(new Error("lost"));
    await sleep(10);
    process.exitCode = 7;
  `);
  for (const line of [`"$@" 2>&1 | ${CLOSER}`, '"$@" &> /dev/full']) {
    assert.equal(inShell(line, script).code, 7, line);
  }
});

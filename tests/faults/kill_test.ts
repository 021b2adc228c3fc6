import assert from "node:assert/strict";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { createInterface } from "node:readline";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { run, RUNTIME, type Runtime, start, tempDir } from "../support/programs.ts";
import { readAll, victim } from "./victims.ts";

// For each count on stdin it logs that many numbered records, noting each call that has returned.
const WRITER = `
  import { createInterface } from "node:readline";
  const [kind, path, lines, backups, name, notes] = process.argv.slice(2);
  // A kill can end a write between two pages of memory, so records are sized to lie within one.
  const sizer = new x.MemoryFileSystem();
  Debug.setFileSystem(sizer);
  const text = (n, width) => (name + " " + n + "\\nof " + name).padEnd(width, ".");
  open(kind, "/size")(text(0, 20));
  const width = 20 + 128 - sizer.stat("/size").size;
  for (const handler of x.getLogger(kind).handlers) x.getLogger(kind).removeHandler(handler);
  Debug.reset();

  const log = open(kind, path, Number(lines), Number(backups));
  const returned = new Uint32Array(1);
  const file = fs.openSync(notes, "w");
  const note = () => fs.writeSync(file, new Uint8Array(returned.buffer), 0, 4, 0);
  note();
  for await (const count of createInterface({ input: process.stdin })) {
    for (let left = Number(count); left > 0; left--) {
      log(text(returned[0], width));
      returned[0]++;
      note();
    }
    fs.writeSync(1, "done\\n");
  }
`;

function startWriter(script: string, runtime: Runtime, name: string, log: (string | number)[]) {
  const notes = join(tempDir(), "returned");
  const child = start(script, { runtime, args: [...log.map(String), name, notes] });
  const answers = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  let stderr = "";
  let alive = true;
  child.stderr.on("data", (text) => stderr += text);
  const closed = once(child, "close").then(() => alive = false);
  // Not `child.kill`: under Deno it sends only the first signal.
  const signal = (name: string) =>
    alive && child.exitCode === null && process.kill(child.pid!, name);
  return {
    name,
    signal,
    ask: (count: number) => child.stdin.write(`${count}\n`),
    done: async () => assert.equal((await answers.next()).value, "done", stderr),
    returned: () => readFileSync(notes).readUInt32LE(),
    async kill() {
      signal("SIGKILL");
      await closed;
      assert.equal(stderr, "");
    },
  };
}

/** The numbers of each writer's records, which must be whole and without gap or repeat. */
async function numbersIn(path: string) {
  const { records, skipped } = await readAll(path);
  assert.equal(skipped, 0);
  const numbers: Record<string, number[]> = {};
  for (const { message, text } of records) {
    const [, name, n] = /^(w\d+) (\d+)\nof \1\.+$/.exec(message) ?? assert.fail(text);
    assert.equal(text.length, 128, text);
    const own = numbers[name] ??= [];
    if (own.length > 0) assert.equal(Number(n), own.at(-1)! + 1, text);
    own.push(Number(n));
  }
  return numbers;
}

const strays = (folder: string) =>
  readdirSync(folder).filter((name) => !/^log(\.\d+)?$/.test(name));
const moments = (count: number, most: number) =>
  fc.sample(fc.nat(most), { seed: 8, numRuns: count });

for (const [kind, action] of [["debug", "rolls"], ["rotated", "rotations"]]) {
  test(`kill -9 amid ${action} loses no record whose call returned, and blocks no later run`, async () => {
    const [script, folder] = [victim(WRITER), tempDir()];
    const path = join(folder, "log");
    // Files this small keep a writer rolling or rotating for most of its time.
    const log = [kind, path, kind === "debug" ? 16 : 5, 6];
    const delays = moments(5, 30);
    const writers = [...delays, 0].map((_, n) => startWriter(script, RUNTIME, `w${n}`, log));
    try {
      for (const [round, writer] of writers.entries()) {
        writer.ask(20);
        await writer.done();
        assert.deepEqual(strays(folder), []);
        if (round < delays.length) {
          writer.ask(Infinity);
          await sleep(2 + delays[round]);
        }
        await writer.kill();
        const numbers = (await numbersIn(path))[writer.name];
        const returned = writer.returned();
        assert.ok([returned - 1, returned].includes(numbers.at(-1)!), `${numbers}: ${returned}`);
        assert.ok(numbers.length >= 4, `${numbers}`);
      }
    } finally {
      await Promise.all(writers.map((writer) => writer.kill()));
    }
  });
}

for (const [kind, lines] of [["rolling", 5000], ["rotated", 400]] as const) {
  test(`Deno and Bun share a ${kind} file past stops and a kill: none torn, doubled or missing`, async () => {
    const [script, folder] = [victim(WRITER), tempDir()];
    const path = join(folder, "log");
    // Either log keeps more than the 1000 records of a round, so none of those may be missing.
    const writers = (["deno", "bun", "deno", "bun"] as const)
      .map((runtime, n) => startWriter(script, runtime, `w${n}`, [kind, path, lines, 10]));
    let living = writers;
    try {
      for (const writer of writers) writer.ask(0);
      await Promise.all(writers.map((writer) => writer.done()));
      for (const [round, delay] of moments(10, 4).entries()) {
        const before = writers.map((writer) => writer.returned());
        const target = living[round % living.length];
        const others = living.filter((writer) => writer !== target);
        for (const writer of living) writer.ask(250);
        await sleep(delay);
        if (round === 7) {
          await target.kill();
          living = others;
        } else target.signal("SIGSTOP");
        await Promise.all(others.map((writer) => writer.done()));
        if (round === 7) others[0].ask(1);
        else target.signal("SIGCONT");
        await (round === 7 ? others[0] : target).done();

        const numbers = await numbersIn(path);
        writers.forEach((writer, n) => {
          const [own, returned] = [numbers[writer.name], writer.returned()];
          if (returned === before[n]) return;
          assert.ok(own[0] <= before[n] && own.at(-1)! >= returned - 1, `${writer.name}, ${round}`);
        });
      }
      assert.ok((await numbersIn(path)).w0[0] > 0, "the oldest records have aged out");
      assert.deepEqual(strays(folder), []);
    } finally {
      await Promise.all(writers.map((writer) => writer.kill()));
    }
  });
}

test("a reader finds the file that a kill caught between its two names", async () => {
  const script = victim(`
    import { defaultFileSystem } from "@x/debug/src/runtime/default_file_system.ts";
    const real = defaultFileSystem();
    let renames = Number(process.argv[3]);
    function rename(from, to) {
      if (renames-- === 0) for (process.kill(process.pid, "SIGKILL");;);
      real.rename(from, to);
    }
    Debug.setFileSystem({ ...real, rename });
    const log = open("rotated", process.argv[2], 1);
    for (const message of "abc") log(message);
  `);
  // The first rotation takes two renames. The second moves a backup, and then the log.
  for (const renames of ["3", "5"]) {
    const path = join(tempDir(), "log");
    assert.equal(run(script, { args: [path, renames] }).signal, "SIGKILL");
    assert.deepEqual((await readAll(path)).messages, ["a", "b"]);
  }
});

import assert from "node:assert/strict";
import { once } from "node:events";
import {
  closeSync,
  ftruncateSync,
  openSync,
  readFileSync,
  writeFileSync,
  writeSync,
} from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { stripVTControlCharacters } from "node:util";
import { hexdump, type HexdumpOptions } from "../../mod.ts";
import { start, tempDir } from "../support/programs.ts";
import { sharedXdbg, XDBG, xdbg } from "../support/xdbg.ts";

const shared = sharedXdbg();
const BYTES = Uint8Array.from({ length: 300_001 }, (_, at) => at * 7 + (at >> 8));
const FILE = join(tempDir(), "data.bin");
writeFileSync(FILE, BYTES);

const dump = (bytes: Uint8Array, options?: HexdumpOptions) =>
  hexdump(bytes, { forceAsciiOnly: true, ...options });

const CASES: [string, HexdumpOptions][] = [
  ["", {}],
  ["--start-offset 0x11 --end-offset=999 --cols 7 --split 3 --latin1", {
    startOffset: 17,
    endOffset: 999,
    cols: 7,
    split: 3,
    forceAsciiOnly: false,
  }],
  ["--rows 5 --no-headers --no-ascii", { rows: 5, headers: false, ascii: false }],
  ["-e 100 --no-offsets", { endOffset: 100, offsets: false }],
  ["-s 299990 --raw-output", { startOffset: 299_990, rawOutput: true }],
];

for (const [line, options] of CASES) {
  test(`prints what hexdump() does, plain and in colour, for "${line}"`, async () => {
    const args = ["hexdump", FILE, ...line.split(" ").filter(Boolean)];
    assert.equal((await shared(args)).stdout, dump(BYTES, options));
    const coloured = (await shared([...args, "--color=always"])).stdout;
    assert.equal(stripVTControlCharacters(coloured), dump(BYTES, options));
  });
}

test("gives each kind of byte its colour, in both columns", () => {
  const args = ["hexdump", "--color=always", "--no-headers", "--no-offsets", "-c", "7"];
  assert.equal(
    xdbg(args, { input: "\0ab\n\x01é" }).stdout.replaceAll("\x1b", ""),
    "[0;2m00 [0;36m61 62 [0;32m0A [0;35m01 [0;33mC3 A9[0m  " +
      "[0;2m.[0;36mab[0;32m.[0;35m.[0;33m..[0m\n",
  );
});

test("seeks to an offset far past 4 GiB", async () => {
  const [path, offset] = [join(tempDir(), "sparse"), 2 ** 40];
  const file = openSync(path, "w");
  ftruncateSync(file, offset);
  closeSync(file);
  const end = openSync(path, "a");
  writeSync(end, "far");
  closeSync(end);
  const { stdout } = await shared(["hexdump", "-s", `${offset}`, "-c", "3", "--no-headers", path]);
  assert.equal(stdout, "10000000000  66 61 72  far\n");
});

if (process.platform === "linux") {
  test("reads a file that claims to be empty", async () => {
    const expected = dump(readFileSync("/proc/version"), { startOffset: 3 });
    assert.equal((await shared(["hexdump", "-s", "3", "/proc/version"])).stdout, expected);
  });
}

test("reads a pipe up to the start, and stops at the end although more may come", async () => {
  const child = start(XDBG, { args: ["hexdump", "-", "-s", "2", "-n", "1"] });
  let stdout = "";
  child.stdout.on("data", (chunk) => stdout += chunk);
  child.stdin.write(BYTES.subarray(0, 40));
  assert.deepEqual(await once(child, "close"), [0, null]);
  assert.equal(stdout, dump(BYTES, { startOffset: 2, rows: 1 }));
  child.stdin.destroy();
});

test("ends quietly when its reader goes", async () => {
  const child = start(XDBG, { args: ["hexdump", FILE] });
  let stderr = "";
  child.stderr.on("data", (chunk) => stderr += chunk);
  child.stdout.once("data", () => child.stdout.destroy());
  assert.deepEqual([await once(child, "close"), stderr], [[0, null], ""]);
});

test("names the flag for a bad option, and the file that is missing", async () => {
  const mistakes: [string[], number, RegExp][] = [
    [["--cols", "17"], 2, /--cols must be an integer from 1 to 16, got 17\n/],
    [["-s", "9", "-e", "3"], 2, /--end-offset must be .* from 9, got 3\n/],
    [["--ascii", "--no-ascii"], 2, /--ascii and --no-ascii contradict/],
    [["a", "b"], 2, /name one file/],
    [["missing"], 1, /^xdbg hexdump: missing does not exist\n$/],
  ];
  for (const [args, expected, message] of mistakes) {
    const { code, stdout, stderr } = await shared(["hexdump", ...args]);
    assert.match(stderr, message);
    assert.deepEqual([code, stdout], [expected, ""]);
  }
});

// Whole processes: `xdbg hexdump` against `xxd`, and `xdbg errors` against a rate, with the peak
// memory of each at one and at ten times the input.
import { spawnSync } from "node:child_process";
import { randomFillSync } from "node:crypto";
import { appendFileSync, readFileSync, rmSync, statSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { childEnv, command, runSource, tempDir } from "../tests/support/programs.ts";
import { XDBG } from "../tests/support/xdbg.ts";
import { compare } from "./compare.ts";

const MIB = 1 << 20;
const DUMP_MIB = 256;
const LOG_BYTES = 100e6;
const LOG_BYTES_PER_SECOND = 100e6;
const ROUNDS = 3;

/** A service's log: requests, an inspection in every 20, and one of three failures in every 100. */
const SERVICE = `
import { Debug } from "@x/debug";
const failures = [
  (order) => { const { coupon } = order; return [coupon.code]; },
  (order) => { const people = 0n; return [BigInt(order.id) / people]; },
  (order) => { const body = "{" + order.id; return [JSON.parse(body)]; },
];
function checkOut(order, attempt) {
  const result = failures[attempt % 3](order);
  return result;
}
for (let id = 1; id <= 10_000; id++) {
  const order = { id, customer: "Zoë " + id, items: [{ sku: "A-" + id, price: id / 7 }] };
  Debug.debugLog(\`GET /orders/\${id} answered 200 in \${id % 97} ms\`, "http");
  if (id % 20 === 0) Debug.debugDict(order);
  try {
    if (id % 100 === 0) checkOut(order, id);
  } catch (error) {
    Debug.debugException(error);
  }
}`;

const folder = tempDir();
const xdbg = (...args: string[]) => command(XDBG, { args });

/** Runs a command with its output going to the null device, and returns its stderr. */
function execute([program, ...args]: string[]): string {
  const { status, stderr, error } = spawnSync(program, args, {
    env: childEnv(),
    stdio: ["ignore", "ignore", "pipe"],
    encoding: "utf8",
  });
  if (status !== 0) throw new Error(`${program} failed: ${error?.message ?? stderr}`);
  return stderr;
}

function repeated(name: string, bytes: Uint8Array, times: number): string {
  const path = join(folder, name);
  for (let done = 0; done < times; done++) appendFileSync(path, bytes);
  return path;
}

/** Prints the peak memory of a subcommand on two inputs, and removes the larger. */
function reportMemory(title: string, subcommand: string, once: string, tenfold: string): void {
  const [small, large] = [once, tenfold].map((path) => {
    // GNU time, which gives KiB.
    const kib = parseInt(execute(["time", "-f", "%M", ...xdbg(subcommand, path)]));
    return `${(kib / 1024).toFixed(0)} MiB on ${(statSync(path).size / MIB).toFixed(0)} MiB`;
  });
  rmSync(tenfold);
  console.log(`peak memory of ${title}: ${small}, ${large}`);
}

const noise = randomFillSync(new Uint8Array(MIB));
const binary = repeated("data.bin", noise, DUMP_MIB);
// The rest is a hole, which takes as much memory to dump and no room on the disk.
const sparse = repeated("sparse.bin", noise, 1);
truncateSync(sparse, 10 * DUMP_MIB * MIB);
reportMemory("xdbg hexdump", "hexdump", binary, sparse);

compare({
  name: `hexdump of ${DUMP_MIB} MiB to the null device, whole process`,
  rounds: ROUNDS,
  cases: {
    "xdbg hexdump": () => execute(xdbg("hexdump", binary)),
    xxd: () => execute(["xxd", binary]),
  },
  references: { "floor: xdbg --version": () => execute(xdbg("--version")) },
  target: { speedup: 8 },
});

for (const format of ["text", "json"]) {
  const seed = join(folder, `seed-${format}.log`);
  const env = { XDBG_DEBUG_FILE: seed, XDBG_FORMAT: format, XDBG_ROLLER: "false" };
  const { code, stderr } = runSource(SERVICE, { preload: true, env });
  if (code !== 0) throw new Error(`The service failed: ${stderr}`);
  const bytes = readFileSync(seed);
  const times = Math.ceil(LOG_BYTES / bytes.length);
  const log = repeated(`${format}.log`, bytes, times);
  reportMemory(`xdbg errors, ${format}`, "errors", log, repeated("large.log", bytes, 10 * times));
  const size = times * bytes.length;
  const allowedMs = size / LOG_BYTES_PER_SECOND * 1000;
  compare({
    name: `errors in a ${format} log of ${(size / 1e6).toFixed(0)} MB, whole process`,
    rounds: ROUNDS,
    cases: {
      "xdbg errors": () => execute(xdbg("errors", log)),
      "a wait as long as 100 MB/s takes": async () => await sleep(allowedMs),
    },
    references: { "floor: wc -l": () => execute(["wc", "-l", log]) },
    target: { speedup: 1 },
  });
}

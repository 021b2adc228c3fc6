// Times the comparisons of one benchmark file and prints their ratios. Cases take turns, and each
// keeps its best round, so that a noisy neighbour hurts none of them more than the others.
import process from "node:process";
import { type Comparison, comparisons } from "./compare.ts";

const ROUNDS = 9;
const ROUND_MS = 40;

/** Keeps results alive, so that the optimiser cannot drop the work. */
export let sink: unknown;

async function timeCalls(run: () => unknown, calls: number): Promise<number> {
  const start = performance.now();
  for (let i = 0; i < calls; i++) {
    sink = run();
    if (sink instanceof Promise) await sink;
  }
  return performance.now() - start;
}

async function callsPerRound(run: () => unknown): Promise<number> {
  let calls = 1;
  while (await timeCalls(run, calls) < ROUND_MS) calls *= 2;
  return calls;
}

function duration(ns: number): string {
  if (ns < 1e3) return `${ns.toFixed(1)} ns`;
  return ns < 1e6 ? `${(ns / 1e3).toFixed(2)} µs` : `${(ns / 1e6).toFixed(2)} ms`;
}

function verdict(target: NonNullable<Comparison["target"]>, ours: number, peer: number): string {
  const [met, text] = "speedup" in target
    ? [
      peer / ours >= target.speedup,
      `${(peer / ours).toFixed(2)}x as fast, target ${target.speedup.toFixed(2)}x`,
    ]
    : [ours - peer <= target.extraNs, `${duration(ours - peer)} more, target ${target.extraNs} ns`];
  return `${met ? "met" : "MISSED"}: ${text}`;
}

async function measure(comparison: Comparison): Promise<void> {
  const { name, cases, references, target, operations = 1, rounds = ROUNDS } = comparison;
  const rows = [];
  for (const [label, run] of Object.entries({ ...cases, ...references })) {
    rows.push({ label, run, calls: await callsPerRound(run), ns: Infinity });
  }
  for (let round = 0; round < rounds; round++) {
    for (const row of rows) {
      row.ns = Math.min(row.ns, await timeCalls(row.run, row.calls) * 1e6 / row.calls / operations);
    }
  }
  console.log(`\n${name}`);
  for (const { label, ns } of rows) {
    const ratio = (ns / rows[0].ns).toFixed(2);
    console.log(`  ${label.padEnd(44)}${duration(ns).padStart(12)}${ratio.padStart(10)}x`);
  }
  const peers = rows.slice(1, Object.keys(cases).length).map((row) => row.ns);
  if (target) console.log(`  ${verdict(target, rows[0].ns, Math.min(...peers))}`);
}

await import(`./${process.argv[2]}`);
for (const comparison of comparisons) await measure(comparison);

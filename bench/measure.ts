// Times the comparisons of one benchmark file and prints their ratios. Cases take short turns, so
// that a noisy neighbour hurts none of them more than the others.
import process from "node:process";
import { type Comparison, comparisons } from "./compare.ts";

const ROUND_MS = 10;
/** Work that is short gets the most rounds, and a whole process the fewest. */
const ROUNDS = { most: 60, fewest: 12, ms: 2000 };
const WARM_UP_MS = 80;

interface Row {
  label: string;
  run: () => unknown;
  calls: number;
  /** The nanoseconds that one operation took in each round. */
  rounds: number[];
}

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
  for (let calls = 1;; calls *= 2) {
    const ms = await timeCalls(run, calls);
    if (ms >= WARM_UP_MS) return Math.ceil(calls * ROUND_MS / ms);
  }
}

/** Times one round. Calls that have become faster than they were at first are made more often. */
async function timeRound(row: Row, operations: number): Promise<void> {
  const ms = await timeCalls(row.run, row.calls);
  row.rounds.push(ms * 1e6 / row.calls / operations);
  if (ms < ROUND_MS) row.calls = Math.ceil(row.calls * ROUND_MS / ms);
}

function duration(ns: number): string {
  if (Math.abs(ns) < 1e3) return `${ns.toFixed(1)} ns`;
  return Math.abs(ns) < 1e6 ? `${(ns / 1e3).toFixed(2)} µs` : `${(ns / 1e6).toFixed(2)} ms`;
}

function verdict(target: NonNullable<Comparison["target"]>, ours: number, peer: number): string {
  const [met, text] = "speedup" in target
    ? [
      peer / ours >= target.speedup,
      `${(peer / ours).toFixed(2)}x as fast, target ${target.speedup.toFixed(2)}x`,
    ]
    : "maxNs" in target
    ? [ours <= target.maxNs, `${duration(ours)}, target ${duration(target.maxNs)}`]
    : [
      ours - peer <= target.extraNs,
      `${duration(ours - peer)} more, target ${duration(target.extraNs)}`,
    ];
  return `${met ? "met" : "MISSED"}: ${text}`;
}

/** The lower quartile. The best round would be one that no collection of garbage fell into. */
const timeOf = ({ rounds }: Row): number => rounds.toSorted((a, b) => a - b)[rounds.length >> 2];

async function measure(comparison: Comparison): Promise<void> {
  const { name, cases, references, target, operations = 1, rounds } = comparison;
  const rows: Row[] = [];
  for (const [label, run] of Object.entries({ ...cases, ...references })) {
    const row = { label, run, calls: await callsPerRound(run), rounds: [] };
    rows.push(row);
  }
  const end = performance.now() + ROUNDS.ms * rows.length;
  const goesOn = (round: number): boolean =>
    rounds ? round < rounds : round < (performance.now() < end ? ROUNDS.most : ROUNDS.fewest);
  for (let round = 0; goesOn(round); round++) {
    // Back and forth, so that no case always follows the one that leaves most work behind.
    for (const row of round % 2 ? rows.toReversed() : rows) await timeRound(row, operations);
  }
  console.log(`\n${name}`);
  for (const row of rows) {
    const time = duration(timeOf(row)).padStart(12);
    const ratio = (timeOf(row) / timeOf(rows[0])).toFixed(2).padStart(10);
    console.log(`  ${row.label.padEnd(44)}${time}${ratio}x`);
  }
  const peers = rows.slice(1, Object.keys(cases).length).map(timeOf);
  if (target) console.log(`  ${verdict(target, timeOf(rows[0]), Math.min(...peers))}`);
}

await import(`./${process.argv[2]}`);
for (const comparison of comparisons) await measure(comparison);

// What each peer does with a record before its call returns:
//   pino      `sync: true` writes it; with `minLength` it writes each 8 KiB.
//   LogTape   `bufferSize: 0` writes it and calls fsync; otherwise it writes and syncs each 8 KiB.
//   winston   only queues it on a stream, so its case also waits for the stream to drain.
import { once } from "node:events";
import { createWriteStream, mkdtempSync, openSync, rmSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { getFileSink } from "@logtape/file";
import * as logtape from "@logtape/logtape";
import pino from "pino";
import winston from "winston";
import { Debug, FileHandler, getLogger, traced } from "../mod.ts";
import { compare } from "./compare.ts";

const folder = mkdtempSync(join(tmpdir(), "xdbg-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true }));

const RECORDS = 500;
const MESSAGE = "request done";
const fields = (n: number) => ({ requestId: n, path: "/orders", cached: true });

interface Info {
  info(first: never, second: never): unknown;
}

function repeat(logger: Info, fieldsFirst = false): () => void {
  const log = logger as { info(first: unknown, second: unknown): void };
  return (): void => {
    for (let n = 0; n < RECORDS; n++) {
      if (fieldsFirst) log.info(fields(n), MESSAGE);
      else log.info(MESSAGE, fields(n));
    }
  };
}

// Texts with colons and dashes, which redaction has to search, and objects of several shapes.
const VARIED: [string, (n: number) => object][] = [
  ["user signed in from a new device", (n) => ({ user: "ada", ms: n / 7, ok: false })],
  ["cache miss: orders-by-id", (n) => ({ table: "line_items", rows: n, op: "select" })],
  ["job queued", (n) => ({ id: "9f1c2a7e-77b1-4c2e-a1d0-3b5e8c7d6f10", tries: n, queue: "mail" })],
  ['retrying "upstream"', (n) => ({ host: "db.example.com", port: n, note: null })],
  ["order placed", (n) => ({ path: `/orders/${n}`, city: "Zürich", total: n * 1.5 })],
];

function vary(log: (message: string, fields: object) => void): () => void {
  return (): void => {
    for (let n = 0; n < RECORDS; n++) {
      const call = VARIED[n % VARIED.length];
      log(call[0], call[1](n));
    }
  };
}

const tapeSink = (bufferSize: number) =>
  getFileSink(join(folder, `tape-${bufferSize}`), {
    bufferSize,
    formatter: logtape.jsonLinesFormatter,
  });
logtape.configureSync({
  sinks: { through: tapeSink(0), buffered: tapeSink(8192) },
  loggers: [
    { category: "through", sinks: ["through"], lowestLevel: "info" },
    { category: "buffered", sinks: ["buffered"], lowestLevel: "info" },
    { category: ["logtape", "meta"], sinks: [], lowestLevel: "error" },
  ],
});

const stream = createWriteStream(join(folder, "winston"));
const queued = winston.createLogger({
  format: winston.format.combine(winston.format.timestamp(), winston.format.json()),
  transports: [new winston.transports.Stream({ stream })],
});
const fillWinston = repeat(queued);

const floorFile = openSync(join(folder, "floor"), "a");
const LINE = new TextEncoder().encode(
  '{"v":1,"time":"2026-12-19T13:42:10.356113+00:00","class":"L","id":"0x983305b7",' +
    `"level":"INFO","name":"through","message":"${MESSAGE}","pid":${process.pid},` +
    `"context":${JSON.stringify(fields(100))}}\n`,
);

function bareAppends(): void {
  for (let n = 0; n < RECORDS; n++) writeSync(floorFile, LINE);
}

for (const buffered of [false, true]) {
  const name = buffered ? "buffered" : "through";
  const ours = getLogger(name);
  ours.setLevel("info");
  ours.addHandler(new FileHandler(join(folder, name), { format: "json", buffered }));
  const dest = join(folder, `pino-${name}`);
  const peer = pino(pino.destination({ dest, sync: true, minLength: buffered ? 8192 : 0 }));
  compare({
    name: `a JSON record with three fields, ${buffered ? "buffered" : "written through"}`,
    operations: RECORDS,
    target: { speedup: buffered ? 1.5 : 1.1 },
    cases: { "@x/debug": repeat(ours), pino: repeat(peer, true) },
    references: {
      ...!buffered && { "floor: appending the finished bytes": bareAppends },
      "LogTape, which also calls fsync": repeat(logtape.getLogger(name)),
      ...buffered && {
        "winston, until drained": async (): Promise<void> => {
          fillWinston();
          if (stream.writableNeedDrain) await once(stream, "drain");
        },
      },
    },
  });
  compare({
    name: `JSON records of varied texts and shapes, ${buffered ? "buffered" : "written through"}`,
    operations: RECORDS,
    cases: {
      "@x/debug": vary((message, given) => ours.info(message, given)),
      pino: vary((message, given) => peer.info(given, message)),
    },
  });
}

const CALLS = 100_000;
const [quiet, quietPino] = [getLogger("through.child"), pino({ level: "info" })];
const quietTape = logtape.getLogger("through");

// One loop for each, as a shared one would make every call indirect.
compare({
  name: "a call below the level",
  operations: CALLS,
  target: { extraNs: 10 },
  cases: {
    "@x/debug": (): void => {
      for (let n = 0; n < CALLS; n++) quiet.debug(MESSAGE, fields(n));
    },
    "an empty loop": (): void => {
      for (let n = 0; n < CALLS; n++);
    },
  },
  references: {
    pino: (): void => {
      for (let n = 0; n < CALLS; n++) quietPino.debug(fields(n), MESSAGE);
    },
    LogTape: (): void => {
      for (let n = 0; n < CALLS; n++) quietTape.debug(MESSAGE, fields(n));
    },
    winston: (): void => {
      for (let n = 0; n < CALLS; n++) queued.debug(MESSAGE, fields(n));
    },
  },
});

function withHistory(work: () => void): () => void {
  return (): void => {
    Debug.setConfig({ HISTORY: 50 });
    for (let n = 0; n < 10; n++) work();
    Debug.setConfig({ HISTORY: 0 });
  };
}

// These call `info`, so that the engine never sees `debug` keep an event.
const [kept, written] = [getLogger("kept"), getLogger("through")];

compare({
  name: "a quiet event with three fields, HISTORY 50",
  operations: 10 * RECORDS,
  target: { speedup: 3 },
  cases: {
    "@x/debug": withHistory(repeat(kept)),
    "the record written through": withHistory(repeat(written)),
  },
});

const price = (order: { id: number }, count: number): number => order.id * count;

function calls(fn: typeof price): () => void {
  return withHistory((): void => {
    Debug.setConfig({ DEBUG_FILE: join(folder, "traced") });
    for (let n = 0; n < RECORDS; n++) fn({ id: n }, 3);
  });
}

compare({
  name: "a quiet traced call, HISTORY 50",
  operations: 10 * RECORDS,
  target: { speedup: 3 },
  cases: {
    "@x/debug": calls(traced(price, { quiet: true })),
    "the call written through": calls(traced(price)),
  },
});

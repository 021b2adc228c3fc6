// The log of an invented parcel service, for the tests and for the screenshot in the docs.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { ExceptionReport, LogRecord, ValueNode } from "../../mod.ts";
import { hexdump } from "../../src/hexdump/hexdump.ts";
import { formatJson } from "../../src/records/json_format.ts";
import { newRecord } from "../../src/records/record.ts";
import { tempDir } from "../support/programs.ts";
import { xdbg } from "../support/xdbg.ts";

const START = new Date(2026, 2, 9, 8).getTime() * 1000;
const value = (name: string, type: string, text: string) => ({ name, type, text });
const frame = (place: string, name: string, source: string, variables?: ValueNode[]) => {
  const [file, line] = place.split(":");
  return { file, line: Number(line), column: 1, function: name, source, variables };
};
const packet = new TextEncoder().encode("SCAN\x02\x00\x00\x30PX-20931-NL\x00dock-4\x00\x01\x7f");

const TRUNCATED: ExceptionReport = {
  type: "RangeError",
  message: "Offset is outside the bounds of the DataView",
  frames: [
    { folded: 4, reason: "library", packages: ["hono"] },
    frame("src/routes/scans.ts:31", "postScan", "const scan = decodeScan(body, scanner);", [
      value("depot", "string", "north"),
    ]),
    frame("src/scans/decode.ts:18", "decodeScan", "const grams = view.getUint32(8 + length);", [
      { ...value("packet", "Uint8Array", `${packet.length} bytes`), hexdump: hexdump(packet) },
      value("length", "number", "48"),
      {
        name: "scanner",
        type: "Scanner",
        children: [
          value("id", "number", "12"),
          value("firmware", "string", "2.4.0-rc1"),
          { ...value("token", "string", "[REDACTED]"), redacted: true },
        ],
      },
    ]),
  ],
};

const simple = (type: string, message: string, place: string): ExceptionReport => ({
  type,
  message,
  frames: [frame(place, "handle", "return await next(request);")],
});

/** Each error's ID, its block, and whether it occurs at a step. */
const ERRORS: [number, ExceptionReport, (step: number) => boolean][] = [
  [0x7c41e9a2, TRUNCATED, (step) => step > 1300 && step < 2000 && step * step % 97 < 11],
  [
    0x19b0d3f4,
    simple("TimeoutError", "No reply from the label printer", "src/labels/print.ts:54"),
    (step) => step * step % 211 < 4,
  ],
  [
    0xe25a6c07,
    simple("TypeError", "Cannot read properties of null (reading 'zip')", "src/address.ts:22"),
    (step) => step % 331 === 7,
  ],
  [
    0x5fd8820b,
    simple("SyntaxError", "Unexpected end of JSON input", "src/rates/load.ts:9"),
    (step) => step === 410 || step === 415,
  ],
];

export function record(step: number, fields: Partial<LogRecord>): LogRecord {
  return { ...newRecord(20, "http", ""), time: START + step * 7_013_000, ...fields };
}

export function failure(step: number, id: number, error: ExceptionReport) {
  return record(step, { class: "E", level: 40, id, name: error.type, error });
}

export function sampleRecords() {
  return Array.from({ length: 2400 }, (_, step) => [
    record(step, { message: `POST /scans PX-${19000 + step}-NL`, context: { ms: 3 + step % 17 } }),
    ...step % 9 ? [] : [record(step, { level: 30, name: "db", message: "slow query" })],
    ...ERRORS.filter(([, , occurs]) => occurs(step)).map(([id, error]) => failure(step, id, error)),
  ]).flat();
}

/** Runs `xdbg report` on a log of these records, and returns the page's path. */
export function reportOf(records: LogRecord[]) {
  const cwd = tempDir();
  writeFileSync(join(cwd, "parcels.log"), records.map((each) => formatJson(each, 4120)).join(""));
  const { code, stderr } = xdbg(["report", "parcels.log"], { cwd, runtime: "deno" });
  if (code !== 0) throw new Error(stderr);
  return join(cwd, "report.html");
}

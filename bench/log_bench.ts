import { closeSync, mkdtempSync, openSync, rmSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import pino from "pino";
import { Debug } from "../mod.ts";
import { compare } from "./compare.ts";

const folder = mkdtempSync(join(tmpdir(), "xdbg-bench-"));
const floorFile = openSync(join(folder, "floor.log"), "a");
process.on("exit", () => {
  Debug.reset();
  closeSync(floorFile);
  rmSync(folder, { recursive: true });
});

const MESSAGE = "listening on port 8080";
const LINE = new TextEncoder().encode(
  `12/19/2026, 13:42:10:356113 L 0x983305b7 [startup] ${MESSAGE}\n`,
);
// Enough for several rolls in each timed round.
const RECORDS = 50_000;

function repeat(log: () => void): () => void {
  return (): void => {
    for (let i = 0; i < RECORDS; i++) log();
  };
}

for (const BUFFERED of [false, true]) {
  const dest = join(folder, `pino-${BUFFERED}.log`);
  const peer = pino(pino.destination({ dest, sync: true, minLength: BUFFERED ? 8192 : 0 }));
  const ours = repeat(() => Debug.debugLog(MESSAGE, "startup"));
  compare({
    name: `debugLog to the rolling file, ${BUFFERED ? "buffered" : "written through"}`,
    operations: RECORDS,
    target: { speedup: 1 },
    cases: {
      "@x/debug": (): void => {
        if (Debug.getConfig().BUFFERED !== BUFFERED || !Debug.getConfig().DEBUG_FILE) {
          Debug.setConfig({ DEBUG_FILE: join(folder, `ours-${BUFFERED}.log`), BUFFERED });
        }
        ours();
      },
      [BUFFERED ? "pino, 8 KiB buffer" : "pino, sync"]: repeat(() => peer.info(MESSAGE)),
    },
    references: BUFFERED
      ? {}
      : { "floor: appending the finished bytes": repeat(() => writeSync(floorFile, LINE)) },
  });
}

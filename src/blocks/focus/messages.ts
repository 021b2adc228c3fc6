/** Keeps the messages of a focused block from taking all its room. */
import { errorsIn } from "../../records/crash.ts";
import type { ErrorReport } from "../../records/report.ts";
import { costOf } from "./budget.ts";

/** For the first error, and again for all that it holds. JSON has the first message twice. */
const ROOM = { lines: 30, bytes: 1800 };
const LEAST_BYTES = 160;

function cut(error: ErrorReport, share: number): boolean {
  const bytes = Math.max(LEAST_BYTES, Math.floor(ROOM.bytes / share));
  let kept = error.message.slice(0, bytes).split("\n", Math.ceil(ROOM.lines / share)).join("\n");
  while (costOf(kept, kept).bytes > bytes + LEAST_BYTES) kept = kept.slice(0, kept.length * 0.8);
  kept = kept.replace(/[\ud800-\udbff]$/, "");
  if (kept.length === error.message.length) return false;
  const [note, earlier = 0] =
    /\.\.\. (\d+) more characters \(raise MAX_STRING\)$/.exec(error.message.slice(-60)) ?? [""];
  const count = error.message.length - note.length - kept.length + Number(earlier);
  error.message = `${kept}... ${count} more characters (set DETAIL to full)`;
  return true;
}

/** Cuts long messages, and tells how many it cut. */
export function cutMessages(report: ErrorReport): number {
  const [first, ...held] = errorsIn(report);
  return +cut(first, 1) + held.filter((error) => cut(error, held.length)).length;
}

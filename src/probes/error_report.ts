import { buildReport } from "../blocks/build_report.ts";
import { errorId } from "../blocks/error_id.ts";
import { limitsMasking, masksFor } from "../blocks/extra_masks.ts";
import { addHistory, leadUp } from "../blocks/history_section.ts";
import type { BlockRequest, ExceptionOptions } from "../blocks/request.ts";
import { liveFrames } from "../captures/captured_locals.ts";
import { originalFrame } from "../captures/original_frame.ts";
import { bugOf } from "../records/bug.ts";
import { notifyOnce } from "../records/failures.ts";
import type { ExceptionReport } from "../records/report.ts";
import { type Scope, scopeAt, scopesOf } from "../records/scopes.ts";
import { callSite } from "../stacks/call_site.ts";
import { Snapshot } from "../values/snapshot.ts";

/** What `errorReport` gives: a block as plain data, bounded and redacted. */
export interface BlockData extends ExceptionReport {
  /** Names the error's place, as in a log. */
  id: number;
  /** Tells apart the bugs of one place, and stays when lines move. */
  bug: number;
  /** The fields of `withContext`. */
  context?: Record<string, unknown>;
  /** The calls that have variables: innermost first, then those of causes, then the caller. */
  scopes: Scope[];
}

function dataOf(error: unknown, request: BlockRequest): BlockData {
  const frames = liveFrames(error);
  const id = errorId(error, frames.map(originalFrame), request);
  const masks = masksFor(error);
  const snapshot = new Snapshot(limitsMasking(masks), request.caller);
  const events = leadUp(error);
  const [report, context] = buildReport(error, frames, request, snapshot);
  if (events) addHistory(report, events, snapshot, masks);
  const bug = request.options?.fingerprint === undefined ? bugOf(report) : id;
  const scopes = [...scopesOf(report), ...scopeAt(report.from, report.locals)];
  return { id, bug, ...report, ...context && { context }, scopes };
}

/**
 * The data of the block that an error would get, for another logger or an error tracker. It logs
 * nothing, counts as no repeat, and never throws.
 *
 * @example
 * ```ts
 * import { errorReport } from "@x/debug";
 *
 * const report = errorReport(new RangeError("no such page"), { locals: { page: 7 } });
 * console.log(report.type, report.scopes[0]?.variables); // RangeError { page: 7 }
 * ```
 */
export function errorReport(error: unknown, options?: ExceptionOptions): BlockData {
  const caller = "errorReport";
  try {
    return dataOf(error, { caller, critical: false, site: callSite(errorReport), options });
  } catch (failure) {
    notifyOnce("errorReport could not read an error", failure);
    return { id: 0, bug: 0, type: "unknown", message: "[Unreadable]", frames: [], scopes: [] };
  }
}

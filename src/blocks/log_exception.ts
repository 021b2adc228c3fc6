/** The one way from a thrown value to a record. */
import { crashFrames, liveFrames } from "../captures/captured_locals.ts";
import { messageText } from "../core/messages.ts";
import { config, emit } from "../core/state.ts";
import { takeContext } from "../records/context.ts";
import { safely } from "../records/failures.ts";
import { LEVELS } from "../records/levels.ts";
import { type LogRecord, newRecord } from "../records/record.ts";
import { type StackFrame, stackOf } from "../stacks/stack.ts";
import { buildReport } from "./build_report.ts";
import { errorId } from "./error_id.ts";
import { snapshotFor } from "./extra_masks.ts";
import { holdBlock } from "./held_block.ts";
import { noteError } from "./last_error.ts";
import { writeOrFold } from "./repeats.ts";
import type { BlockRequest } from "./request.ts";

function writeBlock(thrown: unknown, stack: StackFrame[], id: number, request: BlockRequest): void {
  const { caller, critical, destination, fields, masks } = request;
  const kind = critical ? "C" : "E";

  function block(): LogRecord {
    const snapshot = snapshotFor(thrown, caller, masks);
    const frames = (request.uncaught ? crashFrames : liveFrames)(thrown, stack);
    const [error, context] = buildReport(thrown, frames, request, snapshot);
    const level = destination?.level ?? (critical ? LEVELS.CRITICAL : LEVELS.ERROR);
    const said = destination?.message;
    const message = said === undefined ? error.message : messageText(said, snapshot);
    const record = newRecord(level, destination?.name ?? error.type, message);
    return { ...record, class: kind, id, error, context };
  }

  function annotate(line: LogRecord): void {
    if (!destination) return;
    const snapshot = snapshotFor(thrown, caller, masks);
    if (fields?.length) line.context = takeContext(snapshot, fields);
    if (destination.message !== undefined) {
      line.message = messageText(destination.message, snapshot);
    }
  }

  noteError(thrown);
  const write = destination?.write ?? emit;
  if (!config.FOLD_REPEATS) return write(block());
  const log = destination ? `${destination.level} ${destination.name}` : "";
  writeOrFold({ key: `${kind}${id} ${log}`, block, annotate, write });
}

/** Logs a block unless logging is off, and returns the error's ID either way. Never throws. */
export function logException(thrown: unknown, request: BlockRequest): number {
  return safely(request.caller, () => {
    const stack = stackOf(thrown);
    const id = errorId(thrown, stack, request);
    if (!config.ENABLED) return id;
    if (!request.unwinding) writeBlock(thrown, stack, id, request);
    else holdBlock(() => safely(request.caller, () => writeBlock(thrown, stack, id, request)));
    return id;
  }) ?? 0;
}

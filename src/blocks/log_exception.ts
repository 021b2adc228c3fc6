/** The one way from a thrown value to a record. */
import { crashFrames, type LiveFrame, liveFrames } from "../captures/captured_locals.ts";
import { originalFrame } from "../captures/original_frame.ts";
import { messageText } from "../core/messages.ts";
import { config, emit } from "../core/state.ts";
import { bugOf } from "../records/bug.ts";
import { takeContext } from "../records/context.ts";
import { safely } from "../records/failures.ts";
import { LEVELS } from "../records/levels.ts";
import { type LogRecord, newRecord } from "../records/record.ts";
import { type StackFrame, stackOf } from "../stacks/stack.ts";
import { isError } from "../values/members.ts";
import { watched } from "./block_watcher.ts";
import { buildReport } from "./build_report.ts";
import { errorId } from "./error_id.ts";
import { titleOf } from "./error_title.ts";
import { masksFor, snapshotFor } from "./extra_masks.ts";
import { holdBlock } from "./held_block.ts";
import { addHistory, type LeadUp, leadUp } from "./history_section.ts";
import { noteError } from "./last_error.ts";
import { type Likeness, likenessOf } from "./likeness.ts";
import { noteBlock } from "./logged.ts";
import { writeOrFold } from "./repeats.ts";
import type { BlockRequest } from "./request.ts";
import { saveCrash } from "./saved/save_crash.ts";

const ALL_ALIKE: Likeness = { route: 0, wording: 0 };

/** The frames of a block, as they ran and as they were written. */
interface Frames {
  live: LiveFrame[];
  original: StackFrame[];
}

function framesOf(thrown: unknown, stack: StackFrame[], request: BlockRequest): Frames {
  const live = (request.uncaught ? crashFrames : liveFrames)(thrown, stack);
  return { live, original: live.map(originalFrame) };
}

function writeBlock(
  thrown: unknown,
  frames: Frames,
  id: number,
  request: BlockRequest,
  before?: LeadUp,
): void {
  const { caller, critical, destination, fields, masks } = request;
  const hasFingerprint = request.options?.fingerprint !== undefined;
  const kind = critical ? "C" : "E";
  noteError(thrown);
  const title = isError(thrown) ? titleOf(thrown as object) : undefined;

  function block(): LogRecord {
    const snapshot = snapshotFor(thrown, caller, masks);
    const [error, context, live] = buildReport(thrown, frames.live, request, snapshot, title);
    // A history that cannot be read must not cost the block.
    safely(caller, () => {
      const events = request.unwinding ? before : leadUp(thrown, request.history);
      if (events) addHistory(error, events, snapshot, masksFor(thrown, masks));
    });
    const level = destination?.level ?? (critical ? LEVELS.CRITICAL : LEVELS.ERROR);
    const said = destination?.message;
    const message = said === undefined ? error.message : messageText(said, snapshot);
    const record = newRecord(level, destination?.name ?? error.type, message);
    const bug = hasFingerprint ? id : bugOf(error);
    const block = { ...record, class: kind, id, bug, error, context } as const;
    const saved = config.SAVE_CRASHES ? saveCrash(block, live, snapshot, request) : undefined;
    if (saved) error.saved = saved;
    return block;
  }

  function annotate(line: LogRecord): void {
    if (!destination) return;
    const snapshot = snapshotFor(thrown, caller, masks);
    if (fields?.length) line.context = takeContext(snapshot, fields);
    if (destination.message !== undefined) {
      line.message = messageText(destination.message, snapshot);
    }
  }

  const write = watched(destination?.write ?? emit, thrown, frames.live);
  if (!config.FOLD_REPEATS) return write(block());
  const log = destination ? `${destination.level} ${destination.name}` : "";
  const likeness = hasFingerprint ? ALL_ALIKE : likenessOf(thrown, title, frames.original);
  writeOrFold(`${kind}${id} ${log}`, likeness, { block, annotate, write });
}

/** Logs a block unless logging is off, and returns the error's ID either way. Never throws. */
export function logException(thrown: unknown, request: BlockRequest): number {
  return safely(request.caller, () => {
    const stack = stackOf(thrown);
    const frames = framesOf(thrown, stack, request);
    const id = errorId(thrown, frames.original, request);
    if (!config.ENABLED) return id;
    noteBlock(thrown, id, request.critical);
    const before = request.unwinding ? leadUp(thrown, request.history) : undefined;
    const writeLater = (): void =>
      writeBlock(thrown, framesOf(thrown, stack, request), id, request, before);
    if (request.unwinding) holdBlock(() => safely(request.caller, writeLater));
    else writeBlock(thrown, frames, id, request);
    return id;
  }) ?? 0;
}

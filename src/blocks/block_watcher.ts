import type { LiveFrame } from "../captures/captured_locals.ts";
import type { LogRecord } from "../records/record.ts";
import { attempt } from "../runtime/platform.ts";
import { processState } from "../runtime/process_state.ts";

type Watcher = (record: LogRecord, thrown: unknown, frames: LiveFrame[]) => void;
type Write = (record: LogRecord) => void;

/** Who sees each error's record, with the live values behind it: `xdbg run --web`. */
export const blockWatcher: { see?: Watcher } = processState("blockWatcher", () => ({}));

/** `write`, which first shows each record to the watcher if there is one. */
export function watched(write: Write, thrown: unknown, frames: LiveFrame[]): Write {
  if (!blockWatcher.see) return write;
  return (record) => {
    attempt(() => blockWatcher.see!(record, thrown, frames));
    write(record);
  };
}

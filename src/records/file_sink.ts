import { countLines } from "../files/count_lines.ts";
import type { LogFile } from "../files/log_file.ts";
import { consoleStream } from "../runtime/console_streams.ts";
import { IS_HOT, onReload } from "../runtime/hot_reload.ts";
import { later, onExit } from "../runtime/lifecycle.ts";
import { processState } from "../runtime/process_state.ts";
import { isFakeTimer } from "../runtime/real_timers.ts";
import { Utf8Buffer } from "../values/utf8_buffer.ts";
import { notify, notifyOnce } from "./failures.ts";
import type { LogRecord } from "./record.ts";

const BATCH_BYTES = 16384;
const BATCH_MS = 250;
/** A nearly full disk takes some records and refuses others. Failures this close are one fault. */
const SAME_FAULT_MS = 60_000;

const sinks = processState("sinks", () => ({ waiting: new Set<FileSink>(), exiting: false }));

/** Writes what every buffered file is holding. */
export function flushSinks(): void {
  for (const sink of sinks.waiting) sink.flush();
}

function flushAtExit(): void {
  // The program's own exit handlers may still log, and no later chance to flush will come.
  sinks.exiting = true;
  flushSinks();
}

/** Adds a record as LF-terminated lines, and returns how many. It runs no code of the program's. */
export type Encoder = (out: Utf8Buffer, record: LogRecord) => number;

/** Takes formatted records to a file, singly or in batches, and to stderr while the file fails. */
export class FileSink {
  readonly #file: LogFile;
  readonly #path: string;
  readonly #buffered: boolean;
  /** Absent while it is being written, since an adapter may log. */
  #batch: Utf8Buffer | undefined;
  #lines = 0;
  #cancelTimer: (() => void) | undefined;
  /** The global `setTimeout` when the flush was scheduled. */
  #scheduledUnder: unknown;
  #failing = false;
  #failedAt = -Infinity;
  /** Its owner may be gone after a reload. If not, the next record opens the file again. */
  readonly #closeAtReload = (): void => this.close();

  constructor(file: LogFile, path: string, buffered: boolean) {
    this.#file = file;
    this.#path = path;
    this.#buffered = buffered;
    file.onOverflow = (cause: unknown): void =>
      notifyOnce(`cannot roll or rotate ${path}, so it grows for now`, cause);
  }

  /** Takes one record. An exception's is in the file when this returns. */
  write(record: LogRecord, encode: Encoder): void {
    const batch = this.#batch ??= new Utf8Buffer();
    const start = batch.length;
    try {
      this.#lines += encode(batch, record);
    } catch (failure) {
      batch.length = start;
      throw failure;
    }
    this.#added(batch, record);
  }

  /** Like `write`, for a record that has been formatted as `text`. */
  writeText(record: LogRecord, text: string): void {
    const batch = this.#batch ??= new Utf8Buffer();
    batch.addText(text);
    this.#lines += countLines(text);
    this.#added(batch, record);
  }

  /** Writes what is waiting. */
  flush(): void {
    this.#cancelTimer?.();
    this.#cancelTimer = undefined;
    sinks.waiting.delete(this);
    this.#writeBatch();
  }

  /** Writes what is waiting and lets go of the file. */
  close(): void {
    this.flush();
    try {
      this.#file.close();
    } catch (failure) {
      notify(`cannot close ${this.#path}`, failure);
    }
  }

  #added(batch: Utf8Buffer, record: LogRecord): void {
    if (IS_HOT) onReload(this.#closeAtReload);
    if (!this.#buffered || record.class !== "L" || sinks.exiting || batch.length >= BATCH_BYTES) {
      this.#writeBatch();
    } else if (!this.#cancelTimer || this.#scheduledUnder !== globalThis.setTimeout) {
      this.#scheduleFlush();
    }
  }

  #scheduleFlush(): void {
    // Bun's fakes take over even the real function, so no timer can be trusted then.
    if (isFakeTimer()) return this.flush();
    this.#cancelTimer?.();
    this.#scheduledUnder = globalThis.setTimeout;
    onExit(flushAtExit);
    sinks.waiting.add(this);
    this.#cancelTimer = later(() => this.flush(), BATCH_MS);
  }

  #writeBatch(): void {
    const batch = this.#batch;
    if (!batch || batch.length === 0) return;
    const lines = this.#lines;
    this.#batch = undefined;
    this.#lines = 0;
    try {
      this.#file.append(batch.view(), lines);
      this.#failing = false;
    } catch (failure) {
      this.#divert(batch.text(), failure);
    }
    batch.clear();
    this.#batch ??= batch;
  }

  #divert(text: string, failure: unknown): void {
    const now = performance.now();
    if (!this.#failing && now - this.#failedAt > SAME_FAULT_MS) {
      notify(`cannot write ${this.#path}, so records go to stderr`, failure);
    }
    this.#failing = true;
    this.#failedAt = now;
    consoleStream("stderr").write(text);
  }
}

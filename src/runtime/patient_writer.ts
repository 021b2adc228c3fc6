/** Whole writes to a pipe whose reader may be slow, stalled or gone. */
import { later, onExit } from "./lifecycle.ts";
import { pause } from "./pause.ts";

/** Writes what fits and returns how much that was: 0 if the pipe is full. Throws if it is broken. */
export type WriteSome = (bytes: Uint8Array) => number;

/** How much a {@link PatientWriter} puts up with. Times count from the reader's last progress. */
export interface Patience {
  /** How long a write waits before it leaves its text in the backlog. */
  waitMs: number;
  /** How long to wait before text is lost: with a full backlog, or at exit. */
  lastChanceMs: number;
  /** The size at which the backlog is full. */
  backlogBytes: number;
}

const PATIENCE: Patience = { waitMs: 1000, lastChanceMs: 5000, backlogBytes: 4 << 20 };
const RETRY_MS = 50;
/** About what holding a text costs beside its bytes, so that tiny texts are bounded too. */
const ENTRY_BYTES = 128;

/** Waits for a reader that makes progress. For one that makes none it queues, then drops. */
export class PatientWriter {
  readonly #writeSome: WriteSome;
  readonly #patience: Patience;
  readonly #encoder: TextEncoder = new TextEncoder();
  readonly #backlog: Uint8Array[] = [];
  #backlogBytes = 0;
  #dropped = 0;
  #stuckSince: number | undefined;
  #retrying = false;
  #watchingExit = false;
  #exiting = false;

  /** Makes a writer over the pipe's own, partial writes. */
  constructor(writeSome: WriteSome, patience: Patience = PATIENCE) {
    this.#writeSome = writeSome;
    this.#patience = patience;
  }

  /** Writes, queues or drops `text`, always as a whole. */
  write(text: string): void {
    if (text === "") return;
    const { waitMs, lastChanceMs, backlogBytes } = this.#patience;
    if (this.#backlogBytes >= backlogBytes) this.#drain(lastChanceMs);
    if (this.#backlogBytes >= backlogBytes) return void this.#dropped++;
    this.#queueNotice();
    this.#queue(text);
    this.#drain(this.#exiting ? lastChanceMs : waitMs);
    if (this.#backlog.length > 0) this.#finishLater();
  }

  #queue(text: string): void {
    const bytes = this.#encoder.encode(text);
    this.#backlog.push(bytes);
    this.#backlogBytes += bytes.length + ENTRY_BYTES;
  }

  #queueNotice(): void {
    if (this.#dropped === 0) return;
    const count = this.#dropped === 1 ? "1 write" : `${this.#dropped} writes`;
    this.#dropped = 0;
    this.#queue(`@x/debug: dropped ${count} while nothing was reading this stream\n`);
  }

  #drain(patienceMs: number): void {
    const backlog = this.#backlog;
    try {
      while (backlog.length > 0) {
        const written = this.#writeSome(backlog[0]);
        if (written > 0) {
          this.#advance(written);
          continue;
        }
        const now = performance.now();
        const waited = now - (this.#stuckSince ??= now);
        if (waited >= patienceMs) return;
        // A reader that keeps up makes room within microseconds.
        pause(Math.min(0.05 + waited / 4, 10));
      }
    } catch {
      backlog.length = this.#backlogBytes = this.#dropped = 0;
      this.#stuckSince = undefined;
    }
  }

  #advance(written: number): void {
    const backlog = this.#backlog;
    this.#stuckSince = undefined;
    this.#backlogBytes -= written;
    if (written < backlog[0].length) return void (backlog[0] = backlog[0].subarray(written));
    backlog.shift();
    this.#backlogBytes -= ENTRY_BYTES;
    if (backlog.length === 0) this.#queueNotice();
  }

  #finishLater(): void {
    if (!this.#watchingExit) {
      this.#watchingExit = true;
      onExit(() => {
        this.#exiting = true;
        this.#drain(this.#patience.lastChanceMs);
      });
    }
    if (this.#retrying) return;
    this.#retrying = true;
    later(() => {
      this.#retrying = false;
      this.#drain(0);
      if (this.#backlog.length > 0) this.#finishLater();
    }, RETRY_MS);
  }
}

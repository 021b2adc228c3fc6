import { isatty } from "node:tty";
import { formatBytes } from "../records/presentation.ts";
import { consoleStream } from "../runtime/console_streams.ts";

const QUIET_MS = 500;
const EVERY_MS = 100;

/** A line on a terminal's stderr that says how far a long read has come. */
export class ProgressLine {
  readonly #total: number;
  #next: number = isatty(2) ? performance.now() + QUIET_MS : Infinity;
  #shown = false;

  /** `total` is in bytes; 0 where it is not known. */
  constructor(total: number) {
    this.#total = total;
  }

  update(bytes: number): void {
    if (performance.now() < this.#next) return;
    this.#next = performance.now() + EVERY_MS;
    this.#shown = true;
    const share = this.#total >= bytes ? ` (${Math.floor(bytes / this.#total * 100)}%)` : "";
    consoleStream("stderr").write(`\rRead ${formatBytes(bytes)}${share}\x1b[K`);
  }

  clear(): void {
    if (this.#shown) consoleStream("stderr").write("\r\x1b[K");
    this.#shown = false;
  }
}

/** Rewritten modules on disk, so that a warm start parses nothing. */
import { readText } from "../../runtime/host_files.ts";
import { attempt, builtin, pid } from "../../runtime/platform.ts";
import { digest } from "./digest.ts";

const DEFAULT_MAX_BYTES = 64 << 20;
/** What the smallest file takes up. */
const BLOCK = 4096;
const SEAL_LENGTH = 16;
const ENTRY_NAME = /^[0-9a-f]{16}\.xdbg(?:\.\d+)?$/;

/**
 * One file for each module, which starts with a digest of the input and of the code that follows.
 * So a stale entry and a damaged one are both a miss. No method throws.
 */
export class ModuleCache {
  readonly #folder: string;
  readonly #maxBytes: number;

  constructor(folder: string, maxBytes: number = DEFAULT_MAX_BYTES) {
    this.#folder = folder;
    this.#maxBytes = maxBytes;
  }

  /** The code that was kept for `module`, if it was made from the same `input`. */
  read(module: string, input: string): string | undefined {
    const entry = readText(this.#pathOf(module));
    if (entry === undefined) return undefined;
    const code = entry.slice(SEAL_LENGTH);
    return entry.startsWith(digest(input, code)) ? code : undefined;
  }

  /** Keeps `code` in place of what was kept for `module` before. */
  write(module: string, input: string, code: string): void {
    if (code.length > this.#maxBytes / 2) return;
    const seal = digest(input, code);
    // Listing the folder is slow, so it is done about once for each sixteenth of the limit that is
    // written. The seal serves as the dice, and so processes need share no count.
    const dice = parseInt(seal.slice(0, 4), 16) / 0x10000;
    if (dice < (code.length + BLOCK) * 16 / this.#maxBytes) attempt(() => this.#prune());
    attempt(() => {
      const fs = builtin("node:fs")!;
      const path = this.#pathOf(module);
      fs.writeFileSync(`${path}.${pid}`, seal + code, { mode: 0o600 });
      fs.renameSync(`${path}.${pid}`, path);
    });
  }

  #pathOf(module: string): string {
    return `${this.#folder}/${digest(module)}.xdbg`;
  }

  #prune(): void {
    const fs = builtin("node:fs")!;
    const entries = fs.readdirSync(this.#folder)
      .filter((name) => ENTRY_NAME.test(name))
      .map((name) => `${this.#folder}/${name}`)
      .flatMap((path) => attempt(() => ({ path, status: fs.statSync(path) })) ?? [])
      .sort((a, b) => b.status.mtimeMs - a.status.mtimeMs);
    let room = this.#maxBytes * 3 / 4;
    for (const { path, status } of entries) {
      room -= Math.max(status.size, BLOCK);
      if (room < 0) attempt(() => fs.unlinkSync(path));
    }
  }
}

import type { FileHandle, FileSystem } from "../runtime/file_system.ts";
import { pause } from "../runtime/pause.ts";
import { copyFile, emptyFile, isRefusal } from "./in_place.ts";
import { outwaitLeases } from "./lease.ts";
import { closeQuietly, splitPath } from "./open_file.ts";

const POLL_MS = 0.25;
/** How many polls a claim may go without growing before its owner is taken for stopped or dead. */
const PATIENCE_POLLS = 1000;
const MAX_TRIES = 20;

/** The next content of a log. It is also its owner's claim to the lock. */
export interface Draft {
  path: string;
  handle: FileHandle;
}

/** The hidden folder beside a log that holds the claims to its lock. */
export function lockFolder(realPath: string): string {
  const [folder, name] = splitPath(realPath);
  return `${folder}.${name}.roll`;
}

/**
 * The right to replace or rotate a log. It belongs to the writer whose claim is alone in a hidden
 * folder beside the log. Anyone may break the lock by deleting that claim, and that is always safe,
 * because every rename goes through the claim and fails without it. A roll's claim is its draft. A
 * rotation's is a folder, in which each file stops, under its new number, on the way to its place.
 */
export class RollLock {
  readonly #fs: FileSystem;
  readonly #realPath: string;
  readonly #folder: string;

  /** `realPath` is the log's path with links resolved, so that all its names share one lock. */
  constructor(fs: FileSystem, realPath: string) {
    this.#fs = fs;
    this.#realPath = realPath;
    this.#folder = lockFolder(realPath);
  }

  /** Takes the lock with an empty draft, or waits for its holder and returns nothing. */
  acquire(mode: number): Draft | undefined {
    const draft = this.#createClaim((path) => {
      this.#fs.makeFolder(this.#folder);
      return { path, handle: this.#fs.open(path, "a+", mode) };
    });
    return this.#contend(draft.path, () => this.discard(draft)) ? draft : undefined;
  }

  /** Takes the lock with a claim for `move`, or waits for its holder and returns nothing. */
  acquireForMoves(): string | undefined {
    const claim = this.#createClaim((path) => {
      this.#fs.makeFolder(path);
      return path;
    });
    return this.#contend(claim, () => this.release(claim)) ? claim : undefined;
  }

  /** Makes the file `from` the backup `suffix`. False if the lock was broken or the file is gone. */
  move(claim: string, from: string, suffix: number | string): boolean {
    const parked = `${claim}/${suffix}`;
    try {
      this.#fs.rename(from, parked);
    } catch (error) {
      if (!this.#fs.stat(claim) || !this.#fs.stat(from)) return false;
      if (!isRefusal(error)) throw error;
      return this.#moveByCopy(claim, from, `${this.#realPath}.${suffix}`);
    }
    try {
      this.#deliver(claim, String(suffix));
    } catch (error) {
      // Left in the claim, it would hold up every writer.
      if (isRefusal(error) && !this.#fs.stat(from)) this.#fs.rename(parked, from);
      throw error;
    }
    return true;
  }

  /** Frees the lock, unless a backup is stuck in the claim: whoever breaks the lock delivers it. */
  release(claim: string): void {
    this.#tidy(claim);
    this.#tidy(this.#folder);
  }

  /** Puts the draft in the log's place and frees the lock. False if the lock was broken. */
  commit(draft: Draft, realPath: string): boolean {
    try {
      this.#fs.rename(draft.path, realPath);
    } catch (error) {
      if (this.#fs.stat(draft.path)) throw error;
      return false;
    }
    this.#tidy(this.#folder);
    return true;
  }

  /** Gives up a draft, and the lock with it. */
  discard(draft: Draft): void {
    closeQuietly(draft.handle);
    this.release(draft.path);
  }

  /** Returns once every roll that has begun by now is finished or can never finish. */
  waitForRoll(): void {
    if (!this.#fs.stat(this.#folder)) return;
    for (const path of this.#claims()) this.#outwait(path);
    this.#tidy(this.#folder);
  }

  #moveByCopy(claim: string, from: string, to: string): boolean {
    // A log that was emptied and grew back to the size that we knew shows no sign of other writers.
    if (from === this.#realPath) outwaitLeases(performance.now());
    try {
      copyFile(this.#fs, from, to);
      if (this.#fs.stat(claim)) {
        if (from !== this.#realPath) this.#tidy(from);
        if (this.#fs.stat(from)) emptyFile(this.#fs, from);
        return true;
      }
    } catch (error) {
      // Its records are still in `from`, and must not be read twice.
      this.#tidy(to);
      throw error;
    }
    return false;
  }

  #claims(): string[] {
    return this.#fs.list(this.#folder).map((name) => `${this.#folder}/${name}`);
  }

  #contend(claim: string, giveUp: () => void): boolean {
    let alone = false;
    try {
      const claims = this.#claims();
      alone = claims.length === 1 && claims[0] === claim;
    } finally {
      if (!alone) giveUp();
    }
    if (alone) return true;
    // Two writers may have backed off from each other, and must not meet again.
    pause(Math.random() * POLL_MS);
    this.waitForRoll();
    return false;
  }

  #createClaim<Claim>(create: (path: string) => Claim): Claim {
    // Not `Math.random`: workers and test suites may seed it alike.
    const path = `${this.#folder}/${crypto.getRandomValues(new Uint32Array(2)).join("-")}`;
    for (let attempt = 1;; attempt++) {
      try {
        return create(path);
      } catch (error) {
        // Another writer may have tidied the empty folder away between the two calls.
        if (attempt === MAX_TRIES) throw error;
      }
    }
  }

  #outwait(path: string): void {
    for (let polls = 0, size = 0; polls < PATIENCE_POLLS; polls++) {
      const info = this.#fs.stat(path);
      if (!info) return;
      if (info.size > size) polls = 0;
      size = info.size;
      pause(POLL_MS);
    }
    this.#break(path);
  }

  #break(claim: string): void {
    for (let attempt = 1;; attempt++) {
      try {
        const parked = this.#fs.stat(claim)?.isFile === false ? this.#fs.list(claim) : [];
        for (const suffix of parked) this.#deliver(claim, suffix);
        return this.#fs.remove(claim);
      } catch (error) {
        if (!this.#fs.stat(claim)) return;
        // Its owner may have woken and moved the next file in.
        if (attempt === MAX_TRIES) throw error;
      }
    }
  }

  #deliver(claim: string, suffix: string): void {
    const [parked, backup] = [`${claim}/${suffix}`, `${this.#realPath}.${suffix}`];
    try {
      this.#fs.rename(parked, backup);
    } catch (error) {
      if (!this.#fs.stat(parked)) return;
      if (!isRefusal(error)) throw error;
      copyFile(this.#fs, parked, backup);
      this.#fs.remove(parked);
    }
  }

  #tidy(path: string): void {
    try {
      this.#fs.remove(path);
    } catch {
      // It is gone already, or another writer has a claim in it.
    }
  }
}

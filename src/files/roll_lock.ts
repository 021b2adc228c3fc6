import type { FileHandle, FileSystem } from "../runtime/file_system.ts";
import { closeQuietly, splitPath } from "./open_file.ts";
import { pause } from "./pause.ts";

const POLL_MS = 0.25;
/** How many polls a draft may go without growing before its owner is taken for stopped or dead. */
const PATIENCE_POLLS = 1000;
const CREATE_ATTEMPTS = 20;

/** The next content of a log. It is also its owner's claim to the lock. */
export interface Draft {
  path: string;
  handle: FileHandle;
}

/**
 * The right to replace a log. It belongs to the writer whose draft is alone in a hidden folder
 * beside the log. Anyone may break the lock by deleting that draft, and that is always safe: should
 * its owner wake up, it has nothing left to rename over the log.
 */
export class RollLock {
  readonly #fs: FileSystem;
  readonly #folder: string;

  /** `realPath` is the log's path with links resolved, so that all its names share one lock. */
  constructor(fs: FileSystem, realPath: string) {
    const [folder, name] = splitPath(realPath);
    this.#fs = fs;
    this.#folder = `${folder}.${name}.roll`;
  }

  /** Takes the lock with an empty draft, or waits for its holder and returns nothing. */
  acquire(mode: number): Draft | undefined {
    const draft = this.#createDraft(mode);
    let alone = false;
    try {
      const drafts = this.#drafts();
      alone = drafts.length === 1 && drafts[0] === draft.path;
    } finally {
      if (!alone) this.discard(draft);
    }
    if (alone) return draft;
    // Two writers may have backed off from each other, and must not meet again.
    pause(Math.random() * POLL_MS);
    this.waitForRoll();
    return undefined;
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
    this.#tidy(draft.path);
    this.#tidy(this.#folder);
  }

  /** Returns once every roll that has begun by now is finished or can never finish. */
  waitForRoll(): void {
    if (!this.#fs.stat(this.#folder)) return;
    for (const path of this.#drafts()) this.#outwait(path);
    this.#tidy(this.#folder);
  }

  #drafts(): string[] {
    return this.#fs.list(this.#folder).map((name) => `${this.#folder}/${name}`);
  }

  #createDraft(mode: number): Draft {
    // Not `Math.random`: workers and test suites may seed it alike.
    const path = `${this.#folder}/${crypto.getRandomValues(new Uint32Array(2)).join("-")}`;
    for (let attempt = 1;; attempt++) {
      try {
        this.#fs.makeFolder(this.#folder);
        return { path, handle: this.#fs.open(path, "a+", mode) };
      } catch (error) {
        // Another writer may have tidied the empty folder away between the two calls.
        if (attempt === CREATE_ATTEMPTS) throw error;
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
    try {
      this.#fs.remove(path);
    } catch (error) {
      if (this.#fs.stat(path)) throw error;
    }
  }

  #tidy(path: string): void {
    try {
      this.#fs.remove(path);
    } catch {
      // It is gone already, or another writer has a draft in it.
    }
  }
}

/** One or more whole records, each ending in LF. Bytes must not change until the call returns. */
export type Records = string | Uint8Array;

/** A file that takes formatted records. */
export interface LogFile {
  /**
   * Throws if that fails, and works again once the cause is gone. A file that needs the number of
   * `lines` counts them if none is given.
   */
  append(records: Records, lines?: number): void;
  /** Releases the file. A later `append` opens it again. */
  close(): void;
  /** Told when the file cannot be kept in bounds. It still takes every record. */
  onOverflow?: (cause: unknown) => void;
}

/** A file that takes formatted records. */
export interface LogFile {
  /**
   * Adds `text`: one or more whole records, each ending in LF. Throws if that fails, and works again
   * once the cause is gone. A file that needs the number of `lines` counts them if none is given.
   */
  append(text: string, lines?: number): void;
  /** Releases the file. A later `append` opens it again. */
  close(): void;
  /** Told when the file cannot be kept in bounds. It still takes every record. */
  onOverflow?: (cause: unknown) => void;
}

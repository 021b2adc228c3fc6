/** A file that takes formatted records. */
export interface LogFile {
  /**
   * Adds `text`: one or more whole records, each ending in LF, with `lines` lines in all. Throws if
   * that fails, and works again once the cause is gone.
   */
  append(text: string, lines: number): void;
  /** Releases the file. A later `append` opens it again. */
  close(): void;
  /** Told when the file cannot be kept in bounds. It still takes every record. */
  onOverflow?: (cause: unknown) => void;
}

/** What the readers of the three formats have in common. */

/** A place in a file. */
export interface Place {
  line?: number;
  /** The key there, as the format would name it. */
  key?: string;
}

/** A file's content in the shape that `dictConfig` takes, not yet checked. */
export interface ParsedConfig {
  config: unknown;
  /** Where the value at a key path was written, or else the nearest one around it. */
  locate(path: readonly string[]): Place;
}

/** A file that cannot be understood. */
export class SourceError extends Error {
  readonly place: Place;

  constructor(reason: string, place: Place = {}) {
    super(reason);
    this.place = place;
  }
}

/** Keys and values with no prototype, so that `__proto__` is a key like any other. */
export function newMapping(): Record<string, unknown> {
  return Object.create(null);
}

/** The number of the line that holds an offset. */
export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split("\n").length;
}

/** Which bytes a hexdump shows, and how. */
export interface HexdumpOptions {
  /** The position of the first byte shown. Default 0. */
  startOffset?: number;
  /** The position after the last byte shown. Default: the end of the input. */
  endOffset?: number;
  /** Bytes per row, 1 to 16. Default 16. */
  cols?: number;
  /** The most rows of bytes to show, at least 1. Default: all. */
  rows?: number;
  /** Rows per table, or 0 for one table. Default 0. */
  split?: number;
  /** Whether each table has a header line. Default true. */
  headers?: boolean;
  /** Whether each row starts with its offset. Default true. */
  offsets?: boolean;
  /** Whether each row ends with its bytes as text. Default true. */
  ascii?: boolean;
  /** Hex digits only: turns off `split`, `headers`, `offsets` and `ascii`. Default false. */
  rawOutput?: boolean;
  /** Whether the text column shows 0x80 and up as `.` rather than Latin-1. Default false. */
  forceAsciiOnly?: boolean;
}

/** Checked options with the defaults filled in. */
export interface Layout {
  readonly start: number;
  /** Where `endOffset` or `rows` stops the dump; `Infinity` if neither does. */
  readonly end: number;
  readonly cols: number;
  readonly split: number;
  readonly headers: boolean;
  readonly offsets: boolean;
  readonly ascii: boolean;
  readonly forceAsciiOnly: boolean;
}

const MAX: number = Number.MAX_SAFE_INTEGER;

const NAMES: Record<keyof HexdumpOptions, true> = {
  startOffset: true,
  endOffset: true,
  cols: true,
  rows: true,
  split: true,
  headers: true,
  offsets: true,
  ascii: true,
  rawOutput: true,
  forceAsciiOnly: true,
};

/**
 * Checks the options and fills in the defaults.
 *
 * @throws {TypeError} If an option is unknown or has the wrong type.
 * @throws {RangeError} If a number is out of range.
 */
export function resolveLayout(options: HexdumpOptions = {}): Layout {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw new TypeError(`Cannot read hexdump options: expected an object, got ${show(options)}`);
  }
  for (const key in options) {
    if (Object.hasOwn(NAMES, key)) continue;
    throw new TypeError(`${cannotSet(show(key))} one of ${Object.keys(NAMES).join(", ")}`);
  }
  const start = integer("startOffset", options.startOffset, 0, MAX) ?? 0;
  const end = integer("endOffset", options.endOffset, start, MAX) ?? Infinity;
  const cols = integer("cols", options.cols, 1, 16) ?? 16;
  const rows = integer("rows", options.rows, 1, MAX) ?? Infinity;
  const split = integer("split", options.split, 0, MAX) ?? 0;
  const raw = flag("rawOutput", options.rawOutput) ?? false;
  return {
    start,
    end: Math.min(end, start + rows * cols),
    cols,
    split: raw ? 0 : split,
    headers: (flag("headers", options.headers) ?? true) && !raw,
    offsets: (flag("offsets", options.offsets) ?? true) && !raw,
    ascii: (flag("ascii", options.ascii) ?? true) && !raw,
    forceAsciiOnly: flag("forceAsciiOnly", options.forceAsciiOnly) ?? false,
  };
}

function flag(key: string, value: unknown): boolean | undefined {
  if (value === undefined || typeof value === "boolean") return value;
  throw new TypeError(`${cannotSet(key)} true or false, got ${show(value)}`);
}

function integer(
  key: string,
  value: number | undefined,
  min: number,
  max: number,
): number | undefined {
  if (value === undefined || (Number.isInteger(value) && value >= min && value <= max)) {
    return value;
  }
  const range = max === MAX ? `a safe integer from ${min}` : `an integer from ${min} to ${max}`;
  const Failure = typeof value === "number" ? RangeError : TypeError;
  throw new Failure(`${cannotSet(key)} ${range}, got ${show(value)}`);
}

function cannotSet(key: string): string {
  return `Cannot set hexdump option ${key}: expected`;
}

function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "bigint") return `${value}n`;
  if (Array.isArray(value)) return "array";
  return Object(value) === value ? typeof value : String(value);
}

/** How a placeholder writes its value, whichever style it was written in. */
export interface Spec {
  /** Makes text of the value first: as `str`, `repr` or `ascii` would. */
  conversion?: "s" | "r" | "a";
  /** The letter of a numeric format, or `""` for the value's natural form. */
  type: string;
  fill: string;
  /** `=` pads between a sign and the digits. Without one, numbers go right and text goes left. */
  align?: "<" | ">" | "^" | "=";
  /** Pads a number with zeros. */
  zero?: boolean;
  /** What stands before a number that is not negative. */
  sign?: string;
  /** Drops the sign of a negative number that rounds to zero. */
  noNegativeZero?: boolean;
  /** The `#` flag: a base's prefix, or a decimal point that always shows. */
  alternate?: boolean;
  /** What parts the groups of digits. */
  grouping?: string;
  width: number;
  precision?: number;
}

/** The largest width or precision. */
export const MAX_WIDTH = 1000;

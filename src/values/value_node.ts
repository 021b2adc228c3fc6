/** The text of an instance that has only private fields, which are not shown. */
export const ONLY_PRIVATE = "[#private fields]";

/** What was left out of a value, and the setting that raises the limit. */
export interface Omission {
  /** How many were left out. */
  count: number;
  /** What was counted. */
  unit: "members" | "characters" | "bytes";
  /** The setting to raise; `DETAIL` has to be set to `"full"`. */
  limit: "MAX_ITEMS" | "MAX_VALUES" | "MAX_STRING" | "DUMP_BYTES_LENGTH" | "DETAIL";
}

/** A value as plain data, bounded and redacted. JSON logs store it as it is. */
export interface ValueNode {
  /** The variable, property, key or index. */
  name: string;
  /** `typeof` for a primitive or function, `"null"`, `"accessor"`, or the class name. */
  type: string;
  /** A string's own characters, unquoted, or how any other value reads. */
  text?: string;
  /** The value is a secret by its name, and `text` is the mask. */
  redacted?: true;
  /** The children are the items of an array or a set. */
  list?: true;
  /** The members that are shown. */
  children?: ValueNode[];
  /** The text that follows `WARNING: `. */
  warning?: string;
  /** The first bytes of a binary value, as lines that end in LF. */
  hexdump?: string;
  /** What a bound left out. */
  omitted?: Omission;
  /** In a saved crash: the number by which other nodes refer to this object. */
  id?: number;
  /** In a saved crash: this is the very object that has that `id`. */
  ref?: number;
  /** In a saved crash: the `typeof` of a Map's key that is no string. */
  keyType?: string;
}

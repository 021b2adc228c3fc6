/** The seam between the library and the place where its files live. */

/** What a {@linkcode FileSystem} knows about a file or folder. */
export interface FileInfo {
  /** Tells this file from every other that exists or is open, and survives a rename. */
  id: string;
  /** Whether it is a regular file, and no folder, pipe or device. */
  isFile: boolean;
  /** The length in bytes. */
  size: number;
  /** How many names the file has: 0 once it is deleted or replaced. */
  links: number;
  /** The permission bits, such as `0o600`. */
  mode: number;
  /** When it was last written, in milliseconds since 1970, if that is known. */
  modified?: number;
}

/** An open file. It stays usable after the file is renamed, replaced or deleted. */
export interface FileHandle {
  /**
   * Adds bytes at the end of the file in one step, and returns how many it took. The caller reuses
   * `bytes`, so copy what you keep.
   */
  write(bytes: Uint8Array): number;
  /** Reads from `position` into `buffer`, and returns how many bytes it read: 0 at the end. */
  read(buffer: Uint8Array, position: number): number;
  /** Describes the open file. */
  stat(): FileInfo;
  /** Releases the file. */
  close(): void;
}

/** Synchronous access to files by absolute path. A method throws when it fails. */
export interface FileSystem {
  /**
   * Opens a file to append (`"a"`), to append and read (`"a+"`), or emptied to write (`"w"`). A
   * missing file is created with the permission bits `mode`.
   */
  open(path: string, flags: "a" | "a+" | "w", mode: number): FileHandle;
  /** Describes what a path leads to, through symbolic links; `undefined` if there is nothing. */
  stat(path: string): FileInfo | undefined;
  /** A path to the same existing file whose last name is not a symbolic link. */
  realPath(path: string): string;
  /** Makes a folder and its parents, unless they exist. */
  makeFolder(path: string): void;
  /** The names in a folder; none if the folder is missing. */
  list(path: string): string[];
  /** Moves a file, replacing any file at `to` in one step. Fails if `from` is missing. */
  rename(from: string, to: string): void;
  /** Deletes a file or an empty folder. Fails on a folder that holds anything. */
  remove(path: string): void;
}

const METHODS: readonly (keyof FileSystem)[] = [
  "open",
  "stat",
  "realPath",
  "makeFolder",
  "list",
  "rename",
  "remove",
];

/** Throws a `TypeError` that names the methods of {@linkcode FileSystem} that `value` lacks. */
export function assertFileSystem(value: unknown): asserts value is FileSystem {
  const candidate = value as Partial<FileSystem> | null | undefined;
  const missing = METHODS.filter((name) => typeof candidate?.[name] !== "function");
  if (missing.length === 0) return;
  const given = value === null ? "null" : typeof value;
  throw new TypeError(
    `Cannot set the file system: expected a FileSystem, got ${given} without ${missing.join(", ")}`,
  );
}

import type { FileHandle, FileInfo, FileSystem } from "./file_system.ts";

class MemoryFile implements FileHandle {
  bytes: Uint8Array = new Uint8Array(0);
  size: number = 0;
  links: number = 1;
  readonly #id: string;
  readonly #mode: number;

  constructor(id: string, mode: number) {
    this.#id = id;
    this.#mode = mode;
  }

  write(bytes: Uint8Array): number {
    const size = this.size + bytes.length;
    if (size > this.bytes.length) {
      const grown = new Uint8Array(Math.max(size, this.bytes.length * 2));
      grown.set(this.bytes);
      this.bytes = grown;
    }
    this.bytes.set(bytes, this.size);
    this.size = size;
    return bytes.length;
  }

  read(buffer: Uint8Array, position: number): number {
    const part = this.bytes.subarray(position, Math.min(this.size, position + buffer.length));
    buffer.set(part);
    return part.length;
  }

  stat(): FileInfo {
    return { id: this.#id, isFile: true, size: this.size, links: this.links, mode: this.#mode };
  }

  close(): void {}
}

function normalize(path: string): string {
  const names: string[] = [];
  for (const name of path.split(/[\\/]/)) {
    if (name === "..") names.pop();
    else if (name !== "" && name !== ".") names.push(name);
  }
  return "/" + names.join("/");
}

function parentOf(path: string): string {
  return normalize(path + "/..");
}

/**
 * A {@linkcode FileSystem} that keeps its files in memory, for tests and for browsers.
 *
 * @example
 * ```ts
 * const fs = new MemoryFileSystem();
 * fs.open("/note.txt", "a", 0o600).write(new TextEncoder().encode("hello"));
 * fs.readText("/note.txt"); // "hello"
 * ```
 */
export class MemoryFileSystem implements FileSystem {
  readonly #files: Map<string, MemoryFile> = new Map();
  readonly #folders: Set<string> = new Set(["/"]);
  #created: number = 0;

  /** A copy of a file's bytes. Throws if there is no such file. */
  readBytes(path: string): Uint8Array {
    const file = this.#existing("read", path);
    return file.bytes.slice(0, file.size);
  }

  /** A file's content as UTF-8 text. Throws if there is no such file. */
  readText(path: string): string {
    return new TextDecoder().decode(this.readBytes(path));
  }

  /** Opens a file, and creates it if it is missing. */
  open(path: string, flags: "a" | "a+" | "w", mode: number): FileHandle {
    const key = this.#placeForFile("open", path);
    const file = this.#files.get(key) ?? new MemoryFile(String(++this.#created), mode);
    this.#files.set(key, file);
    if (flags === "w") file.size = 0;
    return file;
  }

  /** Describes a file or folder; `undefined` if there is none. */
  stat(path: string): FileInfo | undefined {
    const key = normalize(path);
    if (!this.#folders.has(key)) return this.#files.get(key)?.stat();
    return { id: key, isFile: false, size: 0, links: 1, mode: 0o755 };
  }

  /** The path in its plainest spelling: there are no symbolic links in memory. */
  realPath(path: string): string {
    return normalize(path);
  }

  /** Makes a folder and its parents. */
  makeFolder(path: string): void {
    const key = normalize(path);
    if (this.#folders.has(key)) return;
    if (this.#files.has(key)) throw new Error(`Cannot make the folder ${path}: it is a file`);
    this.makeFolder(parentOf(key));
    this.#folders.add(key);
  }

  /** The names in a folder. */
  list(path: string): string[] {
    const folder = normalize(path);
    return [...this.#folders, ...this.#files.keys()]
      .filter((key) => key !== folder && parentOf(key) === folder)
      .map((key) => key.slice(key.lastIndexOf("/") + 1));
  }

  /** Moves a file, replacing any file at `to`. */
  rename(from: string, to: string): void {
    const file = this.#existing("rename", from);
    const key = this.#placeForFile("rename to", to);
    this.#files.delete(normalize(from));
    const replaced = this.#files.get(key);
    if (replaced) replaced.links = 0;
    this.#files.set(key, file);
  }

  /** Deletes a file or an empty folder. */
  remove(path: string): void {
    if (this.list(path).length > 0) throw new Error(`Cannot remove ${path}: it is not empty`);
    const key = normalize(path);
    if (key !== "/" && this.#folders.delete(key)) return;
    this.#existing("remove", path).links = 0;
    this.#files.delete(key);
  }

  #existing(action: string, path: string): MemoryFile {
    const file = this.#files.get(normalize(path));
    if (!file) throw new Error(`Cannot ${action} ${path}: there is no such file`);
    return file;
  }

  #placeForFile(action: string, path: string): string {
    const key = normalize(path);
    if (this.#folders.has(key)) throw new Error(`Cannot ${action} ${path}: it is a folder`);
    if (this.#folders.has(parentOf(key))) return key;
    throw new Error(`Cannot ${action} ${path}: its folder is missing`);
  }
}

import type { FileHandle, FileInfo, FileSystem } from "./file_system.ts";

interface DenoStats {
  isFile: boolean;
  size: number;
  dev: number;
  ino: number | null;
  nlink: number | null;
  mode: number | null;
  mtime?: Date | null;
}

interface DenoWriter {
  writeSync(bytes: Uint8Array): number;
}

interface DenoFile extends DenoWriter {
  readSync(buffer: Uint8Array): number | null;
  seekSync(offset: number, whence: number): number;
  statSync(): DenoStats;
  close(): void;
}

/** The part of the `Deno` namespace that handles files. */
export interface DenoFiles {
  stdout: DenoWriter;
  stderr: DenoWriter;
  openSync(path: string, options: Record<string, boolean | number>): DenoFile;
  statSync(path: string): DenoStats;
  realPathSync(path: string): string;
  mkdirSync(path: string, options: { recursive: boolean }): void;
  readDirSync(path: string): Iterable<{ name: string }>;
  renameSync(from: string, to: string): void;
  removeSync(path: string): void;
}

const FROM_START = 0;

const OPEN_OPTIONS = {
  "a": { append: true },
  "a+": { append: true, read: true },
  "w": { write: true, truncate: true },
} as const;

// Deno opens these by name only with all permissions, and never when they are sockets.
const STANDARD_STREAMS: Record<string, "stdout" | "stderr" | undefined> = {
  "/dev/stdout": "stdout",
  "/dev/stderr": "stderr",
};

function describe({ dev, ino, isFile, mode, mtime, nlink, size }: DenoStats): FileInfo {
  return {
    id: `${dev}:${ino}`,
    isFile,
    size,
    links: nlink ?? 1,
    mode: (mode ?? 0o600) & 0o777,
    modified: mtime?.getTime(),
  };
}

function unlessMissing<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    if ((error as Error).name === "NotFound") return undefined;
    // Where `Error.prototype` is frozen, Deno cannot make its errors and throws their text.
    if (typeof error === "string" && /\(os error [23]\)/.test(error)) return undefined;
    throw error;
  }
}

function streamHandle(id: string, stream: DenoWriter): FileHandle {
  return {
    write: (bytes) => stream.writeSync(bytes),
    read: () => 0,
    stat: () => ({ id, isFile: false, size: 0, links: 1, mode: 0o600 }),
    close: () => {},
  };
}

/** The file system of Deno, over `Deno.*`. */
export function denoFileSystem(api: DenoFiles): FileSystem {
  return {
    open(path, flags, mode): FileHandle {
      const stream = STANDARD_STREAMS[path];
      if (stream) return streamHandle(path, api[stream]);
      const file = api.openSync(path, { ...OPEN_OPTIONS[flags], create: true, mode });
      return {
        write: (bytes) => file.writeSync(bytes),
        read(buffer, position): number {
          file.seekSync(position, FROM_START);
          return file.readSync(buffer) ?? 0;
        },
        stat: () => describe(file.statSync()),
        close: () => file.close(),
      };
    },
    stat: (path) => unlessMissing(() => describe(api.statSync(path))),
    realPath: (path) => api.realPathSync(path),
    makeFolder: (path) => api.mkdirSync(path, { recursive: true }),
    list: (path) => unlessMissing(() => [...api.readDirSync(path)].map(({ name }) => name)) ?? [],
    rename: (from, to) => api.renameSync(from, to),
    remove: (path) => api.removeSync(path),
  };
}

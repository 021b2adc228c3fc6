import type * as Fs from "node:fs";
import type { FileHandle, FileInfo, FileSystem } from "./file_system.ts";

// A parent process often gives us sockets for these, and a socket cannot be opened by name.
const STANDARD_STREAMS: Record<string, number | undefined> = { "/dev/stdout": 1, "/dev/stderr": 2 };

const LINK_ATTEMPTS = 10;

function describe({ dev, ino, mode, mtimeMs, nlink, size }: Fs.Stats): FileInfo {
  const isFile = (mode & 0o170000) === 0o100000;
  return { id: `${dev}:${ino}`, isFile, size, links: nlink, mode: mode & 0o777, modified: mtimeMs };
}

function hasCode(error: unknown, code: string): boolean {
  return (error as { code?: string } | undefined)?.code === code;
}

function followLink(fs: typeof Fs, path: string): string {
  for (let attempt = 1;; attempt++) {
    try {
      return fs.realpathSync(path);
    } catch (error) {
      // Bun opens the file and asks for its name, which fails if a roll replaces it in between.
      if (attempt === LINK_ATTEMPTS || !hasCode(error, "ENOENT")) throw error;
    }
  }
}

/** The file system of Node and Bun, over `node:fs`. */
export function nodeFileSystem(fs: typeof Fs): FileSystem {
  return {
    open(path, flags, mode): FileHandle {
      const stream = STANDARD_STREAMS[path];
      const fd = stream ?? fs.openSync(path, flags, mode);
      return {
        write(bytes): number {
          try {
            return fs.writeSync(fd, bytes);
          } catch (error) {
            if (hasCode(error, "EAGAIN")) return 0;
            throw error;
          }
        },
        read: (buffer, position) => fs.readSync(fd, buffer, 0, buffer.length, position),
        stat: () => describe(fs.fstatSync(fd)),
        close: () => stream ? undefined : fs.closeSync(fd),
      };
    },
    stat(path): FileInfo | undefined {
      const stats = fs.statSync(path, { throwIfNoEntry: false });
      return stats && describe(stats);
    },
    realPath: (path) => fs.lstatSync(path).isSymbolicLink() ? followLink(fs, path) : path,
    makeFolder: (path) => void fs.mkdirSync(path, { recursive: true }),
    list(path): string[] {
      try {
        return fs.readdirSync(path);
      } catch (error) {
        if (hasCode(error, "ENOENT")) return [];
        throw error;
      }
    },
    rename: (from, to) => fs.renameSync(from, to),
    remove: (path) => fs.lstatSync(path).isDirectory() ? fs.rmdirSync(path) : fs.unlinkSync(path),
  };
}

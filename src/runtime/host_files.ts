/**
 * Looks at files of the host, whatever file system the logs go to. Nothing here throws, and the
 * caller sees to permission. On Deno, `node:fs` would add 10 ms to a start.
 */
import { attempt, builtin, deno } from "./platform.ts";

/** Times are in milliseconds since the epoch, and 0 where the system does not say. */
export interface FileStatus {
  ino: number;
  size: number;
  mode: number;
  uid: number;
  isFolder: boolean;
  birthtimeMs: number;
  mtimeMs: number;
  ctimeMs: number;
}

type DenoStatus =
  & Record<"ino" | "size" | "mode" | "uid", number>
  & Partial<Record<"birthtime" | "mtime" | "ctime", Date | null>>
  & { isDirectory: boolean };

type DenoHost =
  & Record<"statSync" | "lstatSync", (path: string) => DenoStatus>
  & { readTextFileSync(path: string): string };

function fromDeno(status: DenoStatus): FileStatus {
  const { ino, size, mode, uid, isDirectory: isFolder, birthtime, mtime, ctime } = status;
  const [birthtimeMs, mtimeMs, ctimeMs] = [Number(birthtime), Number(mtime), Number(ctime ?? 0)];
  return { ino, size, mode, uid, isFolder, birthtimeMs, mtimeMs, ctimeMs };
}

/** What is at a path, if anything. With `lstatSync`, a symbolic link is not followed. */
export function statusOf(
  path: string,
  method: "statSync" | "lstatSync" = "statSync",
): FileStatus | undefined {
  return attempt((): FileStatus | undefined => {
    const host = deno<DenoHost>();
    if (host) return fromDeno(host[method](path));
    const status = builtin("node:fs")?.[method](path, { throwIfNoEntry: false });
    return status && Object.assign(status, { isFolder: status.isDirectory() });
  });
}

/** A file's text, if it can be read. */
export function readText(path: string): string | undefined {
  return attempt(() =>
    deno<DenoHost>()?.readTextFileSync(path) ?? builtin("node:fs")?.readFileSync(path, "utf8")
  );
}

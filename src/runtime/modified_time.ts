import { attempt, builtin, permitted } from "./platform.ts";

/** When a file was last written, in milliseconds since the epoch, if that can be known. */
export function modifiedTime(path: string): number | undefined {
  if (!permitted({ name: "read", path })) return undefined;
  return attempt(() => builtin("node:fs")?.statSync(path).mtimeMs);
}

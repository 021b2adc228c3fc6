/** Hides the inspector's banners on Deno and Bun, which write them from native code. */
import { closeSync, openSync } from "node:fs";
import process from "node:process";
import { attempt, deno } from "../../runtime/platform.ts";

type Library = {
  symbols: {
    dup(fd: number): number;
    dup2(from: number, to: number): number;
    close(fd: number): 0;
  };
};
type Loader = { dlopen(name: string, symbols: object): Library };

const LIBRARIES: Record<string, string> = { linux: "libc.so.6", darwin: "libSystem.B.dylib" };

let library: Library | undefined;

function loadLibrary(): Library | undefined {
  const host = deno<Loader & { permissions: { querySync(p: object): { state: string } } }>();
  if (host && host.permissions.querySync({ name: "ffi" }).state !== "granted") return undefined;
  const takes = (...types: string[]): object =>
    host ? { parameters: types, result: "i32" } : { args: types, returns: "i32" };
  const loader = host ?? process.getBuiltinModule("bun:ffi") as Loader | undefined;
  const symbols = { dup: takes("i32"), dup2: takes("i32", "i32"), close: takes("i32") };
  return loader?.dlopen(LIBRARIES[process.platform], symbols);
}

/** Runs `action` with stderr leading nowhere. Where that cannot be arranged, it just runs. */
export function muted<Result>(action: () => Result): Result {
  const libc = (library ??= attempt(loadLibrary))?.symbols;
  const nowhere = libc && attempt(() => openSync("/dev/null", "w"));
  if (!libc || nowhere === undefined) return action();
  const saved = libc.dup(2);
  try {
    if (saved >= 0) libc.dup2(nowhere, 2);
    return action();
  } finally {
    libc.dup2(saved, 2);
    libc.close(saved);
    closeSync(nowhere);
  }
}

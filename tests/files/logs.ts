// What the tests of log files share.
import { readFileSync } from "node:fs";
import type { FileSystem } from "../../src/runtime/file_system.ts";

/** The lines of a text whose last line is finished. */
export const linesOf = (text: string) => text.split("\n").slice(0, -1);

/** The lines of a real file. */
export const readLines = (path: string) => linesOf(readFileSync(path, "utf8"));

/** `fs`, calling `before` ahead of every operation on it or on one of its open files. */
export function intercepted(fs: FileSystem, before: (operation: string) => void): FileSystem {
  const wrap = <Target extends object>(target: Target): Target =>
    new Proxy(target, {
      get: (_, name: string) => (...args: unknown[]) => {
        before(name);
        const result = Reflect.apply(Reflect.get(target, name) as () => object, target, args);
        return name === "open" ? wrap(result) : result;
      },
    });
  return wrap(fs);
}

/** The texts of a rotated log's files in `fs`, oldest first, whatever gaps their numbers have. */
export function generations(fs: FileSystem, folder: string, name = "app.log") {
  const numberOf = (file: string) => Number(file.slice(name.length + 1));
  return fs.list(folder).filter((file) => file.startsWith(name))
    .sort((a, b) => numberOf(b) - numberOf(a))
    .map((file) => {
      const handle = fs.open(`${folder}/${file}`, "a+", 0o600);
      const bytes = new Uint8Array(handle.stat().size);
      handle.read(bytes, 0);
      handle.close();
      return new TextDecoder().decode(bytes);
    });
}

/** Runs `scene` with waits that take no time, so that a lock is broken at once. */
export function withoutWaiting(scene: () => void) {
  const [realNow, realWait] = [performance.now, Atomics.wait];
  let now = 0;
  performance.now = () => now;
  Atomics.wait = () => (now += 1, "timed-out");
  try {
    scene();
  } finally {
    [performance.now, Atomics.wait] = [realNow, realWait];
  }
}

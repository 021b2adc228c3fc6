/** Keeps `--watch` and `--hot` working for files that a plugin loads. */
import { createRequire } from "node:module";
import { attempt, nodeProcess, readEnv } from "../../runtime/platform.ts";

/** `bun test` does not tell its flags, but it sets `NODE_ENV`. */
function mayBeWatching(): boolean {
  const flags = nodeProcess?.execArgv ?? [];
  return flags.includes("--watch") || flags.includes("--hot") || readEnv("NODE_ENV") === "test";
}

let watching: boolean | undefined;

/** Bun watches only the files that it has read itself, so it is made to read this one as text. */
export function keepWatched(path: string): void {
  if (!(watching ??= mayBeWatching())) return;
  attempt(() => {
    const require = createRequire(path);
    // Bun 1.2.0 knows only the option, and would run the file.
    Reflect.apply(require, undefined, [`${path}?raw`, { type: "text" }]);
    delete require.cache[`${path}?raw`];
  });
}

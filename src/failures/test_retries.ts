/** How often `bun test` retries a test that has no option of its own. Bun has no API that tells. */
import { readText } from "../runtime/host_files.ts";
import { runtime } from "../runtime/platform.ts";

let known: number | undefined;

function find(path: string, pattern: RegExp): string | undefined {
  return pattern.exec(readText(path) ?? "")?.[1];
}

/** From `--retry`, which Bun keeps out of `process.argv`, or from bunfig.toml. */
export function defaultRetries(): number {
  if (runtime !== "bun") return 0;
  return known ??= Number(
    find("/proc/self/cmdline", /\0--retry[\0=](\d+)/) ??
      find("bunfig.toml", /^\s*(?:test\.)?retry\s*=\s*(\d+)/m) ?? 0,
  );
}

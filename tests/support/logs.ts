// Reading what `Debug` logs, within the test's own process.
import { Debug, type DebugConfig, MemoryFileSystem } from "../../mod.ts";

/** Runs `work` with the log in memory and every block in full, and returns the log's text. */
export async function logOf(work: () => unknown, config: Partial<DebugConfig> = {}) {
  const files = new MemoryFileSystem();
  Debug.reset();
  Debug.setFileSystem(files);
  Debug.setConfig({ DEBUG_FILE: "/debug.log", FOLD_REPEATS: false, ...config });
  try {
    await work();
    Debug.flush();
    return files.stat("/debug.log") ? files.readText("/debug.log") : "";
  } finally {
    Debug.reset();
  }
}

/** A log's text without what changes from run to run: times, IDs, bugs and durations. */
export function steady(log: string) {
  return log
    .replace(/^\d\d\/\d\d\/\d{4}, \d\d:\d\d:\d\d:\d{6} /gm, "")
    .replace(/^ ?Bug: 0x[0-9a-f]{8}\n/gm, "")
    .replace(/ 0x[0-9a-f]{8}/g, "")
    .replace(/~?\d+\.\d\d ?ms/g, "T");
}

/** How often `part` occurs in `text`. */
export function occurrences(text: string, part: string) {
  return text.split(part).length - 1;
}

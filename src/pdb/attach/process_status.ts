/** What the system knows of a process and no runtime tells, or not without an event loop. */
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import process from "node:process";
import { attempt } from "../../runtime/platform.ts";

/** On Linux, the fields of a process's `stat` from its state on. */
function statOf(pid: number): string[] | undefined {
  return attempt(() => readFileSync(`/proc/${pid}/stat`, "utf8").replace(/^.*\) /s, "").split(" "));
}

/** Whether this process is a background job, which would be suspended if it read the terminal. */
export function isInBackground(): boolean {
  if (process.platform === "win32") return false;
  const stat = statOf(process.pid);
  const [own, foreground] = stat
    ? [stat[2], stat[5]]
    : attempt(() =>
      spawnSync("ps", ["-o", "pgid=", "-o", "tpgid=", "-p", String(process.pid)], {
        encoding: "utf8",
      }).stdout.trim().split(/\s+/)
    ) ?? [];
  return foreground !== undefined && own !== foreground;
}

/** Whether a child is known to have ended, although its `exit` event has had no chance to come. */
export function hasDied(pid: number): boolean {
  return statOf(pid)?.[0] === "Z";
}

import { openSync } from "node:fs";
import { attempt, permitted } from "../runtime/platform.ts";

const DEVICE = "/dev/tty";

/** A descriptor of the terminal that the process belongs to, even if its stdin is a pipe. */
export function openTerminal(): number | undefined {
  const allowed = permitted({ name: "read", path: DEVICE }) &&
    permitted({ name: "write", path: DEVICE });
  return allowed ? attempt(() => openSync(DEVICE, "r+")) : undefined;
}

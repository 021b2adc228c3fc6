/** Letting a debugger in from another terminal. */
import { isMainThread } from "node:worker_threads";
import { notify } from "../../records/failures.ts";
import { attempt, runtime } from "../../runtime/platform.ts";
import { pauseInCaller } from "../inspector/agent.ts";
import { attachment, setAttachment } from "./attachment.ts";
import { openServer } from "./open_inspector.ts";
import { commandFor, mayOpenInspector, takeRequest } from "./requirements.ts";

/** How {@link listen} behaves. */
export interface ListenOptions {
  /** Blocks until a debugger attaches, and stops in the caller; Bun may stop later. */
  wait?: boolean;
}

// Bun makes source maps only for modules that load after its inspector has once been open.
const isPrepared: boolean = runtime !== "bun" ||
  takeRequest("listen") && attempt(() => [openServer(0).close()]) !== undefined;

function refusal(port: number): string | undefined {
  if (!isMainThread) return "only the main thread can be debugged";
  const kind = attachment()?.kind;
  if (kind === "script" || kind === "terminal") return "this program has a debugger already";
  if (!mayOpenInspector()) {
    return `Deno needs --allow-sys --allow-net=127.0.0.1 to open port ${port}`;
  }
}

/**
 * Opens a port on 127.0.0.1 for `xdbg attach <port>`, prints it on stderr and returns it. The program
 * runs on, unless `wait` is set, and the port does not keep it alive. While a debugger is attached,
 * `breakpoint()` stops there; otherwise it does nothing.
 *
 * The port has no password: any user of the machine can run code in the program through it.
 *
 * @param port 0, the default, lets the system choose.
 *
 * @example
 * ```ts no-run
 * import { listen } from "@x/debug/pdb";
 *
 * listen(5678);
 * ```
 */
export function listen(port: number = 0, { wait = false }: ListenOptions = {}): number {
  if (!Number.isInteger(port) || port < 0 || port > 65535) {
    throw new RangeError(`Cannot listen: expected a port from 0 to 65535, got ${String(port)}`);
  }
  const reason = refusal(port);
  if (reason) throw new Error(`Cannot listen: ${reason}`);
  const server = openServer(port);
  const { hostname, port: opened } = new URL(server.url);
  if (hostname !== "127.0.0.1" || port !== 0 && port !== Number(opened)) {
    throw new Error(`Cannot listen: the inspector is open already, on ${hostname}:${opened}`);
  }
  setAttachment({ kind: "remote", isLive: () => true });
  notify(`${wait ? "waiting" : "listening"} on 127.0.0.1:${opened}. Run: xdbg attach ${opened}`);
  if (!isPrepared) notify(`for true line numbers on Bun, run: ${commandFor("listen")}`);
  if (wait) {
    server.waitForDebugger();
    pauseInCaller();
  }
  return Number(opened);
}

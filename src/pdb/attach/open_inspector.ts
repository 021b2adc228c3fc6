/** Opens this program's inspector, only ever on loopback. */
import process from "node:process";
import { attempt, runtime } from "../../runtime/platform.ts";
import { DENO_WITH_INSPECTOR, denoVersion, isAtLeast } from "../../runtime/versions.ts";
import { installAgent, pauseInCaller } from "../inspector/agent.ts";
import { muted } from "./muted.ts";
import { openBridge, type OpenInspector } from "./node_bridge.ts";

/** The runtime's own server. One that is open already, as with `--inspect`, is used and left open. */
export function openServer(port: number): OpenInspector {
  const version = denoVersion();
  if (version && !isAtLeast(version, DENO_WITH_INSPECTOR)) {
    throw new Error(`Cannot debug on Deno ${version}: upgrade to ${DENO_WITH_INSPECTOR} or newer`);
  }
  const inspector = process.getBuiltinModule("node:inspector");
  const wasOpen = inspector.url() !== undefined;
  installAgent();
  // Bun makes a function when it is first used, and tells a debugger only of modules that have one.
  Object.keys(pauseInCaller);
  let reason = "it is in use, or not allowed";
  try {
    if (!wasOpen) muted(() => inspector.open(port, "127.0.0.1"));
  } catch (failure) {
    reason = (failure as Error).message;
  }
  const url = inspector.url();
  if (!url) throw new Error(`Cannot open 127.0.0.1:${port}: ${reason}`);
  return {
    url,
    waitForDebugger: () => muted(() => inspector.waitForDebugger()),
    close: () => void (wasOpen || attempt(() => inspector.close())),
  };
}

/** An inspector for one debugger that is told its URL, on a port of the system's choosing. */
export function openInspector(): OpenInspector {
  if (runtime !== "node") return openServer(0);
  // First, since the agent sets a flag of V8's, after which a new thread cannot use Node's code cache.
  const bridge = openBridge();
  installAgent();
  return bridge;
}

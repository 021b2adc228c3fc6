/** `XDBG_PDB=1`: the post-mortem prompt at a failing test. */
import { type LiveFrame, liveFrames } from "../captures/captured_locals.ts";
import { parseBoolean } from "../core/settings.ts";
import { notify } from "../records/failures.ts";
import { readEnv } from "../runtime/platform.ts";
import { isObject, ownData } from "../values/properties.ts";

type Examine = (error: unknown, frames: LiveFrame[]) => Promise<void>;

const LOAD_MS = 10_000;

let isLoading = false;
let loading: Promise<Examine | void> | undefined;

/**
 * Starts to load the debugger if it is asked for, ahead of any test's timeout. It is a plug-in found
 * by its path, so that no bundle or lower layer comes to hold it.
 */
export function loadTestPrompt(): void {
  if (parseBoolean(readEnv("XDBG_PDB")?.trim() ?? "") !== true) return;
  const url = import.meta.url.replace(/failures\/test_prompt(?=\.\w+$)/, "pdb/test_post_mortem");
  isLoading = true;
  loading = import(url).then((module): Promise<Examine> => module.prepare())
    .catch((failure: unknown) => notify("XDBG_PDB cannot load the debugger", failure))
    .finally(() => isLoading = false);
}

/** A test's argument, with more time if it is a timeout that may pass before the debugger is there. */
export function withTimeToLoad(argument: unknown, at: number): unknown {
  if (!isLoading) return argument;
  const longer = (ms: number): number => ms > 0 && ms < LOAD_MS ? LOAD_MS : ms;
  if (typeof argument === "number") return at > 0 ? longer(argument) : argument;
  const timeout = isObject(argument) ? ownData(argument, "timeout") : undefined;
  return typeof timeout === "number"
    ? { ...argument as object, timeout: longer(timeout) }
    : argument;
}

/** Resolves when the user leaves the prompt, and never rejects. None if no prompt is asked for. */
export function promptAt(error: unknown): Promise<void> | undefined {
  if (!loading) return undefined;
  const frames = liveFrames(error);
  return loading.then((examine) => examine?.(error, frames))
    .catch((failure: unknown) => notify("the prompt at a failing test failed", failure));
}

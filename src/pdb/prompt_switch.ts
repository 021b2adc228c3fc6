import { readEnv } from "../runtime/platform.ts";

/** Whether `XDBG_BREAKPOINT=0` has turned off every prompt that a program can ask for. */
export function promptsAreOff(): boolean {
  return /^(?:0|false|no|off)$/i.test(readEnv("XDBG_BREAKPOINT")?.trim() ?? "");
}

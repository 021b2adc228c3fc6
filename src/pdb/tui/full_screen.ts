/** The full-screen debugger on any target. */
import { debug, type DebugOptions } from "../interpreter/session.ts";
import type { Target } from "../target.ts";
import { ScreenTerminal } from "./screen_terminal.ts";

/** As `debug`, on the whole of this process's terminal. */
export async function debugFullScreen(target: Target, options: DebugOptions = {}): Promise<number> {
  const screen = new ScreenTerminal();
  try {
    return await debug(target, screen, options);
  } finally {
    screen.close();
  }
}

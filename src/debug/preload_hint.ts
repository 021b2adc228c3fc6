import { localsStore } from "../errors/locals_store.ts";
import { runtime, type RuntimeName } from "../runtime/platform.ts";

const COMMANDS: Record<RuntimeName, string | undefined> = {
  deno: "deno run --preload jsr:@x/debug/register",
  bun: "bun --preload @x/debug/register",
  node: "node --import @x/debug/register",
  other: undefined,
};

/** How to get automatic locals on this runtime; nothing if they are on. */
export function preloadHint(): string | undefined {
  if (localsStore()) return undefined;
  const command = COMMANDS[runtime];
  return command
    ? `For every frame's variables, start with: ${command} <file>`
    : "To see variables on this runtime, pass them as { locals: { a, b } }";
}

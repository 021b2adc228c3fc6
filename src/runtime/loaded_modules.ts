/** The modules that the program has loaded, as far as the runtime tells without an inspector. */
import { attempt, builtin, deno, nodeProcess, runtime, type RuntimeName } from "./platform.ts";

/** Where a preload's load hook keeps the `Set` of all that it has seen. */
export const HOOKED: unique symbol = Symbol.for("@x/debug.modules");

const NOTES: Record<RuntimeName, string | undefined> = {
  bun: undefined,
  deno: "Deno does not list ES modules: these are the main module and the CommonJS modules.",
  node: "Node does not list ES modules: these are the main module and the CommonJS modules.",
  other: "This runtime does not list its modules.",
};

function mainModule(): string[] {
  const host = deno<{ mainModule?: string }>();
  const main = host ? host.mainModule : nodeProcess?.argv[1];
  return main ? [main] : [];
}

function cachedModules(): string[] {
  const anyFile = nodeProcess?.platform === "win32" ? "C:\\main.js" : "/main.js";
  return Object.keys(builtin("node:module")?.createRequire(anyFile).cache ?? {});
}

function hookedModules(): string[] | undefined {
  const hooked: unknown = Object.getOwnPropertyDescriptor(globalThis, HOOKED)?.value;
  if (!(hooked instanceof Set)) return undefined;
  return [...hooked].filter((name) => typeof name === "string");
}

function asPath(name: string): string {
  if (!name.startsWith("file:")) return name;
  return attempt(() => builtin("node:url")?.fileURLToPath(name)) ?? name;
}

/** Each module once, a file by its path. `note` says what the list lacks. */
export function loadedModules(): { modules: string[]; note?: string } {
  const hooked = attempt(hookedModules);
  const names = [attempt(mainModule), hooked, attempt(cachedModules)].flatMap((list) => list ?? []);
  const modules = [...new Set(names.map(asPath))];
  const note = hooked ? undefined : NOTES[runtime];
  return note ? { modules, note } : { modules };
}

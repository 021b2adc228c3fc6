/** Compares versions, and says which of Deno can do what the preload and the debugger need. */
import { deno } from "./platform.ts";

/** The first Deno with `--preload`. */
export const DENO_WITH_PRELOAD = "2.4.0";

/** The first Deno whose inspector a program can open for itself. Some before it panic. */
export const DENO_WITH_INSPECTOR = "2.8.0";

/** The first Deno whose load hooks work. */
export const DENO_WITH_HOOKS = "2.8.3";

/** The version of the Deno that runs this, if one does. */
export function denoVersion(): string | undefined {
  return deno<{ version?: { deno: string } }>()?.version?.deno;
}

/** Whether a version such as `2.10.1` is `least` or newer. */
export function isAtLeast(version: string, least: string): boolean {
  const [found, wanted] = [version, least].map((text) => text.split(/\D/, 3).map(Number));
  const differs = wanted.findIndex((part, at) => part !== found[at]);
  return differs < 0 || found[differs] > wanted[differs];
}

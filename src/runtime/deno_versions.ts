/** Which versions of Deno can do what the preload needs. */

/** The first Deno with `--preload`. */
export const DENO_WITH_PRELOAD = "2.4.0";

/** The first Deno whose load hooks work. */
export const DENO_WITH_HOOKS = "2.8.3";

/** Whether a version such as `2.10.1` is `least` or newer. */
export function isAtLeast(version: string, least: string): boolean {
  const [found, wanted] = [version, least].map((text) => text.split(/\D/, 3).map(Number));
  const differs = wanted.findIndex((part, at) => part !== found[at]);
  return differs < 0 || found[differs] > wanted[differs];
}

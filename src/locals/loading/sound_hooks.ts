/** What the hooks of each version of Deno and Node can be trusted with. */
import { DENO_WITH_HOOKS, isAtLeast } from "../../runtime/versions.ts";

/**
 * Why this Deno can show no variables, and what to do; `undefined` if it can. Before 2.8 it has no
 * `registerHooks`, and then at first a hook hangs the program.
 */
export function denoProblem(version: string): string | undefined {
  if (isAtLeast(version, DENO_WITH_HOOKS)) return undefined;
  return `Deno ${version} has no working load hooks; upgrade to Deno ${DENO_WITH_HOOKS} or newer`;
}

/** The first sound `registerHooks` of each line of releases that had a faulty one. */
const SOUND_HOOKS = ["22.22.3", "24.11.1", "25.1.0"];

/**
 * The nearest Node with a sound `registerHooks`; `undefined` if this is one. A faulty one takes
 * `require.cache` from imported CommonJS, and fails beside a `module.register` loader.
 */
export function nodeWithSoundHooks(version: string): string | undefined {
  const next = SOUND_HOOKS.find((first) => parseInt(first) >= parseInt(version));
  return next && !isAtLeast(version, next) ? next : undefined;
}

import { logException } from "../blocks/log_exception.ts";
import { checkValue } from "../records/options.ts";
import { importAfresh, toUrl } from "../runtime/fresh_import.ts";
import { toPath } from "../runtime/paths.ts";
import { callSite } from "../stacks/call_site.ts";
import { noteLoad } from "../stacks/loaded_files.ts";
import type { StackFrame } from "../stacks/stack.ts";

const LOCATION = {
  expected: "a URL, or a path that starts with /, ./ or ../",
  accepts: (value: unknown): boolean =>
    value instanceof URL || typeof value === "string" && /^(?:\.{0,2}\/|[A-Za-z]+:)/.test(value),
};

function resolve(location: string, site: StackFrame | undefined): URL {
  if (!location.startsWith(".")) return toUrl(location);
  if (!site) throw new TypeError(`Cannot reload ${location}: its importer is unknown; pass a URL`);
  return new URL(location, toUrl(site.file));
}

/**
 * Imports a module afresh, after an edit, and returns it. What it imports, and whatever holds the old
 * module, stay as they were. A failure is logged and rejects; the next call tries again.
 *
 * @example
 * ```ts no-run
 * import { reload } from "@x/debug";
 *
 * const rules = await reload<{ limit: number }>(new URL("./rules.ts", import.meta.url));
 * ```
 *
 * @param location A URL, an absolute path, or a path relative to the calling module.
 */
// deno-lint-ignore no-explicit-any
export async function reload<Module = any>(location: string | URL): Promise<Module> {
  checkValue("the module to reload", location, LOCATION);
  const site = callSite(reload);
  const url = resolve(String(location), site);
  const path = toPath(url.href);
  noteLoad(path);
  try {
    return await importAfresh(url, path) as Module;
  } catch (error) {
    logException(error, { caller: "reload", critical: false, site });
    throw error;
  }
}

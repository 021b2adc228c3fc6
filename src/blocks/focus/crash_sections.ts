/** The extra sections of a critical block, in a few lines. */
import type { Variable } from "../../captures/captured_locals.ts";
import { localsStore } from "../../captures/locals_store.ts";
import { pageBrowser, systemInfo } from "../../runtime/system_info.ts";
import { isAmong } from "../scopes.ts";

/** The most globals that a focused block shows unasked. */
export const MAX_GLOBALS = 6;
const MAX_MODULES = 5;
const MAX_NOTE = 100;
const PRELOAD_PACKAGE = /^npm:(?:@babel\/parser|@jridgewell\/.*)$/;

/** The globals that are data. Where they are many, only those that are not `shown` in a frame. */
export function fewGlobals(globals: readonly Variable[], shown: readonly Variable[]): Variable[] {
  const data = globals.filter(([, value]) => typeof value !== "function");
  return data.length <= MAX_GLOBALS ? data : data.filter((one) => !isAmong(one, shown));
}

/** The program's first modules, and a note that names the next ones. */
export function fewModules(lines: readonly string[]): string[] {
  const isOurs = (name: string): boolean =>
    /^(?:npm:)?@x\/debug$/.test(name) ||
    (localsStore() !== undefined && PRELOAD_PACKAGE.test(name));
  const names = lines.filter((name) => !/^(?:\[|node:|bun:|ext:)/.test(name) && !isOurs(name));
  if (names.length <= MAX_MODULES) return names;
  const rest = names.splice(MAX_MODULES - 1);
  const packages = rest.filter((name) => name.startsWith("npm:")).join(", ");
  const some = packages.length > MAX_NOTE
    ? `${packages.slice(0, packages.lastIndexOf(", ", MAX_NOTE))}, ...`
    : packages;
  return [...names, `[${rest.length} more${some && `, with ${some}`}]`];
}

/** The facts about the machine that help with a crash. Its addresses are not among them. */
export function fewFacts(): Variable[] {
  const browser = pageBrowser();
  if (browser) return [["browser", browser]];
  const { runtime, platform, memory } = systemInfo();
  const sizes = [[memory?.usedByProcess, "used by the process"], [memory?.virtual?.free, "free"]]
    .flatMap(([bytes, what]) =>
      typeof bytes === "number" ? `${Math.round(bytes / 2 ** 20)} MiB ${what}` : []
    );
  const facts: Variable[] = [["runtime", runtime], ["platform", platform]];
  return sizes.length > 0 ? [...facts, ["memory", sizes.join(", ")]] : facts;
}

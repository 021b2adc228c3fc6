/**
 * Any `--import` makes Node import the entry file, where it would have required it. A file that
 * only `require` can load, such as TypeScript under `-r ts-node/register`, must still be required.
 */
import type { LoadFnOutput, LoadHookContext } from "node:module";
import { attempt, builtin, nodeProcess, readEnv } from "../../runtime/platform.ts";

const LOADER_FLAG = /(?:^|\s)--(?:import|loader|experimental[-_]loader)[=\s]+("[^"]*"|\S+)/g;
const OWN_NAME = /(?:@x\/debug|locals)[\\/]register\b/;
const NEVER_REQUIRED = /^(?:|\.[cm]?js|\.mts|\.wasm)$/;

function isOnlyImport(): boolean {
  const quoted = nodeProcess!.execArgv.map((flag) =>
    flag.replace(/^(--[\w-]+=)?(.*\s.*)/, '$1"$2"')
  );
  const flags = [readEnv("NODE_OPTIONS") ?? "", ...quoted].join(" ");
  const names = [...flags.matchAll(LOADER_FLAG)].map(([, name]) => name);
  return names.length > 0 && names.every((name) => OWN_NAME.test(name));
}

/** The URL of the entry file, if it needs `require` and only the preload keeps it from that. */
export function requiredEntry(): string | undefined {
  const entry = nodeProcess!.argv[1];
  if (!entry || !isOnlyImport()) return undefined;
  return attempt(() => {
    const require = builtin("node:module")!.createRequire(import.meta.url);
    const path = require.resolve(entry);
    const extension = /\.[^./\\]+$/.exec(path)?.[0] ?? "";
    const loader = require.extensions[extension];
    // Node's own loaders for TypeScript, where it has them, are named `loadTS` and the like.
    const isNodes = /^\.c?ts$/.test(extension) && (!loader || /^loadC?TS$/.test(loader.name));
    if (isNodes || NEVER_REQUIRED.test(extension)) return undefined;
    return builtin("node:url")!.pathToFileURL(path).href;
  });
}

/** For that entry file, the answer of a load hook that has Node require it. */
export function asRequired(
  entry: string | undefined,
  url: string,
  { format }: LoadHookContext,
): LoadFnOutput | undefined {
  if (url !== entry || format?.startsWith("module")) return undefined;
  return { format: "commonjs", shortCircuit: true };
}

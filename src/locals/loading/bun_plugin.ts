/** Hooks loading on Bun. */
import { createRequire } from "node:module";
import { type Contents, entry, isBunAtLeast, isStart, onLoad, onRequest } from "./bun_api.ts";
import { claimModules } from "./bun_claims.ts";
import type { Route } from "./bun_format.ts";
import { Sources } from "./bun_sources.ts";
import { isListed, publishModules } from "./module_list.ts";
import { SCRIPT_NAME } from "./selection.ts";

const OWN_PACKAGE = /[\\/](?:@babel[\\/]parser|@jridgewell)[\\/@]/;
/** Each move leaves a callback behind that Bun still calls for every file. */
const MAX_MOVES = 64;
/** So many are spent on the chance that a dependency has added a plugin. */
const BLIND_MOVES = 16;

/** From Bun 1.5 a plugin may decline a file, so one filter matches every script. */
function offerToLoad(sources: Sources, modules: Set<string>): void {
  let moves = 0;
  let route: Route = "import";

  function load(path: string): Contents | undefined {
    if (sources.isAsset(path) || !sources.isOfInterest(path)) return undefined;
    const source = sources.read(path);
    if (source === undefined) return undefined;
    if (isListed(path)) modules.add(path);
    const verdict = sources.judge(path, source, route);
    const code = verdict && sources.rewrite(path, source);
    return verdict && code !== undefined ? sources.answer(path, code, verdict) : undefined;
  }

  // The first plugin that answers wins, so this one goes behind those that the program has added.
  function moveToBack(): void {
    const place = ++moves;
    onLoad(SCRIPT_NAME, (path) => place === moves ? load(path) : undefined);
  }

  moveToBack();
  onRequest((request) => {
    const { path, importer, kind } = request;
    // A file loads straight after its request.
    route = kind === "require-call" || path === entry() ? "require" : "import";
    if (kind === "dynamic-import" && sources.importsAssets(importer)) {
      sources.addAsset(path, importer);
    }
    const isLazy = kind !== "import-statement" && sources.isOfInterest(importer);
    const limit = sources.addPlugins || importer === "bun:main" ? MAX_MOVES : BLIND_MOVES;
    if (moves < limit && (isStart(request) || isLazy)) moveToBack();
  });
}

/** Bun gives a CommonJS entry the ID `"."` only if no other CommonJS is in the cache. */
function forgetOwnPackages(): void {
  const { cache } = createRequire(import.meta.url);
  for (const path of Object.keys(cache)) if (OWN_PACKAGE.test(path)) delete cache[path];
}

/** Rewrites the modules that load from now on. Throws if this Bun cannot do so unseen. */
export function hookBun(): void {
  if (!isBunAtLeast("1.2.0")) throw new Error("this Bun is too old; upgrade to Bun 1.5");
  forgetOwnPackages();
  const modules = new Set<string>();
  const hook = isBunAtLeast("1.5.0") ? offerToLoad : claimModules;
  hook(new Sources(), modules);
  publishModules(modules);
}

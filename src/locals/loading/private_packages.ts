/**
 * How the build's preload gets its parser, which it loads only when a file is not in the cache. By
 * then the program may be running, so the package goes past its `require` hooks and `require.cache`.
 */
import { builtin, permitted } from "../../runtime/platform.ts";

const loaded = new Map<string, unknown>();
const byName = new Map<string, unknown>();

function load(name: string, importer: string): unknown {
  const require = builtin("node:module")!.createRequire(importer);
  const path = require.resolve(name);
  // Deno lets `require` read a package without permission.
  if (!permitted({ name: "read", path })) return require(name);
  if (loaded.has(path)) return loaded.get(path);
  const source = builtin("node:fs")!.readFileSync(path, "utf8");
  const run = builtin("node:vm")!.runInThisContext(
    `(function (module, exports, require) {${source}\n})`,
    { filename: path },
  );
  const module = { exports: {} };
  run(module, module.exports, (needed: string): unknown => load(needed, path));
  loaded.set(path, module.exports);
  return module.exports;
}

/** The exports of a CommonJS dependency of this library's. */
export function privatePackage(name: string): unknown {
  if (!byName.has(name)) byName.set(name, load(name, import.meta.url));
  return byName.get(name);
}

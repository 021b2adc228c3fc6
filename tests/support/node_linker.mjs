// Links the modules of scripts/compile_library.mjs on demand, each under the URL of its source.
import { readFileSync } from "node:fs";
import process from "node:process";
import { compileFunction } from "node:vm";

let code;
const modules = new Map();

/** Lets the library's modules import a package, which Node itself has loaded. */
export function provide(name, namespace) {
  modules.set(name, { exports: { __esModule: true, ...namespace } });
}

/** The exports of a module of the library, which runs at the first call. `table` is read once. */
export function link(url, table) {
  if (!modules.has(url)) {
    code ??= JSON.parse(readFileSync(table, "utf8"));
    const module = { exports: {} };
    modules.set(url, module);
    const locate = (name) => name.startsWith(".") ? new URL(name, url).href : name;
    const scope = {
      module,
      require: (name) =>
        name.startsWith("node:") ? process.getBuiltinModule(name) : link(locate(name)),
      __import: (name) => import(locate(name)),
      __meta: { url, resolve: (name) => import.meta.resolve(locate(name)) },
    };
    compileFunction(code[url], Object.keys(scope), { filename: url })(...Object.values(scope));
  }
  return modules.get(url).exports;
}

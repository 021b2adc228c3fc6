// Runs the modules that scripts/compile_library.mjs has compiled, each when it is first needed.
// This folder is copied into the compiled library.
// deno-lint-ignore-file no-process-global
import code from "./code.mjs";

const modules = new Map();

/** Lets the library's modules import a package, which the runtime itself has loaded. */
export function provide(name, namespace) {
  modules.set(name, namespace);
}

/** Deno needs no permission for an `import()` that names its module, so neither may this. */
async function load(specifier) {
  return Object.hasOwn(code, specifier) ? link(specifier) : await import(specifier);
}

function evaluate(name) {
  if (name.startsWith("node:")) {
    const builtin = process.getBuiltinModule(name);
    return new Proxy({}, { get: (_, key) => key === "default" ? builtin : builtin[key] });
  }
  const url = new URL(`../../${name}`, import.meta.url).href;
  const meta = { url, resolve: (specifier) => import.meta.resolve(specifier) };
  const run = typeof code[name] === "string"
    ? link("node:vm").runInThisContext(`"use strict";${code[name]}`, { filename: url })
    : code[name];
  return run(link, load, meta);
}

/** The exports of a module, named by its path from the root, or of a package. */
export function link(name) {
  if (!modules.has(name)) modules.set(name, evaluate(name));
  return modules.get(name);
}

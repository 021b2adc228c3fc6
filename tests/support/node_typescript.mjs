// Preload that lets Node run the suite: it compiles each TypeScript file as it is imported.
// deno-lint-ignore-file no-process-global
const { createRequire, register } = process.getBuiltinModule("node:module");

const HOOKS = "./node_typescript_hooks.mjs";

/**
 * `register` starts a thread, which costs more than most programs of the tests, and Node 20 has no
 * other public way. So the hooks wrap its loader, until the program starts that thread itself.
 */
async function hookLoader() {
  const hooks = await import(HOOKS);
  const loader = createRequire(import.meta.url)("internal/modules/esm/loader")
    .getOrInitializeCascadedLoader();
  const own = Object.getPrototypeOf(loader);
  const resolving = (next) => (specifier, parentURL, attributes) =>
    hooks.resolve(
      `${specifier}`,
      { parentURL },
      (target) => next.call(loader, target, parentURL, attributes),
    );
  const wrappers = {
    resolve: resolving(own.resolve),
    resolveSync: resolving(own.resolveSync),
    load: async (url, context) => ({
      responseURL: url,
      ...await hooks.load(url, context, own.load.bind(loader)),
    }),
    register(...args) {
      for (const name in wrappers) delete loader[name];
      register(HOOKS, import.meta.url);
      return loader.register(...args);
    },
  };
  Object.assign(loader, wrappers);
}

if (process.version.startsWith("v20.") && process.execArgv.includes("--expose-internals")) {
  await hookLoader();
} else {
  register(HOOKS, import.meta.url);
}

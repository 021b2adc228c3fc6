// The compiled library, from the bytecode that each runtime has saved of it.
// Deno needs no permission for an import. On Node, the suite's loader answers this one. Bun has
// no use for the text, and as it does not decode the space, it finds an empty file.
import text from "./the%20code.js" with { type: "text" };

const { Bun, Deno, process } = globalThis;

function forBun() {
  const { require } = import.meta;
  const path = require.resolve("./bytecode/code.js");
  const code = require(path);
  // Bun gives a CommonJS entry the ID "." only if no other CommonJS is in the cache.
  delete require.cache[path];
  return code;
}

const { Script } = Bun ? {} : process.getBuiltinModule("node:vm");

/** V8 takes only bytecode of its own version and flags, which the first bytes of any tell. */
export const cache = Script &&
  new URL(`${new Script("").createCachedData().toString("hex", 0, 16)}.cache`, import.meta.url);

function readCache() {
  if (Deno && Deno.permissions.querySync({ name: "read", path: cache }).state !== "granted") return;
  try {
    return (Deno ?? process.getBuiltinModule("node:fs")).readFileSync(cache);
  } catch {
    // The warm-up has yet to write it.
  }
}

export const script = Script && new Script(text, {
  filename: new URL("the%20code.js", import.meta.url).href,
  cachedData: readCache(),
});

export default script?.runInThisContext() ?? forBun();

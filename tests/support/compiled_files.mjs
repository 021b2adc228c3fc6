// TypeScript files as Node runs them, kept on disk by their text.
// deno-lint-ignore-file no-process-global
// Not imported, since Node would then load all that each module has, for every program.
const fs = process.getBuiltinModule("node:fs");
const { basename, join } = process.getBuiltinModule("node:path");
const { fileURLToPath } = process.getBuiltinModule("node:url");
const require = process.getBuiltinModule("node:module").createRequire(import.meta.url);

/** The folder for caches. With a compiled library, it lasts for one run. */
export const CACHES = process.env.TEST_LIBRARY
  ? join(process.env.TEST_LIBRARY, "caches")
  : fileURLToPath(new URL("../../node_modules/.cache", import.meta.url));

export const TYPESCRIPT = /\.[cm]?tsx?$/;

function cachedPath(path, source) {
  const hash = require("node:crypto").createHash("sha1").update(basename(path) + source);
  return join(CACHES, "node-typescript", hash.digest("hex"));
}

function optionsFor(path) {
  const loader = path.endsWith("x") ? "tsx" : "ts";
  return { loader, target: "node20", sourcemap: "inline", sourcefile: basename(path) };
}

function keep(cached, { code }) {
  const draft = `${cached}.${Math.random()}`;
  fs.mkdirSync(join(cached, ".."), { recursive: true });
  fs.writeFileSync(draft, code);
  fs.renameSync(draft, cached);
}

/** The code of a TypeScript file. */
export async function compiledFile(path) {
  const source = fs.readFileSync(path, "utf8");
  const cached = cachedPath(path, source);
  if (!fs.existsSync(cached)) {
    keep(cached, await require("esbuild").transform(source, optionsFor(path)));
  }
  return fs.readFileSync(cached, "utf8");
}

/** Spares the program that will load this file the start of a compiler of its own. */
export function compileAhead(path, source) {
  if (!TYPESCRIPT.test(path)) return;
  const cached = cachedPath(path, source);
  if (fs.existsSync(cached)) return;
  try {
    keep(cached, require("esbuild").transformSync(source, optionsFor(path)));
  } catch {
    // The program meets the same error, and reports it.
  }
}

// deno-lint-ignore-file no-process-global
import { compiledFile, TYPESCRIPT } from "./compiled_files.mjs";

const { readFileSync } = process.getBuiltinModule("node:fs");
const { fileURLToPath, pathToFileURL } = process.getBuiltinModule("node:url");

const root = new URL("../../", import.meta.url).href;
const { exports } = JSON.parse(readFileSync(new URL("deno.json", root), "utf8"));
// scripts/test.mjs compiles the library into this folder. Without it, each file loads by itself.
const compiled = process.env.TEST_LIBRARY && pathToFileURL(process.env.TEST_LIBRARY).href;
const library = compiled ? `${compiled}/` : root;

/** The package's own name leads to the library, not to a build, and so do the tests' imports. */
export function resolve(specifier, context, nextResolve) {
  const entry = specifier.startsWith("@") && exports[specifier.replace(/^@x\/debug/, ".")];
  if (entry) return nextResolve(new URL(entry, library).href, context);
  if (!specifier.startsWith(".") || !context.parentURL?.startsWith(root)) {
    return nextResolve(specifier, context);
  }
  const { href } = new URL(specifier, context.parentURL);
  const isOwn = (url) => url === `${root}mod.ts` || url.startsWith(`${root}src/`);
  // The plugin puts the files of its own copy into bundles, so that must be the source.
  const isRedirected = isOwn(href) && !isOwn(context.parentURL) && !href.includes("/src/plugin/");
  return nextResolve(isRedirected ? library + href.slice(root.length) : specifier, context);
}

const asModule = (source) => ({ format: "module", source, shortCircuit: true });

export async function load(url, context, nextLoad) {
  if (url.endsWith("/src/linker/the%20code.js")) {
    return asModule(
      `export default process.getBuiltinModule("node:fs").readFileSync(new URL("${url}"), "latin1");`,
    );
  }
  if (!url.startsWith("file:") || !TYPESCRIPT.test(new URL(url).pathname)) {
    return nextLoad(url, context);
  }
  const path = fileURLToPath(url);
  const isCompiled = compiled && url.startsWith(compiled);
  return asModule(isCompiled ? readFileSync(path, "utf8") : await compiledFile(path));
}

// Compiles the library once for all the Node processes of a test run. Node 20 asks its loader thread
// about every import, which for hundreds of modules takes far longer than most tests do.
import { parse } from "@babel/parser";
import { build, transform } from "esbuild";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const AS_COMMONJS = {
  loader: "ts",
  target: "node20",
  format: "cjs",
  define: { "import.meta": "__meta" },
  logLevel: "silent",
};

/** Hands each `import()` to the linker, as a compiled function has none of its own. */
function withLinkedImports(code) {
  if (!code.includes("import(")) return code;
  return parse(code, { tokens: true }).tokens
    .filter(({ type, end }) => type.keyword === "import" && code[end] === "(")
    .reduceRight((text, { start }) => `${text.slice(0, start)}__${text.slice(start)}`, code);
}

async function asFunctionBody(url) {
  const source = readFileSync(new URL(url), "utf8");
  // An importer outside the table would not see such a variable change.
  if (/^export (?:let\b|var\b|\*)/m.test(source)) return undefined;
  // A top-level await fails here, and leaves the module to the loader.
  const result = await transform(source, AS_COMMONJS).catch(() => undefined);
  return result && `"use strict";${withLinkedImports(result.code)}`;
}

/** Each source file's URL, with the names that it exports and the specifiers that it imports. */
async function outlines() {
  const sources = readdirSync("src", { recursive: true }).filter((name) =>
    /(?<!\.d)\.ts$/.test(name)
  );
  const { metafile } = await build({
    entryPoints: ["mod.ts", ...sources.map((name) => join("src", name))],
    outdir: "unwritten",
    format: "esm",
    bundle: true,
    external: ["*"],
    target: "node20",
    tsconfigRaw: {},
    write: false,
    metafile: true,
  });
  return new Map(
    Object.values(metafile.outputs).map(({ entryPoint, imports, exports }) => [
      pathToFileURL(entryPoint).href,
      {
        exports,
        imports: imports.filter(({ kind }) => kind === "import-statement").map(({ path }) => path),
      },
    ]),
  );
}

/** The modules and the packages that load with a module. */
function reachOf(entry, modules) {
  const [urls, packages] = [new Set([entry]), new Set()];
  for (const url of urls) {
    for (const name of modules.get(url)?.imports ?? []) {
      if (name.startsWith(".")) urls.add(new URL(name, url).href);
      else if (!name.startsWith("node:")) packages.add(name);
    }
  }
  return { urls: [...urls], packages: [...packages] };
}

/** Writes the modules that tests/support/node_linker.mjs can link without the loader. */
export async function compileLibrary(folder) {
  const modules = await outlines();
  const [code, linkable] = [{}, {}];
  await Promise.all([...modules.keys()].map(async (url) => code[url] = await asFunctionBody(url)));
  for (const [url, { exports }] of modules) {
    const { urls, packages } = reachOf(url, modules);
    if (urls.every((reached) => code[reached])) linkable[url] = { exports, packages };
  }
  writeFileSync(join(folder, "code.json"), JSON.stringify(code));
  writeFileSync(join(folder, "linkable.json"), JSON.stringify(linkable));
}

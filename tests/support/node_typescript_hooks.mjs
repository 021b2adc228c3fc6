import { createHash, randomUUID } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

const cache = new URL("../../node_modules/.cache/node-typescript/", import.meta.url);

const root = new URL("../../", import.meta.url);
const { exports } = JSON.parse(readFileSync(new URL("deno.json", root), "utf8"));

// scripts/test.mjs compiles the library into this folder. Without it, each file loads by itself.
const compiled = process.env.TEST_COMPILED_LIBRARY;
const linkable = compiled ? JSON.parse(readFileSync(join(compiled, "linkable.json"), "utf8")) : {};
// A name inside the library, so that the preload does not take the linker for the program's code.
const LINKER = new URL("src/node_linker.mjs", root).href;

/** An ES module with the exports of a compiled one. */
function standIn(url) {
  const { exports, packages } = linkable[url];
  const quoted = JSON.stringify;
  return `import { link, provide } from ${quoted(LINKER)};
    ${
    packages.map((name, n) => `import * as p${n} from "${name}"; provide("${name}", p${n});`).join(
      "",
    )
  }
    const { ${exports.map((name) => `${name}: $${name}`)} } =
      link(${quoted(url)}, ${quoted(join(compiled, "code.json"))});
    export { ${exports.map((name) => `$${name} as ${name}`)} };`;
}

const asModule = (source) => ({ format: "module", source, shortCircuit: true });

/** The package's own name leads to its source, not to a build. */
export function resolve(specifier, context, nextResolve) {
  if (specifier === LINKER) return { url: LINKER, shortCircuit: true };
  const entry = exports[specifier.replace(/^@x\/debug/, ".")];
  const own = entry && specifier.startsWith("@");
  return nextResolve(own ? new URL(entry, root).href : specifier, context);
}

export async function load(url, context, nextLoad) {
  if (url === LINKER) return asModule(readFileSync(new URL("node_linker.mjs", import.meta.url)));
  if (Object.hasOwn(linkable, url)) return asModule(standIn(url));
  if (!url.startsWith("file:") || !/\.[cm]?tsx?$/.test(new URL(url).pathname)) {
    return nextLoad(url, context);
  }
  const path = fileURLToPath(url);
  const source = readFileSync(path, "utf8");
  const sourcefile = basename(path);
  const cached = new URL(createHash("sha1").update(sourcefile + source).digest("hex"), cache);
  if (!existsSync(cached)) {
    const { transform } = await import("esbuild");
    const { code } = await transform(source, {
      loader: path.endsWith("x") ? "tsx" : "ts",
      target: "node20",
      sourcemap: "inline",
      sourcefile,
    });
    const draft = new URL(randomUUID(), cache);
    mkdirSync(cache, { recursive: true });
    writeFileSync(draft, code);
    renameSync(draft, cached);
  }
  return asModule(readFileSync(cached, "utf8"));
}

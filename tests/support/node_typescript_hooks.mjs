import { createHash, randomUUID } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";

const cache = new URL("../../node_modules/.cache/node-typescript/", import.meta.url);

const root = new URL("../../", import.meta.url);
const { exports } = JSON.parse(readFileSync(new URL("deno.json", root), "utf8"));

/** The package's own name leads to its source, not to a build. */
export function resolve(specifier, context, nextResolve) {
  const entry = exports[specifier.replace(/^@x\/debug/, ".")];
  const own = entry && specifier.startsWith("@");
  return nextResolve(own ? new URL(entry, root).href : specifier, context);
}

export async function load(url, context, nextLoad) {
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
  return { format: "module", source: readFileSync(cached, "utf8"), shortCircuit: true };
}

// Minified, gzipped sizes of esbuild's bundles for a browser.
import { basename } from "node:path";
import { gzipSync } from "node:zlib";
import { build, type BuildOptions } from "esbuild";
import { ROOT } from "./programs.ts";

/** Bytes that a page loads with its entry module, and bytes in all of the build's files. */
export async function bundleSize(options: BuildOptions) {
  const { outputFiles, metafile } = await build({
    bundle: true,
    minify: true,
    format: "esm",
    platform: "browser",
    outdir: "out",
    entryNames: "entry",
    absWorkingDir: ROOT,
    ...options,
    metafile: true,
    write: false,
  });
  const loaded = new Set(["out/entry.js"]);
  for (const file of loaded) {
    for (const { path, kind } of metafile.outputs[file].imports) {
      if (kind === "import-statement") loaded.add(path);
    }
  }
  const size = { atLoad: 0, whole: 0 };
  for (const { path, contents } of outputFiles) {
    const bytes = gzipSync(contents).length;
    size.whole += bytes;
    if (loaded.has(`out/${basename(path)}`)) size.atLoad += bytes;
  }
  return size;
}

/** The size of a bundle that has only these exports of `mod.ts`. */
export async function importSize(names: string) {
  const stdin = { contents: `export { ${names} } from "./mod.ts";`, resolveDir: ROOT };
  return (await bundleSize({ stdin })).whole;
}

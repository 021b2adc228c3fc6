// Usage: build.js <bundler> <entry> [JSON: { options, map, browser }]. It writes out/app.mjs.
import xdbg from "@x/debug/plugin";
import { resolve } from "node:path";
import process from "node:process";

const [bundler, entry, json = "{}"] = process.argv.slice(2);
const { options, map = false, browser = false } = JSON.parse(json);
const [folder, name] = [resolve("out"), "app.mjs"];
const file = resolve(folder, name);

async function bun(settings) {
  await Bun.build({
    entrypoints: [entry],
    minify: true,
    plugins: [xdbg.bun(options)],
    ...settings,
  });
}

const BUNDLERS = {
  async esbuild() {
    const { build } = await import("esbuild");
    await build({
      entryPoints: [entry],
      outfile: file,
      bundle: true,
      minify: true,
      format: "esm",
      target: "es2022",
      platform: browser ? "browser" : "node",
      sourcemap: map,
      plugins: [xdbg.esbuild(options)],
    });
  },
  async rollup() {
    const { rollup } = await import("rollup");
    const { default: commonjs } = await import("@rollup/plugin-commonjs");
    const { nodeResolve } = await import("@rollup/plugin-node-resolve");
    const plugins = [nodeResolve(), commonjs(), xdbg.rollup(options)];
    await (await rollup({ input: entry, plugins })).write({ file, sourcemap: map });
  },
  async webpack() {
    const { default: webpack } = await import("webpack");
    const compiler = webpack({
      mode: "production",
      target: "node20",
      entry: resolve(entry),
      devtool: map && "source-map",
      experiments: { outputModule: true },
      output: { path: folder, filename: name, module: true },
      plugins: [xdbg.webpack(options)],
    });
    const stats = await new Promise((done, fail) =>
      compiler.run((error, stats) => error ? fail(error) : done(stats))
    );
    if (stats.hasErrors() || stats.hasWarnings()) console.error(stats.toString("errors-warnings"));
  },
  async vite() {
    const { build } = await import("vite");
    await build({
      logLevel: "warn",
      ssr: { noExternal: true },
      build: {
        ssr: entry,
        outDir: folder,
        minify: true,
        sourcemap: map,
        rollupOptions: { output: { entryFileNames: name } },
      },
      plugins: [xdbg.vite(options)],
    });
  },
  bun: () =>
    bun({ target: "bun", outdir: folder, naming: name, sourcemap: map ? "linked" : "none" }),
  compile: () => bun({ compile: { outfile: resolve(folder, "app") } }),
};

await BUNDLERS[bundler]();

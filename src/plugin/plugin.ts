/**
 * The preload's rewrite at build time, for bundles, executables, Vitest and the browser.
 *
 * ```js
 * import xdbg from "@x/debug/plugin";
 * export default { plugins: [xdbg.vite()] }; // or .esbuild(), .rollup(), .webpack(), .bun()
 * ```
 *
 * @module
 */
import { createUnplugin, type UnpluginInstance, type UnpluginOptions } from "unplugin";
import type { Build, Options } from "./build.ts";
import { type BunPlugin, bunPlugin } from "./bun.ts";
import { moduleTransformer } from "./module_transformer.ts";
import { viteHooks } from "./vite.ts";

export type { BunPlugin, Options };

interface WebpackCompiler {
  options: { mode?: string; target?: string | string[] | false };
}

function hooks(options: Options = {}): UnpluginOptions {
  const modules = moduleTransformer(options);
  // Rollup is not told where its output will run, and the server's start also works in a page.
  const build: Build = { browser: false, production: true, served: false };
  function readWebpack({ options: { mode, target } }: WebpackCompiler): void {
    build.browser = ![target].flat().some((name) => /node|electron-main|deno|bun/.test(`${name}`));
    build.production = mode !== "development";
  }
  return {
    name: "xdbg",
    // Ahead of the compilers, so that names and lines are the source's own.
    enforce: "pre",
    transformInclude: modules.selects,
    transform: (source, id) => modules.transform(source, id, build),
    esbuild: {
      config({ platform = "browser", minify, define }): void {
        build.browser = platform === "browser";
        build.production = !!minify || define?.["process.env.NODE_ENV"] !== '"development"';
      },
    },
    webpack: readWebpack,
    rspack: readWebpack,
    vite: viteHooks(modules),
  };
}

/** The plugin, with a function for each bundler that takes the {@link Options}. */
const xdbg: UnpluginInstance<Options | undefined, false> & { bun(options?: Options): BunPlugin } =
  Object.assign(createUnplugin<Options | undefined, false>(hooks), { bun: bunPlugin });

export default xdbg;

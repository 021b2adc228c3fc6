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
import { createUnplugin, type UnpluginOptions } from "unplugin";
import { SCRIPT_NAME } from "../locals/loading/selection.ts";
import { toPath } from "../runtime/paths.ts";
import { readSourceFile } from "../runtime/source_files.ts";
import type { Build, Options } from "./build.ts";
import { bunPlugin } from "./bun.ts";
import { type ModuleTransformer, moduleTransformer } from "./module_transformer.ts";
import { ownFile } from "./own_modules.ts";
import { viteHooks } from "./vite.ts";

export type { Options };

interface WebpackCompiler {
  options: {
    mode?: string;
    target?: string | string[] | false;
    module: { rules: unknown[] };
  };
}

function webpackHook(modules: ModuleTransformer): (compiler: WebpackCompiler) => void {
  return ({ options: { mode, target, module } }) => {
    const build: Build = {
      browser: ![target].flat().some((name) => /node|electron-main|deno|bun/.test(`${name}`)),
      production: mode !== "development",
      served: false,
    };
    const transform = (source: string, id: string): unknown => modules.transform(source, id, build);
    module.rules.push({
      enforce: "pre",
      test: modules.selects,
      resourceQuery: (query: string): boolean => !/[?&](?:raw|url)\b/.test(query),
      dependency: { not: ["url"] },
      use: [{ loader: ownFile("plugin/webpack_loader"), ident: "xdbg", options: { transform } }],
    });
  };
}

/** Rollup is not told where its output will run. Only a format for pages gives that away. */
function rollupHooks(modules: ModuleTransformer): UnpluginOptions["rollup"] {
  const build: Build = { browser: false, production: true, served: false, oneFile: true };
  return {
    options({ output }: { output?: { format?: string } | { format?: string }[] }): void {
      build.browser = [output].flat().some((one) =>
        /^(?:iife|umd|amd|system)/.test(`${one?.format}`)
      );
    },
    transform: {
      order: "pre",
      handler(this: { getCombinedSourcemap(): object }, source: string, id: string) {
        if (!modules.selects(id)) return undefined;
        // TypeScript's plugin compiles a file as it loads it.
        const isCompiled = (readSourceFile(toPath(id)) ?? source) !== source;
        const map = isCompiled ? JSON.stringify(this.getCombinedSourcemap()) : undefined;
        return modules.transform(source, id, build, map);
      },
    },
  };
}

function hooks(options: Options = {}, { framework }: { framework: string }): UnpluginOptions {
  const modules = moduleTransformer(options);
  const name = "xdbg";
  if (framework === "webpack" || framework === "rspack") {
    return { name, [framework]: webpackHook(modules) };
  }
  const build: Build = { browser: false, production: true, served: false };
  return {
    name,
    // Ahead of the compilers, so that names and lines are the source's own.
    enforce: "pre",
    transformInclude: modules.selects,
    transform: (source, id) => modules.transform(source, id, build),
    esbuild: {
      onLoadFilter: SCRIPT_NAME,
      config({ platform = "browser", define, splitting }): void {
        build.browser = platform === "browser";
        build.production = define?.["process.env.NODE_ENV"] !== '"development"';
        build.oneFile = !splitting;
      },
    },
    rollup: rollupHooks(modules),
    vite: viteHooks(modules),
  };
}

/** Makes the plugin for one bundler. The result's type is that bundler's, which may not be installed. */
// deno-lint-ignore no-explicit-any
export type PluginMaker = (options?: Options) => any;

/** The plugin: an unplugin instance, with a function for each bundler. */
const xdbg: Record<
  "vite" | "esbuild" | "rollup" | "rolldown" | "webpack" | "rspack" | "bun",
  PluginMaker
> = Object.assign(createUnplugin<Options | undefined, false>(hooks), { bun: bunPlugin });

export default xdbg;

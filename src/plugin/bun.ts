/** The plugin for `Bun.build`. The versions of unplugin that have one need a newer Node than we do. */
import remapping from "@jridgewell/remapping";
import { readFile, writeFile } from "node:fs/promises";
import { basename, dirname, resolve } from "node:path";
import { SCRIPT_NAME } from "../locals/loading/selection.ts";
import { toPath } from "../runtime/paths.ts";
import type { Options } from "./build.ts";
import { moduleTransformer } from "./module_transformer.ts";
import { unjoinedTwin } from "./own_modules.ts";

interface Builder {
  config?: { target?: string; compile?: unknown; splitting?: boolean; outdir?: string };
  onEnd?(end: (result: { outputs: { kind: string; path: string }[] }) => Promise<void>): void;
  onLoad(
    options: { filter: RegExp; namespace: string },
    load: (module: { path: string }) => Promise<{ contents: string } | undefined>,
  ): void;
}

/** Bun takes no map from a plugin, so its own leads only to the rewritten text. */
async function mendMap(path: string, maps: ReadonlyMap<string, string>): Promise<void> {
  const written = JSON.parse(await readFile(path, "utf8"));
  const mended = remapping(written, (name, { depth }) => {
    const map = depth === 1 ? maps.get(resolve(dirname(path), name)) : undefined;
    return map === undefined ? null : { ...JSON.parse(map), sources: [basename(name)] };
  });
  await writeFile(path, JSON.stringify({ ...written, ...mended }));
}

/** Makes the plugin. */
export function bunPlugin(options: Options = {}): { name: string; setup(builder: Builder): void } {
  const modules = moduleTransformer(options);
  return {
    name: "xdbg",
    setup(builder: Builder): void {
      const { compile, splitting, target = compile ? "bun" : "browser" } = builder.config ?? {};
      const build = {
        browser: target === "browser",
        production: true,
        served: false,
        oneFile: !splitting,
      };
      const maps = new Map<string, string>();
      builder.onLoad({ filter: SCRIPT_NAME, namespace: "file" }, async ({ path }) => {
        // Bun's bundler has the export conditions of its runtime, and so finds the joined build.
        const twin = unjoinedTwin(toPath(path));
        if (twin) return { contents: `export * from ${JSON.stringify(twin)};` };
        if (!modules.selects(path)) return undefined;
        const output = modules.transform(await readFile(path, "utf8"), path, build);
        if (output?.map) maps.set(path, output.map);
        return output && { contents: output.code };
      });
      if (!builder.config?.outdir || compile) return;
      builder.onEnd?.(async ({ outputs }) => {
        for (const { kind, path } of outputs) if (kind === "sourcemap") await mendMap(path, maps);
      });
    },
  };
}

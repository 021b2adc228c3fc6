/** The plugin for `Bun.build`. The versions of unplugin that have one need a newer Node than we do. */
import { Buffer } from "node:buffer";
import { readFile } from "node:fs/promises";
import { SCRIPT_NAME } from "../locals/loading/selection.ts";
import type { Options } from "./build.ts";
import { moduleTransformer } from "./module_transformer.ts";

/** A plugin, as `Bun.build` takes it. */
export interface BunPlugin {
  /** The name in Bun's messages. */
  name: string;
  /** Called by Bun with its plugin builder. */
  // deno-lint-ignore no-explicit-any
  setup(builder: any): void;
}

interface Builder {
  config?: { target?: string; compile?: unknown; splitting?: boolean };
  onLoad(
    options: { filter: RegExp; namespace: string },
    load: (module: { path: string }) => Promise<{ contents: string } | undefined>,
  ): void;
}

/** Makes the plugin. */
export function bunPlugin(options: Options = {}): BunPlugin {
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
      builder.onLoad({ filter: SCRIPT_NAME, namespace: "file" }, async ({ path }) => {
        if (!modules.selects(path)) return undefined;
        const output = modules.transform(await readFile(path, "utf8"), path, build);
        if (!output?.map) return output && { contents: output.code };
        const map = Buffer.from(output.map).toString("base64");
        return {
          contents: `${output.code}//# sourceMappingURL=data:application/json;base64,${map}\n`,
        };
      });
    },
  };
}

/** The hooks that only Vite has. */
import type { UnpluginOptions } from "unplugin";
import type { Build } from "./build.ts";
import type { ModuleTransformer } from "./module_transformer.ts";

/** They take the place of the common hooks of the same names. */
export function viteHooks(modules: ModuleTransformer): UnpluginOptions["vite"] {
  let [production, served] = [true, false];
  return {
    configResolved(config: { isProduction: boolean; command: string }): void {
      [production, served] = [config.isProduction, config.command === "serve"];
    },
    transform(code: string, id: string, options?: { ssr?: boolean }) {
      const build: Build = { browser: !options?.ssr, production, served };
      return modules.transform(code, id, build);
    },
  };
}

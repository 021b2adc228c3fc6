import { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import Module from "node:module";
import { Debug } from "../debug/debug.ts";
import { installLocalsStore } from "../errors/locals_store.ts";
import { runtime } from "../runtime/platform.ts";
import { transform, wanted } from "./loading/transform.ts";

if (installLocalsStore()) {
  Debug.logUncaught();
  if (runtime === "bun") {
    Reflect.get(globalThis, "Bun").plugin({
      name: "@x/debug",
      // deno-lint-ignore no-explicit-any
      setup(build: any): void {
        build.onLoad(
          { filter: /^(?!.*\/node_modules\/).*\.m?[jt]sx?$/ },
          ({ path }: { path: string }) => {
            const source = readFileSync(path, "utf8");
            const syntax = path.endsWith("tsx") ? "tsx" : path.endsWith("ts") ? "ts" : "js";
            const contents = wanted(path) ? transform(source, path, syntax, false) : source;
            return { contents, loader: syntax === "js" ? "jsx" : syntax };
          },
        );
      },
    });
  } else if (Module.registerHooks) {
    Module.registerHooks({
      load(url, context, next) {
        const loaded = next(url, context);
        if (!wanted(url) || !loaded.source) return loaded;
        return {
          ...loaded,
          source: transform(Buffer.from(loaded.source as string).toString(), url, "js", true),
        };
      },
    });
  } else Module.register(`./loading/node_hooks${import.meta.url.slice(-3)}`, import.meta.url);
}

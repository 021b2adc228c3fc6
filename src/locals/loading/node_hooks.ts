/** Hooks loading on Node. */
import type { LoadFnOutput } from "node:module";
import { builtin, nodeProcess } from "../../runtime/platform.ts";
import { rewriteResult } from "./load_result.ts";
import { isListed, publishModules } from "./module_list.ts";
import type { ThreadData } from "./node_thread_hooks.ts";
import { OWN_EXTENSION } from "./rewriter_version.ts";
import { createTransformer, type Transformer } from "./transform.ts";

interface CommonJsModule {
  _compile(source: string, path: string, ...rest: unknown[]): unknown;
}

const mapsEnabled = (): boolean => nodeProcess?.sourceMapsEnabled === true;

function hookInThread(transformer: Transformer): void {
  const modules = new Set<string>();
  publishModules(modules);
  builtin("node:module")!.registerHooks({
    load(url, context, nextLoad): LoadFnOutput {
      const loaded = nextLoad(url, context);
      if (isListed(url)) modules.add(url);
      return rewriteResult(transformer, { url, context, followsMaps: mapsEnabled() }, loaded);
    },
  });
}

function hookOffThread(): void {
  const { MessageChannel, receiveMessageOnPort } = nodeProcess!
    .getBuiltinModule("node:worker_threads");
  const { port1, port2 } = new MessageChannel();
  // The names are fetched when the list is read: a listener would get them too late for a crash.
  publishModules(
    new class extends Set<string> {
      override [Symbol.iterator](): SetIterator<string> {
        for (let next; (next = receiveMessageOnPort(port1));) this.add(next.message);
        return this.values();
      }
    }(),
  );
  builtin("node:module")!.register<ThreadData>(`./node_thread_hooks${OWN_EXTENSION}`, {
    parentURL: import.meta.url,
    data: { port: port2, followsMaps: mapsEnabled() },
    transferList: [port2],
  });
}

/** Source from an off-thread hook would give CommonJS a `require` without `cache` or `extensions`. */
function hookCommonJs(transformer: Transformer): void {
  const prototype = builtin("node:module")!.Module.prototype as unknown as CommonJsModule;
  const compile = prototype._compile;
  prototype._compile = function (source, path, ...rest): unknown {
    const code = transformer.selects(path)
      ? transformer.transform({
        source,
        url: builtin("node:url")!.pathToFileURL(path).href,
        syntax: String(rest[0]).endsWith("typescript") ? "ts" : "js",
        followsMaps: mapsEnabled(),
      })
      : undefined;
    return compile.call(this, code ?? source, path, ...rest);
  };
}

/** Rewrites the modules that load from now on. */
export function hookNode(): void {
  const transformer = createTransformer();
  if (builtin("node:module")!.registerHooks !== undefined) return hookInThread(transformer);
  hookOffThread();
  hookCommonJs(transformer);
}

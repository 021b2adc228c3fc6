/** Has each runtime tell of the modules that it loads. No hook here changes an answer. */
import { isBuiltin } from "node:module";
import { isAbsolute } from "node:path";
import { mainModule } from "../../runtime/paths.ts";
import { attempt, builtin, nodeProcess, runtime } from "../../runtime/platform.ts";
import { denoVersion } from "../../runtime/versions.ts";
import { onRequest, resolve } from "./bun_api.ts";
import { commonJsPrototype } from "./common_js.ts";
import { hideFromRequire, isMissing } from "./deno_hooks.ts";
import { type Load, traceLoad } from "./import_trace.ts";
import { noteLoaded, noteResolved, pendingImport } from "./import_watch.ts";
import { isRequire } from "./load_result.ts";
import { switchable } from "./outermost_hook.ts";
import { OWN_EXTENSION } from "./own_files.ts";
import { denoProblem, nodeWithSoundHooks } from "./sound_hooks.ts";

const BUN_KINDS: Record<string, Load["kind"]> = {
  "require-call": "require",
  "dynamic-import": "import()",
};

type ResolveFilename = (specifier: string, parent?: { filename?: string }) => string;

function traceRequire(): void {
  const loader = builtin("node:module")!.Module as unknown as { _resolveFilename: ResolveFilename };
  const [prototype, find] = [commonJsPrototype(), loader._resolveFilename];
  const asked = new Map<string, Load>();
  loader._resolveFilename = function (...args): string {
    const [specifier, parent] = args;
    const request: Load = { kind: "require", specifier, importer: parent?.filename };
    try {
      const resolved = request.resolved = Reflect.apply(find, this, args);
      // An `import` of CommonJS has no parent on Node, and is its own on Deno.
      const isImported = !request.importer || request.importer === resolved;
      const cause = isImported ? pendingImport(resolved) : request;
      if (cause) asked.set(resolved, cause);
      return resolved;
    } finally {
      if (request.importer && !isAbsolute(request.resolved ?? "")) {
        attempt(() => traceLoad(request));
      }
    }
  };
  const load = prototype.load;
  prototype.load = function (path): unknown {
    const [request, start] = [asked.get(path), performance.now()];
    try {
      return load.call(this, path);
    } finally {
      const ms = performance.now() - start;
      if (request) attempt(() => traceLoad({ ...request, ms, failed: !this.loaded }));
    }
  };
}

/** For hooks, Deno takes a package that it cannot find for a file beside the importer. */
function isGuess(specifier: string, parent: string | undefined, url: string): boolean {
  const isBare = !/^(?:\.{0,2}\/|[a-z][\w+.-]*:)/i.test(specifier);
  return isBare && url === attempt(() => new URL(specifier, parent).href) &&
    attempt(() => import.meta.resolve(specifier)) !== url;
}

function traceInThread(): void {
  const hooks = switchable({
    resolve(specifier, context, next) {
      const start = performance.now();
      let url: string | undefined;
      try {
        const result = next(specifier, context);
        url = result.url;
        if (runtime !== "deno" || isRequire(context)) return result;
        if (isGuess(specifier, context.parentURL, url)) url = undefined;
        // Given no answer, Deno resolves as it would without hooks.
        return url && !/^(?:npm|jsr):/.test(url) ? result : undefined as never;
      } finally {
        if (!isRequire(context)) attempt(() => noteResolved(specifier, context, url, start));
      }
    },
    load(url, context, next) {
      const start = performance.now();
      let failed = true;
      try {
        const result = next(url, context);
        failed = runtime === "deno" && isMissing(url, result);
        return result;
      } finally {
        attempt(() => noteLoaded(url, start, failed));
      }
    },
  });
  if (runtime !== "deno") return;
  hideFromRequire(hooks);
  // Deno has resolved it before any preload.
  traceLoad({ kind: "import", specifier: "", resolved: mainModule() });
}

function traceBun(): void {
  onRequest(({ path: specifier, importer, kind = "" }): void => {
    // The second is how the preload reads a source.
    if (kind === "require-resolve" || specifier === `${importer}?raw`) return;
    const resolved = isBuiltin(specifier) ? specifier : resolve(specifier, importer);
    traceLoad({ kind: BUN_KINDS[kind] ?? "import", specifier, importer, resolved });
  });
}

/** Shows the modules that load from now on. Throws if the runtime does not tell of them. */
export function traceImports(): void {
  if (runtime === "bun") return traceBun();
  const problem = runtime === "deno" &&
    denoProblem(denoVersion()!);
  if (problem) throw new Error(problem);
  if (runtime === "deno" || !nodeWithSoundHooks(nodeProcess!.versions.node)) traceInThread();
  else builtin("node:module")!.register(`./import_thread_hooks${OWN_EXTENSION}`, import.meta.url);
  traceRequire();
}

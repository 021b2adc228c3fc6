/** Hooks loading on Node. */
import type { LoadFnOutput } from "node:module";
import { notify } from "../../records/failures.ts";
import { mapReference } from "../../runtime/incoming_map.ts";
import { toPath } from "../../runtime/paths.ts";
import { attempt, builtin, nodeProcess } from "../../runtime/platform.ts";
import { collectLoadsWith, noteLoad } from "../../stacks/loaded_files.ts";
import { hookCompile } from "./common_js.ts";
import { isRequire, rewriteResult, sourceText } from "./load_result.ts";
import { isListed, publishModules } from "./module_list.ts";
import type { ThreadData } from "./node_thread_hooks.ts";
import { afterEach, outermostHook } from "./outermost_hook.ts";
import { OWN_EXTENSION } from "./own_files.ts";
import { asRequired, requiredEntry } from "./required_entry.ts";
import { nodeWithSoundHooks } from "./sound_hooks.ts";
import { createTransformer, type Transformer } from "./transform.ts";

const mapsEnabled = (): boolean => nodeProcess?.sourceMapsEnabled === true;

/** Whether stacks follow the source's map: by Node's doing, or a package's, as under ts-node. */
function mapIsFollowed(source: string): boolean {
  if (mapsEnabled()) return true;
  const prepare: unknown = Error.prepareStackTrace;
  return typeof prepare === "function" && prepare.name !== "ErrorPrepareStackTrace" &&
    mapReference(source) !== undefined;
}

/** CommonJS that no loader has changed. Node scans it for exports, and then compiles it. */
function isPlainCommonJs(url: string, { format, source }: LoadFnOutput): boolean {
  if (format !== "commonjs" || !source) return false;
  const onDisk = attempt(() => builtin("node:fs")!.readFileSync(toPath(url)));
  return onDisk !== undefined && sourceText(onDisk) === sourceText(source);
}

function hookInThread(transformer: Transformer): void {
  const modules = new Set<string>();
  publishModules(modules);
  const entry = requiredEntry();
  outermostHook((url, context, nextLoad): LoadFnOutput => {
    const isRequired = isRequire(context);
    const forEntry = isRequired ? undefined : asRequired(entry, url, context);
    const loaded = forEntry ?? nextLoad(url, context);
    if (isListed(url)) modules.add(url);
    if (isRequired || !transformer.selects(url) || isPlainCommonJs(url, loaded)) return loaded;
    const followsMaps = mapIsFollowed(sourceText(loaded.source ?? ""));
    return rewriteResult(transformer, { url, context, followsMaps }, loaded);
  });
}

function hookOffThread(): void {
  const { MessageChannel, receiveMessageOnPort } = builtin("node:worker_threads")!;
  const { register } = builtin("node:module")!;
  const { port1, port2 } = new MessageChannel();
  const add = (data: ThreadData): void =>
    register(`./node_thread_hooks${OWN_EXTENSION}`, {
      parentURL: import.meta.url,
      data,
      transferList: data.port ? [data.port] : [],
    });
  add({ port: port2, entry: requiredEntry(), followsMaps: mapsEnabled() });
  afterEach("register", () => add({ followsMaps: mapsEnabled() }));
  // The names are fetched when the list is read: a listener would get them too late for a crash.
  const modules = new class extends Set<string> {
    override [Symbol.iterator](): SetIterator<string> {
      collect();
      return this.values();
    }
  }();
  function collect(): void {
    for (let next; (next = receiveMessageOnPort(port1));) {
      const [url, stamp] = next.message;
      modules.add(url);
      if (stamp !== undefined) noteLoad(toPath(url), stamp);
    }
  }
  publishModules(modules);
  collectLoadsWith(collect);
}

/** `--require` runs in the thread of the loaders too, which cannot register any. */
function isLoaderThread(): boolean {
  const { isMainThread, parentPort } = builtin("node:worker_threads")!;
  return !isMainThread && !parentPort;
}

/** That thread would require the preload too, which is fatal on Node 22 and newer. */
function wouldBreakLoaderThread(version: string): boolean {
  const { cache } = builtin("node:module")!.createRequire(import.meta.url);
  const own = builtin("node:url")!.fileURLToPath(
    new URL(`../register${OWN_EXTENSION}`, import.meta.url),
  );
  const required: unknown[] = Reflect.get(nodeProcess!, "_preload_modules") ?? [];
  return parseInt(version) >= 22 && required.length > 0 && own in cache;
}

function hookImports(transformer: Transformer): void {
  const version = nodeProcess!.versions.node;
  const sound = nodeWithSoundHooks(version);
  if (!sound) return hookInThread(transformer);
  const upgrade = `upgrade to Node ${sound} or newer`;
  if (wouldBreakLoaderThread(version)) {
    return notify(`with --require, only CommonJS shows variables: use --import, or ${upgrade}`);
  }
  try {
    hookOffThread();
  } catch (cause) {
    const reason = `Node ${version} could not start its loader thread (${cause})`;
    throw new Error(`${reason}; ${upgrade}`, { cause });
  }
}

/** Rewrites the modules that load from now on. Throws where Node does not allow it. */
export function hookNode(): void {
  if (isLoaderThread()) return;
  const transformer = createTransformer();
  hookImports(transformer);
  hookCompile((source, url, format) => {
    if (!transformer.selects(url)) return undefined;
    const syntax = String(format).endsWith("typescript") ? "ts" : "js";
    return transformer.transform({ source, url, syntax, followsMaps: mapIsFollowed(source) });
  });
}

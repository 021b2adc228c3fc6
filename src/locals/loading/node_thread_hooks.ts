/** The hooks that `module.register` runs in a thread of their own, where Node has no sound others. */
import type { InitializeHook, LoadFnOutput, LoadHook, LoadHookContext } from "node:module";
import type { MessagePort } from "node:worker_threads";
import { fileStamp } from "../../runtime/file_stamp.ts";
import { toPath } from "../../runtime/paths.ts";
import { builtin } from "../../runtime/platform.ts";
import { rewriteResult } from "./load_result.ts";
import { isListed } from "./module_list.ts";
import { asRequired } from "./required_entry.ts";
import { createTransformer, type Transformer } from "./transform.ts";

/** What the program's thread hands over. */
export interface ThreadData {
  /** Takes the URL and stamp of each module that loads. Only the first registration has it. */
  port?: MessagePort;
  /** The entry file, if it is to be required. */
  entry?: string;
  followsMaps: boolean;
}

let state: (ThreadData & { transformer: Transformer }) | undefined;

/** Called by Node for each registration: one at the start, and one after each later loader. */
export const initialize: InitializeHook<ThreadData> = (data) => {
  state = { ...state, ...data, transformer: state?.transformer ?? createTransformer() };
};

/** Marks a load that the outermost registration has seen, so that the others leave it alone. */
const PASSED = Symbol("passed");

/**
 * The program's own `registerHooks` hook, which alone passes `conditions` on, fails on the CommonJS
 * without source that this thread gives. Without this thread it would have had the source.
 */
function withSource(url: string, context: LoadHookContext, loaded: LoadFnOutput): LoadFnOutput {
  const isWanted = context.conditions && loaded.format === "commonjs" && url.startsWith("file:");
  if (!isWanted || loaded.source) return loaded;
  return { ...loaded, source: builtin("node:fs")!.readFileSync(new URL(url)) };
}

/** Called by Node for each module that is imported. */
export const load: LoadHook = async (url, context, nextLoad) => {
  if (!state || Reflect.has(context, PASSED)) return await nextLoad(url, context);
  const marked = { ...context, [PASSED]: true };
  const loaded = asRequired(state.entry, url, context) ??
    withSource(url, context, await nextLoad(url, marked));
  const { port, transformer, followsMaps } = state;
  const stamp = transformer.selects(url) ? fileStamp(toPath(url))?.id : undefined;
  if (isListed(url)) port?.postMessage([url, stamp]);
  return rewriteResult(transformer, { url, context, followsMaps }, loaded);
};

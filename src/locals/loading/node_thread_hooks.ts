/** The hooks that `module.register` runs in a thread of their own, where Node has no other kind. */
import type { InitializeHook, LoadHook } from "node:module";
import type { MessagePort } from "node:worker_threads";
import { rewriteResult } from "./load_result.ts";
import { isListed } from "./module_list.ts";
import { createTransformer, type Transformer } from "./transform.ts";

/** What the program's thread hands over. */
export interface ThreadData {
  /** Takes the URL of each module that loads. */
  port: MessagePort;
  followsMaps: boolean;
}

let state: (ThreadData & { transformer: Transformer }) | undefined;

/** Called by Node, once. */
export const initialize: InitializeHook<ThreadData> = (data) => {
  state = { ...data, transformer: createTransformer() };
};

/** Called by Node for each module that is imported. */
export const load: LoadHook = async (url, context, nextLoad) => {
  const loaded = await nextLoad(url, context);
  if (!state) return loaded;
  const { port, transformer, followsMaps } = state;
  if (isListed(url)) port.postMessage(url);
  return rewriteResult(transformer, { url, context, followsMaps }, loaded);
};

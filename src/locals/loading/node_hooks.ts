import { Buffer } from "node:buffer";
import type { LoadHook } from "node:module";
import { transform, wanted } from "./transform.ts";

export const load: LoadHook = async (url, context, next) => {
  const loaded = await next(url, context);
  if (!wanted(url) || !loaded.source) return loaded;
  return {
    ...loaded,
    source: transform(Buffer.from(loaded.source as string).toString(), url, "js", true),
  };
};

/** The hooks of `--trace-imports` for a Node whose loaders have their own thread. */
import type { LoadHook, ResolveHook } from "node:module";
import { noteLoaded, noteResolved } from "./import_watch.ts";

/** Times a resolution. */
export const resolve: ResolveHook = async (specifier, context, next) => {
  const start = performance.now();
  let url: string | undefined;
  try {
    const result = await next(specifier, context);
    url = result.url;
    return result;
  } finally {
    noteResolved(specifier, context, url, start);
  }
};

/** Times a load. */
export const load: LoadHook = async (url, context, next) => {
  const start = performance.now();
  let failed = true;
  try {
    const result = await next(url, context);
    failed = false;
    return result;
  } finally {
    noteLoaded(url, start, failed);
  }
};

/** unplugin's loader drops the source map of a module that came without one, so this takes its place. */
import type { RewriteOutput } from "../locals/rewrite/rewrite.ts";

interface LoaderContext {
  resource: string;
  query: { transform(source: string, id: string): RewriteOutput | undefined };
  callback(error: null, code: string, map?: unknown): void;
}

/** Called by webpack for each module that the plugin selects. */
export default function load(this: LoaderContext, source: string, map?: unknown): void {
  const output = this.query.transform(source, this.resource);
  this.callback(null, output?.code ?? source, output?.map ? JSON.parse(output.map) : map);
}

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
  if (!output?.map) return this.callback(null, source, map);
  const own = JSON.parse(output.map);
  if (!/\.[cm]?tsx?(?:\?|$)/.test(this.resource) || source.startsWith("#!")) {
    return this.callback(null, output.code, own);
  }
  // ts-loader checks the types of the text that it is given, and the added code has none.
  this.callback(null, `// @ts-nocheck\n${output.code}`, { ...own, mappings: `;${own.mappings}` });
}

import { attempt, builtin } from "./platform.ts";

let imports = 0;

/** Imports a module again, whatever the runtime has cached of it. */
export function importAfresh(url: URL, path: string): Promise<unknown> {
  // CommonJS is cached by its path, whatever the query.
  attempt(() => delete builtin("node:module")?.createRequire(url).cache[path]);
  const fresh = new URL(url);
  fresh.searchParams.set("reload", `${Date.now().toString(36)}-${imports++}`);
  return import(/* @vite-ignore */ /* webpackIgnore: true */ fresh.href);
}

/** The URL of a file's path, or of a URL's own text. */
export function toUrl(location: string): URL {
  const isUrl = /^[a-z][\w+.-]+:/i.test(location);
  return (isUrl ? undefined : builtin("node:url")?.pathToFileURL(location)) ?? new URL(location);
}

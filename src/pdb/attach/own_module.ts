/** Where this library's own files are, for starting them in another process or thread. */

/** Whether this code is the TypeScript source rather than the build. */
export const IS_SOURCE: boolean = new URL(import.meta.url).pathname.endsWith(".ts");

/** The URL of a module of this copy, named by its path under `src/` without an extension. */
export function ownModule(name: string): string {
  return new URL(`../../${name}.${IS_SOURCE ? "ts" : "js"}`, import.meta.url).href;
}

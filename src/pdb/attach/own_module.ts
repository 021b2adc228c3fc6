/** Where this library's own files are, for starting them in another process or thread. */
import process from "node:process";
import { fileURLToPath } from "node:url";

/** Whether this code is the TypeScript source rather than the build. */
export const IS_SOURCE: boolean = new URL(import.meta.url).pathname.endsWith(".ts");

/** The URL of a module of this copy, named by its path under `src/` without an extension. */
export function ownModule(name: string): string {
  return new URL(`../../${name}.${IS_SOURCE ? "ts" : "js"}`, import.meta.url).href;
}

/** A module's URL as a runtime takes it on the command line. */
export function moduleArgument(url: string): string {
  return url.startsWith("file:") ? fileURLToPath(url) : url;
}

/** On Node, the flags that let this process load TypeScript, if this library is not compiled. */
export function nodeLoaderFlags(): string[] {
  return IS_SOURCE
    ? process.execArgv.filter((flag) => !/^--(?:inspect|test|watch)/.test(flag))
    : [];
}

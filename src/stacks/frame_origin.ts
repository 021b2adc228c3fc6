import { isBundlerCode, isBundlerUrl } from "../runtime/bundler_urls.ts";
import { isAbsolute, mainModule, toPath } from "../runtime/paths.ts";
import { runtime } from "../runtime/platform.ts";
import { processState } from "../runtime/process_state.ts";
import { IS_WORKERD } from "../runtime/workerd.ts";
import { builtFiles } from "./built_files.ts";
import type { StackFrame } from "./stack.ts";

/** Whose code a frame runs: the program's, a dependency's or the runtime's, or this library's. */
export type Origin = "user" | "library" | "self";

// In a bundle this module has no file of its own, and no frame can be told to be ours by its path.
const OWN_FOLDER: string | undefined = /^(.*\/)stacks\/frame_origin\.[jt]s$/
  .exec(toPath(import.meta.url ?? ""))?.[1];

/** The `src/` folders of all the copies that the process has loaded. */
const ownFolders = processState("ownFolders", (): string[] => []);
if (OWN_FOLDER !== undefined && !ownFolders.includes(OWN_FOLDER)) ownFolders.push(OWN_FOLDER);

// With a source map, Bun's executables name their files from the folder that they were built in.
const IN_BUN_EXECUTABLE: boolean = /\/(?:\$bunfs|~BUN)\/root\//.test(toPath(import.meta.url ?? ""));

function isCompiledIn(file: string): boolean {
  return IN_BUN_EXECUTABLE && /^[^:]+\.[cm]?[jt]sx?$/.test(file);
}

function isServedWithProgram(url: string): boolean {
  const site = /^https?:\/\/[^/]+\//.exec(url)?.[0];
  return site !== undefined && (mainModule()?.startsWith(site) ?? true);
}

/** Whether a path is one of this library's own modules. */
export function isOwnFile(path: string): boolean {
  if (IN_BUN_EXECUTABLE) return path.includes("node_modules/@x/debug/");
  if (OWN_FOLDER === undefined || isBundlerUrl(path)) {
    return path.includes("node_modules/@x/debug/");
  }
  const asFolder = path.replace(/mod\.[jt]s$/, "src/");
  return ownFolders.some((folder) => asFolder.startsWith(folder));
}

/** Tells whose code a frame runs. */
export function originOf({ file, line }: StackFrame): Origin {
  if (builtFiles.texts.has(file)) return "user";
  // On some versions of Bun, `traced` and `withContext` have to call through this module.
  if (isOwnFile(file) || runtime === "bun" && file === "node:async_hooks") return "self";
  if (line === 0 || /(?:^|\/)node_modules\/|\/deno\/npm\//.test(file)) return "library";
  if (isBundlerUrl(file)) return isBundlerCode(file) ? "library" : "user";
  // A Worker's modules have bare names; the runtime's have a scheme.
  if (IS_WORKERD && !file.includes(":")) return "user";
  return isAbsolute(file) || isCompiledIn(file) || isServedWithProgram(file) ? "user" : "library";
}

/** The innermost frame of the program's own code, or else of a dependency that has a file. */
export function innermostUserFrame(frames: readonly StackFrame[]): StackFrame | undefined {
  return frames.find((frame) => originOf(frame) === "user") ??
    frames.find((frame) => isAbsolute(frame.file) && originOf(frame) === "library");
}

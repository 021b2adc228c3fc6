import { type DenoFiles, denoFileSystem } from "./deno_file_system.ts";
import type { FileSystem } from "./file_system.ts";
import { MemoryFileSystem } from "./memory_file_system.ts";
import { nodeFileSystem } from "./node_file_system.ts";
import { builtin, deno } from "./platform.ts";

let chosen: FileSystem | undefined;

function choose(): FileSystem {
  const api = deno<DenoFiles>();
  if (api) return denoFileSystem(api);
  const fs = builtin("node:fs");
  return fs ? nodeFileSystem(fs) : new MemoryFileSystem();
}

/** The runtime's own file system, or one in memory where there is none. Always the same object. */
export function defaultFileSystem(): FileSystem {
  return chosen ??= choose();
}

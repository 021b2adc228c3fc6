import { type DenoFiles, denoFileSystem } from "./deno_file_system.ts";
import type { FileSystem } from "./file_system.ts";
import { MemoryFileSystem } from "./memory_file_system.ts";
import { nodeFileSystem } from "./node_file_system.ts";
import { builtin, deno, nodeProcess } from "./platform.ts";

let chosen: FileSystem | undefined;

/** Logs then go to stderr, with a notice. In memory, a server's log would be lost in silence. */
function unreachableFileSystem(): FileSystem {
  const fail = (): never => {
    throw new Error("this Node has no process.getBuiltinModule; upgrade to Node 22.3 or newer");
  };
  return {
    open: fail,
    stat: fail,
    realPath: fail,
    makeFolder: fail,
    list: fail,
    rename: fail,
    remove: fail,
  };
}

function choose(): FileSystem {
  const api = deno<DenoFiles>();
  if (api) return denoFileSystem(api);
  const fs = builtin("node:fs");
  if (fs) return nodeFileSystem(fs);
  const isOldNode = nodeProcess?.release?.name === "node" && !nodeProcess.getBuiltinModule;
  return isOldNode ? unreachableFileSystem() : new MemoryFileSystem();
}

/** The runtime's own file system, or one in memory where there is none. Always the same object. */
export function defaultFileSystem(): FileSystem {
  return chosen ??= choose();
}

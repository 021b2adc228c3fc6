/** The preload of `xdbg run --trace-imports`. */
import { fileURLToPath } from "node:url";
import { traceImports } from "../../locals/loading/import_hooks.ts";
import { notify } from "../../records/failures.ts";
import { leaveOutOfForks } from "./fork_flags.ts";

const { url } = import.meta;

try {
  if (url.startsWith("file:")) leaveOutOfForks(url, fileURLToPath(url));
  traceImports();
} catch (failure) {
  notify("imports cannot be traced", failure);
}

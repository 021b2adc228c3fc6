/** Reads the program's own files, where that is possible without a prompt. */
import { statusOf } from "./host_files.ts";
import { mayRead } from "./may_read.ts";
import { isAbsolute } from "./paths.ts";
import { builtin } from "./platform.ts";

const MAX_BYTES = 8 << 20;

// A stack is text that anyone can forge. It must not get `.env` or a key file into the log.
const SOURCE_NAME = /\.(?:[cm]?[jt]sx?|vue|svelte|astro)$/;

/** Whether a file or folder is known to exist. */
export function exists(path: string): boolean {
  return mayRead(path) && statusOf(path) !== undefined;
}

function readBounded(path: string, maxBytes: number): string | undefined {
  try {
    const fs = mayRead(path) ? builtin("node:fs") : undefined;
    const status = fs?.statSync(path, { throwIfNoEntry: false });
    if (!status?.isFile() || status.size > maxBytes) return undefined;
    const bytes = fs!.readFileSync(path);
    const isUtf16 = bytes[0] === 0xff && bytes[1] === 0xfe;
    return bytes.toString(isUtf16 ? "utf16le" : "utf8").replace(/^\uFEFF/, "");
  } catch {
    return undefined;
  }
}

/** The text of a source file, or `undefined` when it is none, too large or not readable. */
export function readSourceFile(path: string, maxBytes: number = MAX_BYTES): string | undefined {
  return isAbsolute(path) && SOURCE_NAME.test(path) ? readBounded(path, maxBytes) : undefined;
}

/** The text of a project's manifest, such as its package.json. It is never for showing. */
export function readManifest(path: string): string | undefined {
  return readBounded(path, MAX_BYTES);
}

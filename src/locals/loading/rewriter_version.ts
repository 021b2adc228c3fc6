/** Tells one state of the rewriter's source from another, so that the cache never outlives it. */
import { attempt, builtin, permitted } from "../../runtime/platform.ts";
import { digest } from "./digest.ts";
import { OWN_EXTENSION, OWN_SOURCE } from "./own_files.ts";

/** The other files that shape what is kept. */
const ELSEWHERE = [
  "locals/loading/transform",
  "locals/loading/bun_format",
  "captures/code_map",
  "runtime/incoming_map",
];

/** Changes whenever the rewriter's source does. None if that may not be read. The build fixes it. */
export function rewriterVersion(): string | undefined {
  // The URL of a published copy holds its version.
  if (!import.meta.url.startsWith("file:")) {
    return /[/@]v?\d+\.\d+\.\d+[^/]*\/src\//.test(import.meta.url) ? import.meta.url : undefined;
  }
  if (!permitted({ name: "read", path: OWN_SOURCE })) return undefined;
  return attempt(() => {
    const fs = builtin("node:fs")!;
    const files = fs.readdirSync(`${OWN_SOURCE}locals/rewrite`)
      .filter((name) => name.endsWith(OWN_EXTENSION) && !name.endsWith(".d.ts"))
      .map((name) => `locals/rewrite/${name}`)
      .concat(ELSEWHERE.map((name) => name + OWN_EXTENSION));
    return digest(...files.sort().map((file) => fs.readFileSync(OWN_SOURCE + file, "utf8")));
  });
}

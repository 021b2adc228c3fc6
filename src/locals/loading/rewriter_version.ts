/** Tells one state of the rewriter's source from another, so that the cache never outlives it. */
import { toPath } from "../../runtime/paths.ts";
import { attempt, builtin, permitted } from "../../runtime/platform.ts";
import { digest } from "./digest.ts";

/** `.ts`, or `.js` in the build for Node. */
export const OWN_EXTENSION: string = import.meta.url.slice(-3);

/** The other files that shape rewritten code. */
const ELSEWHERE = ["locals/loading/transform", "captures/code_map", "runtime/incoming_map"];

/** Changes whenever the rewriter's source does. None if that may not be read. */
export function rewriterVersion(): string | undefined {
  // The URL of a published copy holds its version.
  if (!import.meta.url.startsWith("file:")) {
    return /[/@]v?\d+\.\d+\.\d+[^/]*\/src\//.test(import.meta.url) ? import.meta.url : undefined;
  }
  const path = toPath(new URL("../../", import.meta.url).href);
  if (!permitted({ name: "read", path })) return undefined;
  return attempt(() => {
    const fs = builtin("node:fs")!;
    const files = fs.readdirSync(`${path}locals/rewrite`)
      .filter((name) => name.endsWith(OWN_EXTENSION) && !name.endsWith(".d.ts"))
      .map((name) => `locals/rewrite/${name}`)
      .concat(ELSEWHERE.map((name) => name + OWN_EXTENSION));
    return digest(...files.sort().map((file) => fs.readFileSync(path + file, "utf8")));
  });
}

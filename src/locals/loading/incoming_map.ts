/** The source map that a module arrives with. */
import { Buffer } from "node:buffer";
import { toPath } from "../../runtime/paths.ts";
import { attempt, builtin, permitted } from "../../runtime/platform.ts";

/** A source map as JSON, and the URL from which its relative paths start. */
export interface IncomingMap {
  json: string;
  url: string;
}

const MARK = "sourceMappingURL=";
const COMMENT = /^\/\/[#@] sourceMappingURL=(\S+)[ \t]*$/m;

/** What the module's last `sourceMappingURL` comment names. */
export function mapReference(source: string): string | undefined {
  const at = source.lastIndexOf(MARK);
  return at < 4 ? undefined : COMMENT.exec(source.slice(at - 4))?.[1];
}

function decode(dataUrl: string): string {
  const comma = dataUrl.indexOf(",");
  const body = dataUrl.slice(comma + 1);
  return dataUrl.slice(0, comma).endsWith(";base64")
    ? Buffer.from(body, "base64").toString()
    : decodeURIComponent(body);
}

/** The map of the module at `url`: inline, or in a local file that may be read without a prompt. */
export function incomingMap(source: string, url: string): IncomingMap | undefined {
  const reference = mapReference(source);
  if (reference === undefined) return undefined;
  return attempt(() => {
    if (reference.startsWith("data:")) return { json: decode(reference), url };
    const { href, protocol } = new URL(reference, url);
    const path = toPath(href);
    if (protocol !== "file:" || !permitted({ name: "read", path })) return undefined;
    return { json: builtin("node:fs")!.readFileSync(path, "utf8"), url: href };
  });
}

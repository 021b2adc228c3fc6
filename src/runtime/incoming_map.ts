/** The source map that a module arrives with. */
import { isBundlerUrl } from "./bundler_urls.ts";
import { readText } from "./host_files.ts";
import { toPath } from "./paths.ts";
import { attempt, builtin, permitted } from "./platform.ts";

/** A source map as JSON, and the URL from which its relative paths start. */
export interface IncomingMap {
  json: string;
  url: string;
}

// Only white space and comments may follow, or it could be a line of a template literal.
const COMMENT = /^\/[/*][#@] sourceMappingURL=([^\s`*]+)(?:[ \t]*\*\/)?(?:\s*\n\s*\/\/.*)*\s*$/;

/** What the `sourceMappingURL` comment at the end of a module names. */
export function mapReference(source: string): string | undefined {
  const start = source.lastIndexOf("sourceMappingURL=") - "//# ".length;
  return start < 0 ? undefined : COMMENT.exec(source.slice(start))?.[1];
}

/** The path that a source of the map at `mapUrl` names, or else its URL. */
export function sourceLocation(name: string, mapUrl: string): string {
  if (isBundlerUrl(name)) return name;
  // Tools write paths where the format asks for URLs, so a `#` is a part of the name.
  const url = /^[A-Za-z]:[\\/]/.test(name) ? `file:///${name}` : name;
  return attempt(() => toPath(new URL(url.replaceAll("#", "%23"), mapUrl).href)) ?? name;
}

/** The format lets a map start with a line that keeps it from running as a script. */
function bareJson(text: string): string {
  return text.replace(/^\uFEFF?(?:\)\]\}[^\n]*\n)?/, "");
}

function decode(dataUrl: string): string {
  const comma = dataUrl.indexOf(",");
  const body = dataUrl.slice(comma + 1);
  return dataUrl.slice(0, comma).endsWith(";base64")
    ? builtin("node:buffer")!.Buffer.from(body, "base64").toString()
    : decodeURIComponent(body);
}

/** The first line of tsx's CommonJS, which runs the whole module in a function. */
const TSX_WRAPPER = /^(?:#!.*\n)?(__filename=".*";\()\(\)=>\{\n/;
const BASE64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/** A source map's digits for `bits`, which is twice the number that is meant. */
function vlq(bits: number): string {
  return bits < 32 ? BASE64[bits] : BASE64[32 + bits % 32] + vlq(bits >> 5);
}

/** Leads tsx's wrapper to line 1. Unmapped, it would hide the variables of the top level. */
function withWrapper(json: string, source: string): string {
  const [whole, before] = TSX_WRAPPER.exec(source) ?? [];
  if (!whole) return json;
  const skipped = whole.startsWith("#!") ? ";" : "";
  const start = `"mappings":"${skipped}`;
  return json.replace(`${start};`, `${start}${vlq(before.length * 2)}AAA;`);
}

/**
 * The map of the module at `url`, inline or in a local file; `undefined` if it has none. Throws if
 * it names a file that Deno may not read without a prompt.
 */
export function incomingMap(source: string, url: string): IncomingMap | undefined {
  const reference = mapReference(source);
  if (reference === undefined) return undefined;
  if (reference.startsWith("data:")) {
    return attempt(() => ({ json: withWrapper(bareJson(decode(reference)), source), url }));
  }
  const mapUrl = attempt(() => new URL(reference, url).href);
  if (!mapUrl?.startsWith("file:")) return undefined;
  const path = toPath(mapUrl);
  if (!permitted({ name: "read", path })) {
    throw new Error(`its source map needs --allow-read=${path}`);
  }
  const text = readText(path);
  return text === undefined ? undefined : { json: bareJson(text), url: mapUrl };
}

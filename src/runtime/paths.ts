/** Paths as text, with forward slashes on every system. */
import { builtin, deno, nodeProcess, permitted } from "./platform.ts";

/** The rules by which a system reads a path. */
export interface PathRules {
  windows: boolean;
  cwd(): string;
}

/** The rules of this system. */
export const HOST_PATHS: PathRules = {
  windows: nodeProcess?.platform === "win32",
  cwd: (): string => nodeProcess?.cwd() ?? "/",
};

const ABSOLUTE = /^(?:\/|[A-Za-z]:\/)/;
/** Elsewhere a backslash may be part of a name, but a stack can have come from Windows. */
const WINDOWS_START = /^(?:[A-Za-z]:[\\/]|\\\\)/;
const WINDOWS_ROOT = /^(?:[A-Za-z]:(?=\/|$)|\/\/[^/]+(?:\/[^/]+)?)/;
/** Its path needs no decoding. The preload asks several times for each module, and `URL` is slow. */
const PLAIN_URL = /^file:\/\/(?:\/[\w@-][\w@.-]*)+$/;
const STANDARD_STREAM = /^\/dev\/std(?:in|out|err)$/;

/** Whether a path starts at a root. */
export function isAbsolute(path: string): boolean {
  return ABSOLUTE.test(path);
}

/** The drive or share that a path starts with, as `C:` or `//server/share`; otherwise `""`. */
export function volumeOf(path: string): string {
  return WINDOWS_ROOT.exec(path)?.[0] ?? "";
}

/** One spelling for a file: no extended prefix, and the drive letter in upper case. */
function fromWindows(path: string): string {
  return path.replaceAll("\\", "/")
    .replace(/^\/\/[?.]\/UNC\//i, "//")
    .replace(/^(?:\/\/[?.]\/)?([a-z]:)/i, (_, drive: string): string => drive.toUpperCase());
}

/** The path that a `file:` URL names. A path or any other URL is only given forward slashes. */
export function toPath(location: string, rules: PathRules = HOST_PATHS): string {
  if (!location.startsWith("file:")) {
    return rules.windows || WINDOWS_START.test(location) ? fromWindows(location) : location;
  }
  if (PLAIN_URL.test(location)) return location.slice("file://".length);
  try {
    const { host, pathname } = new URL(location);
    const path = decodeURIComponent(pathname.replace(/%(?![0-9a-f]{2})/gi, "%25"));
    if (host) return `//${host}${path}`;
    return /^\/[A-Za-z]:\//.test(path) ? fromWindows(path.slice(1)) : path;
  } catch {
    return location;
  }
}

/** A path or file URL made absolute, so that a later change of directory does not move it. */
export function absolutePath(location: string | URL, rules: PathRules = HOST_PATHS): string {
  let path = toPath(String(location), rules);
  const lacksVolume = rules.windows && /^\/(?!\/)/.test(path) && !STANDARD_STREAM.test(path);
  if (isAbsolute(path) && !lacksVolume) return path;
  try {
    let folder = toPath(rules.cwd(), rules).replace(/\/$/, "");
    if (lacksVolume) return volumeOf(folder) + path;
    // `D:app.log` starts from that drive's own working folder, which is its root unless it is ours.
    if (rules.windows && /^[A-Z]:/.test(path)) {
      if (!folder.startsWith(path.slice(0, 2))) folder = path.slice(0, 2);
      path = path.slice(2);
    }
    return `${folder}/${path.replace(/^(?:\.\/)+/, "")}`;
  } catch {
    return path;
  }
}

/** The ways in which a runtime may write a path or file URL: on Windows there are several. */
export function spellingsOf(location: string): string[] {
  const lower = location.replace(/^(?:file:\/\/\/?)?[A-Z]:\//, (start) => start.toLowerCase());
  const cases = [...new Set([location, lower])];
  return volumeOf(location) ? cases.flatMap((path) => [path, path.replaceAll("/", "\\")]) : cases;
}

/** The folder that holds a path; `""` stands for the root. */
export function parentOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf("/")));
}

/** A relative `path`, which may start with `../`, put after `folder`. */
export function joinPath(folder: string, path: string): string {
  return path.startsWith("../") ? joinPath(parentOf(folder), path.slice(3)) : `${folder}/${path}`;
}

/** `path` as seen from `folder`. No relative path leads to another drive or share. */
export function relativePath(folder: string, path: string): string {
  const volume = volumeOf(path).toLowerCase();
  if (volume !== volumeOf(folder).toLowerCase()) return path;
  const from = (volume ? folder.toLowerCase() : folder).split("/");
  const to = path.split("/");
  const isShared = (at: number): boolean => from[at] === (volume ? to[at]?.toLowerCase() : to[at]);
  let shared = 0;
  while (shared < from.length && isShared(shared)) shared++;
  return "../".repeat(from.length - shared) + to.slice(shared).join("/");
}

/** The path or URL of the program's entry module, where the runtime tells. */
export function mainModule(): string | undefined {
  try {
    const main = deno<{ mainModule?: string }>()?.mainModule;
    if (main !== undefined) return toPath(main);
    const script = nodeProcess?.argv[1];
    if (script === undefined || !permitted({ name: "read", path: script })) return undefined;
    return toPath(builtin("node:fs")?.realpathSync(script) ?? script);
  } catch {
    return undefined;
  }
}

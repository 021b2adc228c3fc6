/** Paths as text, with forward slashes on every system. */
import { builtin, deno, nodeProcess, permitted } from "./platform.ts";

const ABSOLUTE = /^(?:\/|[A-Za-z]:\/)/;

/** Whether a path starts at a root. */
export function isAbsolute(path: string): boolean {
  return ABSOLUTE.test(path);
}

/** The path that a `file:` URL names. A path or any other URL is only given forward slashes. */
export function toPath(location: string): string {
  if (!location.startsWith("file:")) {
    return /^[A-Za-z]:\\/.test(location) ? location.replaceAll("\\", "/") : location;
  }
  try {
    const { host, pathname } = new URL(location);
    const path = decodeURIComponent(pathname.replace(/%(?![0-9a-f]{2})/gi, "%25"));
    return host ? `//${host}${path}` : path.replace(/^\/(?=[A-Za-z]:\/)/, "");
  } catch {
    return location;
  }
}

/** A path or file URL made absolute, so that a later change of directory does not move it. */
export function absolutePath(location: string | URL): string {
  const path = toPath(String(location));
  if (isAbsolute(path)) return path;
  try {
    const folder = toPath(nodeProcess?.cwd() ?? "/").replace(/\/$/, "");
    return `${folder}/${path.replace(/^(?:\.\/)+/, "")}`;
  } catch {
    return path;
  }
}

/** The folder that holds a path; `""` stands for the root. */
export function parentOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf("/")));
}

/** A relative `path`, which may start with `../`, put after `folder`. */
export function joinPath(folder: string, path: string): string {
  return path.startsWith("../") ? joinPath(parentOf(folder), path.slice(3)) : `${folder}/${path}`;
}

/** `path` as seen from `folder`. */
export function relativePath(folder: string, path: string): string {
  const from = folder.split("/");
  const to = path.split("/");
  let shared = 0;
  while (shared < from.length && from[shared] === to[shared]) shared++;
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

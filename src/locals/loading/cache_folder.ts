/** Where rewritten modules are kept between runs. */
import { statusOf } from "../../runtime/host_files.ts";
import { absolutePath, isAbsolute, toPath } from "../../runtime/paths.ts";
import { attempt, builtin, nodeProcess, permitted, readEnv } from "../../runtime/platform.ts";

const onWindows = (): boolean => nodeProcess?.platform === "win32";

function usersCache(): string | undefined {
  if (onWindows()) return readEnv("LOCALAPPDATA");
  const home = readEnv("HOME");
  const inHome = nodeProcess?.platform === "darwin" ? "Library/Caches" : ".cache";
  return readEnv("XDG_CACHE_HOME") || (home && `${home}/${inHome}`);
}

function chosenFolder(): string | undefined {
  const chosen = readEnv("XDBG_CACHE_DIR");
  if (chosen) return chosen === "off" ? undefined : absolutePath(chosen);
  const parent = toPath(usersCache() ?? "");
  return isAbsolute(parent) ? `${parent}/xdbg` : undefined;
}

/** The cache folder, made if need be. None unless it is this user's alone, as its files are run. */
export function cacheFolder(): string | undefined {
  const path = chosenFolder();
  if (!path || !permitted({ name: "read", path }) || !permitted({ name: "write", path })) return;
  if (!onWindows() && !permitted({ name: "sys", kind: "uid" })) return;
  const status = statusOf(path, "lstatSync") ?? attempt(() => {
    builtin("node:fs")!.mkdirSync(path, { recursive: true, mode: 0o700 });
    return statusOf(path, "lstatSync");
  });
  if (!status?.isFolder) return undefined;
  const isPrivate = status.uid === attempt(() => nodeProcess?.getuid?.()) && !(status.mode & 0o077);
  return isPrivate || onWindows() ? path : undefined;
}

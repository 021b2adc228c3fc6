/** How this program was started, as far as advice on starting it again depends on that. */
import { mayExportServer } from "./default_export.ts";
import { mainModule } from "./paths.ts";
import { nodeProcess } from "./platform.ts";
import { readSourceFile } from "./source_files.ts";
import { DENO_WITH_HOOKS, denoVersion, isAtLeast } from "./versions.ts";

const TSX_COMMAND = /[\\/]tsx[\\/]dist[\\/]preflight\./;
const LOADER_FLAG = /^(?:-r|--(?:import|require|(?:experimental-)?loader))(=|$)/;
const TYPES_FLAG = /^--experimental-(?:strip|transform)-types$/;

/** Whether this is a Deno on which no preload can give variables. */
export function lacksDenoHooks(): boolean {
  const version = denoVersion();
  return version !== undefined && !isAtLeast(version, DENO_WITH_HOOKS);
}

/** Whether the entry looks written for `deno serve`, of which Deno gives no sign. Unknown if unread. */
export function entryExportsServer(): boolean | undefined {
  const source = readSourceFile(mainModule() ?? "");
  return source === undefined ? undefined : mayExportServer(source);
}

/** Whether the entry is named as test runners expect. */
export function entryIsTest(): boolean {
  return /[._](?:test|spec)\.[cm]?[jt]sx?$/.test(mainModule() ?? "");
}

/** The words that start Node with the loaders that it has now. */
export function nodeWithLoaders(): string[] {
  const flags = nodeProcess?.execArgv ?? [];
  if (flags.some((flag) => TSX_COMMAND.test(flag))) return ["npx", "tsx"];
  const isValue = (at: number): boolean => LOADER_FLAG.exec(flags[at - 1] ?? "")?.[1] === "";
  const kept = flags.filter((flag, at) =>
    LOADER_FLAG.test(flag) || TYPES_FLAG.test(flag) || isValue(at)
  );
  return ["node", ...kept];
}

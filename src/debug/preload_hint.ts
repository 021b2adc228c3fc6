import { localsStore } from "../errors/locals_store.ts";
import { absolutePath, isAbsolute, toPath } from "../runtime/paths.ts";
import { runtime, type RuntimeName } from "../runtime/platform.ts";

const COMMANDS: Record<RuntimeName, string | undefined> = {
  deno: "deno run --preload",
  bun: "bun --preload",
  node: "node --import",
  other: undefined,
};

const OWN_FILE = /debug\/preload_hint(\.[jt]s)$/;
const JSR_COPY = /^https?:\/\/[^/]+\/(@x\/debug)\/(\d[^/]*)\/src\//;
const DENO_NPM_COPY = /\/npm\/[^/]+\/(@x\/debug)\/(\d[^/]*)\/dist\//;

function pathArgument(path: string): string {
  const here = absolutePath("");
  const short = path.startsWith(here) ? `./${path.slice(here.length)}` : path;
  return /^[\w@%+=:,./-]+$/.test(short) ? short : `'${short.replaceAll("'", `'\\''`)}'`;
}

/** How a command line names the preload of the copy that this module is in. A bundle has none. */
function preloadArgument(): string | undefined {
  const own = toPath(import.meta.url ?? "");
  if (!OWN_FILE.test(own)) return undefined;
  for (const [scheme, layout] of [["jsr", JSR_COPY], ["npm", DENO_NPM_COPY]] as const) {
    const [, name, version] = layout.exec(own) ?? [];
    if (name) return `${scheme}:${name}@${version}/register`;
  }
  // Deno takes no bare name here, and `npm:` does not find a package from a tarball or from git.
  if (runtime !== "deno" && own.includes("/node_modules/@x/debug/")) return "@x/debug/register";
  const preload = own.replace(OWN_FILE, "locals/register$1");
  return isAbsolute(preload) ? pathArgument(preload) : preload;
}

/** How to get automatic locals on this runtime; nothing if they are on. */
export function preloadHint(): string | undefined {
  if (localsStore()) return undefined;
  const command = COMMANDS[runtime];
  const preload = command && preloadArgument();
  return preload
    ? `For every frame's variables, start with: ${command} ${preload} <file>`
    : "To see variables on this runtime, pass them as { locals: { a, b } }";
}

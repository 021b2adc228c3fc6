import { localsStore } from "../captures/locals_store.ts";
import { preloadProblem } from "../captures/preload_problem.ts";
import {
  entryExportsServer,
  entryIsTest,
  lacksDenoHooks,
  nodeWithLoaders,
} from "../runtime/launch_details.ts";
import { absolutePath, isAbsolute, toPath } from "../runtime/paths.ts";
import { runtime } from "../runtime/platform.ts";
import { processState } from "../runtime/process_state.ts";
import { shellWord } from "../runtime/shell_word.ts";
import { DENO_WITH_HOOKS } from "../runtime/versions.ts";
import { IS_WORKERD } from "../runtime/workerd.ts";

const OWN_FILE = /blocks\/preload_hint(\.[jt]s)$/;
const JSR_COPY = /^https?:\/\/[^/]+\/(@x\/debug)\/(\d[^/]*)\/src\//;
const DENO_NPM_COPY = /\/npm\/[^/]+\/(@x\/debug)\/(\d[^/]*)\/dist\//;
const ENTRIES = { register: "locals/register", cli: "cli/xdbg" };
const BY_HAND = "pass them as { locals: { a, b } }";
const WITH_PLUGIN = `build with @x/debug/plugin, or ${BY_HAND}`;

function pathArgument(path: string): string {
  const here = absolutePath("");
  return shellWord(path.startsWith(here) ? `./${path.slice(here.length)}` : path);
}

/** How a command line names an entry point of the copy that has the file `own`. */
function entryArgument(own: string, entry: keyof typeof ENTRIES): string {
  for (const [scheme, layout] of [["jsr", JSR_COPY], ["npm", DENO_NPM_COPY]] as const) {
    const [, name, version] = layout.exec(own) ?? [];
    if (name) return `${scheme}:${name}@${version}/${entry}`;
  }
  // Deno takes no bare name here, and `npm:` does not find a package from a tarball or from git.
  if (runtime !== "deno" && own.includes("/node_modules/@x/debug/")) return `@x/debug/${entry}`;
  const file = own.replace(OWN_FILE, `${ENTRIES[entry]}$1`);
  return isAbsolute(file) ? pathArgument(file) : file;
}

function commandWithPreload(own: string): string {
  const preload = `${entryArgument(own, "register")} <file>`;
  if (runtime === "node") {
    return `${nodeWithLoaders().map((word) => shellWord(word)).join(" ")} --import ${preload}`;
  }
  if (entryIsTest()) return `${runtime} test --preload ${preload}`;
  if (runtime === "bun") return `bun --preload ${preload}`;
  // `deno serve` accepts `--preload`, and runs none.
  const serve = `deno run -A ${entryArgument(own, "cli")} run --serve`;
  const serves = entryExportsServer();
  if (serves) return `${serve} <file>`;
  const run = `deno run --preload ${preload}`;
  return serves === false ? run : `${run} (in place of deno serve: ${serve})`;
}

function hintWithoutPreload(): string {
  if (IS_WORKERD) return `To see variables on this runtime, ${BY_HAND}`;
  if (runtime === "other") return `To see variables on this runtime, ${WITH_PLUGIN}`;
  const own = toPath(import.meta.url ?? "");
  if (!OWN_FILE.test(own)) return `To see variables in a bundle, ${WITH_PLUGIN}`;
  return lacksDenoHooks()
    ? `To see variables, ${BY_HAND}, or upgrade to Deno ${DENO_WITH_HOOKS} or newer for the preload`
    : `For every frame's variables, start with: ${commandWithPreload(own)}`;
}

/**
 * These runners load modules themselves, so no preload sees them. Their globals tell, and not their
 * environment variables, which a program that a test starts would inherit.
 */
function hintUnderRunner(): string | undefined {
  if (Symbol.for("jest-native-promise") in globalThis) {
    return `Jest loads modules itself, and is not supported. To see variables, ${BY_HAND}`;
  }
  if (runtime === "other" || !("__vitest_worker__" in globalThis)) return undefined;
  if ("print" in processState("vitest", () => ({}))) return undefined;
  return "For every frame's variables, add xdbg.vite() from @x/debug/plugin to Vitest's plugins";
}

let known: string | undefined;

/** How to get variables on this host; nothing if automatic locals are on. */
export function preloadHint(): string | undefined {
  const underRunner = hintUnderRunner();
  if (underRunner) return underRunner;
  const problem = preloadProblem();
  if (problem) return `Automatic locals are off: ${problem}. Until then, ${BY_HAND}`;
  return localsStore() ? undefined : known ??= hintWithoutPreload();
}

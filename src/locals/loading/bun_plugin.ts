/** Hooks loading on Bun. */
import { parentOf, toPath } from "../../runtime/paths.ts";
import { attempt, builtin, nodeProcess, readEnv } from "../../runtime/platform.ts";
import type { Syntax } from "../syntax_tree.ts";
import { publishModules } from "./module_list.ts";
import { SCRIPT_NAME } from "./selection.ts";
import { createTransformer } from "./transform.ts";

type OnLoad = (file: { path: string }) => { contents: string; loader?: Syntax } | undefined;

interface Builder {
  onLoad(options: { filter: RegExp; namespace: string }, load: OnLoad): void;
}

interface BunGlobal {
  plugin(plugin: { name: string; setup(builder: Builder): void }): void;
  resolveSync(specifier: string, folder: string): string;
}

const TYPED_IMPORT =
  /["'`]([^"'`\n]{1,512})["'`]\s*(?:,\s*\{\s*)?(?:with|assert)\s*(?::\s*)?\{\s*["']?type\b/g;

/** Bun runs its own build output as it stands, and follows that output's map. */
const PREBUILT = /^(?:#!.*\n)?\/\/ @bun\b/;

function syntaxOf(path: string): Syntax {
  return path.endsWith("tsx") ? "tsx" : path.endsWith("ts") ? "ts" : "js";
}

/** `bun test` does not tell its flags, but it sets `NODE_ENV`. */
function mayBeWatching(): boolean {
  const flags = nodeProcess?.execArgv ?? [];
  return flags.includes("--watch") || flags.includes("--hot") || readEnv("NODE_ENV") === "test";
}

/** Bun watches only the files that it has read itself, so it is made to read this one as text. */
function keepWatched(path: string): void {
  const require = builtin("node:module")!.createRequire(path);
  require(`${path}?raw`);
  delete require.cache[`${path}?raw`];
}

/** Rewrites the modules that load from now on. */
export function hookBun(): void {
  const bun: BunGlobal = Reflect.get(globalThis, "Bun");
  const transformer = createTransformer();
  const modules = new Set<string>();
  // A plugin is not told that a file is wanted `with { type: "text" }`, so its importer must tell.
  const assets = new Set<string | undefined>();
  const watching = mayBeWatching();
  publishModules(modules);

  const load: OnLoad = ({ path }) => {
    if (assets.has(path)) return undefined;
    const selected = transformer.selects(path);
    if (!selected && /[\\/]node_modules[\\/]/.test(path)) return undefined;
    const source = attempt(() => builtin("node:fs")!.readFileSync(path, "utf8"));
    if (source === undefined) return undefined;
    modules.add(path);
    for (const [, specifier] of source.matchAll(TYPED_IMPORT)) {
      assets.add(attempt(() => bun.resolveSync(specifier, parentOf(toPath(path)))));
    }
    if (!selected || PREBUILT.test(source)) return undefined;
    const syntax = syntaxOf(path);
    const contents = transformer.transform({ source, url: path, syntax, followsMaps: false });
    if (contents === undefined) return undefined;
    if (watching) attempt(() => keepWatched(path));
    // For JavaScript, Bun chooses the loader. TypeScript it would take for JavaScript, behind a query.
    return syntax === "js" ? { contents } : { contents, loader: syntax };
  };
  bun.plugin({
    name: "@x/debug",
    setup: (builder) => builder.onLoad({ filter: SCRIPT_NAME, namespace: "file" }, load),
  });
}

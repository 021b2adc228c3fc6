/**
 * Loading before Bun 1.5. There a plugin must answer for every file that its filter matches, and
 * CommonJS in an answer runs nothing. So imports are followed ahead of Bun, and filters name just
 * the ES modules to rewrite. A file that is missed loads as it always did.
 */
import { isAbsolute } from "node:path";
import { notifyOnce } from "../../records/failures.ts";
import { readText } from "../../runtime/host_files.ts";
import { builtin } from "../../runtime/platform.ts";
import { type Contents, entry, isStart, onLoad, onRequest, resolve } from "./bun_api.ts";
import type { Route } from "./bun_format.ts";
import { type Edge, Reach } from "./bun_reach.ts";
import type { Sources } from "./bun_sources.ts";
import { addsPlugin } from "./source_imports.ts";

const PATHS_PER_FILTER = 100;
const VALUE_IMPORT = /^import\s+(?!type\b)[^=;]*?\bfrom\s*["']/m;

function filterOf(paths: string[]): RegExp {
  const escaped = paths.map((path) => path.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"));
  return new RegExp(`^(?:${escaped.join("|")})$`);
}

/** Has Bun load the file by itself after all, under a name that no filter matches. */
function handOver(path: string): Contents {
  const specifier = JSON.stringify(`${path}?unchanged`);
  const contents = `export * from ${specifier}; import * as all from ${specifier};` +
    `export default all.default;`;
  return { contents, loader: "js" };
}

function mayAddPlugin({ files, packages }: Reach): boolean {
  return [...files.values()].some(addsPlugin) ||
    [...packages].some((path) => addsPlugin(readText(path) ?? ""));
}

/** TypeScript may import types beside `module.exports`, but not on this Bun with any plugin. */
function refuseMixedFiles(sources: Sources): void {
  const routes = new Map<string, Route>();
  const reach = new Reach(sources, routes);
  reach.follow([entry(), "require"]);
  for (const edge of reach.lazy) reach.follow(edge);
  for (const [path, source] of reach.files) {
    if (routes.get(path) !== "import" || !VALUE_IMPORT.test(source)) continue;
    if (!/\bmodule\.exports\b|\bexports\.\w|\bexport\s*=/.test(source) || sources.isAsset(path)) {
      continue;
    }
    if (sources.judge(path, source, "import")?.format !== "commonjs") continue;
    throw new Error(
      `with a plugin, this Bun rejects ${path} for having both import and module.exports; upgrade to Bun 1.5`,
    );
  }
}

/** Rewrites the ES modules that load from now on, and adds them to `modules`. Throws if it cannot. */
export function claimModules(sources: Sources, modules: Set<string>): void {
  refuseMixedFiles(sources);
  const routes = new Map<string, Route>();
  const requirers = new Set<string>();

  function load(path: string): Contents {
    const route = routes.get(path)!;
    const source = sources.read(path) ?? builtin("node:fs")!.readFileSync(path, "utf8");
    const verdict = sources.judge(path, source, route);
    // The file has changed since it was claimed, as under `--hot`.
    if (verdict?.format !== "module") return handOver(path);
    // A file that loads again may import more than it did.
    if (modules.has(path) && routes.delete(path)) claim([path, route]);
    modules.add(path);
    // With proof in every case: were Bun to take the answer for CommonJS, nothing would run.
    const code = sources.rewrite(path, source) ?? source;
    return sources.answer(path, code, { format: "module", evident: false });
  }

  function claim(start: Edge): void {
    const reach = new Reach(sources, routes);
    reach.follow(start);
    // Bun tells of no request without an extension, so lazy imports are claimed now, unless that
    // would put this plugin ahead of one that the program is about to add. It tells of a `require`
    // before the program runs, so such a file is then given up.
    const waits = reach.lazy.length > 0 && mayAddPlugin(reach);
    for (const edge of reach.lazy) {
      if (!waits) reach.follow(edge);
      else if (edge[1] === "require" && !routes.has(edge[0])) routes.set(...edge);
    }
    const paths: string[] = [];
    for (const [path, source] of reach.files) {
      if (/\brequire\s*\(/.test(source)) requirers.add(path);
      if (sources.isAsset(path) || modules.has(path)) continue;
      const format = sources.judge(path, source, routes.get(path)!)?.format;
      if (format === "module") paths.push(path);
      if (format === "commonjs") {
        notifyOnce("CommonJS files show no variables on this Bun; upgrade to Bun 1.5");
      }
    }
    while (paths.length > 0) onLoad(filterOf(paths.splice(0, PATHS_PER_FILTER)), load);
  }

  onRequest((request) => {
    const { path, importer } = request;
    const isComputed = isAbsolute(path) || path.startsWith("file:");
    if (!isComputed && !sources.isOfInterest(importer)) return;
    const target = resolve(path, isStart(request) ? path : importer);
    if (!target || routes.has(target)) return;
    if (sources.importsAssets(importer)) sources.addAsset(path, importer);
    claim([target, target === entry() || requirers.has(importer) ? "require" : "import"]);
  });
}

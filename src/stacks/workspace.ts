/** The workspaces of npm, Yarn, Bun, pnpm and Deno. */
import { parentOf } from "../runtime/paths.ts";
import { readManifest } from "../runtime/source_files.ts";
import { globPattern } from "./glob_pattern.ts";

const MAX_LEVELS = 16;
const JSON_LIST = /"workspaces?"\s*:\s*(?:\{[^}]*?"(?:packages|members)"\s*:\s*)?\[([^\]]*)\]/;
const JSON_ITEM = /"([^"]*)"|\/\/.*|\/\*[^]*?\*\//g;
const YAML_LIST = /^["']?packages["']?\s*:(\s*\[[^\]]*\]|.*(?:\r?\n(?:[ \t#-].*)?)*)/m;
const YAML_ITEM = /#.*|"([^"]*)"|'([^']*)'|((?!-\s)[^\s,[\]]+)/g;

/** A YAML or JSONC parser would be loaded by every program, for the sake of one list. */
const MANIFESTS: [name: string, list: RegExp, item: RegExp][] = [
  ["package.json", JSON_LIST, JSON_ITEM],
  ["deno.json", JSON_LIST, JSON_ITEM],
  ["deno.jsonc", JSON_LIST, JSON_ITEM],
  ["pnpm-workspace.yaml", YAML_LIST, YAML_ITEM],
];

function matches(glob: string, path: string): boolean {
  return new RegExp(`^${globPattern(glob.replace(/^!?(?:\.\/)?|\/$/g, ""))}$`).test(path);
}

function hasMember(folder: string, member: string): boolean {
  const globs = MANIFESTS.flatMap(([name, list, item]) => {
    const text = list.exec(readManifest(`${folder}/${name}`) ?? "")?.[1] ?? "";
    return Array.from(text.matchAll(item), (found) => found.slice(1).join("").replace(/\\+/g, "/"));
  }).filter((glob) => glob !== "" && matches(glob, member));
  return globs.length > 0 && !globs.some((glob) => glob.startsWith("!"));
}

/** The root of the workspace that lists the package in `folder`, if one does. */
export function workspaceRoot(folder: string): string | undefined {
  for (let above = folder, left = MAX_LEVELS; above !== "" && left--;) {
    above = parentOf(above);
    if (hasMember(above, folder.slice(above.length + 1))) return above;
  }
  return undefined;
}

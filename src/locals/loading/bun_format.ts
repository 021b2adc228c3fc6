/**
 * Whether Bun runs a file as an ES module or as CommonJS. It decides by the code first, and then by
 * the file's name and its package.json, which it weighs differently once there is a plugin.
 */
import { dirname, join } from "node:path";
import { readText } from "../../runtime/host_files.ts";
import { attempt } from "../../runtime/platform.ts";
import { boundedCache } from "../../stacks/bounded_cache.ts";
import {
  boundNames,
  eachChild,
  type Node,
  parseProgram,
  type Syntax,
} from "../rewrite/syntax_tree.ts";
import { isBunAtLeast } from "./bun_api.ts";
import { remembered } from "./remembered.ts";

/** How a file runs. An ES module is strict, and CommonJS is so only if it asks. */
export type Format = "module" | "commonjs";

/** How a file is reached. The entry counts as required. */
export type Route = "import" | "require";

/** A file's format, and whether Bun would come to the same for a plugin's answer. */
export interface Verdict {
  format: Format;
  evident: boolean;
}

/** A `hint` is `import.meta` or `import type`, which count only against a declared CommonJS. */
type Sign = "export" | "import" | "exports" | "require" | "hint";

const MODULE_LINE =
  /^(?:export\s+(?!type\b|interface\b|declare\b|=|import\b)[\w{*]|import\s[^=]*?["'])/m;
const COMMONJS_WORD = /\bmodule\s*[.[]|\bexports\b|\brequire\s*\(|\bexport\s*=/;
const COMMONJS_LINE = /^(?:module\.exports|exports\.\w+)\s*=/m;
const NAMES = new Map<string, Sign>([
  ["module", "exports"],
  ["exports", "exports"],
  ["require", "require"],
  ["__dirname", "require"],
  ["__filename", "require"],
]);
const OWN_THIS =
  /^(?:Function|ObjectMethod|Class(?:Private|Accessor)?(?:Method|Property)|StaticBlock)/;

const packageType: (folder: string) => unknown = boundedCache(512, (folder: string) => {
  const text = readText(join(folder, "package.json"));
  if (text !== undefined) return attempt(() => JSON.parse(text).type);
  return dirname(folder) === folder ? undefined : packageType(dirname(folder));
});

/** Bun heeds the extension for `import` only while there is a plugin, which must not show. */
function declaredFormat(path: string, route: Route): unknown {
  if (route === "import") {
    const type = packageType(dirname(path));
    return type === "commonjs" && /\.m[jt]s$/.test(path) ? undefined : type;
  }
  if (/\.c[jt]s$/.test(path)) return "commonjs";
  if (/\.m[jt]s$/.test(path)) return "module";
  return path.endsWith("x") ? undefined : packageType(dirname(path));
}

function signOf(node: Node, inFunction: boolean, ownThis: boolean): Sign | undefined {
  if (node.type === "Identifier") return NAMES.get(node.name);
  if (node.type === "ThisExpression") return ownThis ? undefined : "exports";
  if (node.type === "WithStatement" || node.type === "TSExportAssignment") return "exports";
  if (node.type === "TSExternalModuleReference") return "require";
  if (node.type === "ImportDeclaration") return node.importKind === "type" ? "hint" : "import";
  if (node.type === "MetaProperty" && node.meta.name === "import") return "hint";
  if (inFunction) return undefined;
  if (node.type === "ReturnStatement") return "exports";
  return node.type === "AwaitExpression" || node.await ? "export" : undefined;
}

/** The names that a function or a block declares for itself. */
function declaredBy(node: Node): string[] {
  const isBlock = node.type === "BlockStatement" || node.type === "Program";
  const patterns: Node[] = !isBlock ? node.params ?? [] : node.body.flatMap((statement: Node) =>
    // At the top, `var module` declares again what CommonJS has given.
    node.type === "Program" && statement.kind === "var"
      ? []
      : statement.specifiers?.map(({ local }: Node) => local) ?? [statement]
  );
  return patterns.flatMap(boundNames).map(({ name }) => name).filter((name) => NAMES.has(name));
}

function signsIn(program: Node): Set<Sign | undefined> {
  const signs = new Set<Sign | undefined>();
  function visit(node: Node, inFunction: boolean, ownThis: boolean, hidden: string[]): void {
    if (hidden.includes(node.name)) return;
    const own = declaredBy(node);
    const names = own.length > 0 ? [...hidden, ...own] : hidden;
    signs.add(signOf(node, inFunction, ownThis));
    const bindsThis = ownThis || OWN_THIS.test(node.type);
    const isInside = inFunction || bindsThis || node.type === "ArrowFunctionExpression";
    eachChild(node, (child) => visit(child, isInside, bindsThis, names));
  }
  visit(program, false, false, []);
  if (program.body.some((node: Node) => node.type.startsWith("Export"))) signs.add("export");
  if (program.directives.some((node: Node) => node.value.value === "use strict")) {
    signs.add("require");
  }
  return signs;
}

/** Whether a line matches that is not inside a template, as far as that shows without a parse. */
function hasLine(source: string, line: RegExp): boolean {
  const at = source.search(line);
  return at >= 0 && source.slice(0, at).split("`").length % 2 === 1;
}

/** Throws if the source has to be parsed and cannot be. */
export function formatOf(path: string, source: string, syntax: Syntax, route: Route): Verdict {
  const declared = declaredFormat(path, route);
  if (hasLine(source, MODULE_LINE)) {
    const isPlain = declared !== "commonjs" && !COMMONJS_WORD.test(source);
    if (isPlain) return { format: "module", evident: false };
  } else if (hasLine(source, COMMONJS_LINE) && !/\b(?:export|await)\b/.test(source)) {
    return { format: "commonjs", evident: true };
  }
  const found = (): string => [...signsIn(parseProgram(source, syntax))].join();
  const signs = new Set(remembered(`signs ${path}`, [source], found).split(",") as Sign[]);
  if (signs.has("export")) return { format: "module", evident: true };
  // Even beside an import statement, which may name only types.
  if (signs.has("exports")) return { format: "commonjs", evident: true };
  if (signs.has("import")) return { format: "module", evident: true };
  const guess = signs.has("require") ? "commonjs" : "module";
  // Early releases of 1.2 let `require` outweigh the package's type.
  if (guess === "commonjs" && !isBunAtLeast("1.2.23")) return { format: guess, evident: true };
  if (declared !== "commonjs" && declared !== "module") return { format: guess, evident: false };
  return { format: signs.has("hint") ? "module" : declared, evident: false };
}

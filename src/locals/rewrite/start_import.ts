/** The import by which a built module starts the library. */
import { type Node, startOf } from "./syntax_tree.ts";

const USES_COMMON_JS = /\brequire\s*\(|\bmodule\.exports\b|\bexports\.[\w$]+\s*=/;

/** An `import` would make a bundler take a CommonJS module for an ES module. */
function isCommonJs(program: Node, source: string, path: string): boolean {
  const links = (node: Node): boolean =>
    /^(?:Import|Export)/.test(node.type) && (node.importKind ?? node.exportKind) !== "type";
  if (/\.m[jt]s$/.test(path) || program.body.some(links)) return false;
  return /\.c[jt]s$/.test(path) || USES_COMMON_JS.test(source);
}

/** The statement that loads `start`, and its offset: ahead of all but a `#!` line and directives. */
export function startImport(
  program: Node,
  source: string,
  path: string,
  start: string,
): [offset: number, statement: string] {
  const name = JSON.stringify(start);
  const statement = isCommonJs(program, source, path) ? `;require(${name});` : `;import ${name};`;
  // Comments such as `@jsxImportSource` count only above the first statement.
  const [first]: (Node | undefined)[] = program.body;
  if (!first) return [source.length, `\n${statement}`];
  return [program.directives.at(-1)?.end ?? startOf(first), statement];
}

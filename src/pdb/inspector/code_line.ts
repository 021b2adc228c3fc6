/** Judges a breakpoint by the source alone, as its file may not have loaded yet. */
import { syntaxOf } from "../../locals/rewrite/syntax_of.ts";
import { eachChild, type Node, parseProgram } from "../../locals/rewrite/syntax_tree.ts";
import { attempt } from "../../runtime/platform.ts";
import { readSourceFile } from "../../runtime/source_files.ts";
import { PromptError } from "../target.ts";
import { isDependency } from "./script.ts";
import { isFunction } from "./syntax.ts";

const ERASED = /^(?:TS(?:Interface|TypeAlias|Declare|Index)|ImportDeclaration|ExportAll)/;
const RUNS = /^(?!Block|Empty|Function|ArrowFunction).*(?:Statement|Expression)$|^Variable|^TSEnum/;

/** The line at which a breakpoint for `line` stops. A function's head stands for its first line. */
export function codeLine(file: string, line: number): number {
  const source = readSourceFile(file);
  if (source === undefined) throw new PromptError(`Cannot read ${file}`);
  if (isDependency(file)) throw new PromptError(`Cannot stop in a dependency: ${file}`);
  if (line > source.trimEnd().split("\n").length) throw new PromptError("End of file");
  const program = attempt(() => parseProgram(source, syntaxOf(file)));
  if (!program) return line;
  const lines: number[] = [];
  const visit = (node: Node): void => {
    const { start, end } = node.loc;
    if (ERASED.test(node.type) || node.declare || end.line < line) return;
    if (start.line === line && (RUNS.test(node.type) || node.value?.type)) lines.push(line);
    if (isFunction(node) && start.line <= line && line <= (node.body.loc?.start.line ?? 0)) {
      const first = node.body.type === "BlockStatement" ? node.body.body[0] : node.body;
      lines.push(first?.loc.start.line ?? end.line);
    }
    if (start.line <= line) eachChild(node, visit);
  };
  eachChild(program, visit);
  if (lines.length > 0) return Math.min(...lines);
  const isBlank = /^\s*(?:$|\/[/*]|\*)/.test(source.split("\n")[line - 1] ?? "");
  throw new PromptError(isBlank ? "Blank or comment" : `Line ${line} has no code to stop at`);
}

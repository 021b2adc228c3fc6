/** The functions, classes and imports of a source file. This loads the parser: import it lazily. */
import { syntaxOf } from "../../locals/rewrite/syntax_of.ts";
import {
  boundNames,
  eachChild,
  keyName,
  type Node,
  parseProgram,
  unwrap,
  withoutExport,
} from "../../locals/rewrite/syntax_tree.ts";
import { isOpen } from "./command_line.ts";

/** A function, method or class. Lines count from 1. */
export interface Definition {
  /** Empty if it has none. */
  name: string;
  /** The class or object that a method belongs to. */
  owner?: string;
  isClass: boolean;
  first: number;
  last: number;
  /** The first line that a call runs. A class has its constructor's, if it has one. */
  entry?: number;
  parameters: string[];
}

/** What a file defines, outer before inner, and the relative specifiers that it imports. */
export interface Outline {
  definitions: Definition[];
  imports: string[];
  /** The variables of its top level, imported ones too. */
  names: string[];
}

const FUNCTION =
  /^(?:Function(?:Declaration|Expression)|ArrowFunctionExpression)$|^(?!TS).*Method$/;
const CLASS = /^Class(?:Declaration|Expression)$/;
const RUNS_NOTHING = /^(?:FunctionDeclaration|EmptyStatement|TS(?:Interface|TypeAlias|Declare))/;

function entryOf(node: Node): number | undefined {
  if (CLASS.test(node.type)) {
    const members: Node[] = node.body.body;
    const constructor = members.find((member) => member.kind === "constructor" && member.body);
    return constructor && entryOf(constructor);
  }
  if (node.body.type !== "BlockStatement") return unwrap(node.body).loc.start.line;
  const first = node.body.body.find((statement: Node) => !RUNS_NOTHING.test(statement.type));
  return first?.loc.start.line ?? node.loc.end.line;
}

function specifierOf({ source, callee, arguments: given }: Node): string | undefined {
  const literal = callee?.type === "Import" || callee?.name === "require" ? given[0] : source;
  return literal?.type === "StringLiteral" ? literal.value : undefined;
}

function declaredBy(statement: Node): string[] {
  const node = withoutExport(statement);
  if (node.importKind === "type" || node.declare || /^TS(?!Enum)/.test(node.type)) return [];
  if (node.type === "ImportDeclaration") return node.specifiers.flatMap(declaredBy);
  return boundNames(node.local ?? node.id ?? node).map(({ name }) => name);
}

/** Outlines a file. Throws if it does not parse. */
export function outline(file: string, source: string): Outline {
  const program = parseProgram(source, syntaxOf(file));
  const found: Outline = { definitions: [], imports: [], names: program.body.flatMap(declaredBy) };
  const visit = (node: Node, given: string, owner?: string): void => {
    const specifier = specifierOf(node);
    if (specifier?.startsWith(".")) found.imports.push(specifier);
    const isClass = CLASS.test(node.type);
    const name = keyName(node.id ?? (node.computed ? undefined : node.key)) || given;
    if (isClass || FUNCTION.test(node.type)) {
      const parameters: Node[] = (node.params ?? []).flatMap(boundNames);
      found.definitions.push({
        name,
        owner,
        isClass,
        first: node.loc.start.line,
        last: node.loc.end.line,
        entry: entryOf(node),
        parameters: parameters.map((parameter) => parameter.name),
      });
    }
    const holdsMembers = isClass || node.type === "ObjectExpression";
    const childOwner = holdsMembers ? name : FUNCTION.test(node.type) ? undefined : owner;
    const named: Node | undefined = node.init ?? node.value ??
      (node.operator === "=" && node.right);
    eachChild(node, (child) => {
      if (child === named) visit(unwrap(child), keyName(node.left) || name, childOwner);
      else visit(child, "", childOwner);
    });
  };
  visit(program, "");
  return found;
}

/** Whether code from the prompt is not wrong but only lacks its end. */
export function isUnfinished(code: string): boolean {
  const readings = /^\s*\{/.test(code) ? [code, `(${code}`] : [code];
  for (const text of readings) {
    try {
      parseProgram(text, "ts");
      return false;
    } catch (error) {
      const { pos, reasonCode } = error as { pos: number; reasonCode: string };
      if (/^Unterminated(?:Template|Comment)$/.test(reasonCode)) return true;
      if (pos >= text.trimEnd().length) return text === code || isOpen(code);
    }
  }
  return false;
}

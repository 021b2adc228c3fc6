/** The top level, which cannot be wrapped whole: imports and declarations must stay where they are. */
import type { Point } from "../../captures/code_map.ts";
import { inOwnPart, onlyAssigns, planDeclaration } from "./built_code.ts";
import { RECORDER, TOP_POINT } from "./generated_code.ts";
import { findErrorClasses } from "./new_errors.ts";
import { isLink } from "./placement.ts";
import type { Plan } from "./plan.ts";
import { assertNames, isStarExport } from "./read_source.ts";
import { runnerNames } from "./runner_names.ts";
import { Frame } from "./scopes.ts";
import { eachChild, type Node, startOf, unwrap, withoutExport } from "./syntax_tree.ts";
import type { Rules, Walk } from "./walk.ts";
import { EXPRESSIONS } from "./walk_expressions.ts";
import { FUNCTIONS, visitClass, visitFunction, wrapFrame } from "./walk_functions.ts";
import { STATEMENTS, visitStatement } from "./walk_statements.ts";

const skip = (): void => {};

const RULES: Rules = {
  ...EXPRESSIONS,
  ...FUNCTIONS,
  ...STATEMENTS,
  ImportDeclaration: skip,
  ExportSpecifier: ({ plan }, { local }) => plan.escape(local.name),
  JSXIdentifier: ({ plan }, { name }) => plan.escape(name),
  TSDeclareFunction: skip,
  TSImportEqualsDeclaration: skip,
  TSInterfaceDeclaration: skip,
  TSTypeAliasDeclaration: skip,
};

const RUNS_NOTHING = /^(?:Import|Export(?:All|Named)|Function)Declaration$|^TS|^EmptyStatement$/;

/** Vitest moves these above the imports, and complains of one that is inside a block. */
function isHoisted({ expression }: Node): boolean {
  const callee = (expression?.argument ?? expression)?.callee;
  return /^(?:vi|vitest)$/.test(callee?.object?.name) &&
    /^(?:mock|unmock|hoisted)$/.test(callee.property.name);
}

class ModuleWalk implements Walk {
  readonly plan: Plan;
  /** The point of the whole top-level statement that is being read. */
  #statement: Point | undefined;

  constructor(plan: Plan) {
    this.plan = plan;
  }

  visit(node: Node): void {
    if (node.declare) return;
    const rule = RULES[node.type];
    if (rule) rule(this, node);
    else eachChild(node, (child) => this.visit(child));
  }

  visitNamed(node: Node, name: string): void {
    const value = unwrap(node);
    if (value.type.endsWith("FunctionExpression")) visitFunction(this, value, { name });
    else if (value.type === "ClassExpression") visitClass(this, value, name);
    else this.visit(node);
  }

  visitStatements(statements: readonly Node[]): void {
    for (const statement of statements) {
      this.plan.standalone.add(statement.expression);
      visitStatement(this, statement);
    }
  }

  noteAwait(): void {
    const { frame, point } = this.plan.at;
    if (this.#statement && frame.fn === 0) this.#statement.awaits = 1;
    if (point >= 0) this.plan.map.points[point].awaits = 1;
    frame.notesWaits = true;
  }

  visitTopLevel(node: Node): void {
    const { plan } = this;
    const inner = withoutExport(node);
    plan.standalone.add(node.expression);
    plan.at.point = -1;
    const runs = !RUNS_NOTHING.test(inner.type) && !inner.declare &&
      plan.startPoint(node.loc.start, node.loc.end);
    const { point } = plan.at;
    this.#statement = plan.map.points[point];
    if (plan.built && (!node.type.endsWith("Statement") || onlyAssigns(node))) {
      this.visit(node);
      if (runs) planDeclaration(plan, node, point);
      return;
    }
    if (plan.host !== "bun" && isStarExport(node, plan.text)) plan.keep(node.start + 1, node.end);
    else if (runs && node.type.endsWith("Statement") && !isHoisted(node)) this.#wrapStatement(node);
    else this.visit(node);
    if (!runs) return;
    plan.edits.push({
      start: startOf(node),
      end: node.end,
      text: () => [`;${TOP_POINT}=${point};`, ""],
    });
  }

  #wrapStatement(node: Node): void {
    this.plan.within({ frame: new Frame(0, true) }, () => {
      visitStatement(this, node);
      wrapFrame(this, [node.start, node.end], (variables, handler) => [
        `{let ${variables};try{`,
        `}${handler}}`,
      ]);
    });
  }
}

/** Lets the reader give functions and classes. An import that no code reads may be a mere type. */
function addDefinitions(statements: readonly Node[], plan: Plan): void {
  for (const { type, id, declare } of statements.map(withoutExport)) {
    if (!/^(?:Function|Class)Declaration$/.test(type) || !id || declare) continue;
    if (plan.source.name(id) !== undefined) plan.topLevel.add(plan.declare(id, "code"));
  }
  plan.map.definitions = [...plan.topLevel].filter(({ kind }) => kind !== "top").map(({ id }) =>
    id
  );
}

function walkForBundle(statements: readonly Node[], walk: ModuleWalk): void {
  const { plan } = walk;
  plan.exports = statements.some(({ type }) => type.startsWith("Export"));
  for (const { type, local } of statements.flatMap((node) => node.specifiers ?? [])) {
    if (type === "ImportNamespaceSpecifier") plan.namespaces.add(local.name);
  }
  for (const node of statements) inOwnPart(plan, node, () => walk.visitTopLevel(node));
}

/** Reads a whole module into a plan. */
export function walkModule(program: Node, plan: Plan): void {
  const statements: Node[] = program.body;
  plan.declareVars(statements, "top");
  plan.declareBlock(statements, "top");
  plan.watchFunctions(statements);
  plan.assertNames = assertNames(statements);
  plan.runnerNames = runnerNames(statements);
  findErrorClasses(plan, statements);
  const walk = new ModuleWalk(plan);
  if (plan.built) return walkForBundle(statements, walk);
  for (const statement of statements) walk.visitTopLevel(statement);
  addDefinitions(statements, plan);
  const first = statements.find((node) => !isLink(node));
  if (!first) return;
  plan.edits.push({
    start: startOf(first),
    end: first.end,
    text: () => [`;try{${RECORDER}()}catch{}`, ""],
  });
}

/** Which of a module's names lead to a test runner. */
import { keyName, type Node, unwrap, withoutExport } from "./syntax_tree.ts";

const RUNNER =
  /^(?:node:test|bun:test|vitest|mocha|@jest\/globals)$|(?:@std\/testing|\/std(?:@[^/]+)?\/testing)[^]*\/bdd(?:\.ts)?$/;
/** What compilers put around a `require`. */
const INTEROP = /^_+(?:toESM|importStar|importDefault|interopRequire\w+)$/;

/** The step of a path that calls what came before, as in `test.each(rows)`. */
export const CALLED = "()";

/** The members and calls that lead from a runner's exports to a value. */
export type RunnerPath = readonly string[];

/** The path of an expression, where `rootOf` gives that of a name. */
export function runnerPath(
  expression: Node,
  rootOf: (name: string) => RunnerPath | undefined,
): RunnerPath | undefined {
  const node = unwrap(expression);
  const then = (inner: Node, ...steps: string[]): RunnerPath | undefined =>
    runnerPath(inner, rootOf)?.concat(steps);
  switch (node.type) {
    case "Identifier":
      return rootOf(node.name);
    case "MemberExpression":
      return node.computed ? undefined : then(node.object, keyName(node));
    case "SequenceExpression":
      return then(node.expressions.at(-1));
    case "AwaitExpression":
      return then(node.argument);
    case "ConditionalExpression": {
      const [one, other] = [then(node.consequent), then(node.alternate)];
      return one?.some((step) => step === "skip" || step === "ignore") ? other : other && one;
    }
    case "TaggedTemplateExpression":
      return then(node.tag, CALLED);
    case "ImportExpression":
      return RUNNER.test(node.source.value) ? [] : undefined;
    case "CallExpression": {
      const { callee, arguments: [first] } = node;
      if (callee.name === "require" || callee.type === "Import") {
        return RUNNER.test(first?.value) ? [] : undefined;
      }
      return first && INTEROP.test(keyName(callee)) ? then(first) : then(callee, CALLED);
    }
  }
}

/** The top-level names that are imported from a runner, or made from such a name or `Deno`. */
export function runnerNames(statements: readonly Node[]): Map<string, RunnerPath> {
  const names = new Map<string, RunnerPath>();
  const rootOf = (name: string): RunnerPath | undefined =>
    names.get(name) ?? (name === "Deno" ? [name] : undefined);
  for (const node of statements.map(withoutExport)) {
    if (node.type === "ImportDeclaration" && RUNNER.test(node.source.value)) {
      for (const { local, imported } of node.specifiers) {
        names.set(local.name, imported ? [keyName(imported)] : []);
      }
    }
    for (const { id, init } of node.declarations ?? []) {
      const path = init && runnerPath(init, rootOf);
      if (!path) continue;
      if (id.name) names.set(id.name, path);
      for (const { key, value } of id.properties ?? []) {
        if (value?.name) names.set(value.name, [...path, keyName(key)]);
      }
    }
  }
  return names;
}

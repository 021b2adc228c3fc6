/** Calls that hand a function to a test runner. Their arguments go through the test reports. */
import { HOOK, type TestCall, type Trait } from "../../failures/test_call.ts";
import { aroundTestArguments, aroundTestCall } from "./generated_code.ts";
import type { Plan } from "./plan.ts";
import { CALLED, type RunnerPath, runnerPath } from "./runner_names.ts";
import { keyName, type Node, unwrap } from "./syntax_tree.ts";

const TEST = /^(?:test|it|specify)$/;
const SUITE = /^(?:describe|suite|context)$/;
const MODIFIER = /^(?:default|only|skip|ignore|concurrent|serial|sequential|shuffle)$/;
const EXCUSE = /^(?:todo|failing|fails|expectFailure)$/;
const CONDITION = /^(?:todoIf|failingIf)$/;
/** These give the function that declares tests. */
const FACTORY = /^(?:each|for|if|skipIf|runIf|todoIf|failingIf|extend)$/;
const CONTEXT_NAME = /^(?:t\d*|ctx|context)$/;

function callOf(path: RunnerPath): TestCall | undefined {
  if (path[0] === "Deno" && path[1] !== "test") return undefined;
  // The module `node:test` is itself the function `test`.
  let role = "test";
  const traits: Trait[] = [];
  for (let at = path[0] === "Deno" ? 2 : 0; at < path.length; at++) {
    const step = path[at];
    if (SUITE.test(step)) role = "suite";
    else if (HOOK.test(step)) role = step;
    else if (EXCUSE.test(step)) traits.push("excused");
    else if (FACTORY.test(step)) {
      if (path[++at] !== CALLED) return CONDITION.test(step) ? ["condition"] : undefined;
      if (step === "each" || step === "for") traits.push("each");
      if (CONDITION.test(step)) traits.push("conditional");
    } else if (!TEST.test(step) && !MODIFIER.test(step)) return undefined;
  }
  return [role, ...traits];
}

/** A name that the module does not declare is a runner's global, if it is spelt like one. */
function rootOf(plan: Plan, name: string): RunnerPath | undefined {
  const binding = plan.at.scope.lookup(name);
  if (binding) return binding.frame.fn === 0 ? plan.runnerNames.get(name) : undefined;
  const isKnown = name === "Deno" || TEST.test(name) || SUITE.test(name) || HOOK.test(name);
  return isKnown ? [name] : undefined;
}

function isFunction(argument: Node): boolean {
  const node = unwrap(argument);
  return node.type.endsWith("FunctionExpression") ||
    node.properties?.some((one: Node) => keyName(one.key) === "fn") === true;
}

/** A call such as `t.step(…)`. Whether `t` is a test's context is known only when it runs. */
function innerCall(plan: Plan, callee: Node, given: readonly Node[]): TestCall | undefined {
  const context: string | undefined = callee.object?.name;
  if (!context || plan.at.scope.lookup(context)?.kind !== "direct") return undefined;
  const method = keyName(callee);
  const declares = method === "test" || method === "step";
  if (!plan.hasTests && plan.runnerNames.size === 0) {
    const isHelper = declares && CONTEXT_NAME.test(context) && given.some(isFunction);
    return isHelper ? ["test", "inner"] : undefined;
  }
  if (method === "todo" || method === "skip") return ["mark", "inner"];
  if (given.length < 2 && !given.some(isFunction) && !CONTEXT_NAME.test(context)) return undefined;
  return declares ? ["test", "inner"] : HOOK.test(method) ? [method, "inner"] : undefined;
}

/** Node reads the line of `test("…", () => assert(x))`, so all that is added goes around it. */
function planAroundCall(plan: Plan, node: Node, call: TestCall): void {
  const { name } = node.callee;
  const suspends = node.arguments.some((one: Node) =>
    !one.type.endsWith("FunctionExpression") &&
    /\b(?:await|yield)\b/.test(plan.text.slice(one.start, one.end))
  );
  if (plan.host !== "node" || !name || suspends || plan.source.map) return;
  if (!plan.standalone.has(node)) return;
  const { line, column } = node.loc.start;
  const texts = aroundTestCall(call, name, [plan.map.files[0], line, column]);
  plan.edits.push({ start: node.start, end: node.end, text: () => texts });
}

/** For a call to a runner, a function that plans its edit once its arguments have been visited. */
export function planTestCall(plan: Plan, node: Node): (() => void) | undefined {
  if (node.type !== "CallExpression") return undefined;
  const given: Node[] = node.arguments;
  const callee = unwrap(node.callee);
  const path = runnerPath(callee, (name) => rootOf(plan, name));
  const call = path ? callOf(path) : innerCall(plan, callee, given);
  if (!call || (given.length === 0 && call[0] !== "mark")) return undefined;
  plan.hasTests = true;
  for (const argument of given) plan.testArguments.add(unwrap(argument));
  const [before, after] = aroundTestArguments(call, path ? undefined : callee.object.name);
  const end = given.at(-1)?.end ?? node.end - 1;
  const keptBefore = plan.kept.length;
  // The edit belongs to no frame, so that where it cannot be made the function keeps its variables.
  return (): void => {
    const start = given[0]?.start ?? node.start;
    const isKept = plan.kept.slice(keptBefore).some(([from, to]) => from <= start && start < to);
    if (isKept && path) return planAroundCall(plan, node, call);
    plan.edits.push({
      start,
      end,
      text: () => given.length > 0 ? [before, after] : ["", before + after],
    });
  };
}

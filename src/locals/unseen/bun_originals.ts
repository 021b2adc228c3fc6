/**
 * Bun prints each module anew, and simplifies it where the rewrite is not in the way. So the text
 * that a function would have had is found by printing the module both ways, when first asked.
 */
import { GENERATED_PREFIX } from "../../errors/code_map.ts";
import { textOf, tokenTree } from "../../errors/token_tree.ts";
import { absolutePath } from "../../runtime/paths.ts";
import { attempt, builtin } from "../../runtime/platform.ts";
import { TAGGED_ERROR } from "../generated_code.ts";
import { eachChild, type Node, parseProgram, type Syntax } from "../syntax_tree.ts";

/** A function's text with the rewrite, and without. */
type Pair = readonly [rewritten: string, original: string];

/** A module as it was read, and as Bun got it. */
export interface BunModule {
  source: string;
  rewritten: string;
  syntax: Syntax;
}

interface Printed {
  text: string;
  program: Node;
}

const HAS_TEXT = /Function(?:Declaration|Expression)$|Method$|^Class(?:Declaration|Expression)$/;
/** `Bun.Transpiler` puts in their values, which the runtime does not. */
const DEFINED = /(?<=\bprocess\.env\.(?:NODE|BUN)_ENV)\b/g;
const UNDEFINED = `${GENERATED_PREFIX}env`;

const modules = new Map<string, { module: BunModule; pairs?: Pair[] }>();

/** Keeps a module's two texts under the tag that its generated code has. */
export function rememberModule(tag: string, module: BunModule): void {
  modules.set(tag, { module });
}

const transpilers: Partial<Record<Syntax, { transformSync(code: string): string }>> = {};

function print(code: string, syntax: Syntax): Printed {
  const { Transpiler } = Reflect.get(globalThis, "Bun");
  const transpiler = transpilers[syntax] ??= new Transpiler({
    loader: syntax === "js" ? "jsx" : syntax,
    target: "bun",
    minify: { syntax: true },
    inline: true,
    tsconfig: attempt(() =>
      builtin("node:fs")!.readFileSync(absolutePath("tsconfig.json"), "utf8")
    ),
  });
  const text: string = transpiler.transformSync(code.replace(DEFINED, UNDEFINED)).replaceAll(
    UNDEFINED,
    "",
  );
  return { text, program: parseProgram(text, "js") };
}

const isOurs = (node?: Node): boolean => node?.name?.startsWith?.(GENERATED_PREFIX) === true;

function isGenerated(node: Node): boolean {
  if (node.type === "CatchClause") return isOurs(node.param);
  if (node.type === "CallExpression") return isOurs(node.callee.object?.callee ?? node.callee);
  if (node.type === "AssignmentExpression") return isOurs(node.left) && /\d$/.test(node.left.name);
  return node.type === "FunctionDeclaration" && isOurs(node.id);
}

/** The user's functions and classes in a node, less those inside them. */
function functionsIn(node: Node, found: Node[] = []): Node[] {
  eachChild(node, (child) => {
    if (isGenerated(child)) return;
    if (HAS_TEXT.test(child.type)) found.push(child);
    else functionsIn(child, found);
  });
  return found;
}

/** Outermost first. */
function pairsOf({ source, rewritten, syntax }: BunModule): Pair[] {
  const [ours, theirs] = [print(rewritten, syntax), print(source, syntax)];
  const cut = ({ text }: Printed, node: Node): string =>
    text.slice(node.start + (node.static ? "static ".length : 0), node.end);
  const pairs: Pair[] = [];
  const waiting: [Node, Node][] = [[ours.program, theirs.program]];
  for (const [one, other] of waiting) {
    const [left, right] = [functionsIn(one), functionsIn(other)];
    // Bun has dropped dead code from one of them, and the order tells nothing.
    if (left.length !== right.length) continue;
    left.forEach((node, index) => {
      const code = cut(ours, node);
      if (!code.includes(GENERATED_PREFIX)) return;
      pairs.push([code, cut(theirs, right[index])]);
      waiting.push([node, right[index]]);
    });
  }
  return pairs;
}

/** As inside the function that Bun puts around CommonJS. */
function indented(code: string): string {
  return textOf(tokenTree(code), (space) => space.replace(/\n(?!\n)/g, "\n  "));
}

/** A text in which each whole rewritten function is as Bun would have printed it. */
export function withBunOriginals(text: string): string {
  const entry = modules.get(TAGGED_ERROR.exec(text)?.[1] ?? "");
  if (!entry) return text;
  entry.pairs ??= attempt(() => pairsOf(entry.module)) ?? [];
  const whole = entry.pairs.find(([rewritten]) => rewritten === text);
  if (whole) return whole[1];
  for (const [rewritten, original] of entry.pairs) {
    if (rewritten.length > text.length) continue;
    text = text.replaceAll(rewritten, () => original);
    if (text.includes(rewritten.slice(0, rewritten.indexOf("\n")))) {
      text = text.replaceAll(indented(rewritten), () => indented(original));
    }
    if (!text.includes(GENERATED_PREFIX)) break;
  }
  return text;
}

/**
 * Bun prints each module anew, and simplifies it where the rewrite is not in the way. So the text
 * that a function would have had is found by printing the module both ways, when first asked.
 */
import { GENERATED_PREFIX } from "../../captures/code_map.ts";
import { readText } from "../../runtime/host_files.ts";
import { absolutePath } from "../../runtime/paths.ts";
import { attempt } from "../../runtime/platform.ts";
import { TAGGED_ERROR, TEST_ARGUMENTS } from "../rewrite/generated_code.ts";
import { eachChild, type Node, parseProgram, type Syntax } from "../rewrite/syntax_tree.ts";
import { textOf, tokenTree } from "./token_tree.ts";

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
/** The plugin may have added an `export`, which changes how Bun prints a function in a block. */
const ENDINGS = ["\nexport {};", ""];
const UNDEFINED = `${GENERATED_PREFIX}env`;

const modules = new Map<string, { module: BunModule; pairs: Pair[][] }>();

/** Keeps a module's two texts under the tag that its generated code has. */
export function rememberModule(tag: string, module: BunModule): void {
  modules.set(tag, { module, pairs: [] });
}

const transpilers: Partial<Record<Syntax, { transformSync(code: string): string }>> = {};

function print(code: string, syntax: Syntax): Printed {
  const { Transpiler } = Reflect.get(globalThis, "Bun");
  const transpiler = transpilers[syntax] ??= new Transpiler({
    loader: syntax === "js" ? "jsx" : syntax,
    target: "bun",
    minify: { syntax: true },
    inline: true,
    tsconfig: readText(absolutePath("tsconfig.json")),
  });
  const text: string = transpiler.transformSync(code.replace(DEFINED, UNDEFINED)).replaceAll(
    UNDEFINED,
    "",
  );
  return { text, program: parseProgram(text, "js") };
}

const isOurs = (node?: Node): boolean => node?.name?.startsWith?.(GENERATED_PREFIX) === true;

function isGenerated(node: Node): boolean {
  // A static block of the user's own starts with the `var` of its frame.
  if (node.type === "StaticBlock") return isOurs(node.body[0]?.handler?.param);
  if (node.type === "ClassPrivateProperty") return isOurs(node.key.id);
  if (node.type === "CatchClause") return isOurs(node.param);
  if (node.callee?.name === TEST_ARGUMENTS) return false;
  if (node.type === "CallExpression") return isOurs(node.callee.object?.callee ?? node.callee);
  if (node.type === "AssignmentExpression") return isOurs(node.left) && /\d$/.test(node.left.name);
  return node.type === "FunctionDeclaration" && isOurs(node.id);
}

/** The user's functions and classes in a node, less those inside them, each with its name. */
function functionsIn(node: Node, found: [string, Node][] = []): [string, Node][] {
  eachChild(node, (child) => {
    if (isGenerated(child)) return;
    const variable: Node | undefined = node.type === "VariableDeclarator" ? node.id : undefined;
    if (HAS_TEXT.test(child.type)) found.push([(child.id ?? variable)?.name ?? "", child]);
    else functionsIn(child, found);
  });
  return found;
}

/** By name, since Bun moves a declaration inside the added `try` up, and makes it a variable. */
function sortedFunctions(node: Node): [string, Node][] {
  return functionsIn(node).sort(([a], [b]) => a < b ? -1 : a > b ? 1 : 0);
}

/** Outermost first. */
function pairsOf({ source, rewritten, syntax }: BunModule, ending: string): Pair[] {
  const [ours, theirs] = [print(rewritten + ending, syntax), print(source, syntax)];
  const cut = ({ text }: Printed, node: Node): string =>
    text.slice(node.start + (node.static ? "static ".length : 0), node.end);
  const pairs: Pair[] = [];
  const waiting: [Node, Node][] = [[ours.program, theirs.program]];
  for (const [one, other] of waiting) {
    const [left, right] = [sortedFunctions(one), sortedFunctions(other)];
    // Bun has dropped dead code from one of them, and the order tells nothing.
    if (left.length !== right.length || left.some(([name], at) => name !== right[at][0])) continue;
    left.forEach(([, node], index) => {
      const code = cut(ours, node);
      if (!code.includes(GENERATED_PREFIX)) return;
      pairs.push([code, cut(theirs, right[index][1])]);
      waiting.push([node, right[index][1]]);
    });
  }
  return pairs;
}

/** As inside the function that Bun puts around CommonJS. */
function indented(code: string): string {
  return textOf(tokenTree(code), (space) => space.replace(/\n(?!\n)/g, "\n  "));
}

function replacePairs(text: string, pairs: readonly Pair[]): string {
  const whole = pairs.find(([rewritten]) => rewritten === text);
  if (whole) return whole[1];
  for (const [rewritten, original] of pairs) {
    if (rewritten.length > text.length || !text.includes(rewritten.split("\n", 1)[0])) continue;
    text = text.replaceAll(rewritten, () => original)
      .replaceAll(indented(rewritten), () => indented(original));
  }
  return text;
}

/** A text in which each whole rewritten function is as Bun would have printed it. */
export function withBunOriginals(text: string): string {
  const entry = modules.get(TAGGED_ERROR.exec(text)?.[1] ?? "");
  if (!entry) return text;
  let restored = text;
  for (const [index, ending] of ENDINGS.entries()) {
    const pairs = entry.pairs[index] ??= attempt(() => pairsOf(entry.module, ending)) ?? [];
    restored = replacePairs(text, pairs);
    if (!restored.includes(GENERATED_PREFIX)) break;
  }
  return restored;
}

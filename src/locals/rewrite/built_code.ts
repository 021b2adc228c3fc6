/**
 * The rewrite for a bundler. Nothing that it adds to a module has an effect of its own, and each
 * top-level statement has its own part of the map, so what is unused is still shaken out.
 */
import { GENERATED_PREFIX, type MapPart } from "../../captures/code_map.ts";
import { CLASS_MARK } from "../../values/class_name.ts";
import {
  CLOCK,
  NOTE_MADE,
  OFFER,
  RECORDER,
  STORE,
  TOP_POINT,
  TOP_TEMPORARY,
  topLevelReader,
  UNIT,
} from "./generated_code.ts";
import type { Plan } from "./plan.ts";
import { boundNames, contains, type Node, withoutExport } from "./syntax_tree.ts";

const PURE = "/*#__PURE__*/";
const ENTER = `${GENERATED_PREFIX}j`;
const LEAVE = `${GENERATED_PREFIX}z`;
const partFunction = (index: number): string => `${GENERATED_PREFIX}g${index}`;
const partVariable = (index: number): string => `${GENERATED_PREFIX}h${index}`;
const USES_RECORDER = /\$xd_\(\)|(\$xd_[noj]\()/g;
/** What a search of the bundle's text, ours or that of a plugin which replaces names, must not find. */
const MISLEADING = /(?<!\\)\b(?:try|catch|process|import|require)\b|(?<!\\)__/g;

function literal(data: unknown): string {
  const escape = (word: string): string =>
    `\\u00${word.charCodeAt(0).toString(16)}${word.slice(1)}`;
  return JSON.stringify(JSON.stringify(data).replace(MISLEADING, escape));
}

/** Searches only the code that runs on the spot. */
const finds = (node: Node, test: (node: Node) => boolean): boolean =>
  contains(node, test, /Function|Method|^Class/);

const isCall = ({ type }: Node): boolean =>
  /^(?:(?:Optional)?Call|New|Await)Expression$/.test(type);
const loadsModule = ({ type, name }: Node): boolean => /^Import/.test(type) || name === "require";

/** Whether a statement only sets a property, as of `exports`. A bundler reads those. */
export function onlyAssigns({ expression }: Node): boolean {
  return expression?.type === "AssignmentExpression" && !finds(expression, isCall);
}

/** Has a top-level declaration note its point while it runs, in a way that is dropped with it. */
export function planDeclaration(plan: Plan, statement: Node, point: number): void {
  if (plan.built!.keepsDeclarations) return;
  for (const { id, init } of withoutExport(statement).declarations ?? []) {
    if (!init || !finds(init, isCall) || finds(init, loadsModule)) continue;
    // The annotation must stay in front of the call that it is about.
    if (plan.text.slice(id.end, init.start).includes("__PURE__")) continue;
    for (const { name } of plan.exports ? [] : boundNames(id)) {
      plan.topLevel.add(plan.at.scope.lookup(name)!);
    }
    const before = `${PURE}${LEAVE}(${PURE}${ENTER}(${point}),`;
    plan.edits.push({ start: init.start, end: init.end, text: () => [before, ")"] });
  }
}

/** A minifier renames classes, and leaves the names of their methods. */
export function planClassName(plan: Plan, type: Node, name: string): void {
  const at = type.body.end - 1;
  const code = `;static ${JSON.stringify(CLASS_MARK + name)}(){}`;
  if (name) plan.edits.push({ start: at, end: at, text: () => ["", code] });
}

type Lists = "edits" | "functions" | "points" | "sites";

function lengths({ edits, map: { functions, points, sites } }: Plan): Record<Lists, number> {
  return {
    edits: edits.length,
    functions: functions.length,
    points: points.length,
    sites: sites.length,
  };
}

/** Runs `visit` on a top-level statement, and gives what that adds to the map a part of its own. */
export function inOwnPart(plan: Plan, statement: Node, visit: () => void): void {
  const from = lengths(plan);
  visit();
  const to = lengths(plan);
  if (to.points === from.points) return;
  const part = partFunction(plan.parts.length);
  const toPart = (code: string): string =>
    code.replace(USES_RECORDER, (_, call) => call ? `${call}${part},` : `${part}()`);
  for (const edit of plan.edits.slice(from.edits)) {
    const { text } = edit;
    edit.text = () => text().map(toPart) as [string, string];
  }
  plan.parts.push((): MapPart => {
    const { map } = plan;
    const points = map.points.slice(from.points, to.points);
    const sites = map.sites.slice(from.sites, to.sites);
    const variables = [
      ...points.flatMap((one) => one.outers ?? []),
      ...sites.flatMap((one) => one.slots),
    ];
    return {
      functions: [from.functions, map.functions.slice(from.functions, to.functions)],
      points: [from.points, points],
      sites: [from.sites, sites],
      names: Object.fromEntries(variables.map((id) => [id, map.names[id]])),
      text: textOf(plan, statement, points),
    };
  });
}

function textOf(plan: Plan, statement: Node, points: MapPart["points"][1]): MapPart["text"] {
  const { text } = plan.built!;
  if (text === undefined) return undefined;
  if (!plan.source.map) {
    const { line, column } = statement.loc.start;
    return [line, column, text.slice(statement.start, statement.end)];
  }
  const first = points.reduce((least, { line }) => Math.min(least, line), Infinity);
  const last = points.reduce((most, { lastLine }) => Math.max(most, lastLine), 0);
  return [first, 0, text.split(/\r?\n/).slice(first - 1, last).join("\n")];
}

/** What precedes the module's own code. A part must be known before its functions are on a stack. */
export function builtHeader({ parts }: Plan): string {
  return `var ${UNIT}=${PURE}${RECORDER}();` +
    parts.map((_, at) => `var ${partVariable(at)}=${PURE}${partFunction(at)}();`).join("");
}

/** What follows the module's own last line. */
export function builtFooter(plan: Plan, tag: string): string {
  const { map, parts, built } = plan;
  const known = [...plan.topLevel];
  const names: string[] = [];
  for (const { id } of known) names[id] = map.names[id];
  const json = literal({
    files: [built!.file],
    built: 1,
    names,
    topLevel: known.filter(({ kind }) => kind === "top").map(({ id }) => id).sort((a, b) => a - b),
    links: map.links,
    functions: map.functions.slice(0, 1),
    points: [],
    sites: [],
  });
  const read = topLevelReader(known);
  return `;var ${TOP_POINT}=-1,${TOP_TEMPORARY},${CLOCK};` +
    `function ${RECORDER}(){if(!${UNIT})${CLOCK}=(${UNIT}=${STORE}` +
    `?.register(${
      JSON.stringify([built!.file])
    },${json},${read},"${tag}"))?.clock;return ${UNIT}}` +
    `function ${NOTE_MADE}(g,a,b,c,d,e){try{return g().made(a,b,c,d,e)}catch{}}` +
    `function ${OFFER}(g,a,b,c,d,e){try{g().offer(a,b,c,d,e)}catch{}return[]}` +
    `function ${ENTER}(g,a){${TOP_POINT}=a;g()?.enter();return -1}` +
    `function ${LEAVE}(a,b){${TOP_POINT}=a;return b}` +
    parts.map((part, at) =>
      `\nfunction ${partFunction(at)}(){return ${partVariable(at)}||(${partVariable(at)}=` +
      `${RECORDER}()?.part?.(${literal(part())}))}`
    ).join("");
}

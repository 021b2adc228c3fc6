/** The code that the rewrite adds. None of it has a line break, so that line numbers hold. */
import { type CodeMap, GENERATED_PREFIX, STORE_KEY } from "../../captures/code_map.ts";
import { type TestCall, TESTS_PART } from "../../failures/test_call.ts";
import type { RuntimeName } from "../../runtime/platform.ts";
import { STATE_KEY } from "../../runtime/process_state.ts";
import { NAMELESS } from "./inferred_names.ts";
import type { Binding, Frame } from "./scopes.ts";

/** The point that a frame has reached. */
export const POINT = `${GENERATED_PREFIX}p`;
/** The point that the top level has reached. */
export const TOP_POINT = `${GENERATED_PREFIX}m`;
/** Gives the module's recorder. It is hoisted, because an import cycle can run a function early. */
export const RECORDER = GENERATED_PREFIX;
/** Gives the store, whatever the module calls `Symbol`. */
export const STORE = `globalThis[globalThis.Symbol.for("${STORE_KEY}")]`;
/** The error that a frame has caught. */
export const ERROR = `${GENERATED_PREFIX}e`;
/** Finds that name, and the tag by which it tells its module. */
export const TAGGED_ERROR = /\$xd_e(\w+)/;
/** Finds the end of an arrow function's wrapper, where V8 has shortened it for a message. */
export const CUT_END = /\/\*\$xd_\*\/\)\}catch(?:(?!\/\*\}).)*?\.{3}<omitted>\.{3}\/\}/g;
/** Finds what `marked` made, even where the engine has cut it short. */
export const MARKED = /\/\*\$xd_.*?(?:\/\*\*\/|\/\*\}\*\/\}|(?=\.\.\.<omitted>))/g;

/** Gets the arguments of a call to a test runner, and gives those to call it with. */
export const TEST_ARGUMENTS = `${GENERATED_PREFIX}x`;

const TEST_RUNNER = `${GENERATED_PREFIX}y`;
export const LAST_CAPTURE = `${GENERATED_PREFIX}l`;
export const TEMPORARY = `${GENERATED_PREFIX}t`;
export const TOP_TEMPORARY = `${GENERATED_PREFIX}v`;
const SAVED_POINT = `${GENERATED_PREFIX}s`;
export const OFFER = `${GENERATED_PREFIX}o`;
export const SHORT_RECORD = `${GENERATED_PREFIX}c`;
const READER = `${GENERATED_PREFIX}r`;
const INDEX = `${GENERATED_PREFIX}i`;
export const UNIT = `${GENERATED_PREFIX}u`;
export const CLOCK = `${GENERATED_PREFIX}q`;
const BEGAN = `${GENERATED_PREFIX}b`;
const WAITED = `${GENERATED_PREFIX}w`;
const MADE = `${GENERATED_PREFIX}k`;
export const NOTE_MADE = `${GENERATED_PREFIX}n`;

/**
 * Advances the store's clock. It is no call, into which a debugger would step, and the `+` gives it
 * a shape that ours knows for bookkeeping. An older store has no clock. `typeof`, here and below,
 * also lets a function run where its text is evaluated outside its module.
 */
const NOW = `+(typeof ${CLOCK}=="object"&&++${CLOCK}.now)`;

/** An expression that notes the start of a statement that awaits. */
export const NOTE_WAIT = `${WAITED}=${NOW}`;

/** Each argument takes room in the stack frame of every call. */
const MAX_SHORT_VALUES = 8;

const shadowOf = (binding: Binding): string => GENERATED_PREFIX + binding.id;

/** Expressions that bring the shadows of newly declared variables up to date. */
export function mirrors(bindings: readonly Binding[]): string[] {
  return bindings.filter((binding) => binding.kind === "block")
    .map((binding) => `${shadowOf(binding)}=${binding.lazy ? "()=>" : ""}${binding.name}`);
}

/** What goes before and after an assignment to keep shadows up to date, and its value if needed. */
export function aroundAssignment(bindings: Binding[], keepValue: boolean): [string, string] {
  const updates = mirrors(bindings).join();
  return keepValue ? [`(${TEMPORARY}=`, `,${updates},${TEMPORARY})`] : ["(", `,${updates})`];
}

/** What goes around a `finally` block, so that a `continue` through it still leads to its point. */
export function keepingPoint(): [string, string] {
  return [`{const ${SAVED_POINT}=${POINT};`, `${POINT}=${SAVED_POINT}}`];
}

/** A declarator that runs expressions between two others, and leaves their inferred names alone. */
export function betweenDeclarators(position: number, expressions: readonly string[]): string {
  return `,${GENERATED_PREFIX}d${position}=(${expressions.join()})`;
}

/** A function that reads variables by index, and gives itself for any other index. */
function reader(bindings: readonly Pick<Binding, "id" | "name">[]): string {
  const cases = bindings.map(({ id, name }) => `case ${id}:return ${name};`).join("");
  return `function ${READER}(${INDEX}){switch(${INDEX}){${cases}}return ${READER}}`;
}

/** The reader of a module's top level, which gives the point that it has reached for index -1. */
export function topLevelReader(bindings: readonly Binding[]): string {
  return reader([{ id: -1, name: TOP_POINT }, ...bindings]);
}

/** Code for the values that a site hands over, and for a reader of outer variables if it has any. */
export interface HandOver {
  values: string[];
  readOuter?: string;
}

/** What a site hands over: the frame's values, and those of enclosing functions. */
export function handOver(
  frame: Frame,
  own: readonly Binding[],
  outers: readonly Binding[],
): HandOver {
  const values = own.map((binding) => binding.kind === "block" ? shadowOf(binding) : binding.name);
  if (frame.showsSelf) {
    values.push(frame.self === "plain" ? "this" : "(()=>{try{return this}catch{}})()");
  }
  return { values, readOuter: outers.length > 0 ? reader(outers) : undefined };
}

function lastArguments({ values, readOuter }: HandOver, more: readonly string[] = []): string {
  const rest = readOuter || more.length > 0 ? [readOuter ?? "void 0", ...more] : [];
  return [`[${values.join()}]`, ...rest].join();
}

/**
 * Records `error`. Its own `try` keeps the program's error intact when the stack is exhausted, and
 * where there is no store, as in a thread of Node's loaders.
 */
export function record(frame: Frame, error: string, site: number, handed: HandOver): string {
  const counter = needsPoint(frame) ? POINT : frame.firstPoint;
  const waited = frame.notesWaits && (needsWaited(frame) ? WAITED : BEGAN);
  const known = [frame.notesStart && BEGAN, waited, frame.makesErrors && MADE];
  const aboutCall = known.some(Boolean) ? known.map((name) => name || "void 0") : [];
  const { values, readOuter } = handed;
  // Engines inline by bytecode size, even of code that never runs, so small frames get a short call.
  if (
    frame.fn > 0 && !frame.builtTag && !frame.hasInnerSites && aboutCall.length === 0 &&
    values.length <= MAX_SHORT_VALUES
  ) {
    frame.shortSite = readOuter ? ~site : site;
    const given = [error, counter, ...values].join() + (readOuter ? `,${readOuter}` : "");
    return `try{${SHORT_RECORD}(${given})}catch{}`;
  }
  const [keep, last] = frame.hasInnerSites ? [`${LAST_CAPTURE}=`, LAST_CAPTURE] : ["", "void 0"];
  // `stacks/bundle_text.ts` looks for this.
  const mark = frame.builtTag &&
    `.in("${GENERATED_PREFIX}${frame.builtTag}",${frame.firstPoint},${counter})`;
  return `try{${keep}${RECORDER}()${mark}.caught(${error},${site},${counter},${last},${
    lastArguments(handed, aboutCall)
  })}catch{}`;
}

/** Whether a frame must keep count of its point, rather than always being at its first. */
function needsPoint(frame: Frame): boolean {
  return frame.points.length > 1;
}

/** Whether a frame may wait at another time than its start. Each variable is saved at each `await`. */
function needsWaited(frame: Frame): boolean {
  return frame.notesWaits && (frame.waitsLater || !frame.notesStart);
}

/** How one module's `catch` clauses are spelt. */
export interface Dialect {
  error: string;
  afterRethrow: string;
}

/** Node takes the comment as a wish not to quote that line in its report of a crash. */
export function dialectOf(host: RuntimeName, tag: string): Dialect {
  const afterRethrow = host === "node" ? "/*node-do-not-add-exception-line*/" : "";
  return { error: ERROR + tag, afterRethrow };
}

/** A `catch` clause that records the error and lets it go on. */
export function passOn(dialect: Dialect, frame: Frame, site: number, handed: HandOver): string {
  const { error, afterRethrow } = dialect;
  return `catch(${error}){${record(frame, error, site, handed)}throw ${error}${afterRethrow}}`;
}

/**
 * Added code between two comments, by which it is taken out of a function's text again. Where it
 * ends a function, the second must be inside the last brace to be a part of that text.
 */
export function marked(code: string, endsFunction: boolean = false): string {
  return `/*${GENERATED_PREFIX}*/${endsFunction ? `${code.slice(0, -1)}/*}*/}` : `${code} /**/`}`;
}

/** A last argument that adds nothing to a call, and offers the caller's variables on the way. */
export function offer(frame: Frame, site: number, point: number, handed: HandOver): string {
  const last = lastArguments(handed, frame.wrapped && frame.hasInnerSites ? [LAST_CAPTURE] : []);
  return `...typeof ${OFFER}=="function"?${OFFER}(${site},${point},${last}):[]`;
}

/** What goes around an expression that makes an error, to hand over the variables with it. */
export function aroundNewError(site: number, point: number, handed: HandOver): [string, string] {
  const note = `${NOTE_MADE}(${TEMPORARY},${site},${point},${lastArguments(handed)})`;
  return [`(${TEMPORARY}=`, `,${MADE}=typeof ${NOTE_MADE}=="function"&&${note},${TEMPORARY})`];
}

/** What goes around a runner's arguments. The call stays in its place, which runners report. */
export function aroundTestArguments(call: TestCall, context: string = "0"): [string, string] {
  return [`...${TEST_ARGUMENTS}("${call.join(" ")}",${context},[`, "])"];
}

/** What goes around a whole statement that calls the runner's function `name`, to shadow that. */
export function aroundTestCall(call: TestCall, name: string, place: unknown[]): [string, string] {
  const watched = `${TEST_RUNNER}("${call.join(" ")}",${name},${JSON.stringify(place)})`;
  return [`;((${name})=>`, `)(${watched});`];
}

/** What follows the footer of a module that has tests. */
export function testFooter(): string {
  const tests = `globalThis[globalThis.Symbol.for("${STATE_KEY}")].${TESTS_PART}`;
  return `function ${TEST_ARGUMENTS}(a,b,c){try{return ${tests}.watch(a,b,c)}catch{return c}}` +
    `function ${TEST_RUNNER}(a,b,c){try{return ${tests}.watchCalls(a,b,c)}catch{return b}}`;
}

/** A statement that empties shadows, which may hold the values of an earlier turn. */
export function forget(bindings: readonly Binding[]): string {
  return `;${bindings.map((binding) => `${shadowOf(binding)}=void 0`).join()};`;
}

/** What goes around a condition to make an offer only when it is falsy, and keep its value. */
export function whenFalsy(frame: Frame, offering: string): [string, string] {
  const kept = frame.fn === 0 ? TOP_TEMPORARY : TEMPORARY;
  // The comma keeps an anonymous function from taking the variable's name.
  return [`(${kept}=(0,`, `))||[${offering},${kept}][0]`];
}

/** The variables that a frame needs, for a `var` or a `let`. */
export function frameVariables(frame: Frame): string {
  // Bun would box each number that a loop stores in a variable which was once `undefined`.
  const names = frame.bindings.filter((binding) => binding.kind === "block")
    .map((binding) => shadowOf(binding) + (frame.hasLoop && !binding.lazy ? "=0" : ""));
  if (frame.hasInnerSites) names.push(LAST_CAPTURE);
  if (frame.notesStart) names.push(`${BEGAN}=${NOW}`);
  if (needsWaited(frame)) names.push(frame.notesStart ? `${WAITED}=${BEGAN}` : NOTE_WAIT);
  if (frame.makesErrors) names.push(MADE);
  if (frame.needsTemporary) names.push(TEMPORARY);
  return [needsPoint(frame) ? `${POINT}=${frame.firstPoint}` : POINT, ...names].join();
}

/** What follows the module's own last line. `frames` has the frame of each point. */
export function footer(
  map: CodeMap,
  topLevel: readonly Binding[],
  frames: readonly Frame[],
): string {
  // In single quotes, since JSON is full of double ones.
  const json = `'${JSON.stringify(map).replace(/['\\]/g, "\\$&")}'`;
  const read = topLevelReader(topLevel);
  const sites = frames.map((frame) => frame.shortSite).join();
  return `;${NAMELESS};var ${TOP_POINT}=-1,${TOP_TEMPORARY},${UNIT},${CLOCK};` +
    `function ${RECORDER}(){if(!${UNIT})${CLOCK}=(${UNIT}=${STORE}` +
    `.register(${JSON.stringify(map.files)},${json},${read})).clock;return ${UNIT}}` +
    `function ${SHORT_RECORD}(a,b,...d){var c=[${sites}][b];` +
    `${RECORDER}().caught(a,c<0?~c:c,b,void 0,d,c<0?d.pop():void 0)}` +
    `function ${NOTE_MADE}(a,b,c,d,e){try{return ${RECORDER}().made(a,b,c,d,e)}catch{}}` +
    `function ${OFFER}(a,b,c,d,e){try{${RECORDER}().offer(a,b,c,d,e)}catch{}return[]}`;
}

/**
 * The variables of a call that failed in its parameters, before any code of the rewrite's has run.
 * Moving the parameters would change the program, so they are read off the caller's statement.
 */
import type { Variable } from "../../captures/captured_locals.ts";
import { limits } from "../../core/state.ts";
import { shortNameOf, type StackFrame } from "../../stacks/stack.ts";
import { isObject } from "../../values/properties.ts";
import { follow } from "./follow.ts";
import { failingSpan } from "./mark.ts";
import { after, type Code, opensBlock, type Range } from "./statement_range.ts";
import { type Written, writtenStatement } from "./written_statement.ts";

const CONSTANTS = new Map<string, unknown>(
  Object.entries({ true: true, false: false, null: null, undefined }),
);

/** The parts between the commas of the list that opens at `open`. */
function itemsOf(code: Code, open: number, hasTypes: boolean): Range[] {
  const items: Range[] = [];
  const close = code.tokens[open].pair;
  for (let [from, at, angles] = [open + 1, open + 1, 0]; at <= close; at = after(code, at)) {
    const { text } = code.tokens[at];
    if (hasTypes) angles += text === "<" ? 1 : text === ">" ? -1 : 0;
    if (at < close && (text !== "," || angles > 0)) continue;
    if (at > from) items.push([from, at]);
    from = at + 1;
  }
  return items;
}

/** The index of the `(` of the parameters in which the frame stands, if it does. */
function parametersAround({ code, anchor }: Written, name: string): number | undefined {
  const { tokens } = code;
  // For an array pattern, V8 points at the start of the function.
  let open = anchor;
  while (tokens[open]?.kind === "name" && tokens[open + 1]) open++;
  if (tokens[open].text !== "(") open = tokens[anchor].parent;
  for (; open >= 0 && !opensBlock(code, open); open = tokens[open].parent) {
    const { kind, text } = tokens[open - 1] ?? {};
    const isOwn = kind !== "name" || [name, "function", "async"].includes(text);
    const isHead = /^(?:=>|\{|:)$/.test(tokens[tokens[open].pair + 1]?.text);
    if (tokens[open].text === "(" && isOwn && isHead) return open;
  }
}

/** What an argument came to, in a list, if it is a literal or a path. */
function valueOf(
  { code: { tokens }, chains }: Written,
  [from, to]: Range,
  variables: readonly Variable[],
): unknown[] {
  const { text, start } = tokens[from];
  if (to === from + 1) {
    if (CONSTANTS.has(text)) return [CONSTANTS.get(text)];
    if (/^\d+(?:\.\d+)?$/.test(text)) return [Number(text)];
    if (/^(["'])[^\\]*\1$/.test(text)) return [text.slice(1, -1)];
  }
  const chain = chains.find((one) => one.start === start);
  const isWhole = chain && (chain.next === to || tokens[chain.next].text === "as");
  const followed = isWhole ? follow(chain, variables) : undefined;
  if (!followed || followed.steps.length < followed.chain.links.length) return [];
  const [value, names] = followed.steps.length > 0
    ? [followed.steps.at(-1)!.value, followed.steps.map(({ key }) => key)]
    : [followed.root[1], []];
  // Under the parameter's name, a secret would be in the clear.
  const isSecret = [followed.root[0], ...names].some((name) => limits().redactor.masksName(name));
  return isSecret ? [] : [value];
}

/** The parameters of `frame` that its caller's statement and variables tell for certain. */
export function passedArguments(
  frame: StackFrame,
  caller: StackFrame,
  variables: readonly Variable[],
): Variable[] {
  const callee = writtenStatement(frame);
  const name = shortNameOf(frame);
  const open = callee && parametersAround(callee, name);
  const call = open === undefined ? undefined : writtenStatement(caller);
  const span = call && failingSpan(call, { followed: [], callee: name });
  const bracket = span ? call.code.tokens.findIndex(({ start }) => start === span.from) : -1;
  if (!call || !callee || call.code.tokens[bracket - 1]?.text !== name) return [];
  const given = itemsOf(call.code, bracket, false);
  if (given.some(([from]) => call.code.tokens[from].text === "...")) return [];
  const { tokens } = callee.code;
  const parameters = itemsOf(callee.code, open!, true).filter(([from]) =>
    tokens[from].text !== "this"
  );
  return parameters.flatMap(([from, to], index): Variable[] => {
    while (tokens[from].kind === "name" && from + 1 < to && tokens[from + 1].kind === "name") {
      from++;
    }
    const { kind, text } = tokens[from];
    const values = index < given.length ? valueOf(call, given[index], variables) : [undefined];
    const hasDefault = tokens.slice(from, to).some((one) =>
      one.text === "=" && one.parent === open
    );
    if (values.length === 0 || text === "..." || (hasDefault && values[0] === undefined)) return [];
    if (kind === "name") return [[text, values[0]]];
    // The caller's frame shows an object already, and there under its own name.
    return isObject(values[0]) ? [] : [[`arguments[${index}]`, values[0]]];
  });
}

/** Bun drops the frame of a function that ends in a call. This finds that call from the frame left. */
import { isDot } from "../../stacks/tokens.ts";
import { type Call, callAt, type Range } from "./calls.ts";
import { expressionEnd, skip, type SourceFile } from "./source_file.ts";

/** A call that a vanished frame made, and the name of its function. */
export interface TailCall {
  call: Call;
  function: string;
}

const MAY_END_A_BRANCH = /^(?:[:!]|as|satisfies)$/;

/** What a function that is written in `from` to `to` returns: one range for each expression. */
function results(file: SourceFile, [from, to]: Range): Range[] | undefined {
  const { tokens } = file;
  const isArrow = tokens[from].text !== "function";
  let at = isArrow || tokens[from + 1]?.text === "(" ? from + Number(!isArrow) : from + 2;
  if (file.angles.has(at)) at = skip(file, at);
  if (at >= to || tokens[at].text !== "(" && !(isArrow && tokens[at].kind === "name")) return;
  at = skip(file, at);
  const marker = isArrow ? "=>" : "{";
  if (tokens[at]?.text === ":") {
    do at = skip(file, at); while (at < to && tokens[at].text !== marker);
  }
  if (at >= to || tokens[at].text !== marker) return;
  if (isArrow && tokens[++at]?.text !== "{") return [[at, to]];
  const ranges: Range[] = [];
  for (const end = tokens[at].pair; at < end; at++) {
    if (tokens[at].text !== "return" || isDot(tokens[at - 1])) continue;
    ranges.push([at + 1, expressionEnd(file, at + 1, false)]);
    at = ranges.at(-1)![1] - 1;
  }
  return ranges;
}

/** The function's tail call, if it cannot have any other. */
function onlyTailCall(file: SourceFile, fn: Range): Call | undefined {
  const { tokens } = file;
  const calls: (Call | undefined)[] = [];
  for (const [from, to] of results(file, fn) ?? []) {
    for (let at = from, previous = -1; at < to; previous = at, at = skip(file, at)) {
      const next = skip(file, at);
      if (!/^[(`<]$/.test(tokens[at].text) || tokens[at].pair < 0) continue;
      if (next < to && !MAY_END_A_BRANCH.test(tokens[next].text)) continue;
      const call = callAt(file, file.angles.has(previous) ? previous - 1 : at);
      calls.push(call?.close === next - 1 ? call : undefined);
    }
  }
  return calls.length === 1 ? calls[0] : undefined;
}

/** The tail call of the function that the name at `at` stands for, if the file binds it just once. */
function throughName(file: SourceFile, at: number): TailCall | undefined {
  const { tokens } = file;
  const name = tokens[at].text;
  const bindings = file.bindings.get(name);
  if (isDot(tokens[at - 1]) || bindings?.length !== 1) return undefined;
  const [bound] = bindings;
  const keyword = tokens[bound - 1]?.text;
  // Outside the block of that binding, the name is a global's.
  const block = tokens[bound].parent;
  if (block >= 0 && (at < block || at > tokens[block].pair)) return undefined;
  const call = keyword === "function"
    ? onlyTailCall(file, [bound - 1, tokens.length])
    : keyword === "const" && tokens[bound + 1]?.text === "=" && bound + 2 < tokens.length
    ? onlyTailCall(file, [bound + 2, expressionEnd(file, bound + 2, true)])
    : undefined;
  return call && { call, function: name };
}

/**
 * The tail call that `outer` led to. `builtIn` names the native function between the two, such as
 * `map`, whose callback then made the call.
 */
export function tailCall(file: SourceFile, outer: Call, builtIn?: string): TailCall | undefined {
  if (builtIn === undefined) return throughName(file, outer.callee);
  const isBuiltIn = file.tokens[outer.callee].text === builtIn &&
    isDot(file.tokens[outer.callee - 1]) && !file.bindings.has(`.${builtIn}`);
  if (
    !isBuiltIn || outer.args.length === 0 || outer.args.length > (/^reduce/.test(builtIn) ? 2 : 1)
  ) {
    return undefined;
  }
  const [from, to] = outer.args[0];
  if (to === from + 1) return throughName(file, from);
  const call = onlyTailCall(file, [from, to]);
  return call && { call, function: "<anonymous>" };
}

/** Which part of a statement failed. Engines blame different columns, so other clues come first. */
import type { Chain, Link } from "./chains.ts";
import type { Followed } from "./follow.ts";
import type { Written } from "./written_statement.ts";

/** Offsets in the source: the failing expression, and the part of it that failed. */
export interface Span {
  start: number;
  from: number;
  to: number;
  end: number;
}

/** What is known of a frame besides its column. */
export interface Clues {
  followed: readonly Followed[];
  /** The error's message, if it arose in this very frame. */
  message?: string;
  /** The name of the function that this frame was calling. */
  callee?: string;
}

type Place = [Chain, Link];

const NOT_AN_OBJECT =
  /^Cannot (?:read|set) properties of \w+ \((?:reading|setting) '(.*)'\)$|^\w+ is not an object \(evaluating '[^]*?([\w$#]*)(?: [-+*/|&?]{0,2}= [^]*|\+\+|--)?'\)$/;
const NOT_CALLABLE = /^(?:[^]*?[^\w$#])??([\w$#]*) is not a (?:function|constructor)/;
const NO_VARIABLE =
  /^([\w$]+) is not defined|^Can't find variable: ([\w$]+)|^Cannot access '([\w$]+)' before/;
const OPERATOR = /^(?:[-+*/%&|^]|<<|in|instanceof)$/;

const spanOf = ([{ start }, link]: Place): Span => ({
  start,
  from: link.start,
  to: link.end,
  end: link.end,
});
const endOf = (chain: Chain): number => chain.links.at(-1)?.end ?? chain.rootEnd;

function calleeOf([chain, link]: Place): unknown {
  const index = chain.links.indexOf(link);
  return index === 0 ? chain.root : chain.links[index - 1].key;
}

/** The place that an engine's message about a member or a call describes. */
function described(
  places: Place[],
  offset: number,
  { message = "", followed }: Clues,
): Place | undefined {
  const [member, call] = [NOT_AN_OBJECT.exec(message), NOT_CALLABLE.exec(message)];
  if (!member && !call) return undefined;
  const name = member ? member[1] ?? member[2] : call![1];
  const fitting = places.filter((place) => {
    const key = member ? place[1].key : calleeOf(place);
    return place[1].kind === (member ? "member" : "call") &&
      (typeof key !== "string" || key === name || name === "");
  });
  const ahead = fitting.filter(([, link]) => link.end > offset);
  const broken = (place: Place): boolean => followed.some((one) => one.broken === place[1]);
  return ahead.find(broken) ?? fitting.find(broken) ??
    ahead.find(([chain]) => chain.start <= offset) ??
    (fitting.length === 1 ? fitting[0] : undefined);
}

function operation({ code: { tokens }, chains }: Written, at: number): Span | undefined {
  if (!OPERATOR.test(tokens[at]?.text)) return undefined;
  const { start: from, text } = tokens[at];
  const [left, right] = [
    chains.find(({ next }) => next === at),
    chains.find(({ start }) => start === tokens[at + 1]?.start),
  ];
  return left && right && { start: left.start, from, to: from + text.length, end: endOf(right) };
}

/** The call that the runtime's column points into, by its name or its bracket. */
function blamedCall({ code: { tokens }, anchor }: Written, calls: Place[]): Place | undefined {
  while (/^(?:new|await|yield)$/.test(tokens[anchor].text) && tokens[anchor + 1]) anchor++;
  const { start } = tokens[anchor];
  if (tokens[anchor - 1]?.text === "await") {
    const awaited = calls.findLast(([chain, link]) =>
      chain.start === start && link === chain.links.at(-1)
    );
    if (awaited) return awaited;
  }
  const isNew = tokens[anchor - 1]?.text === "new";
  return calls.find(([chain, link]) => {
    const index = chain.links.indexOf(link);
    const nameStart = index === 0 ? chain.start : chain.links[index - 1].start;
    return (nameStart <= start && start <= link.start) || (isNew && chain.start === start);
  });
}

/** The failing expression, where that can be told. */
export function failingSpan(written: Written, clues: Clues): Span | undefined {
  const { code: { tokens }, anchor, atStart, chains } = written;
  const offset = tokens[anchor].start;
  const places = chains.flatMap((chain) => chain.links.map((link): Place => [chain, link]));
  const calls = places.filter(([, link]) => link.kind === "call");
  const unknown = NO_VARIABLE.exec(clues.message ?? "")?.slice(1).join("");
  const variable = unknown && chains.find(({ root }) => root === unknown);
  if (variable) {
    const { start, rootEnd } = variable;
    return { start, from: start, to: rootEnd, end: rootEnd };
  }
  // A frame that the stack lacks has only its statement's column.
  const named = atStart ? calls.filter((place) => calleeOf(place) === clues.callee) : [];
  const place = described(places, offset, clues) ?? (named.length === 1 ? named[0] : undefined) ??
    blamedCall(written, calls);
  if (place) return spanOf(place);
  if (clues.message === undefined) return calls.length === 1 ? spanOf(calls[0]) : undefined;
  const chain = chains.findLast((one) => one.root && one.start <= offset && offset < endOf(one));
  const span = operation(written, anchor) ??
    (chain && (operation(written, tokens.findLastIndex(({ start }) => start < chain.start)) ??
      operation(written, chain.next)));
  return span ??
    (chain && { start: chain.start, from: chain.start, to: endOf(chain), end: endOf(chain) });
}

/** The line of `~` and `^` for a span, under the frame's line without its indent. */
export function markOf({ lines, own, lineStart }: Written, span: Span): string | undefined {
  const line = lines[own];
  const first = lineStart + line.length - line.trimStart().length;
  const column = (offset: number): number =>
    Math.min(Math.max(offset - first, 0), line.trim().length);
  const [start, from, to, end] = [span.start, span.from, span.to, span.end].map(column);
  if (from === to) return undefined;
  return " ".repeat(start) + "~".repeat(from - start) + "^".repeat(to - from) +
    "~".repeat(end - to);
}

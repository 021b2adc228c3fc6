/** The expressions such as `a.b[i](x).c` in a stretch of code. */
import { isDot } from "../../stacks/tokens.ts";
import {
  after,
  arrowEnd,
  type Code,
  opensBlock,
  type Range,
  startsLine,
} from "./statement_range.ts";

/** A key that can be known without running anything: a constant, or a path plus a number. */
export type Key = string | { path: Chain; plus: number };

/** One step of a chain. Offsets are into the source. */
export interface Link {
  kind: "member" | "call";
  /** None for a call, and for a key that only running code could give. */
  key?: Key;
  optional: boolean;
  start: number;
  end: number;
}

/** A value, and the steps that are taken from it. */
export interface Chain {
  /** The variable that it starts with, or `this`. */
  root?: string;
  start: number;
  /** Where its first value ends. */
  rootEnd: number;
  links: Link[];
  /** Its last member is only written to. */
  assigned: boolean;
  /** The index of the token after it. */
  next: number;
}

const KEYWORD =
  /^(?:return|throw|new|await|yield|typeof|void|delete|in|of|instanceof|as|satisfies|const|let|var|using|if|else|for|while|do|switch|case|default|export|function|class|async|extends)$/;
const DECLARES = /^(?:const|let|var|using|function|class|as|satisfies)$/;
const MAX_TYPE_TOKENS = 40;

const endOf = ({ tokens }: Code, at: number): number => tokens[at].start + tokens[at].text.length;

function keyIn(code: Code, open: number): Key | undefined {
  const { tokens } = code;
  const [first, close] = [tokens[open + 1], tokens[open].pair];
  if (close === open + 2 && first.kind === "literal") {
    return /^\d+$/.test(first.text) ? first.text : /^(["'])([^\\]*)\1$/.exec(first.text)?.[2];
  }
  const path = chainAt(code, open + 1, close);
  if (!path?.root) return undefined;
  const rest = tokens.slice(path.next, close).map(({ text }) => text).join(" ");
  if (rest === "" || rest.startsWith("as ")) return { path, plus: 0 };
  return /^[-+] \d+$/.test(rest) ? { path, plus: Number(rest.replace(" ", "")) } : undefined;
}

/** The index of the `(` after the type arguments at `at`; else `at`. */
function pastTypeArguments(code: Code, at: number): number {
  const { tokens } = code;
  if (tokens[at].text !== "<" || endOf(code, at - 1) !== tokens[at].start) return at;
  const close = tokens.slice(at, at + MAX_TYPE_TOKENS)
    .findIndex(({ text }, index) => text === ">" && tokens[at + index + 1]?.text === "(");
  return close < 0 ? at : at + close + 1;
}

function linkAt(code: Code, first: number, limit: number): [Link, next: number] | undefined {
  const { tokens } = code;
  const { start, text } = tokens[first];
  const optional = text === "?.";
  const at = isDot(tokens[first]) ? first + 1 : pastTypeArguments(code, first);
  if (at >= limit) return undefined;
  const token = tokens[at];
  if (token.kind === "name" && isDot(tokens[first])) {
    return [{ kind: "member", key: token.text, optional, start, end: endOf(code, at) }, at + 1];
  }
  if (token.kind !== "mark" || !/^[([]$/.test(token.text) || token.pair < 0) return undefined;
  const link = { optional, start, end: endOf(code, token.pair) };
  return [
    token.text === "("
      ? { ...link, kind: "call" }
      : { ...link, kind: "member", key: keyIn(code, at) },
    token.pair + 1,
  ];
}

/** `(a.b as T)` goes on as `a.b` would. */
function insideBrackets(code: Code, open: number): Chain | undefined {
  const { tokens } = code;
  const inner = chainAt(code, open + 1, tokens[open].pair);
  return inner && (inner.next === tokens[open].pair || tokens[inner.next].text === "as")
    ? inner
    : undefined;
}

function chainAt(code: Code, at: number, limit: number): Chain | undefined {
  const { tokens } = code;
  const { kind, text, start, pair } = tokens[at];
  const isGroup = pair > at && /^[([`]$/.test(text);
  if (at >= limit || (kind === "name" ? KEYWORD.test(text) : kind !== "literal" && !isGroup)) {
    return undefined;
  }
  const inner = text === "(" ? insideBrackets(code, at) : undefined;
  let next = after(code, at);
  const rootEnd = inner?.rootEnd ?? endOf(code, next - 1);
  const links = inner?.links ?? [];
  while (next < limit) {
    if (tokens[next].text === "!" && !startsLine(code, next)) next++;
    const step = next < limit ? linkAt(code, next, limit) : undefined;
    if (!step) break;
    links.push(step[0]);
    next = step[1];
  }
  const root = kind === "name" ? text : inner?.root;
  return { root, start, rootEnd, links, next, assigned: tokens[next]?.text === "=" };
}

/** The chains that the call itself runs, and so none inside a function that it only makes. */
export function chainsIn(code: Code, [from, to]: Range): Chain[] {
  const { tokens } = code;
  const chains: Chain[] = [];
  const linkStarts = new Set<number>();
  for (let at = from; at < to; at++) {
    const [previous, token] = [tokens[at - 1], tokens[at]];
    if (token.text === "=>") at = arrowEnd(code, at, to) - 1;
    else if (opensBlock(code, at)) at = after(code, at) - 1;
    else if (!isDot(previous) && !DECLARES.test(previous?.text) && !linkStarts.has(token.start)) {
      const following = tokens[after(code, at)]?.text;
      const isLabel = following === ":" && /^[{,]$/.test(previous?.text);
      const chain = isLabel || following === "=>" ? undefined : chainAt(code, at, to);
      // What a brace follows is the head of a function or a class.
      const isHead = chain && chain.next < to && opensBlock(code, chain.next);
      if (!chain || isHead) continue;
      chains.push(chain);
      for (const link of chain.links) linkStarts.add(link.start);
    }
  }
  return chains;
}

/**
 * Finds the statement at a position of a bundle, with no source map. Each `catch` that the plugin
 * adds names its module and the variable that counts the statements, and minifiers keep both.
 */
import { lineStartsOf } from "./line_breaks.ts";

/** The `try` block of a rewritten function. */
interface Guard {
  start: number;
  end: number;
  tag: string;
  firstPoint: number;
  /** The variable that holds the point, or a number. */
  counter: string;
}

/** What the text says of one position. */
export interface BundlePlace {
  tag: string;
  firstPoint: number;
  /**
   * The numbers given to the counter before it, nearest first, each with how often `word` has stood
   * since. Some may be other functions'.
   */
  points: [point: number, repeats: number][];
  /** The name that stands there. */
  word: string;
}

const KEYWORD = /\btry\s*\{|\}\s*catch\s*(?:\([^()]*\)\s*)?\{/g;
const MARK = /\s*try\s*\{[^;{}]{0,80}?\.in\(\s*["'`]\$xd_(\w+)["'`],\s*([\de]+),\s*([\w$]+)/y;
const WORD = /[\s.?]*([\w$]+)/y;
const LOOK_BACK = 50_000;
const MAX_POINTS = 200;

function guardsOf(text: string): Guard[] {
  const guards: Guard[] = [];
  const open: number[] = [];
  for (const { 0: keyword, index } of text.matchAll(KEYWORD)) {
    if (keyword.startsWith("try")) {
      open.push(index);
      continue;
    }
    const start = open.pop();
    MARK.lastIndex = index + keyword.length;
    const [, tag, first, counter] = MARK.exec(text) ?? [];
    if (tag && start !== undefined) {
      guards.push({ start, end: index, tag, firstPoint: Number(first), counter });
    }
  }
  return guards;
}

/** The text of one output file. */
export class BundleText {
  readonly #text: string;
  readonly #lineStarts: number[];
  /** In the order in which they end, so an inner one comes before those around it. */
  readonly #guards: Guard[];
  readonly #known = new Map<number, BundlePlace | undefined>();

  constructor(text: string) {
    this.#text = text;
    this.#guards = guardsOf(text);
    this.#lineStarts = lineStartsOf(text);
  }

  /** `undefined` outside the rewritten functions. Line and column count from 1. */
  at(line: number, column: number): BundlePlace | undefined {
    const offset = this.#lineStarts[line - 1] + Math.max(0, column - 1);
    if (!this.#known.has(offset)) this.#known.set(offset, this.#find(offset));
    return this.#known.get(offset);
  }

  #find(offset: number): BundlePlace | undefined {
    const guard = this.#guards.find(({ start, end }) => start <= offset && offset <= end);
    if (!guard) return undefined;
    const counter = guard.counter.replaceAll("$", "\\$");
    const assignments = new RegExp(`(?<![\\w$.])${counter}\\s*=\\s*(\\d[\\de]*)`, "g");
    const before = this.#text.slice(Math.max(0, offset - LOOK_BACK), offset);
    WORD.lastIndex = offset;
    const word = WORD.exec(this.#text)?.[1] ?? /[\w$]*$/.exec(before.slice(-80))![0];
    const same = new RegExp(
      word === "new" ? "\\bnew\\b" : `\\.${word.replaceAll("$", "\\$")}\\b`,
      "g",
    );
    const words = Array.from(before.slice(0, -1).matchAll(same), ({ index }) => index);
    const points = [...before.matchAll(assignments)].slice(-MAX_POINTS).reverse().map((
      found,
    ): [number, number] => [Number(found[1]), words.filter((at) => at > found.index).length]);
    return { tag: guard.tag, firstPoint: guard.firstPoint, points, word };
  }
}

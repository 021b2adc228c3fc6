/** A small tokenizer for JavaScript, TypeScript and JSX. It takes linear time and never throws. */

/** A token. Comments and white space make none. */
export interface Token {
  /** `text` is a piece of a template or of JSX; a bracket that opens or closes one has that kind. */
  kind: "name" | "literal" | "text" | "mark";
  text: string;
  start: number;
  /** For a bracket, the index of its partner; otherwise -1. */
  pair: number;
  /** The index of the bracket that encloses this token, or -1. */
  parent: number;
}

type Mode = "code" | "template" | "tag" | "closing tag" | "children";

const GAP = /\s+|\/\/.*|\/\*[^]*?(?:\*\/|$)|^#!.*/y;
const NAME = /[\p{ID_Start}$_#][\p{ID_Continue}$]*/uy;
const NUMBER = /\.?\d(?:[eE][+-]|[\w.])*/y;
// `>` stays apart from a following `>`, since the two may close type arguments.
const MARK = /\.\.\.|=>|\?\.(?!\d)|[=!]==?|[<>]=|<<|\+\+|--|(?:&&|\|\||\?\?)=?|[^]/y;
const ELEMENT = /<(?:>|[\p{ID_Start}$_][\w$]*(?![\w$]|\s*,|\s+extends\s))/uy;
const TAG_PART = /"[^"]*"?|'[^']*'?|\/>|[^\s"'{>/]+|[^]/y;
const CHILD = /<\/?|\{|[^<{]+/y;
const BEFORE_VALUE =
  /^(?:return|typeof|case|in|of|void|delete|throw|new|else|do|yield|await|instanceof|default)$/;
const CONTROL = /^(?:if|while|for|with)$/;

function matchAt(pattern: RegExp, source: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(source) ? pattern.lastIndex : 0;
}

/** Where a string or a regular expression ends; at the latest, with its line. */
function quotedEnd(source: string, start: number): number {
  const quote = source[start];
  let inClass = false;
  for (let at = start + 1; at < source.length; at++) {
    const char = source[at];
    if (char === "\\") at += source[at + 1] === "\r" ? 2 : 1;
    else if (char === "\n") return at;
    else if (quote === "/" && (char === "[" || char === "]")) inClass = char === "[";
    else if (char === quote && !inClass) {
      return quote === "/" && matchAt(NAME, source, at + 1) || at + 1;
    }
  }
  return source.length;
}

class Scanner {
  readonly tokens: Token[] = [];
  readonly #source: string;
  readonly #jsx: boolean;
  readonly #open: { index: number; mode: Mode }[] = [];
  #at = 0;
  #expectsValue = true;

  constructor(source: string, jsx: boolean) {
    this.#source = source;
    this.#jsx = jsx;
    while (this.#at < source.length) {
      const mode = this.#open.at(-1)?.mode ?? "code";
      const afterGap = mode === "template" ? 0 : mode !== "children" && this.#match(GAP);
      if (afterGap) this.#at = afterGap;
      else if (mode === "code") this.#code();
      else if (mode === "template") this.#template();
      else if (mode === "children") this.#child();
      else this.#tag();
    }
  }

  #match(pattern: RegExp): number {
    return matchAt(pattern, this.#source, this.#at);
  }

  #add(kind: Token["kind"], end: number): string {
    const text = this.#source.slice(this.#at, end);
    const parent = this.#open.at(-1)?.index ?? -1;
    this.tokens.push({ kind, text, start: this.#at, pair: -1, parent });
    this.#at = end;
    this.#expectsValue = false;
    return text;
  }

  #enter(mode: Mode): void {
    this.#open.push({ index: this.tokens.length - 1, mode });
    this.#expectsValue = true;
  }

  #leave(): void {
    const opener = this.#open.pop();
    if (!opener) return;
    const [first, last] = [this.tokens[opener.index], this.tokens.at(-1)!];
    first.pair = this.tokens.length - 1;
    last.pair = opener.index;
    last.parent = first.parent;
  }

  #code(): void {
    const char = this.#source[this.#at];
    const previous = this.tokens.at(-1);
    const expected = this.#expectsValue;
    const name = this.#match(NAME);
    const literal = char === '"' || char === "'" || char === "/" && expected
      ? quotedEnd(this.#source, this.#at)
      : this.#match(NUMBER);
    if (name) {
      this.#expectsValue = BEFORE_VALUE.test(this.#add("name", name)) && !isDot(previous);
    } else if (literal) this.#add("literal", literal);
    else if (char === "`" || expected && this.#jsx && this.#match(ELEMENT)) {
      this.#add("text", this.#at + 1);
      this.#enter(char === "`" ? "template" : "tag");
    } else this.#mark(expected);
  }

  #mark(expected: boolean): void {
    const text = this.#add("mark", this.#match(MARK));
    if ("([{".includes(text)) this.#enter("code");
    else if (")]}".includes(text)) {
      this.#leave();
      const { pair } = this.tokens.at(-1)!;
      const keyword = CONTROL.test(this.tokens[pair - 1]?.text) && !isDot(this.tokens[pair - 2]);
      this.#expectsValue = text === "}" || text === ")" && keyword;
    } else this.#expectsValue = expected || !/^(?:!|\+\+|--)$/.test(text);
  }

  #template(): void {
    const source = this.#source;
    let end = this.#at;
    while (end < source.length && source[end] !== "`" && !source.startsWith("${", end)) {
      end += source[end] === "\\" ? 2 : 1;
    }
    if (end > this.#at) this.#add("text", end);
    else if (source[end] === "`") {
      this.#add("text", end + 1);
      this.#leave();
    } else {
      this.#add("mark", end + 2);
      this.#enter("code");
    }
  }

  #tag(): void {
    const open = this.#open.at(-1)!;
    const text = this.#add("text", this.#match(TAG_PART));
    if (text === "{") this.#enter("code");
    else if (text === ">" && open.mode === "tag") open.mode = "children";
    else if (text === ">" || text === "/>") this.#leave();
  }

  #child(): void {
    const text = this.#add("text", this.#match(CHILD));
    if (text === "</") this.#open.at(-1)!.mode = "closing tag";
    else if (text === "<" || text === "{") this.#enter(text === "<" ? "tag" : "code");
  }
}

/** Whether a token makes the name after it a member. */
export function isDot(token: Token | undefined): boolean {
  return token?.text === "." || token?.text === "?.";
}

/** The tokens of a source text, with their brackets paired. */
export function tokenize(source: string, jsx: boolean = false): Token[] {
  return new Scanner(source, jsx).tokens;
}

/** Whether a file's extension lets it hold JSX. */
export function mayHaveJsx(path: string): boolean {
  return /\.(?:[cm]?jsx?|tsx)$/.test(path);
}

/** The index of the first token that ends after `offset`. */
export function tokenFrom(tokens: readonly Token[], offset: number): number {
  let [low, high] = [0, tokens.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (tokens[middle].start + tokens[middle].text.length <= offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

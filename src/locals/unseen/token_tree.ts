/** JavaScript as tokens nested by their brackets: enough to take a function's text apart. */

/** A token, or with `inner` an opening bracket and all up to its `end`. */
export interface Token {
  /** The white space and comments before it. */
  space: string;
  text: string;
  inner?: Token[];
  end?: Token;
}

const SPACE = /(?:\s+|\/\/.*|\/\*[^]*?\*\/)*/y;
const PLAIN =
  /"(?:\\[^]|[^"\\])*"|'(?:\\[^]|[^'\\])*'|#?[\p{ID_Continue}$]+|=>|\.\.\.|\+\+|--|[^]/uy;
const REGEXP = /\/(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\\n[])+\/\w*/y;
const TEMPLATE_PART = /[`}](?:\\[^]|\$(?!\{)|[^`\\$])*(?:`|\$\{)/y;
const BEFORE_REGEXP =
  /^(?:[-+*%&|^!~<>=?:;,{]|=>|\.\.\.|return|typeof|case|in|of|else|void|yield)$/;

function matchAt(pattern: RegExp, source: string, position: number): string {
  pattern.lastIndex = position;
  return pattern.exec(source)?.[0] ?? "";
}

/** The tokens of some code. */
export function tokenTree(source: string): Token[] {
  const open: Token[] = [{ space: "", text: "", inner: [] }];
  for (let at = 0; at < source.length;) {
    const group = open.at(-1)!;
    const space = matchAt(SPACE, source, at);
    const first = source[at += space.length];
    const resumes = first === "}" && group.text.endsWith("${");
    const special = first === "`" || resumes
      ? TEMPLATE_PART
      : first === "/" && BEFORE_REGEXP.test(group.inner!.at(-1)?.text ?? ";")
      ? REGEXP
      : PLAIN;
    const text = matchAt(special, source, at) || matchAt(PLAIN, source, at);
    const token: Token = { space, text };
    at += text.length;
    if (resumes) open.pop();
    if (/^[)\]}]$/.test(text) && open.length > 1) open.pop()!.end = token;
    else open.at(-1)!.inner!.push(token);
    if (/^[([{]$/.test(text) || text.endsWith("${")) open.push(Object.assign(token, { inner: [] }));
  }
  return open[0].inner!;
}

/** The code of some tokens. `spacing` may change what stands between them. */
export function textOf(
  tokens: readonly Token[],
  spacing: (space: string) => string = (space) => space,
): string {
  return tokens.map(({ space, text, inner = [], end }) =>
    spacing(space) + text + textOf(end ? [...inner, end] : inner, spacing)
  ).join("");
}

/** Colours source by its tokens alone, so that part of a file, or a broken one, is coloured too. */

/** A piece of a line, and the parameters of the escape sequence that styles it. */
export type Span = [text: string, style?: string];

const KEYWORDS = "abstract as async await break case catch class const continue debugger declare " +
  "default delete do else enum export extends finally for from function if implements import in " +
  "instanceof interface let new of private protected public readonly return satisfies static " +
  "super switch this throw try typeof var void while yield";

const TOKENS: [pattern: RegExp, style?: string][] = [
  [/\/\/.*|\/\*[^]*?\*\//, "2"],
  [/"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`(?:[^`\\]|\\[^])*`/, "32"],
  [/\/(?<=(?:[(,=:[!&|?;]|return) ?\/)(?:[^/\\[\n]|\\.|\[(?:[^\]\\\n]|\\.)*\])+\/\w*/, "32"],
  [/\d[\w.]*|(?:true|false|null|undefined)(?![\w$])/, "33"],
  [new RegExp(`(?<![^.]\\.)(?:${KEYWORDS.replaceAll(" ", "|")}|type(?= \\w))(?![\\w$])`), "35"],
  [/[\w$]+|[^]/],
];
const TOKEN = new RegExp(TOKENS.map(([{ source }]) => `(${source})`).join("|"), "g");
const coloured = new WeakMap<string[], Span[][]>();

/** The spans of each of a file's lines. */
export function sourceSpans(lines: string[]): Span[][] {
  if (coloured.has(lines)) return coloured.get(lines)!;
  const rows: Span[][] = [[]];
  for (const [token, ...groups] of lines.map((line) => line.trimEnd()).join("\n").matchAll(TOKEN)) {
    const [, style] = TOKENS[groups.findIndex(Boolean)];
    token.split("\n").forEach((text, index) => {
      if (index > 0) rows.push([]);
      const row = rows.at(-1)!, last = row.at(-1);
      if (last && last[1] === style) last[0] += text;
      else if (text !== "") row.push([text, style]);
    });
  }
  coloured.set(lines, rows);
  return rows;
}

/** A span as the terminal takes it. */
export function styled([text, style]: Span): string {
  return style ? `\x1b[${style}m${text}\x1b[0m` : text;
}

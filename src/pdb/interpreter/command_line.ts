/** Reads a line from the prompt: where it ends, and whether it is a command or code. */
import { PromptError } from "../target.ts";

/** What may follow a command's name. It decides whether a line is that command or is code. */
export type Takes = "nothing" | "words" | "code";

const QUOTED = /"(?:[^"\\\n]|\\[^])*"|'(?:[^'\\\n]|\\[^])*'|\/\*[^]*?\*\//y;
const REGEX = /\/(?:[^/\\[\n]|\\.|\[(?:[^\]\\\n]|\\.)*\])+\//y;
const BEFORE_REGEX = /(?:^|[(,=:[!&|?{;]|^pp?\s)\s*$/;

function literalLength(text: string, at: number): number {
  QUOTED.lastIndex = REGEX.lastIndex = at;
  const mayBeRegex = text[at] === "/" && BEFORE_REGEX.test(text.slice(0, at));
  return (QUOTED.exec(text) ?? (mayBeRegex ? REGEX.exec(text) : null))?.[0].length ?? 0;
}

/** The first `;;` outside all literals and brackets, and whether one is still open before that. */
function scan(text: string): { separator: number; open: boolean } {
  const open: string[] = [];
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (open.at(-1) === "`") {
      if (character === "\\") at++;
      else if (character === "`") open.pop();
      else if (text.startsWith("${", at)) open.push(text[++at]);
    } else if (`"'/`.includes(character)) at += Math.max(0, literalLength(text, at) - 1);
    else if ("([{`".includes(character)) open.push(character);
    else if (")]}".includes(character)) open.pop();
    else if (open.length === 0 && text.startsWith(";;", at)) return { separator: at, open: false };
  }
  return { separator: -1, open: open.length > 0 };
}

/** The first command of a line, and what follows its `;;`. An alias's definition keeps them all. */
export function splitLine(line: string): [first: string, rest: string] {
  const { separator } = /^\s*alias\s+\w/.test(line) ? { separator: -1 } : scan(line);
  if (separator < 0) return [line.trim(), ""];
  return [line.slice(0, separator).trim(), line.slice(separator + 2).trim()];
}

/** Whether a bracket or a template is left open. */
export function isOpen(code: string): boolean {
  return scan(code).open;
}

// A sign or a slash begins an argument (`p -1`, `b /app.ts:3`) unless a space or `=` follows it.
const OPERATOR =
  /^(?:[=*%&|^<>,]|\?.|!=|[-+/][\s=]|(?:\+\+|--);?$|\.[A-Za-z_$]\w*(?:$|\()|(?:in|instanceof)\s)/;

const IS_ARGUMENT: Record<Takes, (text: string) => boolean> = {
  nothing: (text) => /^\w/.test(text),
  words: (text) => !/^[([`]/.test(text),
  code: () => true,
};

/** The name and argument of a line that is plainly a command, given what each name takes. */
export function asCommand(
  line: string,
  takes: (name: string) => Takes | undefined,
): [name: string, argument: string] | undefined {
  const name = /^(?:\?|[\w$-]+(?=\s|$))/.exec(line)?.[0];
  const kind = name === undefined ? undefined : takes(name);
  if (name === undefined || kind === undefined) return undefined;
  const argument = line.slice(name.length).trim();
  const isPlain = argument === "" || (!OPERATOR.test(argument) && IS_ARGUMENT[kind](argument));
  return isPlain ? [name, argument] : undefined;
}

/** An alias's text with `%1`…`%9` and `%*` filled in. */
export function expandAlias(name: string, text: string, argument: string): string {
  const words = argument === "" ? [] : argument.split(/\s+/);
  const wanted = Math.max(0, ...(text.match(/(?<=%)[1-9]/g) ?? []).map(Number));
  if (words.length < wanted) throw new PromptError(`Not enough arguments for alias '${name}'`);
  if (words.length > wanted && !text.includes("%*")) {
    throw new PromptError(`Too many arguments for alias '${name}'`);
  }
  return text.replace(/%([1-9*])/g, (_, key) => key === "*" ? argument : words[key - 1]);
}

const SHELL_PART = /"((?:[^"\\]|\\.)*)"|'([^']*)'|\\(.)|(\s+)|(["'])|./gs;

/** Splits a program's arguments as a shell does, without expanding anything. */
export function shellWords(text: string): string[] {
  const words: string[] = [];
  let startsWord = true;
  for (const [part, double, single, escaped, space, unclosed] of text.matchAll(SHELL_PART)) {
    if (unclosed) throw new PromptError(`Cannot run ${text}: No closing quotation`);
    const piece = double?.replace(/\\(["\\])/g, "$1") ?? single ?? escaped ?? part;
    if (!space) words.push((startsWord ? "" : words.pop()) + piece);
    startsWord = space !== undefined;
  }
  return words;
}

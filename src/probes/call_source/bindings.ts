/** Where names get their values. Scopes are ignored: a claim must hold for every binding of a name. */
import { isDot, type Token } from "../../stacks/tokens.ts";

/** The indexes of the tokens that may bind each name. A member is listed as `.name`. */
export type Bindings = Map<string, number[]>;

const DECLARES = /^(?:const|let|var|using|function|class|import)$/;
const CONTROL = /^(?:if|while|for|with|switch|await)$/;
const ASSIGNS = /^(?:=|=>|(?:&&|\|\||\?\?)=)$/;

/** Whether the bracket at `at` may hold parameters, a pattern or imports. */
function opensPattern(tokens: readonly Token[], at: number): boolean {
  const { text, pair } = tokens[at];
  const [before, after] = [tokens[at - 1]?.text, tokens[pair + 1]?.text];
  if (text === "(") return /^(?:=>|\{|:)$/.test(after) && !CONTROL.test(before);
  return DECLARES.test(before) || after === "=" || after === "from";
}

/** Finds everything that may bind a name, erring towards too much. */
export function findBindings(tokens: readonly Token[]): Bindings {
  const bindings: Bindings = new Map();
  const patterns = new Set<number>();
  const add = (name: string, at: number): void => {
    if (!bindings.get(name)?.push(at)) bindings.set(name, [at]);
  };
  tokens.forEach(({ kind, text, pair, parent }, at) => {
    if (pair > at && (patterns.has(parent) || opensPattern(tokens, at))) patterns.add(at);
    if (kind !== "name") return;
    const [before, after] = [tokens[at - 1]?.text, tokens[at + 1]?.text];
    if (isDot(tokens[at - 1])) {
      if (ASSIGNS.test(after)) add(`.${text}`, at);
    } else if (DECLARES.test(before) || ASSIGNS.test(after)) add(text, at);
    else if (before === "*" && tokens[at - 2]?.text === "function") add(text, at);
    else if (before === "as" && tokens[parent - 1]?.text === "export") add(text, at);
    else if (patterns.has(parent)) {
      const isKey = after === ":" && tokens[parent].text === "{";
      if (!isKey && before !== "=" && !/^(?:[(.]|as)$/.test(after)) add(text, at);
    } else if (after === "(" || after === ":") {
      const inBraces = tokens[parent]?.text === "{";
      const isMethod = after === "(" && /^[{:]$/.test(tokens[tokens[at + 1].pair + 1]?.text);
      if (inBraces && (isMethod || after === ":") && before !== "?") add(`.${text}`, at);
    }
  });
  return bindings;
}

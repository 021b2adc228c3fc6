/**
 * Takes what the preload added out of code that has been printed anew, and so has lost its marks.
 * The result means the same as the original, but may differ in spaces and brackets.
 */
import { GENERATED_PREFIX } from "../../captures/code_map.ts";
import { READERS } from "../../values/private_fields.ts";
import {
  ERROR,
  LAST_CAPTURE,
  OFFER,
  RECORDER,
  SHORT_RECORD,
  TEMPORARY,
  TEST_ARGUMENTS,
} from "../rewrite/generated_code.ts";
import { ADDED_MEMBER } from "../rewrite/private_reader.ts";
import { textOf, type Token } from "./token_tree.ts";

const RECORDING: readonly string[] = [RECORDER, SHORT_RECORD, LAST_CAPTURE];

const isGenerated = (token?: Token): boolean => token?.text.startsWith(GENERATED_PREFIX) === true;
const isOneOf = (token: Token | undefined, ...texts: string[]): boolean =>
  texts.includes(token?.text ?? "");

function dedent(tokens: readonly Token[]): void {
  for (const token of tokens) {
    token.space = token.space.replace(/\n {2}( *)$/, "\n$1");
    dedent(token.end ? [...token.inner!, token.end] : token.inner ?? []);
  }
}

/** What a block holds, to stand in the block's place. */
function contents(block: Token): Token[] {
  // Only Bun indents what the preload wrapped, and it puts a space before each brace.
  if (block.space !== "") dedent(block.inner!);
  return block.inner!;
}

/** Removes tokens, and leaves their line break to the next one. */
function cut(tokens: Token[], start: number, end: number): void {
  const { space } = tokens[start];
  tokens.splice(start, end - start);
  const next = tokens[start];
  if (!next || isOneOf(next, ",")) return;
  if (!next.space.includes("\n")) next.space = space;
  else if (/\S/.test(space)) next.space = space.trimEnd() + next.space;
}

/** Removes the members by which a class registers the reader of its private fields. */
function dropReaders(tokens: Token[]): void {
  for (let at = tokens.length - 1; at >= 0; at--) {
    const [first, second] = [tokens[at], tokens[at + 1]];
    if (first?.text === "static" && isOneOf(second?.inner?.[0], "try")) {
      if (textOf([second]).includes(`.${READERS}.set(`)) cut(tokens, at, at + 2);
    } else if (first?.text.startsWith(ADDED_MEMBER) && isOneOf(second, "=", ";")) {
      let end = at;
      while (!isOneOf(tokens[end], ";", "")) end++;
      if (isOneOf(tokens[at - 1], ".")) at -= 2;
      else if (isOneOf(tokens[at - 1], "static")) at--;
      cut(tokens, at, end + 1);
    }
  }
}

/** Gives a call to a test runner its own arguments back. */
function restoreTestArguments(tokens: Token[]): void {
  if (!isOneOf(tokens[0], "...") || !isOneOf(tokens[1], TEST_ARGUMENTS)) return;
  tokens.splice(0, 3, ...tokens[2]?.inner?.at(-1)?.inner ?? []);
}

/** Removes the `try` and `catch` clauses that record errors. */
function dropHandlers(tokens: Token[]): void {
  for (let at = tokens.length - 1; at >= 2; at--) {
    if (tokens[at]?.text !== "catch") continue;
    const block = tokens[at - 1];
    if (RECORDING.includes(block.inner?.[0]?.text ?? "")) cut(tokens, at - 2, at + 2);
    else if (tokens[at + 1]?.inner?.[0]?.text.startsWith(ERROR)) {
      tokens.splice(at, 3);
      const holdsTry = isOneOf(block.inner![0], "try") && block.inner!.length <= 5;
      if (isOneOf(tokens[at], "finally") && !holdsTry) continue;
      const body = contents(block);
      dropHandlers(body);
      if (body[0]) body[0].space = tokens[at - 2].space;
      tokens.splice(at - 2, 2, ...body);
    }
  }
}

/** Removes the declarations, assignments and arguments that have generated names. */
function dropExpressions(tokens: Token[]): void {
  for (let at = 0; at < tokens.length;) {
    const isOffer = isOneOf(tokens[at], "...") && isOneOf(tokens[at + 2], OFFER);
    if (!isOffer && !isGenerated(tokens[at])) {
      at++;
      continue;
    }
    let end = at;
    while (!isOneOf(tokens[end], ",", ";", "")) end++;
    if (isOneOf(tokens[at], TEMPORARY) && isOneOf(tokens[at + 1], "=")) cut(tokens, at, at + 2);
    else if (isOneOf(tokens[at - 1], ",")) tokens.splice(at - 1, end - --at);
    else if (isOneOf(tokens[end], ",")) cut(tokens, at, end + 1);
    else {
      if (isOneOf(tokens[at - 1], "var", "let", "const")) at--;
      if (isOneOf(tokens[at - 1], ";") && tokens[at].space === "") at--;
      cut(tokens, at, end + 1);
    }
  }
}

function dropEmptyStatements(tokens: Token[]): void {
  for (let at = 0; at < tokens.length; at++) {
    if (isOneOf(tokens[at], ";") && isOneOf(tokens[at - 1], ";", "")) cut(tokens, at, at-- + 1);
  }
}

/** What stands for a group once it is clean: itself, or its contents if its brackets were added. */
function cleanGroup(group: Token, before: Token | undefined, after: Token | undefined): Token[] {
  const hadGenerated = group.inner!.some(isGenerated);
  const inner = group.inner = withoutGenerated(group.inner!);
  if (group.text === "{") dropEmptyStatements(inner);
  const [first, second] = inner;
  if (group.text === "{" && inner.length === 1 && first.text === "{") {
    if (first.space === "") group.end = first.end;
    return [{ ...group, space: group.space || " ", inner: contents(first) }];
  }
  if (!hadGenerated || !first) return [group];
  const wasExpression = isOneOf(before, "=>") && inner.length === 2 && first.text === "return" &&
    second.text === "(" && second.space === "";
  const wasAssignment = group.text === "(" && isOneOf(before, "", ";", ",", ":", "{") &&
    isOneOf(after, "", ";", ",") && !inner.some((token) => token.text === ",");
  const wasUpdate = group.text === "(" && inner.length === 2 &&
    !/[\w$)\]]$/.test(before?.text ?? "") &&
    inner.some((token) => isOneOf(token, "++", "--"));
  const bare = wasExpression ? second.inner! : wasAssignment || wasUpdate ? inner : undefined;
  if (!bare?.[0]) return [group];
  bare[0].space = group.space;
  return bare;
}

/** The tokens without the preload's additions. It reuses those it is given. */
export function withoutGenerated(tokens: Token[]): Token[] {
  restoreTestArguments(tokens);
  dropReaders(tokens);
  dropHandlers(tokens);
  dropExpressions(tokens);
  return tokens.flatMap((token, at) =>
    token.inner ? cleanGroup(token, tokens[at - 1], tokens[at + 1]) : [token]
  );
}

/** Takes the rewrite out of a text that the engine has cut from a module. */
import { GENERATED_PREFIX } from "../../captures/code_map.ts";
import { CUT_END, MARKED } from "../rewrite/generated_code.ts";
import { withBunOriginals } from "./bun_originals.ts";
import { textOf, tokenTree } from "./token_tree.ts";
import { withoutGenerated } from "./without_generated.ts";

/** Bun's ways to quote code in a message. */
const QUOTE = /(\((?:In|evaluating|near) '(?:\.\.\.)?)([^]*?)((?:\.\.\.)?'\)$|', '(?=[^]*' is ))/;

/** What is left of `marked` where a compiler keeps comments and moves them. */
const MOVED_MARK = /\/\*(?:\$xd_|\})?\*\//g;
const BUILT = /["'`]\$xd_/;

/** Whether a text has any of the code that the rewrite adds. */
export function hasGenerated(text: string): boolean {
  return text.includes(GENERATED_PREFIX);
}

const byTokens = (code: string): string =>
  textOf(
    withoutGenerated(tokenTree(code.includes("/*$xd_*/") ? code.replace(MOVED_MARK, "") : code)),
  );

/** To the letter, or `undefined` where the code was printed anew after the rewrite. */
function exactly(text: string): string | undefined {
  const original = withBunOriginals(text.replace(MARKED, ""));
  return hasGenerated(original) ? undefined : original;
}

/** A function's code as it would be without the preload. */
export function originalCode(code: string): string {
  // What a bundler has printed anew or minified cannot be taken apart safely, and runs as it is.
  if (BUILT.test(code)) return code;
  return hasGenerated(code) ? exactly(code) ?? byTokens(code) : code;
}

/** An engine's error message as it would be without the preload. */
export function originalMessage(message: string): string {
  const cleaned = exactly(message.replace(CUT_END, "")) ??
    withBunOriginals(message).replace(
      QUOTE,
      (_, open, code, close) => open + byTokens(code) + close,
    );
  // Code that the engine cut short cannot be taken apart, so the rest of the quotation goes.
  const left = cleaned.indexOf(GENERATED_PREFIX);
  return left < 0 ? cleaned : `${cleaned.slice(0, left)}...`;
}

// @ts-nocheck: tests are untyped, and pass wrong types on purpose
// Reading the exception blocks of a program that runs with the preload.
import assert from "node:assert/strict";
import { type RunOptions, runSource } from "./programs.ts";

const show = ({ name, text, type, children }) =>
  `${name}=${text ?? (children ? `${type}(${children.map(show).join(" ")})` : type)}`;

/** An error as `function: a=1 b=2` for each of the user's frames, outermost first. */
export function framesOf(error) {
  return error.frames.filter((frame) => !frame.folded).map((frame) =>
    `${frame.function.split(/[. ]/).pop()}: ${(frame.variables ?? []).map(show).join(" ")}`.trim()
  );
}

/** Some variables as `a=1 b=2`. */
export const variablesOf = (nodes = []) => nodes.map(show).join(" ");

/** Runs `source` with the preload and `Debug` in scope, and returns its JSON records. */
export function recordsOf(source: string, options: RunOptions = {}) {
  const { stderr } = runSource(`import { Debug } from "@x/debug"; ${source}`, {
    preload: true,
    ...options,
    env: { XDBG_FORMAT: "json", XDBG_FOLD_REPEATS: "0", XDBG_DETAIL: "full", ...options.env },
  });
  const records = stderr.split("\n").filter((line) => line.startsWith('{"v":1'));
  assert.ok(records.length > 0, stderr);
  return records.map((line) => JSON.parse(line));
}

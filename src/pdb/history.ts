/** The lines typed at a terminal's prompt, kept from run to run in `~/.xdbg_history`. */
import { lstatSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { attempt, permitted, pid, readEnv } from "../runtime/platform.ts";
import { Redactor } from "../values/redaction.ts";

/** How many lines are kept. */
export const HISTORY_LINES = 1000;
const MAX_LINE = 1000;

function historyFile(): string | undefined {
  const home = readEnv("HOME") || readEnv("USERPROFILE");
  if (!home || !permitted({ name: "read", path: home })) return undefined;
  if (!permitted({ name: "write", path: home })) return undefined;
  const file = join(home, ".xdbg_history");
  // A link, as to /dev/null, is how people turn a history off.
  return attempt(() => lstatSync(file).isFile()) === false ? undefined : file;
}

function linesOf(file: string | undefined): string[] {
  const text = file && attempt(() => readFileSync(file, "utf8"));
  return (text ?? "").split("\n").filter((line) => line !== "" && !/\p{Cc}/u.test(line));
}

/** A literal beside a secret's name may be its value, as in `user.password === "…"`. */
function mayHoldSecret(line: string): boolean {
  const redactor = new Redactor(true);
  if (redactor.maskText(line) !== line) return true;
  return /["'`]|\d{4}/.test(line) &&
    (line.match(/[A-Za-z_][\w-]*/g) ?? []).some((name) => redactor.masksName(name));
}

/** The earlier lines, newest first. */
export function readHistory(): string[] {
  return linesOf(historyFile()).slice(-HISTORY_LINES).reverse();
}

/** Keeps a line, unless it starts with a space or may hold a secret. Never throws. */
export function remember(line: string): void {
  if (!/^\S/.test(line) || line.length > MAX_LINE || mayHoldSecret(line)) return;
  const file = historyFile();
  if (!file) return;
  const lines = [...linesOf(file).filter((old) => old !== line), line].slice(-HISTORY_LINES);
  const draft = `${file}.${pid}`;
  try {
    writeFileSync(draft, `${lines.join("\n")}\n`, { mode: 0o600, flag: "wx" });
    renameSync(draft, file);
  } catch {
    attempt(() => rmSync(draft));
  }
}

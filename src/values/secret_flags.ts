/** Finds the secrets that follow their names in a command line, or in a list written as text. */
import { lazyPattern } from "../runtime/lazy_pattern.ts";
import type { Span } from "./spans.ts";

interface Names {
  namesSecret(text: string): boolean;
}

const ARGUMENT = String.raw`(?:"([^"\n]{1,2048})"|'([^'\n]{1,2048})'|([^\s"'\x60]+))`;
const FLAG = /(?<![\w-])--?[A-Za-z][\w.-]{1,63}(?=[ \t])/g;
const AFTER_FLAG = lazyPattern(String.raw`[ \t]{1,8}(?:\\\r?\n[ \t]{0,32})?${ARGUMENT}`, "y");
/** Another flag, a placeholder, or the prose of a usage message. */
const NO_ARGUMENT =
  /^(?:--|-[A-Za-z]$|[<[|&>\\]|\$[{(]|\$[A-Z_]+$|(?:is|was|or|and|to|must|requires?|required|flag|option|argument|not|needs|cannot|can|for|with|instead|when|if)[,.]?$)/;
const SWITCH = /^--?(?:no|ask|use|with|without|skip|show|prompt|enable|disable)-/;

/** Options that mean a password only to certain programs. The last group to match is the secret. */
const programOptions = (): RegExp[] =>
  [
    String.raw`\b(?:mysql\w{0,8}|mariadb[\w-]{0,8}) (?:[^\n|;&]{0,200}? )?-p(?!\d+:\d)${ARGUMENT}`,
    String.raw`\b(?:login|mongo\w{0,8}) (?:[^\n|;&]{0,200}? )?-p (?!\d+:\d)${ARGUMENT}`,
    String.raw`\bsshpass -p ?${ARGUMENT}`,
    String.raw`\b(?:redis|valkey)-cli (?:[^\n|;]{0,200}? )?-a ${ARGUMENT}`,
    String
      .raw`\bcurl (?:[^\n|;]{0,400}? )?(?:-u ?|--(?:proxy-)?user[ =])["']?[^\s:]{0,128}:([^\s"']+)`,
  ].map((source) => new RegExp(source, "g"));
let byProgram: RegExp[] | undefined;
const PROGRAM = /mysql|mariadb|login |mongo|sshpass|-cli |curl /;

/** `"--token", "…"` and `["Cookie", "…"]`; `name: "TOKEN", value: "…"`; `config set token …`. */
const WRITTEN_PAIRS: readonly RegExp[] = [
  /(?:["'](--[\w.-]{2,64})["'],\s{0,32}["']([^"'\n]{1,2048})["']|\[\s{0,32}["']([\w.-]{2,64})["'],\s{0,32}["']([^"'\n]{1,2048})["']\s{0,32}\])/g,
  /\b(?:name|key)\\?["']?: ?\\?["']?([\w./-]{2,64})\\?["']?,?\s{0,32}\\?["']?value\\?["']?: ?(?:\\?"((?:[^"\\\n]|\\[^"]){1,2048})|'([^'\n]{1,2048})|([^\s"',}]+)(?=$|\r?\n))/gi,
  /\bconfig(?:ure)? set ([\w.-]{2,64}) ([^\s"']+)/g,
];

/** Whether a flag with a secret's name, such as `--no-password`, takes no argument. */
export function isSwitch(flag: string): boolean {
  return SWITCH.test(flag);
}

function lastGroup(match: RegExpMatchArray, start: number): Span {
  const secret = match.findLast((group) => group !== undefined)!;
  const from = start + match[0].lastIndexOf(secret);
  return [from, from + secret.length];
}

/** Adds to `spans` the place of each argument of a secret's option. */
export function findFlags(text: string, names: Names, spans: Span[]): void {
  if (!text.includes(" -") && !(text.startsWith("-") && text.includes(" "))) return;
  let done = 0;
  for (const { 0: flag, index } of text.matchAll(FLAG)) {
    if (index < done || !names.namesSecret(flag) || isSwitch(flag)) continue;
    const afterFlag = AFTER_FLAG();
    afterFlag.lastIndex = index + flag.length;
    const match = afterFlag.exec(text);
    if (!match || NO_ARGUMENT.test(match[3] ?? "")) continue;
    spans.push(lastGroup(match, match.index));
    done = afterFlag.lastIndex;
  }
  if (!PROGRAM.test(text)) return;
  for (const pattern of byProgram ??= programOptions()) {
    for (const match of text.matchAll(pattern)) spans.push(lastGroup(match, match.index));
  }
}

/** Adds to `spans` the place of each value that is written as the partner of a secret's name. */
export function findWrittenPairs(text: string, names: Names, spans: Span[]): void {
  if (!/["'],|alue\\?["']?:| set /.test(text)) return;
  for (const pattern of WRITTEN_PAIRS) {
    for (const match of text.matchAll(pattern)) {
      const name = match[1] ?? match[3];
      const span = lastGroup(match, match.index);
      if (names.namesSecret(name) && !isSwitch(name) && !text.startsWith("--", span[0])) {
        spans.push(span);
      }
    }
  }
}

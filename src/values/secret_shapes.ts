/** Credentials that can be told by their look alone. */
import type { Span } from "./spans.ts";

// To stay linear, an unbounded run either cannot fail once begun or cannot be entered twice.
// Where a pattern has a group, the group ends the match and is the only part that is masked.
const SHAPES: readonly RegExp[] = [
  /-----BEGIN [A-Z ]{0,30}PRIVATE KEY[^]*?(?:-----END [A-Z ]{0,50}-----|$)/,
  /(?<![\w-])eyJ[\w-]{8,}(?:\.[\w-]*){1,4}/,
  /\b(?:Bearer|bearer|BEARER) {1,4}((?=[a-z]{0,19}[\dA-Z_~+=-]|[a-z]{20})[\w.~+/=-]{6,})/,
  /\bBasic ((?=[A-Za-z][a-z]{0,20}[\dA-Z])[A-Za-z\d+/]{12,}={0,2})/,
  /\b(?:AKIA|ASIA)[A-Z\d]{16}/,
  /\bAIza[\w-]{30,}/,
  /\b(?:gh[pousr]_|github_pat_|glpat-|sk-|whsec_)[\w-]{20,}/,
  /\b(?:npm|hf)_[A-Za-z\d]{30,}/,
  /\b[sr]k_(?:live|test)_\w{10,}/,
  /\bxox[a-z]-[\w-]{10,}/,
  /\bSG\.[\w-]{16,32}\.[\w-]{16,}/,
  // Password hashes: bcrypt, the other crypt and PHC formats, Django, Werkzeug, PostgreSQL, LDAP.
  /\$2[abxy]?\$\d\d\$[\w./]{22,}/,
  /\$(?:argon2(?:id|i|d)|scrypt|s[012]|pbkdf2[\w-]{0,10}|bcrypt-sha256|apr1|sha1|g?y|[1567PH])\$(?=[\w./+=,$-]{20})[\w./+=,$-]*/,
  /\b(?:pbkdf2[_:]sha\d{1,3}|scrypt|SCRAM-SHA-\d{1,3})[:$]\d[\w./+=:$-]{20,}/,
  /\{(?:S?SHA\d{0,3}|S?MD5)\}[\w+/=]{20,}/,
  /hooks\.slack\.com\/services\/([\w/]{20,})/,
  /:\/\/[^\s:/?#"]{0,256}:([^\s/?#"]{1,2048})(?=@)/,
];

/** Matches every text in which a shape or a `name=value` pair could stand, and few others. */
const HINT = /[:=_$-]|["'],|\{S|eyJ|earer |EARER |Basic |A[KS]IA|AIza|SG\.|\.slack/;

/** The shortest credential that needs none of `:=_-` is a JSON Web Token of this length. */
const SHORTEST_UNMARKED = 12;

/** Whether a text could hold a shape or a `name=value` pair. */
export function hasHint(text: string): boolean {
  if (text.length >= SHORTEST_UNMARKED) return HINT.test(text);
  // On a short text, a loop ends sooner than a regular expression starts.
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code === 0x3a || code === 0x3d || code === 0x5f || code === 0x2d) return true;
  }
  return false;
}

/** One cheap test for shapes, commands and written pairs: many texts hold a colon or a dash. */
const SHAPE_HINT =
  /:\/\/|---B|eyJ|earer |EARER |Basic |A[KS]IA|AIza|SG\.|\.slack|gh._|pat[_-]|[sr]k[_-]|sec_|npm_|hf_|xox|\$|(?:SHA|MD)\d*\}| -|^-|["'],|alue\\?["']?:| set /;

/** Whether a text with a hint could hold more than a `name=value` pair. */
export function hasShapeHint(text: string): boolean {
  return SHAPE_HINT.test(text);
}

let anyShape: RegExp | undefined;

/** Adds the places of well-known credentials to `spans`. */
export function findShapes(text: string, spans: Span[]): void {
  // `{n,}` makes some engines keep a stack entry per character; `{n}` and `*` do not.
  anyShape ??= new RegExp(
    SHAPES.map((shape) => shape.source.replace(/(\[[^\]]+\]|\\w)\{(\d+),\}/g, "$1{$2}$1*")).join(
      "|",
    ),
    "g",
  );
  anyShape.lastIndex = 0;
  for (let match; (match = anyShape.exec(text));) {
    const secret = match.findLast((group) => group !== undefined)!;
    spans.push([anyShape.lastIndex - secret.length, anyShape.lastIndex]);
  }
}

/** Which names are those of secrets. */
import { lazyPattern } from "../runtime/lazy_pattern.ts";

// Unmistakable even when run together with other words.
const ANYWHERE =
  /passw(?:or)?d|passphrase|authori[sz]ation|(?:api|private|secret|access|signing|encryption|master)key|(?:secret|token|cookie|credential|sessionid|sessid|connectionstring|cardnumber|creditcard)s?\d*$/;
// Innocent inside a longer word: tokenizer, secretary.
const WORD = /(?:^| )(?:(?:secret|token|cookie|credential|jwt)s?|cvv|cvc|ssn|otp)(?: |$)/;
// Innocent before another word: authUrl, passRate. PWD and OLDPWD name folders.
const LAST_WORD = /(?:^| )(?:auth|pass|pwd?|passcode|bearer|(?:pass|pwd?) ?hash|connect sid)$/;
// Facts about a secret, and counts of a language model's tokens.
const ABOUT =
  / (?:count|length|type|index|limit|ttl|expiry|expires(?: in)?|at|name|file|dir|stdin|ref|policy|algorithm|issuer|audience|domain|max age|rounds)$|(?:^|oauth |oidc )(?:token|authori[sz]ation) (?:url|uri|endpoint)$/;
const COUNTED = /^(?:max|min|num|total|input|output|prompt|completion) tokens$/;
/** A part of every name above. */
const STEM = /pass|pw|auth|key|secret|token|cookie|cred|sess|conn|card|jwt|cv[vc]|ssn|otp|bearer/i;
const VALUE = /^#?(?:v|val|content)$|^#?(?:[a-z]{1,12}_?)?values?$/i;
const SEPARATORS = lazyPattern(String.raw`[^\p{L}\d]+`, "gu");

/** A quick test that every secret's name passes, and few other texts. */
export function mayNameSecret(text: string): boolean {
  return STEM.test(text);
}

/** Whether a name is that of the second half of a name and value pair. */
export function isValueName(name: string): boolean {
  return VALUE.test(name);
}

/** A name as lower-case words with one space between: `X-APIKey` gives `x api key`. */
export function wordsOf(name: string): string {
  return name.replace(/([a-z\d])([A-Z])/g, "$1 $2").replace(/([A-Z])([A-Z][a-z])/g, "$1 $2")
    .toLowerCase().replace(SEPARATORS(), " ").trim();
}

/** Whether a name is commonly that of a secret, in any letter case and with any separators. */
export function isSecretName(name: string): boolean {
  const words = wordsOf(name);
  if (name === "PWD" || ABOUT.test(words) || COUNTED.test(words)) return false;
  return ANYWHERE.test(words.replaceAll(" ", "")) || WORD.test(words) || LAST_WORD.test(words);
}

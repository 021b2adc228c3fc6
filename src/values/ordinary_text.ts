/** Tells words, dates and addresses from what could be a secret, where a name does not settle it. */
import { wordsOf } from "./secret_names.ts";

/** Fields that describe an account or a credential. */
const DESCRIPTIVE =
  /(?:^| )(?:id|uid|(?:user|host|nick)?name|user|login|e?mail|role|scope|group|permission|type|kind|status|state|provider|method|strategy|scheme|mode|plan|tenant|org|realm|region|host|domain|path|url|uri|origin|locale|lang|language|theme|timezone|sub|iss|aud|issuer|audience|alg|algorithm|version|at|date|expires|title|description|phone|address|site|agent|ip)s?$/;
const USUAL_NAME =
  /^(?:password(?: hash| confirmation)?|confirm password|(?:access |refresh |id )?token|secret|(?:x )?api key|(?:proxy )?authorization|(?:set )?cookie|accept(?: \w+)?|content (?:type|length)|salt|age|avatar|bio)$/;
const WORDS = /^[A-Za-z][a-z]{0,15}(?:[ _.-][A-Za-z][a-z]{0,15}|[A-Z][a-z]{2,15}){0,5}$/;
const ORDINARY =
  /^(?:[A-Za-z][a-z]{0,13}|[A-Z]{1,10}|[a-z]{2}[-_][A-Z]{2}|[\w.+-]{1,64}@[a-z\d-]{1,63}\.[a-z.]{2,20}|\d{4}-\d\d-\d\d[\d:.TZ+ -]{0,20}|\/[a-z/-]{0,64}|[a-z]{1,12}[:/][a-z]{1,12})$/;

/** Whether a text is a few words, in any usual style of names. */
export function isWords(text: string): boolean {
  return text.length <= 64 && WORDS.test(text);
}

/** Whether a text is one word, a date, an email address, a path or the like. */
export function isOrdinary(text: string): boolean {
  return ORDINARY.test(text);
}

/** Whether a member of this name describes its holder, as `role` and `userId` do. */
export function isDescriptive(name: string): boolean {
  return DESCRIPTIVE.test(wordsOf(name.slice(-64)));
}

/** Whether a text is a common name of a column or a header. */
export function isFieldName(text: string): boolean {
  return isWords(text) && (isDescriptive(text) || USUAL_NAME.test(wordsOf(text)));
}

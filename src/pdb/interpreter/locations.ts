/** Turns what the user calls a place into a file and a line. */
import { type Place, PromptError } from "../target.ts";
import { integer } from "./argument.ts";
import type { Located } from "./sources.ts";
import type { Session } from "./state.ts";

const NO_CODE = /^\s*(?:$|\/\/|#!|\/\*(?!.*\*\/\s*[^\s/])|\*(?:\s|\/\s*$|$))/;

/** The definition of a function or class, by its name or by an expression that gives it. */
export async function findDefinition(session: Session, text: string): Promise<Located> {
  const { sources, files } = session;
  const written = await sources.definition(text, files);
  if (written) return written;
  const name = await session.evaluate(text, "code").catch(() => "");
  const bare = name.replace(/^(?:bound )+/, "");
  const evaluated = bare && await sources.definition(bare, files);
  if (evaluated) return evaluated;
  throw new PromptError(
    `The specified object '${text}' is not a function or was not found in the program's source`,
  );
}

/** Reads `file:line`. */
export async function fileAndLine(session: Session, text: string): Promise<Place> {
  const colon = text.lastIndexOf(":");
  const number = text.slice(colon + 1).trim();
  const file = await session.sources.file(text.slice(0, colon).trim(), session.files);
  return { file, line: integer(number, `Bad lineno: ${number}`) };
}

/** Where to break for a line number, `file:line` or a function. */
export async function breakPlace(session: Session, text: string): Promise<Place> {
  const isNumber = /^[-+]?\d+$/.test(text);
  if (!isNumber && !text.includes(":")) {
    const { file, first, entry } = await findDefinition(session, text);
    if (entry === undefined) throw new PromptError(`Class ${text} has no constructor to stop in`);
    return { file, line: entry, inside: entry === first };
  }
  const place = isNumber
    ? { file: session.frame.file, line: Number(text) }
    : await fileAndLine(session, text);
  if (place.line < 1) throw new PromptError(`Bad lineno: ${place.line}`);
  // A program on another machine has files that cannot be read here; the engine judges those.
  const lines = session.sources.lines(place.file);
  if (lines && place.line > lines.length) throw new PromptError("End of file");
  if (lines && NO_CODE.test(lines[place.line - 1])) throw new PromptError("Blank or comment");
  return place;
}

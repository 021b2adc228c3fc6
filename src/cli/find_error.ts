/** Finding the error that a command line names. */
import { ErrorGroup, type Occurrence } from "../reader/error_groups.ts";
import { errorIn, Occurrences } from "../reader/occurrences.ts";
import { formatId } from "../records/presentation.ts";
import { CommandError, UsageError } from "./command.ts";
import type { LogInput } from "./log_input.ts";
import { Newest } from "./newest.ts";

/** The logs have no such error. */
export class NoSuchError extends CommandError {}

/** The occurrences of an ID or a bug. */
export class Match extends ErrorGroup {
  /** The text of the record to show, after those before it. */
  texts: string[] = [];
  readonly bugs = new Set<number>();
}

/** The start of an ID or a bug, as `0xe7ba`. */
export function prefixOf(id: string | undefined): string {
  const digits = /^(?:0x)?([\da-f]{1,8})$/i.exec(id ?? "")?.[1];
  if (digits !== undefined) return `0x${digits.toLowerCase()}`;
  throw new UsageError(
    `name an error ID first, as in 0xe7ba3afc or e7ba${id ? `; got ${id}` : ""}`,
  );
}

async function matchesOf(
  input: LogInput,
  prefix: string,
  before: number,
): Promise<Map<string, Match>> {
  const matches = { id: new Map<string, Match>(), bug: new Map<string, Match>() };
  const occurrences = new Occurrences();
  const recent = new Newest<string>(before + 1);
  function count(seen: Occurrence, texts: () => string[]): void {
    for (const by of ["id", "bug"] as const) {
      const key = formatId(seen[by]);
      if (!key.startsWith(prefix)) continue;
      const match = matches[by].get(key) ?? new Match();
      matches[by].set(key, match);
      match.bugs.add(seen.bug);
      if (match.add(seen)) match.texts = texts();
    }
  }
  await input.read((text): void => {
    const { skipped } = input.progress;
    const record = errorIn(text, input.parse);
    // A damaged record is left out, or it would be counted as skipped again when it is printed.
    if (input.progress.skipped === skipped) recent.add(text);
    if (!record) return;
    // An older log's folded line may be counted later, when other records are the recent ones.
    const kept = record.bug === undefined && record.repeats ? recent.items() : undefined;
    occurrences.add(record, (seen) => count(seen, () => kept ?? recent.items()));
  });
  occurrences.end();
  return matches.id.size > 0 ? matches.id : matches.bug;
}

/** The one error whose ID, or else whose bug, starts with `prefix`, with the records `before` it. */
export async function findError(input: LogInput, prefix: string, before: number): Promise<Match> {
  const matches = await matchesOf(input, prefix, before);
  if (matches.size === 0) {
    throw new NoSuchError(`no error has an ID or a bug that starts with ${prefix}`);
  }
  if (matches.size > 1) {
    throw new CommandError(
      `${prefix} is ambiguous: it starts ${[...matches.keys()].slice(0, 10).join(", ")}`,
    );
  }
  const [match] = matches.values();
  return match;
}

/** A log's errors as the rows of `xdbg errors`. */
import {
  byFrequency,
  ErrorGroup,
  type Occurrence,
  placeOf,
  tellingCallers,
} from "../reader/error_groups.ts";
import { errorIn, Occurrences } from "../reader/occurrences.ts";
import type { StoredRecord } from "../reader/stored_record.ts";
import { formatId } from "../records/presentation.ts";
import type { Place } from "../records/report.ts";
import { TIMESTAMPS } from "../records/timestamp.ts";
import type { LogInput } from "./log_input.ts";

/** What every row says. */
export interface Summary {
  count: number;
  first: string;
  last: string;
  class: string;
  type: string;
  message: string;
  place: string | null;
}

/** One ID with its bugs. `via` is the caller that tells a bug from the ID's others. */
export interface IdRow extends Summary {
  id: string;
  bugs: (Summary & { bug: string; via: string | null })[];
}

/** One bug with its IDs. `id` is that of its latest block. */
export interface BugRow extends Summary {
  bug: string;
  id: string;
  ids: string[];
}

class Group extends ErrorGroup {
  /** The text of the record to show. */
  latest = "";
  readonly parts = new Map<number, Group>();

  /** Counts an occurrence into one part, and returns that part. */
  addTo(key: number, seen: Occurrence, text: string): Group {
    const part = this.parts.get(key) ?? new Group();
    this.parts.set(key, part);
    if (part.add(seen)) part.latest = text;
    return part;
  }

  sorted(): Group[] {
    return [...this.parts.values()].sort(byFrequency);
  }
}

async function groupsOf(input: LogInput, by: "id" | "bug"): Promise<Group[]> {
  const [all, occurrences] = [new Group(), new Occurrences()];
  await input.read((text): void => {
    const record = errorIn(text, input.parse);
    if (!record) return;
    occurrences.add(record, (seen): void => {
      all.addTo(seen[by], seen, text).addTo(by === "id" ? seen.bug : seen.id, seen, text);
    });
  }, true);
  occurrences.end();
  return all.sorted();
}

function placeText(place: Place | undefined): string | null {
  return place ? `${place.file}:${place.line}` : null;
}

function summaryOf(group: Group, record: StoredRecord | undefined): Summary {
  return {
    count: group.count,
    first: TIMESTAMPS.iso(group.first),
    last: TIMESTAMPS.iso(group.last),
    class: record?.class ?? "E",
    type: record?.error?.type ?? record?.name ?? "",
    message: record?.error?.message ?? record?.message ?? "",
    place: placeText(record && placeOf(record)),
  };
}

/** One row for each ID, most frequent first. */
export async function rowsById(input: LogInput): Promise<IdRow[]> {
  return (await groupsOf(input, "id")).map((group): IdRow => {
    const parts = group.sorted();
    const records = parts.map((part) => input.parse(part.latest));
    const callers = tellingCallers(records);
    const bugs = parts.map((part, at) => ({
      bug: formatId(part.bug),
      ...summaryOf(part, records[at]),
      via: placeText(callers[at]),
    }));
    return { id: formatId(group.id), ...summaryOf(group, input.parse(group.latest)), bugs };
  });
}

/** One row for each bug, most frequent first. */
export async function rowsByBug(input: LogInput): Promise<BugRow[]> {
  return (await groupsOf(input, "bug")).map((group): BugRow => ({
    bug: formatId(group.bug),
    id: formatId(group.id),
    ids: group.sorted().map(({ id }) => formatId(id)),
    ...summaryOf(group, input.parse(group.latest)),
  }));
}

/** What the page's script is given: plain data, ready to show. */
import { byFrequency, placeOf, tellingCallers } from "../../reader/error_groups.ts";
import type { Progress } from "../../reader/scan.ts";
import type { StoredRecord } from "../../reader/stored_record.ts";
import { levelName } from "../../records/levels.ts";
import { counted, formatId } from "../../records/presentation.ts";
import type { ExceptionReport } from "../../records/report.ts";
import { TIMESTAMPS } from "../../records/timestamp.ts";
import type { ValueNode } from "../../values/value_node.ts";
import { type Collector, type Entry, type Group, NEIGHBOURS } from "./collector.ts";

/** One record. */
export interface PageRecord {
  time: string;
  id: string;
  level: number;
  name: string;
  message: string;
  /** Absent for class `L`. */
  class?: "E" | "C";
  bug?: string;
  pid?: number;
  context?: Record<string, unknown>;
  value?: ValueNode;
  error?: ExceptionReport;
  repeats?: number;
  /** Only its heading is left. */
  cut?: true;
  /** How many records were left out just before it. */
  gap?: number;
}

/** One bug under one ID. */
export interface PageGroup {
  id: string;
  bug: string;
  count: number;
  first: string;
  last: string;
  place: string;
  /** The caller that tells it from the other bugs of its ID. */
  via?: string;
  /** The index in `records` of its latest block. */
  latest: number;
  /** Its occurrences in equal steps from the page's `start` to its `end`. */
  bars: number[];
}

/** All that a page shows. */
export interface PageData {
  files: string[];
  start: string;
  end: string;
  /** Oldest first. */
  records: PageRecord[];
  /** Most frequent first. */
  groups: PageGroup[];
  levels: Record<number, string>;
  neighbours: typeof NEIGHBOURS;
  /** What was left out. */
  notes: string[];
}

interface Parsed extends Entry {
  record: StoredRecord;
  gap: number;
}

const BARS = 60;

/** In this machine's zone, which is the one that classic times were read in. */
export function clockTime(micros: number): string {
  return Number.isFinite(micros) ? TIMESTAMPS.iso(micros).slice(0, 23).replace("T", " ") : "";
}

function pageRecord({ record, bug, cut, gap }: Parsed): PageRecord {
  const { level, name, message, pid, context, value, error, repeats } = record;
  return {
    time: clockTime(record.time),
    id: formatId(record.id),
    class: record.class === "L" ? undefined : record.class,
    bug: bug === undefined ? undefined : formatId(bug),
    ...{ level, name, message, pid, context, value, error, repeats },
    cut: cut || undefined,
    gap: gap || undefined,
  };
}

function notesOn(kept: Parsed[], ungrouped: number, skipped: number): string[] {
  const leftOut = kept.reduce((sum, { gap }) => sum + gap, 0);
  const cut = kept.filter((entry) => entry.cut).length;
  const notes: [number, string][] = [
    [
      leftOut,
      `Left out ${counted(leftOut, "earlier record")} to keep the page small. ` +
      "Error counts and timelines include them; xdbg tail can search them.",
    ],
    [cut, `Cut ${counted(cut, "large record")} to the heading. xdbg tail prints whole records.`],
    [
      ungrouped,
      `Too many bugs: the list lacks ${counted(ungrouped, "occurrence")} of later ones. ` +
      "xdbg errors lists them all.",
    ],
    [skipped, `Skipped ${counted(skipped, "line")} outside any whole record.`],
  ];
  return notes.filter(([count]) => count > 0).map(([, note]) => note);
}

function callersOf(groups: Group[], latest: (group: Group) => StoredRecord): Map<Group, string> {
  const byId = new Map<number, Group[]>();
  for (const group of groups) byId.set(group.id, [...byId.get(group.id) ?? [], group]);
  const callers = new Map<Group, string>();
  for (const bugs of byId.values()) {
    tellingCallers(bugs.map(latest)).forEach((call, at) => {
      if (call) callers.set(bugs[at], `${call.file}:${call.line}`);
    });
  }
  return callers;
}

/** The page's data, once `collector` has had every record of the logs named `files`. */
export function pageData(collector: Collector, files: string[], progress: Progress): PageData {
  const kept = collector.entries().flatMap((entry, at, all): Parsed[] => {
    const record = collector.parse(entry.text);
    const gap = entry.position - (at > 0 ? all[at - 1].position : -1) - 1;
    return record ? [{ ...entry, record, gap }] : [];
  }).sort((a, b) => a.record.time - b.record.time);
  const indexes = new Map(kept.map(({ position }, index) => [position, index]));
  const groups = [...collector.groups.values()].sort(byFrequency);
  const start = Math.min(kept[0]?.record.time, ...groups.map(({ first }) => first));
  const end = Math.max(kept.at(-1)?.record.time ?? NaN, ...groups.map(({ last }) => last));
  const callers = callersOf(groups, ({ pinned }) => kept[indexes.get(pinned[0].position)!].record);
  const levels = [...new Set(kept.map(({ record }) => record.level))];
  return {
    files,
    start: clockTime(start),
    end: clockTime(end),
    records: kept.map(pageRecord),
    groups: groups.map((group): PageGroup => {
      const { id, bug, count, first, last, pinned, timeline } = group;
      const latest = indexes.get(pinned[0].position)!;
      const place = placeOf(kept[latest].record);
      return {
        id: formatId(id),
        bug: formatId(bug),
        via: callers.get(group),
        count,
        first: clockTime(first),
        last: clockTime(last),
        place: place ? `${place.file}:${place.line}` : "",
        latest,
        bars: timeline.bars(start, end, BARS),
      };
    }),
    levels: Object.fromEntries(levels.map((level) => [level, levelName(level)])),
    neighbours: NEIGHBOURS,
    notes: notesOn(kept, collector.ungrouped, progress.skipped),
  };
}

/** The quiet events that end a block. */
import { sortCall } from "../core/call.ts";
import { messageText } from "../core/messages.ts";
import { type QuietEvent, unsettled } from "../core/quiet_event.ts";
import { config } from "../core/state.ts";
import { toContext } from "../records/context.ts";
import { type History, lastEvents } from "../records/history_store.ts";
import { historyFor } from "../records/left_contexts.ts";
import { levelName } from "../records/levels.ts";
import { formatDuration } from "../records/presentation.ts";
import type { ExceptionReport, HistoryEvent } from "../records/report.ts";
import { oneLine } from "../values/one_line.ts";
import { Snapshot } from "../values/snapshot.ts";
import type { ValueNode } from "../values/value_node.ts";
import { limitsMasking, type Masks } from "./extra_masks.ts";

/** The events that had happened when an error was reported. */
export interface LeadUp {
  events: readonly QuietEvent[];
  earlier: number;
  time: number;
}

type Mask = (text: string) => string;

const VALUE_WIDTH = 200;
/** A secret is recognised by this much of it, so less than this may hide at the end of a cut text. */
const UNSURE_TAIL = 128;
const CUT_NOTE = /\.\.\. \d+ more characters \(raise MAX_STRING\)$/;

/** What has led up to an error; `undefined` if nothing has. */
export function leadUp(error: unknown, history?: History): LeadUp | undefined {
  if (config.HISTORY === 0) return undefined;
  unsettled.forEach((look) => look());
  const { events, earlier } = lastEvents(history ?? historyFor(error));
  if (events.length === 0 && earlier === 0) return undefined;
  return { events: events as QuietEvent[], earlier, time: performance.now() };
}

function maskCut(text: string, mask: Mask): string {
  return `${mask(text).slice(0, -UNSURE_TAIL).replace(/[\ud800-\udbff]$/, "")}...`;
}

/** A copy, as another block may show the same node. It names no setting, since none gives more. */
function masked(node: ValueNode, mask: Mask): ValueNode {
  const { type, text, omitted, redacted, list } = node;
  const copy: ValueNode = { name: mask(node.name), type, redacted, list };
  if (text !== undefined) {
    copy.text = omitted?.unit === "characters" ? maskCut(text, mask) : redacted ? text : mask(text);
  }
  copy.children = node.children?.map((child) => masked(child, mask));
  if (omitted?.unit === "members") {
    const name = list ? String(copy.children?.length ?? 0) : "...";
    (copy.children ??= []).push({ name, type: "omitted", text: `... ${omitted.count} more` });
  }
  return copy;
}

function traceLine(event: QuietEvent, name: string, nodes: ValueNode[] | undefined): string {
  const line = (node: ValueNode): string => oneLine(node, VALUE_WIDTH).text;
  if (event.kind === "call") {
    return `-> ${name}(${nodes?.map((node) => `${node.name}=${line(node)}`).join(", ") ?? "..."})`;
  }
  const time = (event.about ? "~" : "") + formatDuration(event.took ?? 0);
  return `<- ${name}${nodes ? ` = ${line(nodes[0])}` : ""} (${time})`;
}

/**
 * Adds the events to a finished report. They are outside its bounds, but are masked by `masks` and
 * by the secrets that `block` has learnt.
 */
export function addHistory(
  report: ExceptionReport,
  { events, earlier, time }: LeadUp,
  block: Snapshot,
  masks: Masks,
): void {
  const own = new Snapshot({ ...limitsMasking(masks), maxValues: Infinity }, "HISTORY");
  const taken = events.map(({ text, copies, fillers, nodes }) => {
    const call = fillers && sortCall([text, ...fillers.map(([, value]) => value)]);
    const values = copies && own.takeData([...copies, ...call?.fields ?? []]);
    return { message: call?.message ?? text, nodes: values ?? nodes };
  });
  own.finish();
  const mask: Mask = (text) => block.text(own.text(text));
  report.history = events.map((event, at): HistoryEvent => {
    const nodes = taken[at].nodes?.map((node) => masked(node, mask));
    const said = messageText(taken[at].message, own);
    const text = CUT_NOTE.test(said) ? maskCut(said.replace(CUT_NOTE, ""), mask) : block.text(said);
    const isLog = event.kind === "log";
    return {
      before: Number((time - event.time).toFixed(2)),
      level: levelName(event.level),
      name: event.name,
      message: isLog ? text : traceLine(event, text, nodes),
      ...isLog && nodes?.length ? { context: toContext(nodes) } : {},
    };
  });
  if (earlier > 0) report.earlierEvents = earlier;
}

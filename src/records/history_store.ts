/** The quiet events of each context, bounded for each and in all. */
import { AsyncContext } from "../runtime/async_context.ts";
import { processState } from "../runtime/process_state.ts";

/** What the store knows of an event. */
export interface Kept {
  /** About how many bytes it keeps alive. */
  bytes: number;
  /** Its place among all the events of the process. */
  order: number;
  /** The `id` of the queue of the very context that it arose in. */
  owner: number;
}

/** The last events of a context and of those inside it, oldest first. */
export interface Queue {
  id: number;
  /** Those before `first` are gone. To shift the list for each would take a quarter of its cost. */
  events: (Kept | undefined)[];
  first: number;
  bytes: number;
  dropped: number;
  listed: boolean;
}

/** What led up to now, in one request or context. */
export interface History {
  own: Queue;
  /** The queues around it, outermost first. Not their histories, which would chain without end. */
  outer: readonly Queue[];
}

const BYTES_EACH = 1 << 20;
const BYTES_IN_ALL = 16 << 20;
const QUEUE_BYTES = 256;
const MOST_OUTER = 4;
const NONE: readonly Queue[] = [];

const store = processState("history", () => ({
  /** The setting `HISTORY`. */
  size: 0,
  clock: 0,
  bytes: 0,
  queues: [] as Queue[],
  outside: undefined as History | undefined,
  running: new AsyncContext<History>(),
}));

/** The history of the running request or context. */
export const histories: AsyncContext<History> = store.running;

/** A history that shares nothing with any other. */
export function newHistory(): History {
  const own = { id: ++store.clock, events: [], first: 0, bytes: 0, dropped: 0, listed: false };
  return { own, outer: NONE };
}

/** A history inside the running one; `undefined` while none are kept. */
export function innerHistory(): History | undefined {
  if (store.size === 0) return undefined;
  const [history, around] = [newHistory(), histories.get()];
  if (!around) return history;
  const outer = [...around.outer, around.own];
  // The outermost stays, since it is the request's.
  if (outer.length > MOST_OUTER) outer.splice(1, 1);
  return { own: history.own, outer };
}

/** The history of the running code. All code outside any context shares one. */
export function currentHistory(): History {
  return histories.get() ?? (store.outside ??= newHistory());
}

function empty(queue: Queue): void {
  store.bytes -= queue.bytes;
  queue.dropped += queue.events.length - queue.first;
  queue.events = [];
  queue.bytes = queue.first = 0;
}

/** Frees a history that no block will need, so that it takes no room from those still running. */
export function endHistory(history: History): void {
  empty(history.own);
}

/** Nothing tells when a context has ended, so those that have been silent longest make room. */
function shrinkTo(bytes: number): void {
  const latest = ({ events }: Queue): number => events[events.length - 1]?.order ?? 0;
  store.queues = store.queues.sort((a, b) => latest(a) - latest(b)).filter((queue) => {
    if (store.bytes <= bytes && queue.events.length > 0) return true;
    empty(queue);
    store.bytes -= QUEUE_BYTES;
    return queue.listed = false;
  });
}

/** Sets how many events a context keeps. */
export function resizeHistories(size: number): void {
  store.size = size;
  if (size > 0) return;
  shrinkTo(0);
  store.outside = undefined;
}

function append(queue: Queue, event: Kept): void {
  if (!queue.listed) {
    queue.listed = true;
    store.queues.push(queue);
    store.bytes += QUEUE_BYTES;
  }
  const { events } = queue;
  let growth = event.bytes;
  events.push(event);
  while (events.length - queue.first > store.size || queue.bytes + growth > BYTES_EACH) {
    growth -= events[queue.first]!.bytes;
    events[queue.first++] = undefined;
    queue.dropped++;
  }
  if (queue.first > events.length / 2) {
    queue.events = events.slice(queue.first);
    queue.first = 0;
  }
  queue.bytes += growth;
  store.bytes += growth;
}

/** Adds an event to a history, and to those around it. */
export function keep(event: Kept, { own, outer }: History): void {
  event.order = ++store.clock;
  event.owner = own.id;
  append(own, event);
  for (let at = 0; at < outer.length; at++) append(outer[at], event);
  if (store.bytes > BYTES_IN_ALL) shrinkTo(BYTES_IN_ALL * 0.75);
}

/** The last events of a context, of those inside it and of those around it, but of none beside it. */
export function lastEvents({ own, outer }: History): { events: Kept[]; earlier: number } {
  const around = outer.flatMap(({ id, events }) => events.filter((event) => event?.owner === id));
  const all = [...around, ...own.events].filter((event) => event !== undefined).sort((a, b) =>
    a.order - b.order
  );
  const extra = Math.max(0, all.length - store.size);
  return { events: all.slice(extra), earlier: own.dropped + extra };
}

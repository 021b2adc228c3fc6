/** Keeps an error in a tight loop from wiping the log's history, and from hiding another bug. */
import { backlog } from "../core/backlog.ts";
import { callsOf } from "../records/bug.ts";
import { hashId } from "../records/hash_id.ts";
import type { LogRecord } from "../records/record.ts";
import { onExit } from "../runtime/lifecycle.ts";
import { processState } from "../runtime/process_state.ts";
import { Allowance } from "./allowance.ts";
import type { Likeness } from "./likeness.ts";
import { type Heading, headingOf, type Occurrence, Series } from "./series.ts";

/** New routes to one ID. A recursion can take a new one each time. */
const ROUTES = { burst: 100, everyMs: 30_000 };
/** Further wordings on one route, and on all the routes to one ID. */
const WORDINGS = { burst: 15, everyMs: 30_000 };
const ALL_WORDINGS = { burst: 45, everyMs: 10_000 };
const MAX_ROUTES = 2000;
const OTHERS = "errors from this place, too varied to show each";

/** What the routes to one ID, in one log, share. */
interface Place {
  routes: Allowance;
  wordings: Allowance;
  bugs: Map<number | undefined, Series>;
  /** Counts what the allowances refuse. */
  others: Series;
}

/** One type of error, by one chain of calls. */
interface Route {
  wordings: Allowance;
  series: Map<number, Series>;
}

const { places, routes } = processState("repeats", () => ({
  places: new Map<string, Place>(),
  routes: new Map<string, Route>(),
}));

/** Makes an entry the newest, and returns the one that has gone unused longest if there are too many. */
function keep<Key, Value>(
  map: Map<Key, Value>,
  key: Key,
  value: Value,
  most: number,
): Value | undefined {
  map.delete(key);
  if (map.set(key, value).size <= most) return undefined;
  const [[oldestKey, oldest]] = map;
  map.delete(oldestKey);
  return oldest;
}

function settleRoute(route: Route | undefined): void {
  route?.series.forEach((series) => series.settle());
}

/** Writes every count that is waiting. */
function settleRepeats(): void {
  // Copies, as a handler that logs an error would reorder the maps.
  [...routes.values()].forEach(settleRoute);
  [...places.values()].forEach(({ others }) => others.settle());
}

function settleAtExit(series: Series): void {
  if (series.isWaiting) onExit(settleRepeats);
}

/** Settles, and lets every error start again with full blocks. */
function forgetRepeats(): void {
  settleRepeats();
  routes.clear();
  places.clear();
}

function newPlace(heading: Heading): Place {
  const bug = hashId(`${heading.id} ${OTHERS}`);
  return {
    routes: new Allowance(ROUTES),
    wordings: new Allowance(ALL_WORDINGS),
    bugs: new Map(),
    others: new Series({ ...heading, bug, message: OTHERS }),
  };
}

/** Occurrences that seemed unlike can have one bug, as when they differ only in a masked secret. */
function seriesOf(block: LogRecord, place: Place, route: Route): Series {
  // With no source text, a bug cannot tell two lines of one function apart, but their routes can.
  const known = block.error && callsOf(block.error).every(({ source }) => source !== undefined)
    ? place.bugs.get(block.bug)
    : [...route.series.values()].find(({ heading }) => heading.bug === block.bug);
  const series = known ?? new Series(headingOf(block));
  keep(place.bugs, block.bug, series, ROUTES.burst);
  return series;
}

function hasRoom(place: Place, route: Route | undefined): boolean {
  return route ? route.wordings.take() && place.wordings.take() : place.routes.take();
}

/**
 * Writes an occurrence as a block, or after a few of its bug in a short time counts it into a line.
 * `placeKey` tells apart the IDs, and the logs that they go to.
 */
export function writeOrFold(placeKey: string, likeness: Likeness, occurrence: Occurrence): void {
  const routeKey = `${likeness.route} ${placeKey}`;
  let [place, route] = [places.get(placeKey), routes.get(routeKey)];
  let series = route?.series.get(likeness.wording);
  if (!place || !route || !series) {
    if (place && !hasRoom(place, route)) {
      place.others.count(occurrence);
      return settleAtExit(place.others);
    }
    Object.assign(backlog, { settle: settleRepeats, forget: forgetRepeats });
    const record = occurrence.block();
    occurrence = { ...occurrence, block: () => record };
    place ??= newPlace(headingOf(record));
    route ??= { wordings: new Allowance(WORDINGS), series: new Map() };
    series = seriesOf(record, place, route);
  }
  keep(places, placeKey, place, MAX_ROUTES)?.others.settle();
  settleRoute(keep(routes, routeKey, route, MAX_ROUTES));
  keep(route.series, likeness.wording, series, WORDINGS.burst + 1)?.settle();
  series.add(occurrence);
  settleAtExit(series);
}

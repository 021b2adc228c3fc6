/**
 * The handlers and filters that each file of the program added. After a hot reload the file adds
 * them again, and the new ones must take the place of the old. Those of a file that does not run
 * again, such as a preload, stay.
 */
import { type Filter, type RecordSink, tellEach } from "../records/handler.ts";
import { IS_HOT, reloadCount } from "../runtime/hot_reload.ts";
import { later } from "../runtime/lifecycle.ts";
import { processState } from "../runtime/process_state.ts";
import { callStack } from "../stacks/call_site.ts";

type Addition = RecordSink | Filter;

const byPlace = processState(
  "additions",
  () => new Map<string, { reload: number; items: Set<Addition> }>(),
);

function placeOf(list: string): string {
  // The limit counts this library's frames too.
  const caller = callStack(undefined, 20).find((frame) =>
    frame.line > 0 && frame.file !== "native"
  );
  return `${list}\0${caller?.file}`;
}

function isListed(item: Addition): boolean {
  return [...byPlace.values()].some(({ items }) => items.has(item));
}

function retire(items: Addition[]): void {
  const handlers = items.filter((item) => typeof item === "object");
  tellEach(handlers, "flush");
  // Not yet: a program that keeps a handler across reloads is about to add it again.
  later(() => tellEach(handlers.filter((handler) => !isListed(handler)), "close"), 0);
}

/** `items`, less those that the calling file added to the named list before the last reload. */
export function withoutOutdated<Item extends Addition>(
  list: string,
  items: readonly Item[],
): readonly Item[] {
  if (!IS_HOT) return items;
  const place = placeOf(list);
  const earlier = byPlace.get(place);
  if (!earlier || earlier.reload === reloadCount()) return items;
  byPlace.delete(place);
  retire(items.filter((item) => earlier.items.has(item)));
  return items.filter((item) => !earlier.items.has(item));
}

/** `items` and `added`, each once. The latter replace what the calling file added before a reload. */
export function withAdded<Item extends Addition>(
  list: string,
  items: readonly Item[],
  added: readonly Item[],
): readonly Item[] {
  const kept = withoutOutdated(list, items);
  if (IS_HOT) {
    const place = placeOf(list);
    const own = kept.filter((item) => byPlace.get(place)?.items.has(item));
    byPlace.set(place, { reload: reloadCount(), items: new Set([...own, ...added]) });
  }
  return [...new Set([...kept, ...added])];
}

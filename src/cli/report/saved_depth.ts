/** Gives a report's bugs the variables of their saved crashes. */
import { readCrash, savedCrashes } from "../../reader/read_crash.ts";
import { callsIn, type Crash, errorsIn } from "../../records/crash.ts";
import type { ValueNode } from "../../values/value_node.ts";
import { clockTime, type PageData } from "./page_data.ts";

/** In characters of JSON, for all the crashes of a page. */
const ROOM = 8_000_000;

/** The page knows no references, so each becomes the path of the object that it means. */
function nameReferences({ error, thrown, files }: Crash): void {
  const frames = errorsIn(error).flatMap(callsIn).reverse();
  const shown = [...frames.flatMap(({ variables }) => variables ?? []), ...error.locals ?? []];
  const unseen = [
    ...files.flatMap(({ variables }) => variables),
    ...thrown.flatMap((one) => one ?? []),
  ];
  const firsts = new Map<number, ValueNode>();
  const all = [...shown, ...unseen];
  for (const node of all) {
    if (node.id !== undefined && node.ref === undefined) firsts.set(node.id, { ...node });
    for (const child of node.children ?? []) all.push(child);
  }
  const paths = new Map<number, string>();
  const queue = shown.map((node): [ValueNode, string] => [node, node.name]);
  for (const [node, path] of queue) {
    const id = node.ref ?? node.id;
    if (id !== undefined && paths.has(id)) {
      Object.assign(node, {
        text: `same as ${paths.get(id)}`,
        children: undefined,
        omitted: undefined,
      });
    } else if (id !== undefined) {
      paths.set(id, path.slice(0, 200));
      Object.assign(node, firsts.get(id), { name: node.name });
    }
    for (const child of node.children ?? []) {
      queue.push([child, `${path.slice(0, 200)}.${child.name}`]);
    }
  }
}

/** Puts each bug's newest crash in the place of the block that it was saved with, and shows that. */
export function addSavedDepth(data: PageData, logs: readonly string[]): void {
  const newest = new Map(savedCrashes(logs).map((entry) => [entry.id + entry.bug, entry.path]));
  let room = ROOM;
  for (const group of data.groups) {
    const path = newest.get(group.id + group.bug);
    if (path === undefined) continue;
    try {
      const crash = readCrash(path);
      nameReferences(crash);
      if ((room -= JSON.stringify(crash.error).length) < 0) {
        data.notes.push(
          "Left out the saved crashes of the rarer bugs. xdbg postmortem opens them.",
        );
        return;
      }
      const time = clockTime(Date.parse(crash.time) * 1000);
      const latest = data.records[group.latest];
      const own = data.records.find((one) =>
        one.time === time && one.bug === group.bug && one.error
      );
      if (own) own.error = crash.error;
      // Another occurrence's values must not pass for those of the latest.
      if (own === latest) continue;
      if (latest.error) {
        const relation = `saved crash of ${time}, with all its variables`;
        latest.error.related = [...latest.error.related ?? [], { relation, error: crash.error }];
      } else latest.error = crash.error;
    } catch (failure) {
      data.notes.push(`Skipped a saved crash: ${(failure as Error).message}.`);
    }
  }
}

/** Variables and modules as records of their own. */
import { moduleLines, type Selection } from "../blocks/scopes.ts";
import { logWarning } from "../core/messages.ts";
import { emit, newSnapshot } from "../core/state.ts";
import { membersOf } from "../records/fields.ts";
import { LEVELS } from "../records/levels.ts";
import { newRecord, valueGroup } from "../records/record.ts";
import { kindOf, ownEntries } from "../values/members.ts";
import { keywords } from "./keywords.ts";

/** The names of some variables, by themselves or as Python's keyword argument. */
export type Names = readonly string[] | { vars?: readonly string[] };

/** The list that `given` holds, if any. */
export function namesOf(caller: string, given: unknown): readonly string[] | undefined {
  const options = keywords<{ vars?: string[] }>(caller, given, ["vars"]);
  return options ? options.vars : given as string[] | undefined;
}

/** Whether an argument names variables, rather than holding them. */
export function onlyNames(given: unknown): boolean {
  if (typeof given === "string" || kindOf(given) === "list") return true;
  const members = membersOf(given);
  if (members?.length !== 1 || members[0][0] !== "vars") return false;
  const [, names] = members[0];
  return kindOf(names) === "list" &&
    ownEntries(names).every(([, name]) => typeof name === "string");
}

/** Logs variables as one record. */
export function logScope(caller: string, kind: "locals" | "globals", selection: Selection): void {
  const snapshot = newSnapshot(caller);
  const nodes = snapshot.takeAll(selection.variables);
  snapshot.finish();
  emit(newRecord(LEVELS.DEBUG, caller, `${kind}():`, valueGroup(kind, nodes)));
  if (selection.warning) logWarning(caller, selection.warning);
}

/** Logs the loaded modules as one record. */
export function logModules(): void {
  emit(newRecord(LEVELS.DEBUG, "inspectModules", ["modules():", ...moduleLines()].join("\n")));
}

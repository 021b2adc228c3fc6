/** Variables and modules as records of their own. */
import { moduleLines, type Selection } from "../blocks/scopes.ts";
import { logWarning } from "../core/messages.ts";
import { emit, newSnapshot } from "../core/state.ts";
import { LEVELS } from "../records/levels.ts";
import { newRecord, valueGroup } from "../records/record.ts";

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

/** Redaction beyond the `REDACT` setting, for some calls and for the errors that left them. */
import { Redactor } from "../values/redaction.ts";
import { type Limits, Snapshot } from "../values/snapshot.ts";
import { config, limits, newSnapshot } from "./state.ts";

/** Names and patterns to mask. */
export type Masks = readonly (string | RegExp)[];

const limitsWith = new WeakMap<Masks, { base: Limits; own: Limits }>();
const ofErrors = new WeakMap<object, Masks>();

/** A snapshot that also masks `extra`. Pass the same array again, and its redactor is reused. */
export function snapshotMasking(extra: Masks, caller: string): Snapshot {
  if (extra.length === 0) return newSnapshot(caller);
  const base = limits();
  if (limitsWith.get(extra)?.base !== base) {
    const shared = typeof config.REDACT === "boolean" ? [] : config.REDACT;
    limitsWith.set(extra, {
      base,
      own: { ...base, redactor: new Redactor([...shared, ...extra]) },
    });
  }
  return new Snapshot(limitsWith.get(extra)!.own, caller);
}

/** Makes every block of an error mask `extra`, since its captured variables go wherever it does. */
export function maskInBlocksOf(error: unknown, extra: Masks): void {
  if (Object(error) !== error || extra.length === 0) return;
  ofErrors.set(error as object, [...new Set([...ofErrors.get(error as object) ?? [], ...extra])]);
}

/** The snapshot for an error's block. */
export function snapshotFor(error: unknown, caller: string, extra: Masks = []): Snapshot {
  return snapshotMasking([...ofErrors.get(error as object) ?? [], ...extra], caller);
}

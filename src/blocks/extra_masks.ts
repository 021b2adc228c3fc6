/** Redaction beyond the `REDACT` setting, for some calls and for the errors that left them. */
import { config, limits } from "../core/state.ts";
import { processState } from "../runtime/process_state.ts";
import { isError } from "../values/members.ts";
import { isObject } from "../values/properties.ts";
import { Redactor } from "../values/redaction.ts";
import { type Limits, Snapshot } from "../values/snapshot.ts";
import { heldErrors, MAX_ERRORS } from "./held_errors.ts";

/** Names and patterns to mask. */
export type Masks = readonly (string | RegExp)[];

const limitsWith = new WeakMap<Masks, { base: Limits; own: Limits }>();
const ofErrors = processState("errorMasks", () => new WeakMap<object, Masks>());

/** The limits in force, masking `extra` too. Pass the same array again, and they are reused. */
export function limitsMasking(extra: Masks): Limits {
  const base = limits();
  if (extra.length === 0) return base;
  if (limitsWith.get(extra)?.base !== base) {
    const shared = typeof config.REDACT === "boolean" ? [] : config.REDACT;
    limitsWith.set(extra, {
      base,
      own: { ...base, redactor: new Redactor([...shared, ...extra]) },
    });
  }
  return limitsWith.get(extra)!.own;
}

/** Both lists as one. It is `masks` itself when `more` adds nothing. */
export function joinMasks(masks: Masks, more: Masks = []): Masks {
  return more.every((mask) => masks.includes(mask)) ? masks : [...new Set([...masks, ...more])];
}

/** Makes every block of an error mask `extra`, since its captured variables go wherever it does. */
export function maskInBlocksOf(error: unknown, extra: Masks): void {
  if (isObject(error) && extra.length > 0) {
    ofErrors.set(error, joinMasks(extra, ofErrors.get(error)));
  }
}

/** What to mask in an error's block, which also shows the errors that it holds. */
export function masksFor(error: unknown, extra: Masks = []): Masks {
  const seen = new Set<object>();
  let masks = extra;
  function gather(thrown: unknown): void {
    if (!isObject(thrown) || seen.has(thrown) || seen.size >= MAX_ERRORS) return;
    seen.add(thrown);
    masks = joinMasks(masks, ofErrors.get(thrown));
    if (isError(thrown)) heldErrors(thrown).forEach(([, held]) => gather(held));
  }
  gather(error);
  return masks;
}

/** The snapshot for an error's block. */
export function snapshotFor(error: unknown, caller: string, extra: Masks = []): Snapshot {
  return new Snapshot(limitsMasking(masksFor(error, extra)), caller);
}

/** Critical blocks for uncaught errors, one for each log, however many copies of the library run. */
import { logException } from "../blocks/log_exception.ts";
import type { BlockRequest } from "../blocks/request.ts";
import { watchConfiguration } from "../core/state.ts";
import { attempt, nodeProcess } from "../runtime/platform.ts";
import { processState } from "../runtime/process_state.ts";
import { onUncaught } from "../runtime/uncaught.ts";

/**
 * A set of settings, as the function that logs a crash with them. The copies that share the
 * process's state count as one. A copy from before that state has its own, and looks for this key.
 */
type Copy = (error: unknown) => void;

/** What the copies share. The newest entry of each set is its last. */
interface Copies {
  listening: Set<Copy>;
  configured: Set<Copy>;
  remove?: () => void;
}

const COPIES: unique symbol = Symbol.for("@x/debug.crashes");

function copies(): Copies {
  const holder = (nodeProcess ?? globalThis) as { [COPIES]?: Copies };
  const shared: Copies = holder[COPIES] ?? { listening: new Set(), configured: new Set() };
  Reflect.defineProperty(holder, COPIES, { value: shared });
  return shared;
}

/** `of` gives the fields of a crash that comes from a request, where requests are watched. */
export const crashFields: { of?(error: unknown): BlockRequest["fields"] } = processState(
  "crashFields",
  () => ({}),
);

function logCrash(error: unknown): void {
  const fields = attempt(() => crashFields.of?.(error));
  const caller = "logUncaught";
  logException(error, { caller, critical: true, uncaught: true, site: undefined, fields });
}

const thisCopy: Copy = processState("logCrash", () => logCrash);

/** The preload listens, but the program may well have set up its log in another copy. */
function recipients({ listening, configured }: Copies): Copy[] {
  const both = [...listening].filter((copy) => configured.has(copy));
  return both.length > 0 ? both : [...listening, ...configured].slice(-1);
}

watchConfiguration((isConfigured: boolean): void => {
  const { configured } = copies();
  configured.delete(thisCopy);
  if (isConfigured) configured.add(thisCopy);
});

/** Logs a critical block for each uncaught error and unhandled rejection from now on. */
export function startCrashReports(): void {
  const shared = copies();
  shared.listening.add(thisCopy);
  shared.remove ??= onUncaught((error: unknown): void => {
    for (const copy of recipients(shared)) copy(error);
  });
}

/** Undoes `startCrashReports`. */
export function stopCrashReports(): void {
  const shared = copies();
  shared.listening.delete(thisCopy);
  if (shared.listening.size > 0) return;
  shared.remove?.();
  shared.remove = undefined;
}

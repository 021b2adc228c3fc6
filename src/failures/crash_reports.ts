/** Critical blocks for uncaught errors, one for each log, however many copies of the library run. */
import { logException } from "../blocks/log_exception.ts";
import type { BlockRequest } from "../blocks/request.ts";
import { watchConfiguration } from "../core/state.ts";
import { attempt } from "../runtime/platform.ts";
import { processState } from "../runtime/process_state.ts";
import {
  type Copy,
  crashWriter,
  noteConfigured,
  startListening,
  stateCopy,
  stopListening,
} from "./crash_listeners.ts";

/** `of` gives the fields of a crash that comes from a request, where requests are watched. */
export const crashFields: { of?(error: unknown): BlockRequest["fields"] } = processState(
  "crashFields",
  () => ({}),
);

/** Logs the critical block of an error that nothing caught. */
export function logCrash(error: unknown, warning?: string): void {
  const fields = attempt(() => crashFields.of?.(error));
  const caller = "logUncaught";
  logException(error, { caller, critical: true, uncaught: true, site: undefined, fields, warning });
}

crashWriter.write ??= logCrash;
const thisCopy: Copy = stateCopy(logCrash);

watchConfiguration((isConfigured: boolean): void => noteConfigured(thisCopy, isConfigured));

/** Logs a critical block for each uncaught error and unhandled rejection from now on. */
export function startCrashReports(): void {
  startListening(thisCopy);
}

/** Undoes `startCrashReports`. */
export function stopCrashReports(): void {
  stopListening(thisCopy);
}

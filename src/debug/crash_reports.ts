import { onUncaught } from "../runtime/uncaught.ts";
import { logException } from "./exceptions.ts";

let remove: (() => void) | undefined;

/** Logs a critical block for each uncaught error and unhandled rejection from now on. */
export function startCrashReports(): void {
  remove ??= onUncaught((error: unknown): void => {
    logException(error, { caller: "logUncaught", critical: true, uncaught: true, site: undefined });
  });
}

/** Undoes `startCrashReports`. */
export function stopCrashReports(): void {
  remove?.();
  remove = undefined;
}

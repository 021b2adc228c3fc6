/** Crash reports for a page, which fetches the code that writes blocks only when it first fails. */
import { localsStore } from "../captures/locals_store.ts";
import type { Sighting } from "../captures/trail.ts";
import { attempt, runtime } from "../runtime/platform.ts";
import { crashWriter, startListening, stateCopy } from "./crash_listeners.ts";

type Write = NonNullable<typeof crashWriter.write>;

/** A crash that waits for the writer. */
interface Waiting {
  error: unknown;
  /** Kept here, as the store forgets a thrown primitive, and an object may be thrown again. */
  sighting: Sighting | undefined;
  time: number;
}

const MAX_WAITING = 20;

function sightingOf(error: unknown): Sighting | undefined {
  const trail = localsStore()?.trailOf(error);
  // The store may be that of the first release.
  trail?.chooseForCrash?.();
  const passage = trail?.report?.();
  return trail && passage && { trail, passage };
}

function writeLate(write: Write, { error, sighting, time }: Waiting): void {
  if (sighting) localsStore()?.recall(error, sighting);
  const delay = Math.round(performance.now() - time);
  write(
    error,
    `objects and outer variables were read ${delay} ms after the error, and may have changed`,
  );
}

function say(text: string): void {
  attempt(() => console.warn("%s", `@x/debug: ${text}`));
}

/**
 * Logs a critical block for each uncaught error and unhandled rejection from now on: at once where
 * the program has the writer, as it does if it imports `Debug`, and otherwise once `load` gives it.
 */
export function startLateCrashReports(load: () => Promise<Write>): void {
  const waiting: Waiting[] = [];
  let leftOut = 0;
  let hasFailed = false;

  async function writeWaiting(): Promise<void> {
    try {
      const write = await load();
      for (const crash of waiting) writeLate(write, crash);
      if (leftOut > 0) {
        say(`${leftOut} more errors came while the library loaded, and have no block`);
      }
    } catch {
      if (!hasFailed) say("cannot show an error's variables: the script xdbg_blocks did not load");
      hasFailed = true;
    }
    waiting.length = leftOut = 0;
  }

  // Bundlers build for a browser unless told otherwise, and a server's crash waits for no import.
  if (runtime !== "other") load().catch((): void => {});
  startListening(stateCopy((error: unknown): void => {
    if (crashWriter.write && waiting.length === 0) return crashWriter.write(error);
    if (waiting.length === MAX_WAITING) return void leftOut++;
    const crash: Waiting = { error, sighting: sightingOf(error), time: performance.now() };
    if (waiting.push(crash) === 1) writeWaiting();
  }));
}

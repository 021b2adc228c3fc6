/**
 * Bun shows an unhandled rejection only to a listener, and any listener counts as handling it. So
 * where the program has none, ours steps aside and rejects again, for Bun to act as it would have.
 */
import { nodeProcess } from "./platform.ts";

const EVENT = "unhandledRejection";

function rejectionMode(): string | undefined {
  return nodeProcess?.execArgv.join(" ").match(/--unhandled-rejections[= ](\S+)/)?.[1];
}

/** Reports each unhandled rejection on Bun. Returns a function that stops. */
export function watchBunRejections(report: (reason: unknown) => void): () => void {
  const mode = rejectionMode();
  // Bun then raises each rejection as an uncaught exception, which its monitor sees.
  if (mode === "strict") return (): void => {};
  const host = nodeProcess as unknown as NodeJS.EventEmitter;
  const endOfBatch = Symbol("end of batch");
  const held: unknown[] = [];
  // In these modes Bun acts the same with a listener as without, so a replay would act twice.
  const needsReplay = mode !== "warn" && mode !== "none";
  let watching = true;
  let replaying = false;

  function listenFirst(): void {
    host.off(EVENT, listener);
    if (held.length > 0 || (watching && !replaying)) host.prependListener(EVENT, listener);
  }

  function replay(): void {
    replaying = true;
    host.off(EVENT, listener);
    for (const reason of held.splice(0)) Promise.reject(reason);
    setImmediate(() => {
      replaying = false;
      listenFirst();
    }).unref();
  }

  function listener(reason: unknown): void {
    if (reason === endOfBatch) return replay();
    const alone = needsReplay && host.listenerCount(EVENT) === 1;
    // The marker queues behind the rejections that wait already, so none of them is missed.
    if (alone && held.push(reason) === 1) Promise.reject(endOfBatch);
    report(reason);
  }

  // A `once` listener ahead of ours would be gone before we counted it.
  function onNewListener(event: unknown, added: unknown): void {
    if (event === EVENT && added !== listener) queueMicrotask(listenFirst);
  }

  listenFirst();
  host.on("newListener", onNewListener);
  return (): void => {
    watching = false;
    host.off("newListener", onNewListener);
    listenFirst();
  };
}

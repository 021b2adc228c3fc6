/**
 * A writer that finds no roll under way after a write earns a lease, counted from before the write,
 * in which it skips that check. A roller takes the lock and then lets the leases of others run out.
 * A lease starts with a write, so a roller that has seen no one else's bytes lately need not wait.
 */
import { pause } from "../runtime/pause.ts";

/** Every writer of a file must agree on this, whatever its version. */
export const LEASE_MS = 2;

/** A writer of a shared file adds one such share of the limit between checks. */
export const SHARES = 32;

const MAX_WAITS = 20;

/** Returns once every lease that began by the time `seenAt` has ended. */
export function outwaitLeases(seenAt: number): void {
  const end = seenAt + LEASE_MS;
  // Counted, because fake timers may have stopped the clock.
  for (let waits = 0; waits < MAX_WAITS && performance.now() < end; waits++) {
    pause(Math.min(LEASE_MS, end - performance.now()));
  }
}

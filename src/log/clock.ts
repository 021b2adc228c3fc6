let origin = performance.timeOrigin;

/** The wall clock in microseconds since 1970. */
export function nowMicros(): number {
  // Only the monotonic clock is fine enough, but it misses suspends and corrections of the time.
  const elapsed = performance.now();
  const wall = Date.now();
  const drift = origin + elapsed - wall;
  if (drift < -1 || drift > 2) origin = wall - elapsed;
  return Math.floor((origin + elapsed) * 1000);
}

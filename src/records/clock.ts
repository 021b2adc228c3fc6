let origin = performance.timeOrigin;
let checkedAt = -Infinity;

/** The wall clock in microseconds since 1970. */
export function nowMicros(): number {
  // Only the monotonic clock is fine enough, but it misses suspends and corrections of the time.
  const elapsed = performance.now();
  if (Math.abs(elapsed - checkedAt) >= 1) {
    const wall = Date.now();
    const drift = origin + elapsed - wall;
    if (drift < -1 || drift > 2) origin = wall - elapsed;
    checkedAt = elapsed;
  }
  return Math.floor((origin + elapsed) * 1000);
}

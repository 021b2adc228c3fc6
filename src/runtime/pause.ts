/** Blocks this thread for `ms` milliseconds, which may be a fraction. */
export function pause(ms: number): void {
  if (ms <= 0) return;
  try {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
  } catch {
    // A browser's main thread may not block, and has no other process to wait for.
  }
}

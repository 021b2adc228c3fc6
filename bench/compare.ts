/** One piece of work, done by this library and by its peers. */
export interface Comparison {
  name: string;
  /**
   * The first case is ours. Each call does the work once. One that gives a promise must be declared
   * `async`, or `deno bench` does not await it.
   */
  cases: Record<string, () => unknown>;
  /** Ours must be `speedup` times as fast as the fastest peer, at most `extraNs` slower, or under `maxNs`. */
  target?: { speedup: number } | { extraNs: number } | { maxNs: number };
  /** Cases that are shown beside the others but are no peer for the target, such as a floor. */
  references?: Record<string, () => unknown>;
  /** How many operations one call of a case does, for work too short to time singly. */
  operations?: number;
  /** How often each case is timed, for work so long that twelve rounds are too many. */
  rounds?: number;
}

/** What the benchmark files loaded so far have declared. */
export const comparisons: Comparison[] = [];

/** Declares a comparison for both `deno bench` and `npm run bench`. */
export function compare(comparison: Comparison): void {
  comparisons.push(comparison);
  if (typeof Deno === "undefined") return;
  const { name: group, rounds } = comparison;
  const options = rounds ? { group, n: rounds, warmup: 1 } : { group };
  Object.entries({ ...comparison.cases, ...comparison.references }).forEach(([name, run], index) =>
    Deno.bench({ ...options, name, baseline: index === 0, fn: run as () => void })
  );
}

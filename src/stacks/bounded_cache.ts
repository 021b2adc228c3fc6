/** Adds an entry to a map, dropping the oldest to keep at most `size`. */
export function setBounded<Key, Value>(
  map: Map<Key, Value>,
  size: number,
  key: Key,
  value: Value,
): void {
  if (map.size >= size && !map.has(key)) map.delete(map.keys().next().value!);
  map.set(key, value);
}

const caches: Map<string, unknown>[] = [];

/** Remembers what `compute` gives for each of the newest `size` paths. */
export function boundedCache<Value>(
  size: number,
  compute: (path: string) => Value,
): (path: string) => Value {
  const results = new Map<string, Value>();
  caches.push(results);
  return (path: string): Value => {
    if (!results.has(path)) setBounded(results, size, path, compute(path));
    return results.get(path) as Value;
  };
}

/** Makes every cache forget a file that has changed. */
export function forgetFile(path: string): void {
  for (const results of caches) results.delete(path);
}

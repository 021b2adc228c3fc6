/** Remembers the results of `compute` for the newest `size` keys. */
export function boundedCache<Value>(
  size: number,
  compute: (key: string) => Value,
): (key: string) => Value {
  const results = new Map<string, Value>();
  return (key: string): Value => {
    if (!results.has(key)) {
      if (results.size >= size) results.delete(results.keys().next().value!);
      results.set(key, compute(key));
    }
    return results.get(key) as Value;
  };
}

const CAPACITY = 512;

/** Remembers results by key. The oldest is forgotten when there are too many, since keys may come from data. */
export function memoize<Key, Result>(compute: (key: Key) => Result): (key: Key) => Result {
  let results: Map<Key, Result> | undefined;
  return (key) => {
    results ??= new Map();
    const known = results.get(key);
    if (known !== undefined) return known;
    const result = compute(key);
    if (results.size >= CAPACITY) {
      const oldest = results.keys().next();
      if (!oldest.done) results.delete(oldest.value);
    }
    results.set(key, result);
    return result;
  };
}

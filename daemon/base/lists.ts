export function append<K, V>(lists: Map<K, V[]>, key: K, value: V): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

/** Of two sorted lists. Where one adds nothing, the other is shared and not copied. */
export function union(first: readonly string[], second: readonly string[]): readonly string[] {
  if (second.length === 0) return first;
  if (first.length === 0) return second;
  if (second.every(item => first.includes(item))) return first;
  return [...new Set([...first, ...second])].sort();
}

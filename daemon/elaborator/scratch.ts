/** `length` zeros, in `old` if they fit. Most proofs are tiny, and a new typed array costs more than their check. */
export function cleared(old: Int32Array, length: number): Int32Array {
  return length <= old.length ? old.fill(0, 0, length) : new Int32Array(2 * length);
}

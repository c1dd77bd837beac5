/** Γ: a set of numbers as an ascending list. Lists never change, so they share their tails. */
export type Assumptions = { readonly first: number; readonly rest: Assumptions } | null;

export function union(a: Assumptions, b: Assumptions): Assumptions {
  if (a === b || b === null) return a;
  if (a === null) return b;
  if (a.first > b.first) return union(b, a);
  const rest = union(a.rest, a.first === b.first ? b.rest : b);
  return rest === a.rest ? a : { first: a.first, rest };
}

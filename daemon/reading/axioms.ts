import type { Classifier } from '../axioms/index.js';
import { append } from '../base/lists.js';
import type { Axiom } from '../terms/index.js';
import { NIL, type NodeId, Tag, type TermId } from '../kernel/index.js';

/** The class premises at its start become the sorts of their variables. */
function withSorts(classifier: Classifier, axiom: Axiom, unsorted: readonly string[]): TermId {
  const { bench, declarations } = classifier;
  const s = bench.store;
  const { classes } = classifier.vocabularyOf(axiom.theory);
  const sorts = new Map<NodeId, string[]>();
  let body = declarations.propositionOf(axiom);
  for (; s.premiseOf(body); body = s.right(body)) {
    const premise = s.premiseOf(body);
    const variable = bench.memberOf(premise);
    if (!variable || s.tag(variable) !== Tag.Tv || s.right(variable) !== NIL) break;
    const name = bench.nameOf(s.left(premise)).slice(0, -'_class'.length);
    const isUsed = bench.typeVariables(bench.splitRule(body)[1]).includes(variable);
    if (!classes?.has(name) || premise !== s.ofClass(variable, name) || !isUsed) break;
    append(sorts, variable, name);
  }
  const sorted = bench
    .typeVariables(body)
    .filter(variable => s.right(variable) === NIL)
    .map(variable => {
      const sort = [...new Set(sorts.get(variable) ?? unsorted)].map(name => s.name(name));
      return [variable, s.tv(s.left(variable), s.list(sort))] as const;
    });
  const kept = bench.typeVariables(body);
  const merges = sorted.some(([variable, image]) => image !== variable && kept.includes(image));
  return merges ? declarations.propositionOf(axiom) : bench.replace(body, new Map(sorted));
}

/** `c x ≡ t` for `c ≡ λx. t`. */
function withArguments({ bench }: Classifier, prop: TermId): TermId {
  const s = bench.store;
  const sides = bench.argumentsOf(prop, 'Pure.eq', 2);
  if (!sides) return prop;
  let [left, right] = sides;
  while (s.tag(right) === Tag.Abs) {
    const variable = bench.newVariable(s.left(right));
    left = s.app(left, variable);
    right = bench.terms.apply(right, variable);
  }
  return s.eq(bench.typeOf(left), left, right);
}

/**
 * The axiom as its author would have written it. A definition holds for all types, and is shown for
 * those of the logic, whose sort is `baseSort`.
 */
export function asAuthored(
  classifier: Classifier,
  axiom: Axiom,
  baseSort: readonly string[],
): TermId {
  const { kind } = classifier.shapes.of(axiom);
  const isDefinition = kind === 'definition' || kind === 'class';
  const prop = withSorts(classifier, axiom, isDefinition ? baseSort : []);
  return isDefinition ? withArguments(classifier, prop) : prop;
}

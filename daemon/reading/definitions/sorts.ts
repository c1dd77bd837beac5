// Whether rules that are stated for a class hold at a type.
import type { Classifier } from '../../axioms/index.js';
import { type NodeId, Tag } from '../../kernel/index.js';
import type { TheoryEntry } from '../../ledger/entries.js';
import type { Libraries } from '../libraries.js';
import type { Rules } from './rules.js';

/** Outside the library, a declared instance or subclass counts only with a proof or by definition. */
export class ClassMembership {
  private readonly theories: readonly TheoryEntry[];
  private readonly supers = new Map<string, ReadonlySet<string>>();

  constructor(
    private readonly classifier: Classifier,
    private readonly libraries: Libraries,
    private readonly rules: Rules,
  ) {
    this.theories = [...classifier.declarations.ancestorsOf(rules.vocabulary.theory)];
  }

  /** Whether `instance` has what the sorts in `pattern` ask for. */
  admits(pattern: NodeId, instance: NodeId): boolean {
    const { bench } = this.classifier;
    const s = bench.store;
    const matching = bench.match(pattern, instance);
    if (!matching) return false;
    return [...matching].every(([variable, type]) =>
      s.classesOf(s.right(variable)).every(name => this.has(type, name)),
    );
  }

  private has(type: NodeId, name: string): boolean {
    const { bench } = this.classifier;
    const s = bench.store;
    bench.terms.step();
    if (this.rules.vocabulary.baseSort.includes(name)) return true;
    if (s.tag(type) === Tag.Tv)
      return s.classesOf(s.right(type)).some(own => this.above(own).has(name));
    const args = s.items(s.right(type));
    return this.aritiesOf(type).some(
      ([domain, own]) =>
        this.above(own).has(name) &&
        args.every((arg, i) => domain[i].every(wanted => this.has(arg, wanted))),
    );
  }

  private aritiesOf(type: NodeId): [domain: readonly (readonly string[])[], name: string][] {
    const { rules } = this;
    const { bench } = rules;
    const s = bench.store;
    const constructor = bench.nameOf(type);
    return this.theories.flatMap(theory => {
      const declared = theory.message.arities.filter(([name]) => name === constructor);
      if (declared.length === 0 || this.libraries.has(theory))
        return declared.map(([, domain, name]): [string[][], string] => [domain, name]);
      return rules
        .lists(theory, /^/)
        .flat()
        .flatMap((fact): [string[][], string][] => {
          const prop = rules.propositionOf(fact);
          const member = bench.memberOf(prop);
          if (!member || s.tag(member) !== Tag.Ty || s.left(member) !== s.left(type)) return [];
          const args = s.items(s.right(member));
          if (!bench.areDistinctVariables(args) || !rules.areSound([fact])) return [];
          const name = bench.nameOf(s.left(prop)).slice(0, -'_class'.length);
          return [[args.map(arg => s.classesOf(s.right(arg))), name]];
        });
    });
  }

  /** With the class itself. */
  private above(name: string): ReadonlySet<string> {
    const known = this.supers.get(name);
    if (known) return known;
    const above = new Set([name]);
    for (const sub of above)
      for (const theory of this.theories)
        for (const [lower, upper] of theory.message.subclasses)
          if (
            lower === sub &&
            (this.libraries.has(theory) || this.isDefinedBelow(theory, sub, upper))
          )
            above.add(upper);
    this.supers.set(name, above);
    return above;
  }

  private isDefinedBelow(theory: TheoryEntry, sub: string, upper: string): boolean {
    const { bench, declarations, shapes } = this.classifier;
    const s = bench.store;
    return declarations.axiomsDeclaredBy([theory]).some(axiom => {
      const { kind, defines } = shapes.of(axiom);
      if (kind !== 'class' || s.left(defines[0]) !== s.constOfClass(sub)) return false;
      const [left, right] =
        bench.argumentsOf(declarations.propositionOf(axiom), 'Pure.eq', 2) ?? [];
      const member = left && bench.memberOf(left);
      const isConjunct = (type: typeof member): boolean =>
        !!type && !s.premiseOf(right) && bench.conjuncts(right).includes(s.ofClass(type, upper));
      return isConjunct(member);
    });
  }
}

// Decides whether a fact is an equation that one of Isabelle's tools has asserted.
import { type NodeId, Tag, type TermId } from '../kernel/index.js';
import type { Entry, Fact, TheoryEntry } from '../ledger/entries.js';
import type { Ledger } from '../ledger/ledger.js';
import { isPartOf } from '../blame/blame.js';
import { SORRY } from '../ledger/verdicts.js';
import { append } from '../base/lists.js';
import { type Equation, GeneratorForms, type Tool } from './forms.js';
import { Workbench } from '../terms/index.js';

export type FactSource = Pick<Ledger, 'facts' | 'statementOf'>;

/** An editor sends a theory in stages, each a child of the one before with the same name. */
function stagesOf(theory: TheoryEntry): Set<TheoryEntry> {
  const stages = new Set([theory]);
  for (const stage of stages)
    for (const parent of stage.parents) if (parent.name === theory.name) stages.add(parent);
  return stages;
}

const listOf = ({ name }: Entry): string => name.replace(/\(\d+\)$/, '');

function mentions(block: Uint8Array, name: string): boolean {
  return Buffer.from(block.buffer, block.byteOffset, block.length).includes(name);
}

/** The uses of `sorry`'s oracle in the entry's own proof, if nothing else is wrong with it. */
function assertionsOf(entry: Entry): Entry[] | undefined {
  const assertions: Entry[] = [];
  const parts = new Set([entry]);
  for (const part of parts) {
    const status = part.result?.outcome.status;
    if (part.oracle === SORRY && status === 'well-formed') assertions.push(part);
    else if (status !== 'proved') return undefined;
    for (const cited of part.cites) {
      if (cited.verdict === 'verified') continue;
      if (!isPartOf(cited, entry)) return undefined;
      parts.add(cited);
    }
  }
  return assertions;
}

/**
 * Recognises the equations that Isabelle's own tools assert for code generation, with the oracle
 * that `sorry` uses too. Their names play no part. This changes no verdict, so whatever rests on
 * one is still tainted. A fact is generated if all of these hold:
 *
 * - No theory's text is known to state it, and the oracle is all that is wrong with it.
 * - It has no hypotheses, and is an equation in the form that one of the tools writes.
 * - Its constant was introduced in the same theory, in the way of that tool.
 * - The oracle asserted that equation, and not something else from which it follows.
 * - It is the first equation about its constant, or in one list with that: the tool leaves the user
 *   no chance to come first.
 */
export class GeneratedEquations {
  private readonly bench = new Workbench();
  private readonly forms = new GeneratorForms(this.bench);
  private readonly equations = new Map<Entry, Equation | undefined>();
  private readonly axioms = new Map<Uint8Array, TermId>();
  private readonly known = new Map<Fact, boolean>();
  private factsByTheory?: Map<TheoryEntry, Fact[]>;

  /** For a ledger that does not grow in the meantime. */
  constructor(private readonly ledger: FactSource) {}

  has(fact: Fact): boolean {
    if (fact.entry.verdict !== 'oracle' || fact.stated || fact.conditional) return false;
    const isGenerated = this.known.get(fact) ?? this.recognise(fact);
    this.known.set(fact, isGenerated);
    return isGenerated;
  }

  private recognise(fact: Fact): boolean {
    const { entry } = fact;
    const assertions = assertionsOf(entry);
    const equation = assertions && this.equationOf(entry);
    const tool = equation && this.forms.toolOf(equation);
    if (!assertions || !equation || !tool) return false;
    return (
      this.isIntroducedBy(tool, entry.theory, equation) &&
      this.areAssertionsOf(tool, equation, assertions) &&
      this.isFirst(fact, equation)
    );
  }

  private propositionOf(entry: Entry, role: 'sequent' | 'proposition'): TermId | undefined {
    const block = this.ledger.statementOf(entry);
    if (!block) return undefined;
    const root = this.bench.read<TermId>(block, role);
    return role === 'sequent' ? this.bench.store.left<TermId>(root) : root;
  }

  /** The fact as an equation about a constant. */
  private equationOf(entry: Entry): Equation | undefined {
    if (!this.equations.has(entry)) {
      const prop = this.propositionOf(entry, 'sequent');
      const equation = prop && this.forms.equation(prop);
      const isAboutConstant = equation && this.bench.store.tag(equation.head) === Tag.Ct;
      this.equations.set(entry, isAboutConstant ? equation : undefined);
    }
    return this.equations.get(entry);
  }

  /** Without their class premises. */
  private axiomsAbout(theory: TheoryEntry, constant: NodeId): TermId[] {
    const name = this.bench.nameOf(constant);
    const blocks = [...stagesOf(theory)]
      .flatMap(stage => stage.message.axioms.map(([, block]) => block))
      .filter(block => mentions(block, name));
    const props = blocks.map(block => {
      const prop = this.axioms.get(block) ?? this.bench.read<TermId>(block, 'proposition');
      this.axioms.set(block, prop);
      return this.bench.splitRule(prop)[1];
    });
    const s = this.bench.store;
    return props.filter(prop => s.collect(Tag.Ct, prop).some(c => s.left(c) === s.left(constant)));
  }

  /** `t`, if this theory has `constant ≡ t`. */
  private definitionOf(theory: TheoryEntry, constant: TermId | undefined): TermId | undefined {
    const { bench } = this;
    if (constant === undefined || bench.store.tag(constant) !== Tag.Ct) return undefined;
    const sides = this.axiomsAbout(theory, constant).map(
      prop => bench.argumentsOf(prop, 'Pure.eq', 2) ?? [],
    );
    return sides.find(([left]) => left !== undefined && bench.match(left, constant))?.[1];
  }

  /**
   * Quickcheck defines its generators as `undefined`, an instance of a class in two steps. The
   * predicate compiler defines a function as `λx. Pred …`, or only declares it.
   */
  private isIntroducedBy(tool: Tool, theory: TheoryEntry, { head, args }: Equation): boolean {
    const { bench, forms } = this;
    const definition = this.definitionOf(theory, head);
    if (tool === 'quickcheck') {
      const steps = [definition, this.definitionOf(theory, definition)];
      return steps.some(body => bench.argumentsOf(body, 'HOL.undefined', 0));
    }
    if (definition !== undefined)
      return !!bench.argumentsOf(forms.underBinders(definition), 'Predicate.pred.Pred', 1);
    const isDeclaredHere = [...stagesOf(theory)].some(stage =>
      stage.message.constants.some(([name]) => name === bench.nameOf(head)),
    );
    // Into `Predicate.pred`, such a function takes at least a depth or a seed.
    const hasItsArguments = args.length > 0 || !forms.yieldsPredicate(head);
    return isDeclaredHere && hasItsArguments && this.axiomsAbout(theory, head).length === 0;
  }

  private areAssertionsOf(tool: Tool, equation: Equation, assertions: readonly Entry[]): boolean {
    const props = assertions.flatMap(
      assertion => this.propositionOf(assertion, this.roleOf(assertion)) ?? [],
    );
    if (props.length === 1 && this.asserts(tool, equation, props[0])) return true;
    const isProvedFromRules =
      tool === 'predicate compiler' && this.forms.yieldsPredicate(equation.head);
    return isProvedFromRules && this.forms.areAssertedRules(props);
  }

  /** Only facts are asked for their equations, and no fact can be cited. */
  private roleOf(entry: Entry): 'sequent' | 'proposition' {
    return this.equations.has(entry) ? 'sequent' : 'proposition';
  }

  /** Quickcheck asserts its equation inside the instantiation, under premises `variable ≡ constant`. */
  private asserts(tool: Tool, expected: Equation, prop: TermId): boolean {
    const { bench, forms } = this;
    const s = bench.store;
    const [premises, conclusion] = bench.splitRule(prop);
    const constants = new Map<TermId, TermId>();
    for (const premise of premises.filter(some => !bench.memberOf(some))) {
      const sides = bench.argumentsOf(premise, 'Pure.eq', 2);
      if (!sides || s.tag(sides[0]) !== Tag.Fv || s.tag(sides[1]) !== Tag.Ct) return false;
      constants.set(sides[0], sides[1]);
    }
    const equation = forms.equation(conclusion);
    if (!equation || forms.toolOf(equation) !== tool) return false;
    const head = tool === 'quickcheck' ? constants.get(equation.head) : equation.head;
    return head !== undefined && this.isSameConstant(head, expected.head);
  }

  private isSameConstant(first: TermId, second: TermId): boolean {
    const s = this.bench.store;
    return (
      s.tag(first) === Tag.Ct &&
      s.left(first) === s.left(second) &&
      this.bench.overlap(s.right(first), s.right(second))
    );
  }

  private isFirst({ entry, line }: Fact, { head }: Equation): boolean {
    const name = this.bench.nameOf(head);
    const isRival = ({ entry: other, line: otherLine }: Fact): boolean => {
      const isCopy = other === entry || (other.origin && other.origin === entry.origin);
      // The random compilations assert one for each polarity of a mode, in one list.
      const isSibling = otherLine === line && listOf(other) === listOf(entry);
      if (isCopy || isSibling || otherLine > line) return false;
      const block = this.ledger.statementOf(other);
      const rival = block && mentions(block, name) ? this.equationOf(other) : undefined;
      return rival !== undefined && this.isSameConstant(rival.head, head);
    };
    return ![...stagesOf(entry.theory)].some(stage => this.factsOf(stage).some(isRival));
  }

  private factsOf(theory: TheoryEntry): readonly Fact[] {
    if (!this.factsByTheory) {
      this.factsByTheory = new Map();
      for (const fact of this.ledger.facts) append(this.factsByTheory, fact.entry.theory, fact);
    }
    return this.factsByTheory.get(theory) ?? [];
  }
}

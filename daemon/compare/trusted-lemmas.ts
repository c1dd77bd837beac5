// Decides whether a lemma that an answer assumes is one that the task assumes too.
import type { Entry } from '../ledger/entries.js';
import { isAssumed } from '../ledger/verdicts.js';
import { append } from '../base/lists.js';
import { GeneratorForms } from '../generated/index.js';
import type { Development } from '../reliance/index.js';

const textOf = (block: Uint8Array | undefined): string =>
  Buffer.from(block ?? []).toString('latin1');

/** The lemmas that a task has from its trusted sessions. */
export class TrustedLemmas {
  private readonly byTheory = new Map<string, Entry[]>();
  private readonly byStatement = new Map<string, ReadonlyMap<string, Entry>>();
  private readonly onOracles = new Set<Entry>();

  constructor(private readonly task: Development) {
    const theories = new Set(task.theories);
    for (const entry of task.ledger.entries) {
      if (!isAssumed(entry) || !theories.has(entry.theory)) continue;
      append(this.byTheory, entry.theory.key, entry);
      const isOnOracle =
        entry.oracle !== undefined ||
        (this.onOracles.size > 0 && entry.cites.some(cited => this.onOracles.has(cited)));
      if (isOnOracle) this.onOracles.add(entry);
    }
  }

  /** The one with this statement, in a theory that declares the same as the lemma's. */
  counterpart(lemma: Entry, statement: Uint8Array | undefined): Entry | undefined {
    const { key } = lemma.theory;
    const { ledger } = this.task;
    const lemmas =
      this.byStatement.get(key) ??
      new Map(this.byTheory.get(key)?.map(own => [textOf(ledger.statementOf(own)), own]));
    this.byStatement.set(key, lemmas);
    return lemmas.get(textOf(statement));
  }

  /**
   * Whether it is known not to follow from its theory's axioms, so that a new definition could
   * contradict it. Of a lemma that was sent without its proof, only the form can tell.
   */
  isAsserted(lemma: Entry): boolean {
    if (lemma.missing === undefined) return this.onOracles.has(lemma);
    const { bench } = this.task;
    const forms = new GeneratorForms(bench);
    const block = this.task.ledger.statementOf(lemma);
    const equation = block && forms.equation(bench.splitRule(bench.read(block, 'proposition'))[1]);
    return equation !== undefined && forms.toolOf(equation) !== undefined;
  }
}

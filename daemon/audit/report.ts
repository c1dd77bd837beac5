import type { Verdict } from '../../protocol/messages.js';
import { RunError } from '../base/errors.js';
import type { Entry, Fact } from '../ledger/entries.js';
import type { Ledger } from '../ledger/ledger.js';
import { Ownership } from '../status/ownership.js';
import { readable } from '../print/names.js';
import { printAxiom, printStatement } from '../print/statements.js';
import { type AbsentTheory, type Criteria, skippedTheories } from '../status/criteria.js';
import {
  basisOf,
  isWellFormed,
  Objections,
  OracleInputs,
  Development,
  type Policy,
  type Problem,
} from '../reliance/index.js';
import { Comparison, Meanings, Task } from '../compare/index.js';
import { type AxiomKind, Classifier, type Conflicts } from '../axioms/index.js';
import type { Axiom } from '../terms/index.js';
import { GeneratedEquations } from '../generated/index.js';
import { SORRY } from '../ledger/verdicts.js';
import { Reader, readingsOf, textOf } from '../reading/index.js';
import { type Background, Presentation, withLazyReading } from './presentation.js';

export interface AxiomReport {
  readonly name: string;
  readonly theory: string;
  readonly kind: AxiomKind;
  /** Which standard axiom it is. */
  readonly standard?: string;
  /** Why it is plain. */
  readonly reason?: string;
  /** A theory of the project declares it. */
  readonly own?: true;
  readonly statement: string;
  /** The statement in ordinary notation. */
  readonly reading: string;
}

/** It has its background if it was asked for by its name. */
export interface TheoremAudit extends Partial<Background> {
  readonly name: string;
  readonly theory: string;
  readonly session: string;
  /** As Isabelle wrote it. */
  readonly file: string;
  readonly line: number;
  /** Another theory has a theorem of this name. With the session before it, it names only this one. */
  readonly ambiguous?: true;
  /** `missing` if a trusted recording asks for a theorem that is not there. */
  readonly verdict: Verdict | 'missing';
  readonly passed: boolean;
  /** An equation that one of Isabelle's tools asserts for code generation. */
  readonly generated?: true;
  /** It belongs to a selected session. */
  readonly own?: true;
  /** The text of its theory states it as a goal. */
  readonly stated?: true;
  readonly statement: string;
  /** The statement in ordinary notation. */
  readonly reading: string;
  readonly problems: readonly Problem[];
  /** For a theorem that was asked for by its name: the axioms and definitions that its proof uses, */
  readonly axioms?: readonly AxiomReport[];
  readonly oracles?: readonly string[];
  /** and the further definitions that its statement depends on. */
  readonly meaning?: readonly AxiomReport[];
  readonly proof?: readonly string[];
}

/** What `audit --json` writes. */
export interface AuditReport {
  readonly complete: true;
  readonly passed: boolean;
  readonly policy: { readonly allow: readonly string[]; readonly forbid: readonly string[] };
  readonly warnings: readonly string[];
  readonly skipped: readonly AbsentTheory[];
  readonly theorems: readonly TheoremAudit[];
  /** What the theorems rest on together, or every axiom of the recording if that was asked for. */
  readonly axioms: readonly AxiomReport[];
  readonly oracles: readonly string[];
  readonly summary: { readonly passed: number; readonly failed: number };
}

export interface AuditRequest {
  /** Theorems or theories. None means all. */
  readonly names?: readonly string[];
  readonly against?: Ledger;
  readonly criteria?: Criteria;
  readonly types?: boolean;
  readonly sorts?: boolean;
  readonly allAxioms?: boolean;
  readonly proofs?: ReadonlyMap<Entry, readonly string[]>;
}

/** Two sessions may each have a theory of one name, so the session may stand before a theorem's. */
function isNamed({ entry }: Fact, name: string): boolean {
  return [entry.name, entry.name.replace(/\(\d+\)$/, '')]
    .flatMap(own => [own, `${entry.theory.session}.${own}`])
    .some(own => own === name || readable(own) === name);
}

/** The names that theorems of several theories have. */
function ambiguousNames({ facts }: Ledger): Set<string> {
  const theories = new Map(facts.map(({ entry }) => [entry.name, entry.theory.name]));
  const twins = facts.filter(({ entry }) => theories.get(entry.name) !== entry.theory.name);
  return new Set(twins.map(({ entry }) => entry.name));
}

type Place = Pick<TheoremAudit, 'name' | 'theory' | 'session' | 'file' | 'line' | 'ambiguous'>;

function placeOf({ entry, file, line }: Fact, ambiguous: ReadonlySet<string>): Place {
  const { name, theory } = entry;
  const place = { name, theory: theory.name, session: theory.session, file, line };
  return ambiguous.has(name) ? { ...place, ambiguous: true } : place;
}

/** A name may be that of a theorem, of a list of theorems, or of a theory. It must select something. */
export function selectFacts(
  { facts }: Ledger,
  names: readonly string[],
  where = 'the recording',
): Fact[] {
  return [
    ...new Set(
      names.flatMap(name => {
        const selected = facts.filter(
          fact =>
            isNamed(fact, name) ||
            fact.entry.theory.name === name ||
            fact.entry.theory.name.replace(/^.*\./, '') === name,
        );
        if (selected.length > 0) return selected;
        const base = `.${name.replace(/^.*\./, '')}`;
        const similar = [
          ...new Set(facts.map(({ entry }) => entry.name).filter(other => other.endsWith(base))),
        ].slice(0, 5);
        throw new RunError(
          `${where} has no theorem or theory ${name}${similar.length > 0 ? `: did you mean ${similar.join(' or ')}?` : ''}`,
        );
      }),
    ),
  ];
}

/** What tells rows apart. To ask for `reading` would be to work it out. */
function identityOf(row: object): string {
  const identify = (value: unknown): unknown => {
    if (typeof value !== 'object' || value === null) return value;
    const keys = Object.keys(value).filter(key => !['reading', 'own'].includes(key));
    return keys.map(key => [key, identify(value[key as keyof object])]);
  };
  return JSON.stringify(identify(row));
}

const distinct = <T extends object>(rows: readonly T[]): T[] => [
  ...new Map(rows.map(row => [identityOf(row), row])).values(),
];

/** Audits a ledger whose run is complete. Two sessions may load the same theory, so equal rows are listed once. */
export class Audit {
  readonly presentation: Presentation;
  private readonly ownership: Ownership;
  private readonly entries = new WeakMap<TheoremAudit, Entry>();
  private readonly readings = new Map<Axiom, string>();
  private readonly classifier: Classifier;
  private readonly meanings: Meanings;
  private readonly generated: GeneratedEquations;
  private readonly objections: Objections;
  /** A comparison asks instead what an oracle could have used in the task. */
  private readonly withOracleInputs: Objections;
  private readonly ambiguous: ReadonlySet<string>;
  private readonly statements = new Map<Axiom, string>();

  constructor(
    private readonly ledger: Ledger,
    private readonly policy: Policy,
    private readonly request: AuditRequest = {},
  ) {
    this.classifier = new Classifier(ledger);
    this.meanings = new Meanings(this.classifier);
    this.presentation = new Presentation(new Reader(ledger, this.classifier));
    this.ownership = new Ownership(ledger);
    this.objections = new Objections(this.classifier, policy, axiom => ({
      statement: this.print(axiom),
      reading: this.read(axiom),
    }));
    this.withOracleInputs = this.objections.withInputs(
      new OracleInputs(ledger, this.classifier.bench),
    );
    this.generated = new GeneratedEquations(ledger);
    this.ambiguous = ambiguousNames(ledger);
  }

  report(): AuditReport {
    const { against, names = [], criteria } = this.request;
    const facts = against
      ? []
      : names.length > 0
        ? selectFacts(this.ledger, names)
        : this.factsInScope();
    const theorems = distinct(
      against ? this.compare(against, facts) : facts.map(fact => this.theorem(fact)),
    );
    if (theorems.length === 0 && !this.request.allAxioms)
      throw new RunError('there is no theorem to audit');
    const failed = theorems.filter(({ passed }) => !passed).length;
    const skipped = names.length > 0 ? [] : skippedTheories(against ?? this.ledger);
    return {
      complete: true,
      passed: failed === 0 && (skipped.length === 0 || criteria?.allowSkipped === true),
      policy: { allow: [...this.policy.allow], forbid: [...this.policy.forbid] },
      warnings: this.idleRules().map(
        rule => `the policy names the axiom ${rule}, which the recording does not have`,
      ),
      skipped,
      theorems,
      ...this.commonBasis(facts),
      summary: { passed: theorems.length - failed, failed },
    };
  }

  /** For a row of the report, unless it is a goal without an answer. */
  entryOf(theorem: TheoremAudit): Entry | undefined {
    return this.entries.get(theorem);
  }

  /** The row as it would be if the theorem had been asked for by its name. */
  detailed(theorem: TheoremAudit): TheoremAudit {
    const entry = this.entryOf(theorem);
    if (theorem.axioms || !entry) return theorem;
    return { ...theorem, ...this.details(entry, this.classifier.conflictsIn(entry.theory)) };
  }

  private factsInScope(): Fact[] {
    const isAll = this.request.criteria?.scope !== 'selected';
    return this.ledger.facts.filter(fact => isAll || this.ownership.hasFact(fact));
  }

  /** Adds the facts that it audits to `audited`. */
  private compare(trusted: Ledger, audited: Fact[]): TheoremAudit[] {
    const { names = [], criteria } = this.request;
    const readings = readingsOf(new Reader(trusted, this.classifier));
    const task = new Task(this.meanings, trusted, undefined, readings);
    const answer = new Development(this.classifier.bench, this.ledger);
    const generated = new GeneratedEquations(trusted);
    const isWanted = (fact: Fact): boolean =>
      !generated.has(fact) || names.some(name => isNamed(fact, name));
    const goals =
      names.length > 0
        ? selectFacts(trusted, names, 'the trusted recording').filter(isWanted)
        : task.goalsFor(answer, criteria);
    if (goals.length === 0)
      throw new RunError(
        'the trusted recording leaves no theorem as sorry: name the theorems to compare',
      );
    const comparison = new Comparison(task, goals, answer, this.objections);
    const ambiguous = ambiguousNames(trusted);
    return goals.map(goal => {
      const { fact, problems } = comparison.proofOf(goal);
      if (!fact) {
        const statement = task.print(goal);
        return {
          ...placeOf(goal, ambiguous),
          verdict: 'missing',
          passed: false,
          statement,
          reading: readings.goal(goal),
          problems,
        };
      }
      audited.push(fact);
      return this.row(fact, problems);
    });
  }

  private theorem(fact: Fact): TheoremAudit {
    const { entry } = fact;
    const { names = [], criteria } = this.request;
    // Whoever asks for a theorem by its name wants it proved.
    const isSetApart =
      this.generated.has(fact) && !criteria?.strict && !names.some(name => isNamed(fact, name));
    const problems = this.withOracleInputs
      .to(entry, this.classifier.conflictsIn(entry.theory))
      .filter(({ kind, name }) => !(isSetApart && kind === 'oracle' && name === SORRY));
    return this.row(fact, problems);
  }

  private row(fact: Fact, problems: readonly Problem[]): TheoremAudit {
    const { entry } = fact;
    const { types, sorts, names = [], proofs } = this.request;
    const block = this.ledger.statementOf(entry);
    const vocabulary = this.classifier.vocabularyOf(entry.theory);
    const isAskedFor = names.some(name => isNamed(fact, name));
    const row: Omit<TheoremAudit, 'reading'> = {
      ...placeOf(fact, this.ambiguous),
      verdict: entry.verdict ?? 'unchecked',
      passed: problems.length === 0,
      ...(this.generated.has(fact) && { generated: true }),
      ...(this.ownership.hasFact(fact) && { own: true }),
      ...(fact.stated && { stated: true }),
      statement: block ? printStatement(block, { types, sorts, ...vocabulary }) : '',
      problems,
      ...(isAskedFor && this.details(entry, this.classifier.conflictsIn(entry.theory))),
      ...(proofs?.has(entry) && { proof: proofs.get(entry) }),
    };
    const options = { allVariables: isAskedFor, exactNames: fact.holes !== undefined };
    const theorem = withLazyReading(row, () =>
      textOf(this.presentation.reader.fact(entry, options)),
    );
    this.entries.set(theorem, entry);
    return theorem;
  }

  private get axioms(): Axiom[] {
    return this.classifier.declarations.axiomsDeclaredBy(this.ledger.theories);
  }

  private details(
    entry: Entry,
    conflicts: Conflicts,
  ): Pick<TheoremAudit, 'axioms' | 'oracles' | 'meaning'> & Background {
    const { axioms, oracles } = basisOf(this.classifier, [entry]);
    const block = isWellFormed(entry) ? this.ledger.statementOf(entry) : undefined;
    const statement = block && this.classifier.bench.read(block, 'sequent');
    const items = statement ? this.classifier.declarations.itemsIn(entry.theory, statement) : [];
    const { definitions } = this.meanings.of(entry.theory, items);
    const meaning = new Set([...definitions].map(({ axiom }) => axiom));
    const rows = (include: (axiom: Axiom) => boolean): AxiomReport[] =>
      this.axioms.filter(include).map(axiom => this.axiom(axiom, conflicts));
    return {
      axioms: rows(axiom => axioms.has(axiom)),
      oracles: [...oracles],
      meaning: rows(axiom => meaning.has(axiom) && !axioms.has(axiom)),
      ...this.presentation.backgroundOf(entry),
    };
  }

  /** An axiom is listed as plain if it is so in any of the theories. */
  private commonBasis(facts: readonly Fact[]): Pick<AuditReport, 'axioms' | 'oracles'> {
    const { classifier } = this;
    const { allAxioms } = this.request;
    const theories = allAxioms ? this.ledger.theories : facts.map(({ entry }) => entry.theory);
    const conflicts = new Map(
      [...new Set(theories.map(theory => classifier.conflictsIn(theory)))].flatMap(some => [
        ...some,
      ]),
    );
    const { axioms, oracles } = basisOf(
      classifier,
      facts.map(({ entry }) => entry),
    );
    const listed = this.axioms.filter(axiom => allAxioms || axioms.has(axiom));
    return {
      axioms: distinct(listed.map(axiom => this.axiom(axiom, conflicts))),
      oracles: [...oracles],
    };
  }

  private axiom(axiom: Axiom, conflicts: Conflicts): AxiomReport {
    const { kind, label, reason } = this.classifier.classify(axiom, conflicts);
    const row: Omit<AxiomReport, 'reading'> = {
      name: axiom.name,
      theory: axiom.theory.name,
      kind,
      ...(kind === 'standard' && { standard: label }),
      ...(reason && { reason }),
      ...(this.presentation.reader.isProjects(axiom.theory) && { own: true }),
      statement: this.print(axiom),
    };
    return withLazyReading(row, () => this.read(axiom));
  }

  private read(axiom: Axiom): string {
    const reading = this.readings.get(axiom) ?? textOf(this.presentation.reader.axiom(axiom));
    this.readings.set(axiom, reading);
    return reading;
  }

  private print(axiom: Axiom): string {
    const { types, sorts } = this.request;
    const statement =
      this.statements.get(axiom) ??
      printAxiom(axiom.value, { types, sorts, ...this.classifier.vocabularyOf(axiom.theory) });
    this.statements.set(axiom, statement);
    return statement;
  }

  /** Rules about axioms that match nothing, as a misspelt name would. */
  private idleRules(): string[] {
    const { shapes } = this.classifier;
    const names = [...this.policy.allow, ...this.policy.forbid]
      .filter(rule => rule.startsWith('axiom:'))
      .map(rule => rule.slice('axiom:'.length));
    const namesOf = (axiom: Axiom): (string | undefined)[] => [
      axiom.name,
      `${axiom.theory.session}.${axiom.name}`,
      shapes.of(axiom).label,
    ];
    return names.filter(name => !this.axioms.some(axiom => namesOf(axiom).includes(name)));
  }
}

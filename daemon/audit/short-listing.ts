// What an audit prints by default: what a reader has to look at, and counts for the rest.
import { append } from '../base/lists.js';
import { readable } from '../print/names.js';
import { LIBRARY_SESSIONS } from '../reading/index.js';
import {
  axiomLines,
  basisLines,
  counted,
  indent,
  openingLines,
  section,
  type Spelling,
  VERBATIM,
} from './lines.js';
import type { AuditReport, AxiomReport, TheoremAudit } from './report.js';

/** How many a listing of a whole project shows of each. */
const MAX_FAILURES = 12;
const MAX_PROBLEMS = 3;
const MAX_PASSING = 12;
const MAX_ROWS = 15;
const MAX_LINE = 400;
const CHOICE = ['AC.AC', 'Hilbert_Choice.someI'];

const cut = (line: string): string =>
  line.length > MAX_LINE ? `${line.slice(0, MAX_LINE)}…` : line;

const more = (count: number, noun: string): string[] =>
  count > 0 ? [`… and ${counted(count, `more ${noun}`)} (--all lists them)`] : [];

/** The libraries of a theorem that was named, and how much of them its proof uses. */
export function librariesLine({ libraries = [], axioms = [] }: TheoremAudit): string {
  const names = libraries.map(({ session, known }) => {
    const advice = LIBRARY_SESSIONS.includes(session) ? ', see --trust-signs' : '';
    return `${readable(session)}${known ? '' : ` (not known to isacheck${advice})`}`;
  });
  const standard = axioms.filter(({ kind }) => kind === 'standard');
  const definitions = axioms.filter(({ kind }) => kind !== 'standard' && kind !== 'plain');
  const choice = standard.some(axiom => CHOICE.includes(axiom.standard ?? ''))
    ? ' (with choice)'
    : '';
  const uses = `${counted(standard.length, 'standard axiom')}${choice} and ${counted(definitions.length, 'definition')}`;
  return `libraries: ${names.join(', ') || 'none'}; the proof uses ${uses}`;
}

/** What the policy has let pass, and so is not among the problems. */
export function allowedIn({ axioms = [], oracles = [], assumed = [], problems }: TheoremAudit): {
  axioms: AxiomReport[];
  oracles: string[];
  sessions: string[];
} {
  const isAllowed = (name: string): boolean => !problems.some(problem => problem.name === name);
  return {
    axioms: axioms.filter(({ kind, name }) => kind === 'plain' && isAllowed(name)),
    oracles: oracles.filter(isAllowed),
    sessions: assumed.filter(isAllowed),
  };
}

function definitionLines(theorem: TheoremAudit, spell: Spelling): string[] {
  const { definitions = [], borrowed = [], axioms = [], meaning = [] } = theorem;
  if (spell === VERBATIM) {
    const own = [...axioms, ...meaning].filter(axiom => axiom.own && axiom.kind !== 'plain');
    return section("the project's definitions", axiomLines(own, spell));
  }
  return [
    ...definitions.flatMap(({ heading, manner, lines, consequences }) => [
      `${heading}, ${manner}`,
      ...indent([...lines, ...section('it satisfies', consequences)]),
    ]),
    ...(borrowed.length > 0
      ? [`defined in other libraries: ${borrowed.map(readable).join(', ')}`]
      : []),
  ];
}

function namedLines(theorem: TheoremAudit, spell: Spelling): string[] {
  const allowed = allowedIn(theorem);
  return [
    ...openingLines(theorem, spell, true),
    ...indent([
      ...definitionLines(theorem, spell),
      ...section('it assumes', [
        ...basisLines(allowed.axioms, allowed.oracles, ['plain'], spell),
        ...section('sessions', allowed.sessions.map(readable)),
      ]),
      librariesLine(theorem),
      ...section('proof', theorem.proof ?? []),
    ]),
  ];
}

/** The project's come first, and among them those that are at fault themselves. */
export function failuresIn(theorems: readonly TheoremAudit[]): TheoremAudit[] {
  const distance = ({ problems }: TheoremAudit): number =>
    problems.reduce((least, { chain }) => Math.min(least, chain.length), Infinity);
  return theorems
    .filter(({ passed }) => !passed)
    .sort((a, b) => Number(!a.own) - Number(!b.own) || distance(a) - distance(b));
}

/** Those that the project's text states, if the recording says which. */
export function statedIn(theorems: readonly TheoremAudit[]): TheoremAudit[] {
  const own = theorems.filter(theorem => theorem.own);
  return own.some(({ stated }) => stated) ? own.filter(({ stated }) => stated) : own;
}

function failureLines(theorem: TheoremAudit, spell: Spelling): string[] {
  const problems = theorem.problems.slice(0, MAX_PROBLEMS);
  const shown = Object.create(theorem, { problems: { value: problems } }) as TheoremAudit;
  return [
    ...openingLines(shown, spell, true).map(cut),
    ...indent(more(theorem.problems.length - problems.length, 'problem')),
  ];
}

/** Rows of a count and a text, the largest first. */
function tally(keys: readonly string[], noun: string): string[] {
  const groups = new Map<string, string[]>();
  for (const key of keys) append(groups, key, key);
  const rows = [...groups].sort(([, a], [, b]) => b.length - a.length);
  return [
    ...rows
      .slice(0, MAX_ROWS)
      .map(([key, { length }]) => cut(`${String(length).padStart(6)}  ${key}`)),
    ...more(rows.length - MAX_ROWS, noun),
  ];
}

function projectLines({ theorems }: AuditReport, spell: Spelling, failuresOnly: boolean): string[] {
  const failures = failuresIn(theorems);
  const causes = failures.flatMap(({ problems }) => [
    ...new Set(problems.map(({ kind, name }) => `${kind} ${readable(name)}`)),
  ]);
  const passing = theorems.filter(({ passed }) => passed);
  const stated = statedIn(theorems).filter(({ passed }) => passed);
  const listed = stated.length <= MAX_PASSING ? stated : [];
  const sessions = passing.map(({ session }) => readable(session));
  return [
    ...failures.slice(0, MAX_FAILURES).flatMap(theorem => failureLines(theorem, spell)),
    ...more(failures.length - MAX_FAILURES, 'failure'),
    ...section('Failures by cause', failures.length > MAX_FAILURES ? tally(causes, 'cause') : []),
    ...(failuresOnly ? [] : listed).flatMap(theorem => openingLines(theorem, spell, true).map(cut)),
    ...section('Theorems that pass, by session', failuresOnly ? [] : tally(sessions, 'session')),
  ];
}

export interface ShortLayout {
  /** No theorem, theory or task was named. */
  readonly isWhole: boolean;
  readonly failuresOnly: boolean;
}

export function shortTheoremLines(
  report: AuditReport,
  spell: Spelling,
  { isWhole, failuresOnly }: ShortLayout,
): string[] {
  if (isWhole) return projectLines(report, spell, failuresOnly);
  const { theorems } = report;
  const ordered = [false, true].flatMap(passed => theorems.filter(one => one.passed === passed));
  return ordered.flatMap(one =>
    one.axioms ? namedLines(one, spell) : openingLines(one, spell, true),
  );
}

export function shortBasisLines({ axioms, oracles }: AuditReport, spell: Spelling): string[] {
  const plain = axioms.filter(({ kind }) => kind === 'plain');
  return [
    ...basisLines(plain.slice(0, MAX_ROWS), oracles, ['plain'], spell).map(cut),
    ...indent(more(plain.length - MAX_ROWS, 'plain axiom')),
  ];
}

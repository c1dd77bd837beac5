// The parts that the short and the full listing share.
import type { AxiomKind } from '../axioms/index.js';
import { readable } from '../print/names.js';
import type { Problem } from '../reliance/index.js';
import type { AxiomReport, TheoremAudit } from './report.js';

export const HEADINGS: Record<AxiomKind, string> = {
  plain: 'plain axioms',
  standard: 'standard axioms',
  typedef: 'type definitions',
  class: 'class definitions',
  definition: 'definitions',
};
export const KINDS = Object.keys(HEADINGS) as AxiomKind[];

/** Chooses between the two spellings of a statement. */
export type Spelling = (row: { statement?: string; reading?: string }) => string | undefined;

export const VERBATIM: Spelling = ({ statement }) => statement;
export const ORDINARY: Spelling = row => row.reading ?? row.statement;

export const indent = (lines: readonly string[]): string[] => lines.map(line => `  ${line}`);
export const section = (heading: string, lines: readonly string[]): string[] =>
  lines.length > 0 ? [`${heading}:`, ...indent(lines)] : [];

export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

/** One that shares its name with another is shown with its theory. */
export function axiomLines(axioms: readonly AxiomReport[], spell: Spelling): string[] {
  const theories = new Map(axioms.map(({ name, theory }) => [name, theory]));
  const twins = axioms.filter(({ name, theory }) => theories.get(name) !== theory);
  const ambiguous = new Set(twins.map(({ name }) => name));
  return axioms.flatMap(axiom => {
    const { name, theory, standard, reason } = axiom;
    const label = standard && standard !== name ? ` (${standard})` : '';
    const place = ambiguous.has(name) ? ` in ${readable(theory)}` : '';
    const line = `${readable(name)}${label}${place}: ${spell(axiom)}`;
    return reason ? [line, `  ${reason}`] : [line];
  });
}

export function basisLines(
  axioms: readonly AxiomReport[],
  oracles: readonly string[],
  kinds: readonly AxiomKind[],
  spell: Spelling,
): string[] {
  const ofKind = (kind: AxiomKind): string[] => {
    const some = axioms.filter(axiom => axiom.kind === kind);
    return section(HEADINGS[kind], axiomLines(some, spell));
  };
  return [...section('oracles', oracles.map(readable)), ...kinds.flatMap(ofKind)];
}

export function problemLines(problem: Problem, spell: Spelling): string[] {
  const { kind, name, reason, chain, statement } = problem;
  return [
    `✗ ${kind} ${readable(name)}: ${reason}`,
    ...indent([
      ...(statement ? [`${kind === 'mismatch' ? 'trusted' : 'states'}: ${spell(problem)}`] : []),
      ...(chain.length > 0 ? [`used by: ${chain.map(readable).join(' → ')}`] : []),
    ]),
  ];
}

export const titleOf = ({ name, session, ambiguous }: TheoremAudit): string =>
  readable(ambiguous ? `${session}.${name}` : name);

export const verdictOf = ({ verdict, generated }: TheoremAudit): string =>
  `${verdict}${generated ? ', generated' : ''}`;

export const placeOf = ({ file, line }: TheoremAudit): string => (line ? `${file}:${line}` : file);

/** The theorem, its statement and what keeps it from passing. */
export function openingLines(theorem: TheoremAudit, spell: Spelling, hasPlace: boolean): string[] {
  const place = hasPlace && theorem.file ? ` at ${placeOf(theorem)}` : '';
  return [
    `${theorem.passed ? 'pass' : 'FAIL'} ${titleOf(theorem)} (${verdictOf(theorem)})${place}`,
    ...indent([
      spell(theorem) || 'no statement was recorded',
      ...theorem.problems.flatMap(problem => problemLines(problem, spell)),
    ]),
  ];
}

import { readable } from '../print/names.js';
import { printable } from '../base/printable.js';
import type { AxiomKind } from '../axioms/index.js';
import type { AuditReport, AxiomReport, TheoremAudit } from './report.js';
import type { Problem } from '../reliance/index.js';

const HEADINGS: Record<AxiomKind, string> = {
  plain: 'plain axioms',
  standard: 'standard axioms',
  typedef: 'type definitions',
  class: 'class definitions',
  definition: 'definitions',
};
const KINDS = Object.keys(HEADINGS) as AxiomKind[];

const indent = (lines: readonly string[]): string[] => lines.map(line => `  ${line}`);
const section = (heading: string, lines: readonly string[]): string[] =>
  lines.length > 0 ? [`${heading}:`, ...indent(lines)] : [];

/** One that shares its name with another is shown with its theory. */
function axiomLines(axioms: readonly AxiomReport[]): string[] {
  const theories = new Map(axioms.map(({ name, theory }) => [name, theory]));
  const twins = axioms.filter(({ name, theory }) => theories.get(name) !== theory);
  const ambiguous = new Set(twins.map(({ name }) => name));
  return axioms.flatMap(({ name, theory, standard, reason, statement }) => {
    const label = standard && standard !== name ? ` (${standard})` : '';
    const place = ambiguous.has(name) ? ` in ${readable(theory)}` : '';
    return [`${readable(name)}${label}${place}: ${statement}`, ...(reason ? [`  ${reason}`] : [])];
  });
}

function basisLines(
  axioms: readonly AxiomReport[],
  oracles: readonly string[],
  kinds = KINDS,
): string[] {
  const ofKind = (kind: AxiomKind): string[] =>
    section(HEADINGS[kind], axiomLines(axioms.filter(axiom => axiom.kind === kind)));
  return [...section('oracles', oracles.map(readable)), ...kinds.flatMap(ofKind)];
}

function problemLines({ kind, name, reason, chain, statement }: Problem): string[] {
  return [
    `✗ ${kind} ${readable(name)}: ${reason}`,
    ...indent([
      ...(statement ? [`${kind === 'mismatch' ? 'trusted' : 'states'}: ${statement}`] : []),
      ...(chain.length > 0 ? [`used by: ${chain.map(readable).join(' → ')}`] : []),
    ]),
  ];
}

function theoremLines({
  name,
  session,
  file,
  line,
  ambiguous,
  verdict,
  passed,
  generated,
  statement,
  problems,
  axioms = [],
  oracles = [],
  meaning = [],
  proof = [],
}: TheoremAudit): string[] {
  const title = readable(ambiguous ? `${session}.${name}` : name);
  const place = ambiguous ? ` at ${file}:${line}` : '';
  return [
    `${passed ? 'pass' : 'FAIL'} ${title} (${verdict}${generated ? ', generated' : ''})${place}`,
    ...indent([
      statement || 'no statement was recorded',
      ...problems.flatMap(problemLines),
      ...basisLines(axioms, oracles),
      ...section('further definitions behind the statement', axiomLines(meaning)),
      ...section('proof', proof),
    ]),
  ];
}

export interface Layout {
  /** Leave out the theorems that pass. */
  readonly failuresOnly?: boolean;
  /** List the definitions at the end, and do not only count them. */
  readonly allAxioms?: boolean;
}

export function auditText(
  { theorems, axioms, oracles, summary, skipped }: AuditReport,
  { failuresOnly, allAxioms }: Layout,
): string {
  const counts = KINDS.map(
    kind => `${HEADINGS[kind]} ${axioms.filter(axiom => axiom.kind === kind).length}`,
  ).join(', ');
  const isListed = !allAxioms && theorems.every(theorem => theorem.axioms);
  const basis = isListed
    ? []
    : basisLines(
        axioms,
        oracles,
        allAxioms ? KINDS : failuresOnly ? ['plain'] : ['plain', 'standard'],
      );
  return [
    ...theorems.filter(({ passed }) => !passed || !failuresOnly).flatMap(theoremLines),
    ...skipped.map(({ theory, reason }) => `${readable(theory)}: skipped: ${reason}`),
    ...section(allAxioms ? 'The recording has' : 'Together the theorems rest on', basis),
    `Audit: ${summary.passed} passed, ${summary.failed} failed (${counts})`,
  ]
    .map(line => `${printable(line)}\n`)
    .join('');
}

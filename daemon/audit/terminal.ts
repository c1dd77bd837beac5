import { printable } from '../base/printable.js';
import { readable } from '../print/names.js';
import {
  axiomLines,
  basisLines,
  HEADINGS,
  indent,
  KINDS,
  openingLines,
  ORDINARY,
  section,
  type Spelling,
  VERBATIM,
} from './lines.js';
import type { AuditReport, TheoremAudit } from './report.js';
import { shortBasisLines, shortTheoremLines } from './short-listing.js';

export interface Layout {
  /** Leave out the theorems that pass. It is for a whole project. */
  readonly failuresOnly?: boolean;
  /** List the definitions at the end, and do not only count them. */
  readonly allAxioms?: boolean;
  /** No theorem, theory or task was named. */
  readonly isWhole?: boolean;
  /** List every theorem, and for a named one every axiom and definition. */
  readonly all?: boolean;
  /** Print `statement`, and not `reading`. */
  readonly verbatim?: boolean;
}

function fullLines(theorem: TheoremAudit, spell: Spelling): string[] {
  const { axioms = [], oracles = [], meaning = [], proof = [], ambiguous = false } = theorem;
  return [
    ...openingLines(theorem, spell, ambiguous || spell !== VERBATIM),
    ...indent([
      ...basisLines(axioms, oracles, KINDS, spell),
      ...section('further definitions behind the statement', axiomLines(meaning, spell)),
      ...section('proof', proof),
    ]),
  ];
}

function commonBasisLines(report: AuditReport, layout: Layout, spell: Spelling): string[] {
  const { theorems, axioms, oracles } = report;
  if (layout.allAxioms)
    return section('The recording has', basisLines(axioms, oracles, KINDS, spell));
  if (theorems.every(theorem => theorem.axioms)) return [];
  const lines = layout.all
    ? basisLines(axioms, oracles, ['plain', 'standard'], spell)
    : shortBasisLines(report, spell);
  return section('Together the theorems rest on', lines);
}

export function auditText(report: AuditReport, layout: Layout): string {
  const { theorems, axioms, summary, skipped } = report;
  const { failuresOnly = false, isWhole = failuresOnly } = layout;
  const spell = layout.verbatim ? VERBATIM : ORDINARY;
  const counts = KINDS.map(
    kind => `${HEADINGS[kind]} ${axioms.filter(axiom => axiom.kind === kind).length}`,
  ).join(', ');
  return [
    ...(layout.all
      ? theorems.flatMap(theorem => fullLines(theorem, spell))
      : shortTheoremLines(report, spell, { isWhole, failuresOnly })),
    ...skipped.map(({ theory, reason }) => `${readable(theory)}: skipped: ${reason}`),
    ...commonBasisLines(report, layout, spell),
    `Audit: ${summary.passed} passed, ${summary.failed} failed (${counts})`,
  ]
    .map(line => `${printable(line)}\n`)
    .join('');
}

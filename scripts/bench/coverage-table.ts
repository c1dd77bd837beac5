import type { Report, TheoremReport } from '../../daemon/report/report.js';
import {
  type CoverageRow,
  isMeasured,
  type Kind,
  KINDS,
  type MeasuredRow,
} from './coverage-file.js';
import type { Measured } from './measure.js';
import { sum } from './schedule.js';
import { count, table } from './table.js';

export interface SessionResult {
  readonly name: string;
  readonly error?: string;
  /** Of the facts and unnamed theorems of the session itself. */
  readonly counts: Record<Kind, number>;
  readonly skipped: number;
  readonly reproved: number;
  readonly seconds: number;
  readonly megabytes: { readonly all: number; readonly daemon: number };
  /** The theorems that are at fault themselves. */
  readonly faults: readonly TheoremReport[];
}

export function sessionResult(
  name: string,
  report: Report,
  { seconds, peakMegabytes }: Measured,
  apart?: string,
): SessionResult {
  const kindOf = ({ verdict, generated, reason }: TheoremReport): Kind => {
    if (generated) return 'generated';
    return apart !== undefined && reason.includes(`oracle ${apart}`) ? 'apart' : verdict;
  };
  const theorems = [...report.theorems, ...report.unnamed];
  const counts = Object.fromEntries(KINDS.map(kind => [kind, 0])) as Record<Kind, number>;
  for (const theorem of theorems) counts[kindOf(theorem)]++;
  const { failedProofs } = report.statistics;
  const isHidden = failedProofs > 0 && counts.unchecked + counts.rejected === 0;
  const hidden = `${failedProofs} proofs are unchecked or rejected, behind an oracle or in a library`;
  return {
    name,
    error: report.error ?? (isHidden ? hidden : undefined),
    counts,
    skipped: report.skipped.length,
    reproved: theorems.filter(({ reproved }) => reproved).length,
    seconds,
    megabytes: { all: peakMegabytes, daemon: report.statistics.peakMegabytes },
    faults: theorems.filter(theorem =>
      ['oracle', 'unchecked', 'rejected'].includes(kindOf(theorem)),
    ),
  };
}

const rounded = (value: number): number => Number(value.toFixed(1));

export function coverageRow(
  { name, error, counts, seconds, megabytes }: SessionResult,
  release: string,
  apartOracle = '',
): MeasuredRow {
  return {
    session: name,
    release,
    run: error === undefined ? 'complete' : 'failed',
    theorems: sum(Object.values(counts)),
    ...counts,
    apartOracle,
    seconds: rounded(seconds),
    gigabytes: rounded(megabytes.all / 1024),
    daemonGigabytes: rounded(megabytes.daemon / 1024),
  };
}

/** The summary has a line for the sessions whose names begin with each of these. */
const FAMILIES = ['FOL', 'ZF', 'HOL'];

/** The table in docs/performance.md. */
export function coverageSummary(rows: readonly CoverageRow[]): string {
  const measured = rows.filter(isMeasured);
  const oracles = new Set(
    measured.filter(row => row.apart > 0).map(row => `\`${row.apartOracle}\``),
  );
  const kinds = KINDS.filter(kind => kind !== 'apart' || oracles.size > 0);
  const title = (kind: Kind): string =>
    kind === 'apart' ? `rest on ${[...oracles].join(', ')}` : kind;
  const line = (name: string, members: readonly CoverageRow[]): string[] => {
    const run = members.filter(isMeasured);
    const failed = run.filter(row => row.run === 'failed').length;
    return [
      name,
      `${run.length} of ${members.length}${failed > 0 ? `, ${failed} failed` : ''}`,
      ...(['theorems', ...kinds] as const).map(column => count(sum(run.map(row => row[column])))),
    ];
  };
  const familyOf = ({ session }: CoverageRow): string | undefined =>
    FAMILIES.find(family => session.startsWith(family));
  return table([
    ['sessions', 'run', 'theorems', ...kinds.map(title)],
    ...FAMILIES.map(family =>
      line(
        `${family}…`,
        rows.filter(row => familyOf(row) === family),
      ),
    ),
    line(
      'others',
      rows.filter(row => familyOf(row) === undefined),
    ),
    line('all', rows),
  ]);
}

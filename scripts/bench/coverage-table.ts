import type { Report, TheoremReport } from '../../daemon/report/report.js';
import type { Measured } from './measure.js';
import { count, duration, gigabytes, table } from './table.js';

const KINDS = [
  'verified',
  'generated',
  'apart',
  'oracle',
  'tainted',
  'unchecked',
  'rejected',
] as const;
type Kind = (typeof KINDS)[number];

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

export function coverageTable(
  results: readonly SessionResult[],
  all: readonly string[],
  apart?: string,
): string {
  const kinds = KINDS.filter(kind => kind !== 'apart' || apart !== undefined);
  const title = (kind: Kind): string => (kind === 'apart' ? `rest on \`${apart}\`` : kind);
  const row = ({ name, error, counts, seconds, megabytes }: SessionResult): string[] => [
    error === undefined ? name : `${name} (failed)`,
    count(Object.values(counts).reduce((sum, each) => sum + each)),
    ...kinds.map(kind => (counts[kind] > 0 ? count(counts[kind]) : '')),
    duration(seconds),
    gigabytes(megabytes.all),
    gigabytes(megabytes.daemon),
  ];
  const head = ['session', 'theorems', ...kinds.map(title), 'time', 'memory', 'daemon'];
  const rest = all.filter(name => !results.some(result => result.name === name));
  const notRun = rest.length > 0 ? `\nNot run (${rest.length}): ${rest.join(', ')}.\n` : '';
  return `${table([head, ...results.map(row)])}\n${notRun}`;
}

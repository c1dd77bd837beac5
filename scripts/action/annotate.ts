// Prints the findings of a run that did not pass as GitHub's annotations. Its arguments are the
// files of `--json` and `--audit-json`, which need not exist.
import { readFileSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import type { AuditReport, TheoremAudit } from '../../daemon/audit/report.js';
import { fails } from '../../daemon/status/status.js';
import type { Report, TheoremReport } from '../../daemon/report/report.js';
import { printable } from '../../daemon/base/printable.js';
import { reasonLines } from '../../daemon/report/terminal.js';

/** GitHub shows only the first few of a step, so causes come before what rests on them. */
const MAX_ANNOTATIONS = 50;

interface Finding {
  readonly title: string;
  readonly lines: readonly string[];
  readonly file?: string;
  readonly line?: number;
  readonly isConsequence?: boolean;
}

/** After a failed run, an audit has an error and perhaps nothing else. */
type Audit = Partial<Pick<AuditReport, 'theorems'>> & { readonly error?: string };

function readJson(file: string): unknown {
  try {
    return JSON.parse(readFileSync(file, 'utf8'));
  } catch {
    return undefined;
  }
}

const escapeData = (text: string): string => text.replace(/[%\r\n]/g, encodeURIComponent);
const escapeProperty = (text: string): string => text.replace(/[%\r\n:,]/g, encodeURIComponent);

/** A report names the files below the working directory by relative paths. */
function annotation({ title, lines, file, line }: Finding): string {
  const isOurs = file && !isAbsolute(file);
  const place = isOurs ? `file=${escapeProperty(file)},line=${line || 1},` : '';
  const text = file && !isOurs ? [`${file}:${line || 1}`, ...lines] : lines;
  const message = escapeData(text.map(printable).join('\n'));
  return `::error ${place}title=${escapeProperty(printable(title))}::${message}`;
}

function verdictFinding(theorem: TheoremReport): Finding {
  const { name, verdict, file, line, library } = theorem;
  const isConsequence = verdict === 'tainted' || library;
  return { title: `${verdict}: ${name}`, lines: reasonLines(theorem), file, line, isConsequence };
}

function auditFinding({ name, problems }: TheoremAudit, checked?: TheoremReport): Finding {
  const lines = problems.flatMap(
    ({ kind, name, reason, statement, reading = statement, chain }) => [
      `${kind} ${name}: ${reason}`,
      ...(reading ? [`  states: ${reading}`] : []),
      ...(chain.length > 1 ? [`  used by: ${chain.join(' → ')}`] : []),
    ],
  );
  const isConsequence = checked?.library || problems.every(({ chain }) => chain.length > 1);
  const { file, line } = checked ?? {};
  return { title: `fails the audit: ${name}`, lines, file, line, isConsequence };
}

/** Where there is an audit it decides, since a policy may allow an oracle. */
function theoremFindings(report: Report, audit?: Audit): Finding[] {
  const all = [...report.theorems, ...report.unnamed];
  if (!audit?.theorems) {
    const isSettled = report.complete || report.notBuilt.length > 0;
    const failing = all.filter(theorem => fails(theorem, report.criteria));
    return failing
      .filter(({ verdict }) => isSettled || verdict !== 'unchecked')
      .map(verdictFinding);
  }
  const keyOf = ({ theory, name }: TheoremAudit | TheoremReport): string => `${theory}\n${name}`;
  const checked = new Map(all.map(theorem => [keyOf(theorem), theorem]));
  const failed = audit.theorems.filter(({ passed }) => !passed);
  return failed.map(theorem => auditFinding(theorem, checked.get(keyOf(theorem))));
}

function theoryFindings({ notBuilt, skipped, criteria }: Report): Finding[] {
  const failed = notBuilt.map(({ theory, reason, file, line }) => {
    return { title: `not built: ${theory}`, lines: [reason], file, line, isConsequence: !file };
  });
  const unseen = (criteria.allowSkipped ? [] : skipped).map(({ theory, reason, file, line }) => {
    return { title: `skipped: ${theory}`, lines: [reason], file, line };
  });
  return [...failed, ...unseen];
}

function findingsOf(report?: Report, audit?: Audit): Finding[] {
  const all = report ? [...theoryFindings(report), ...theoremFindings(report, audit)] : [];
  const general = (text: string): Finding => ({ title: 'isacheck', lines: text.split('\n') });
  const error = report?.error ?? audit?.error;
  const findings = [
    ...all.filter(({ isConsequence }) => !isConsequence),
    ...(error === undefined ? [] : [general(error)]),
    ...all.filter(({ isConsequence }) => isConsequence),
  ];
  return findings.length > 0 ? findings : [general("The run failed: see this step's log.")];
}

const [report, audit] = process.argv.slice(2).map(readJson);
const findings = findingsOf(report as Report | undefined, audit as Audit | undefined);
for (const finding of findings.slice(0, MAX_ANNOTATIONS)) console.log(annotation(finding));
if (findings.length > MAX_ANNOTATIONS) {
  const more = findings.length - MAX_ANNOTATIONS;
  console.log(`::notice title=isacheck::There are ${more} more findings in the JSON reports.`);
}

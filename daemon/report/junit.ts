import { append } from '../base/lists.js';
import { escapeMarkup } from '../base/markup.js';
import { fails } from '../status/status.js';
import type { Report, TheoremReport } from './report.js';
import type { AbsentTheory, Criteria } from '../status/criteria.js';
import { axiomCaveat, axiomRemark, reasonLines } from './terminal.js';

export interface TestCase {
  readonly attributes: {
    readonly classname: string;
    readonly name: string;
    readonly file?: string;
    readonly line?: number;
  };
  /** A `failure` is a verdict against the theorem, and an `error` is no answer. Nothing is `skipped`: CI counts that as a pass. */
  readonly problem?: {
    readonly tag: 'failure' | 'error';
    readonly type: string;
    readonly lines: readonly string[];
  };
  readonly remark?: string;
}

function xml(tag: string, attributes: Record<string, string | number>, content = ''): string {
  const start = [
    tag,
    ...Object.entries(attributes).map(([key, value]) => `${key}="${escapeMarkup(String(value))}"`),
  ].join(' ');
  return content ? `<${start}>${content}</${tag}>` : `<${start}/>`;
}

const block = (children: readonly string[]): string =>
  `\n${children.map(child => `${child}\n`).join('')}`;

function theoremCase(theorem: TheoremReport, criteria: Criteria): TestCase {
  const { theory, name, file, line, verdict, conditional } = theorem;
  const attributes = { classname: theory, name, file, line: line || 1 };
  if (!fails(theorem, criteria)) {
    const [reason] = reasonLines(theorem);
    const remarks = [
      reason,
      conditional && 'under hypotheses or sort hypotheses',
      axiomRemark(theorem),
    ];
    return { attributes, remark: remarks.filter(Boolean).join(', ') };
  }
  return {
    attributes,
    problem: {
      tag: verdict === 'unchecked' ? 'error' : 'failure',
      type: verdict,
      lines: reasonLines(theorem),
    },
  };
}

/** A case of its own, so that a run that stopped early cannot pass on the theorems that it reached. */
function runCase(report: Report): TestCase {
  const { complete, error = 'the run failed', trusted } = report;
  const attributes = { classname: 'isacheck', name: 'the run is complete' };
  const assumed = trusted.length > 0 && `Assumed and not checked: session ${trusted.join(', ')}`;
  const remark = [assumed, axiomCaveat(report)].filter(Boolean).join('. ');
  return {
    attributes,
    remark,
    ...(!complete && { problem: { tag: 'error', type: 'incomplete', lines: error.split('\n') } }),
  };
}

function absenceCases({ skipped, notBuilt, criteria }: Report): TestCase[] {
  const caseOf = (
    { theory, reason, file, line }: AbsentTheory,
    type: string,
    passes: boolean,
  ): TestCase => ({
    attributes: { classname: theory, name: 'the theory was run', ...(file && { file, line }) },
    ...(passes
      ? { remark: `${type}: ${reason}` }
      : { problem: { tag: 'error', type, lines: [reason] } }),
  });
  return [
    ...notBuilt.map(theory => caseOf(theory, 'not built', false)),
    ...skipped.map(theory => caseOf(theory, 'skipped', criteria.allowSkipped)),
  ];
}

function caseXml({ attributes, problem, remark }: TestCase): string {
  const details = problem
    ? xml(
        problem.tag,
        { type: problem.type, message: problem.lines[0] },
        problem.lines.map(escapeMarkup).join('\n'),
      )
    : '';
  return xml(
    'testcase',
    attributes,
    details + (remark ? xml('system-out', {}, escapeMarkup(remark)) : ''),
  );
}

function totals(name: string, cases: readonly TestCase[]): Record<string, string | number> {
  const count = (tag: string): number => cases.filter(({ problem }) => problem?.tag === tag).length;
  return { name, tests: cases.length, failures: count('failure'), errors: count('error') };
}

/** A test suite for each theory and a test case for each theorem. It passes exactly if the exit status is 0. */
export function junitReport(report: Report): string {
  const theorems = [...report.theorems, ...report.unnamed];
  const withFindings = new Set(
    theorems.filter(({ library }) => library).map(({ theory }) => theory),
  );
  // CI shows the first few failures, so the libraries' come last.
  const rank = ({ theory }: TheoremReport): number => Number(withFindings.has(theory));
  const cases = [
    runCase(report),
    ...absenceCases(report),
    ...theorems
      .sort((a, b) => rank(a) - rank(b))
      .map(theorem => theoremCase(theorem, report.criteria)),
  ];
  return junitXml(cases);
}

/** A test suite for each class name. */
export function junitXml(cases: readonly TestCase[]): string {
  const suites = new Map<string, TestCase[]>();
  for (const testCase of cases) append(suites, testCase.attributes.classname, testCase);
  const children = [...suites].map(([name, members]) =>
    xml('testsuite', totals(name, members), block(members.map(caseXml))),
  );
  return `<?xml version="1.0" encoding="UTF-8"?>\n${xml('testsuites', totals('isacheck', cases), block(children))}\n`;
}

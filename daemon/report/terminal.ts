import { append } from '../base/lists.js';
import { SEVERITY } from '../blame/blame.js';
import {
  countGenerated,
  plainAxiomsOf,
  type Report,
  summaryText,
  type TheoremReport,
} from './report.js';
import { exitStatus, fails } from '../status/status.js';
import type { AbsentTheory } from '../status/criteria.js';
import { printable } from '../base/printable.js';

/** Tainted theorems beyond this many are only counted: one fault can taint thousands. */
const MAX_TAINTED = 20;
/** The same for all the findings in libraries, which are not the user's to mend. */
const MAX_LIBRARY = 10;
/** The same for the theorems that rest on plain axioms, for the axioms in one line, */
const MAX_AXIOMATIC = 10;
/** and for the theories that were not built for one reason. */
const MAX_VICTIMS = 3;

const enum Colour {
  Red = 31,
  Green,
  Yellow,
}

type Paint = (colour: Colour, text: string) => string;

export function hasColour(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
}

export function reasonLines({ reason, failure, generated }: TheoremReport): string[] {
  const sides = failure?.reading ?? failure;
  return [
    generated
      ? "it is an equation that one of Isabelle's tools asserts for code generation"
      : reason,
    ...(sides?.expected ? [`expected: ${sides.expected}`] : []),
    ...(sides?.found ? [`found:    ${sides.found}`] : []),
  ].map(printable);
}

function quantity(count: number, one: string, many = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`;
}

function unnamedText(report: Report): string {
  const { unnamed, unnamedSummary } = report;
  if (unnamed.length === 0) return '';
  const isPlain =
    unnamedSummary.verified === unnamed.length && unnamedSummary.certified === undefined;
  if (exitStatus(report) !== 0 || !isPlain)
    return `; unnamed theorems: ${summaryText(unnamedSummary, countGenerated(unnamed))}`;
  const all =
    unnamed.length === 1 ? 'the unnamed theorem' : `all ${unnamed.length} unnamed theorems`;
  return report.summary.oracle === 0 ? `, and ${all} too` : `; ${all} verified`;
}

export function summaryLine(report: Report): string {
  const { complete, theorems, summary, skipped } = report;
  return [
    complete ? '' : 'Incomplete run: ',
    summaryText(summary, countGenerated(theorems)),
    unnamedText(report),
    skipped.length > 0 ? `; ${quantity(skipped.length, 'theory', 'theories')} skipped` : '',
  ].join('');
}

function diagnostic(theorem: TheoremReport, paint: Paint): string[] {
  const [reason, ...details] = reasonLines(theorem);
  const colour = theorem.verdict === 'rejected' ? Colour.Red : Colour.Yellow;
  const place = `${printable(theorem.file)}:${theorem.line || 1}`;
  return [
    `${place}: ${paint(colour, theorem.verdict)}: ${printable(theorem.name)}: ${reason}`,
    ...details.map(line => `    ${line}`),
  ];
}

function firstDiagnostics(
  theorems: readonly TheoremReport[],
  limit: number,
  what: string,
  paint: Paint,
): string[] {
  const lines = theorems.slice(0, limit).flatMap(theorem => diagnostic(theorem, paint));
  if (theorems.length > limit)
    lines.push(`… and ${theorems.length - limit} more ${what}, which --json lists`);
  return lines;
}

const isTainted = ({ verdict }: TheoremReport): boolean => verdict === 'tainted';

function ownLines(findings: readonly TheoremReport[], paint: Paint): string[] {
  return [
    ...findings.filter(theorem => !isTainted(theorem)).flatMap(fault => diagnostic(fault, paint)),
    ...firstDiagnostics(findings.filter(isTainted), MAX_TAINTED, 'tainted theorems', paint),
  ];
}

function libraryLines(findings: readonly TheoremReport[], paint: Paint): string[] {
  if (findings.length === 0) return [];
  const rank = ({ verdict, generated }: TheoremReport): number =>
    generated ? 0 : SEVERITY[verdict];
  const worstFirst = findings.toSorted((a, b) => rank(b) - rank(a));
  return [
    'In sessions that were not selected (--scope selected leaves them out):',
    ...firstDiagnostics(worstFirst, MAX_LIBRARY, 'theorems there', paint),
  ];
}

/** The theories that have failed come last, each at its place. */
function notBuiltLines(notBuilt: readonly AbsentTheory[], paint: Paint): string[] {
  const line = ({ theory, reason }: AbsentTheory): string =>
    `${printable(theory)}: ${paint(Colour.Red, 'not built')}: ${printable(reason)}`;
  const victims = new Map<string, string[]>();
  const culprits: string[] = [];
  for (const theory of notBuilt) {
    if (theory.file === undefined) append(victims, theory.reason, line(theory));
    else culprits.push(`${printable(theory.file)}:${theory.line || 1}: ${line(theory)}`);
  }
  const shortened = (lines: string[]): string[] => {
    if (lines.length <= MAX_VICTIMS + 1) return lines;
    const more = `… and ${lines.length - MAX_VICTIMS} more theories for that reason, which --json lists`;
    return [...lines.slice(0, MAX_VICTIMS), more];
  };
  return [...[...victims.values()].flatMap(shortened), ...culprits];
}

function absenceLines({ skipped, notBuilt }: Report, paint: Paint): string[] {
  const state = paint(Colour.Yellow, 'skipped');
  return [
    ...notBuiltLines(notBuilt, paint),
    ...skipped.map(({ theory, reason }) => `${printable(theory)}: ${state}: ${printable(reason)}`),
  ];
}

function axiomList(names: readonly string[]): string {
  const shown = names.slice(0, MAX_AXIOMATIC).map(printable).join(', ');
  const more = names.length > MAX_AXIOMATIC ? ` and ${names.length - MAX_AXIOMATIC} more` : '';
  return `the plain ${names.length === 1 ? 'axiom' : 'axioms'} ${shown}${more}`;
}

export function axiomRemark({ plainAxioms }: TheoremReport): string | undefined {
  return plainAxioms && `it rests on ${axiomList(plainAxioms)}`;
}

/** Present if a theorem rests on plain axioms. */
export function axiomCaveat({ theorems, unnamed }: Report): string | undefined {
  const users = [...theorems, ...unnamed].filter(({ plainAxioms }) => plainAxioms);
  if (users.length === 0) return undefined;
  const subject = quantity(users.length, 'theorem rests', 'theorems rest');
  return `${subject} on ${axiomList(plainAxiomsOf(users))}. A plain axiom may be false: check --audit fails on those that you do not --allow`;
}

/** Libraries come before what builds on them, so the last theorems are the user's. */
function axiomLines(report: Report, all: readonly TheoremReport[], paint: Paint): string[] {
  const users = all.filter(({ plainAxioms }) => plainAxioms);
  const named = report.theorems.filter(({ plainAxioms }) => plainAxioms);
  const shown = (users.length > MAX_AXIOMATIC && named.length > 0 ? named : users).slice(
    -MAX_AXIOMATIC,
  );
  const lines = shown.map(
    theorem =>
      `${printable(theorem.file)}:${theorem.line || 1}: note: ${printable(theorem.name)}: ${axiomRemark(theorem)}`,
  );
  if (shown.length < users.length)
    lines.push(`… and ${users.length - shown.length} more such theorems, which --json lists`);
  const caveat = axiomCaveat(report);
  return caveat ? [...lines, paint(Colour.Yellow, caveat)] : [];
}

/** These are never cut short, whatever session they are in. */
function refutationLines(all: readonly TheoremReport[], paint: Paint): string[] {
  return all
    .filter(theorem => theorem.refuted && !isTainted(theorem))
    .map(({ name }) =>
      paint(
        Colour.Red,
        `REFUTED: ${printable(name)}: an oracle asserted what rewriting shows to be false. The code setup is wrong.`,
      ),
    );
}

function remarks(report: Report, all: readonly TheoremReport[]): string[] {
  const { criteria, skipped, trusted } = report;
  const { outOfFuel = 0 } = report.statistics;
  const conditional = all.filter(theorem => theorem.conditional).length;
  const generated = criteria.strict ? 0 : countGenerated(all);
  const reproved = all.filter(theorem => theorem.reproved).length;
  return [
    outOfFuel > 0 &&
      `Proofs on which the verified checker ran out of fuel: ${outOfFuel} (raise --proof-timeout or --proof-memory)`,
    reproved > 0 &&
      `Proved again inside the logic, in place of an oracle: ${reproved} (--json marks them)`,
    conditional > 0 &&
      `Theorems that hold only under hypotheses or sort hypotheses: ${conditional} (--json marks them, audit shows them)`,
    generated > 0 &&
      `Equations that Isabelle's tools assert for code generation: ${generated} (--strict fails on them)`,
    skipped.length > 0 &&
      !criteria.allowSkipped &&
      'A skipped theory fails the run (--allow-skipped accepts it)',
    trusted.length > 0 && `Assumed and not checked: session ${printable(trusted.join(', '))}`,
  ].filter(line => line !== false);
}

/** A `file:line:` diagnostic for each theorem that fails the run, the selected sessions' first, and then the summary. */
export function terminalReport(report: Report, colour: boolean): string {
  const paint: Paint = (code, text) => (colour ? `\x1b[${code}m${text}\x1b[0m` : text);
  const all = [...report.theorems, ...report.unnamed];
  // After a run that broke off, those that were still waiting have nothing to tell.
  const isSettled = report.complete || report.notBuilt.length > 0;
  const findings = all.filter(
    theorem => fails(theorem, report.criteria) && (theorem.verdict !== 'unchecked' || isSettled),
  );
  const own = findings.filter(theorem => !theorem.library);
  const others = findings.filter(theorem => theorem.library);
  const lines = [
    ...ownLines(own, paint),
    ...libraryLines(others, paint),
    ...axiomLines(report, all, paint),
    ...absenceLines(report, paint),
    ...remarks(report, all),
    ...refutationLines(all, paint),
    paint(exitStatus(report) === 0 ? Colour.Green : Colour.Red, summaryLine(report)),
  ];
  return `${lines.join('\n')}\n`;
}

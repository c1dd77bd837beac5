import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Command } from 'commander';
import { messageOf } from '../base/errors.js';
import { Sandbox } from '../grade/sandbox.js';
import { inspectIsabelle, type Installation, platformFault } from '../isabelle/sessions/index.js';
import { lackOf, type Pure } from '../isabelle/pure/index.js';
import { checkIsabellePath } from '../isabelle/builds/index.js';
import { addressFile, probe, readAddress } from '../live/address.js';
import { isOwnHook, registeredHooks } from '../live/component.js';
import { cacheDirectory, GLUE_DIRECTORY, packageFields } from '../base/paths.js';
import { printable } from '../base/printable.js';
import { SelfTest, type SelfTestResult } from '../self-test/self-test.js';
import { ISABELLE_FLAG } from './component.js';
import { examples } from './options.js';
import { checkOutputs, jsonText, writeOutput } from './output.js';
import { runSelfTest } from './self-test.js';

interface DoctorOptions {
  readonly isabelle?: string;
  readonly selfTest?: boolean;
  readonly stockPure?: boolean;
  readonly json?: string;
}

/** `missing` stops `isacheck check`. A `note` is about live checking or grading, or is a doubt. */
type Finding = readonly [state: 'ok' | 'note' | 'missing', topic: string, text: string];

/** docs/versions.md gives the details. */
const RELEASES = new Map([
  ['Isabelle2024', 'the hook is tested on it'],
  ['Isabelle2025', 'the hook is ported to its sources, but was not run on it'],
  ['Isabelle2025-1', 'the hook is ported to its sources, but was not run on it'],
  ['Isabelle2025-2', 'the hook is ported to its sources, but was not run on it'],
  ['Isabelle2026', 'the hook is ported to its sources, but was not run on it'],
]);

function node(): Finding {
  const { node: version } = process.versions;
  return parseInt(version) >= 20
    ? ['ok', 'Node.js', version]
    : ['missing', 'Node.js', `${version} is too old: install version 20 or later`];
}

function hook(): Finding {
  const found = existsSync(join(GLUE_DIRECTORY, 'Isacheck.thy'));
  return found
    ? ['ok', 'hook', GLUE_DIRECTORY]
    : ['missing', 'hook', `${GLUE_DIRECTORY} lacks its files: install isacheck again`];
}

function cache(): Finding {
  const directory = cacheDirectory();
  const remedy = 'Set ISACHECK_CACHE to another directory.';
  let nearest = directory;
  while (!existsSync(nearest)) nearest = dirname(nearest);
  try {
    checkIsabellePath(directory, remedy);
  } catch (error) {
    return ['missing', 'cache', messageOf(error)];
  }
  try {
    accessSync(nearest, constants.W_OK);
    if (statSync(nearest).isDirectory()) return ['ok', 'cache', directory];
  } catch {
    // It is reported below.
  }
  return ['missing', 'cache', `${directory} cannot be written. ${remedy}`];
}

function release({ name, home }: Installation): Finding {
  const status = RELEASES.get(name);
  if (Number(/^Isabelle(\d{4})/.exec(name)?.[1]) < 2024)
    return ['missing', 'Isabelle', `${name} in ${home} is too old: install Isabelle2024 or later`];
  return [
    name === 'Isabelle2024' ? 'ok' : 'note',
    'Isabelle',
    `${name} in ${home}: ${status ?? 'not a release that isacheck knows'}`,
  ];
}

function pure(chosen: Pure): Finding {
  const lack = lackOf(chosen);
  return lack === undefined
    ? ['ok', 'Pure', 'private: each proof is sent and then forgotten']
    : ['note', 'Pure', `${chosen.kind}. ${lack}`];
}

function selfTest(outcome: SelfTestResult | undefined): Finding[] {
  if (!outcome) return [['note', 'self-test', 'not yet run: "isacheck check" begins with it']];
  if (outcome.passed) return [['ok', 'self-test', 'every verdict is as expected']];
  return outcome.failures.map(failure => ['missing', 'self-test', failure]);
}

function component(isabelle: Installation): Finding {
  const other = registeredHooks(isabelle).find(directory => !isOwnHook(directory));
  if (other)
    return [
      'note',
      'component',
      `that of another copy of isacheck is registered (${other}): "isacheck component add" replaces it`,
    ];
  if (isabelle.components.some(isOwnHook)) return ['ok', 'component', 'registered'];
  return [
    'note',
    'component',
    'not registered: to import the theory Isacheck, run "isacheck component add"',
  ];
}

/** What is known of an installation. */
interface Examined {
  readonly isabelle: Installation;
  readonly pure: Pure;
  readonly outcome?: SelfTestResult & { readonly log?: string };
}

/** A bug report is of no use without the self-test, so `--json` runs it unless it has passed. */
async function examineIsabelle(options: DoctorOptions): Promise<Examined> {
  const isabelle = await inspectIsabelle(options.isabelle);
  const stockPure = options.stockPure ?? false;
  const test = new SelfTest({ isabelle, cache: cacheDirectory(), options: [], stockPure });
  const known = test.hasPassed() ? { passed: true, failures: [] } : undefined;
  const isWanted = options.selfTest || (options.json !== undefined && !known);
  const outcome = isWanted ? await runSelfTest(test) : known;
  return { isabelle, pure: test.pure, outcome };
}

async function daemon(): Promise<Finding> {
  const address = readAddress(addressFile());
  const state = address && (await probe(address));
  if (state === 'running') return ['ok', 'daemon', `running at ${address?.host}`];
  if (state === 'silent')
    return [
      'note',
      'daemon',
      `${address?.host} does not answer: resume or restart "isacheck serve"`,
    ];
  return ['note', 'daemon', 'not running: for live checking, start "isacheck serve"'];
}

async function sandbox(): Promise<Finding> {
  try {
    const { weakness } = await Sandbox.open();
    return weakness ? ['note', 'sandbox', weakness] : ['ok', 'sandbox', 'bubblewrap works'];
  } catch (error) {
    return [
      'note',
      'sandbox',
      `"isacheck grade" needs one to build answers, but ${messageOf(error)}`,
    ];
  }
}

async function examine(options: DoctorOptions): Promise<[Finding[], Examined?]> {
  const fault = platformFault();
  // Other findings would only lead away from the remedy.
  if (fault) return [[['missing', 'system', fault]]];
  const findings = [node(), hook(), cache()];
  let examined: Examined | undefined;
  try {
    examined = await examineIsabelle(options);
    const { isabelle, outcome } = examined;
    findings.push(
      release(isabelle),
      pure(examined.pure),
      ...selfTest(outcome),
      component(isabelle),
    );
  } catch (error) {
    findings.push(['missing', 'Isabelle', messageOf(error)]);
  }
  return [[...findings, await sandbox(), await daemon()], examined];
}

function bugReport(findings: readonly Finding[], examined?: Examined): object {
  const { passed = false, failures = ['it could not be run'], log } = examined?.outcome ?? {};
  return {
    release: examined?.isabelle.name ?? null,
    privatePure: examined?.pure.kind === 'private',
    missing: examined?.pure.missing.map(({ name }) => name) ?? [],
    selfTest: { passed, failures, ...(!passed && log && { log }) },
    isacheck: packageFields().version,
    platform: `${process.platform} ${process.arch}`,
    findings: findings.map(([state, topic, text]) => ({ state, topic, text })),
  };
}

async function doctor(options: DoctorOptions): Promise<number> {
  checkOutputs([options.json]);
  const [findings, examined] = await examine(options);
  for (const [state, topic, text] of findings) {
    console.log(`${state.padEnd(8)}${topic.padEnd(10)}${printable(text)}`);
  }
  if (options.json !== undefined)
    writeOutput(options.json, jsonText(bugReport(findings, examined)));
  return findings.some(([state]) => state === 'missing') ? 2 : 0;
}

export function addDoctorCommand(program: Command): void {
  program
    .command('doctor')
    .description('show what was found and what is missing')
    .option(...ISABELLE_FLAG)
    .option('--self-test', 'check a small session with known verdicts, even if it has passed')
    .option('--stock-pure', "look at Isabelle's own Pure")
    .option('--json <file>', 'write what a bug report needs')
    .addHelpText(
      'after',
      `${examples('isacheck doctor', 'isacheck doctor --self-test --json report.json')}

Exit status: 0 if "isacheck check" has all that it needs, and 2 if not.`,
    )
    .action(async (options: DoctorOptions) => {
      process.exitCode = await doctor(options);
    });
}

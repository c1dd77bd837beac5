import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Command } from 'commander';
import { messageOf } from '../errors.js';
import { Sandbox } from '../grade/sandbox.js';
import { inspectIsabelle, type Installation, platformFault } from '../isabelle/installation.js';
import { systemOptions } from '../isabelle/options.js';
import { choosePure } from '../isabelle/private-pure.js';
import { checkIsabellePath, SessionCache } from '../isabelle/session-cache.js';
import { addressFile, probe, readAddress } from '../live/address.js';
import { isOwnHook, registeredHooks } from '../live/component.js';
import { cacheDirectory, GLUE_DIRECTORY } from '../paths.js';
import { printable } from '../report/terminal.js';
import { ISABELLE_FLAG } from './component.js';
import { examples } from './options.js';

/** `missing` stops `isacheck check`. A `note` is about live checking or grading, or is a doubt. */
type Finding = readonly [state: 'ok' | 'note' | 'missing', topic: string, text: string];

/** docs/versions.md gives the details. */
const RELEASES = new Map([
  ['Isabelle2024', 'the hook is tested on it'],
  ['Isabelle2025', 'the hook was written for it, but not run on it'],
  ['Isabelle2025-1', 'the hook was written for it, but not run on it'],
  ['Isabelle2025-2', 'the hook was written for it, but not run on it'],
  ['Isabelle2026', 'the hook was written for its development sources, but not run on it'],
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

function pure(isabelle: Installation): Finding {
  const { directory } = new SessionCache(cacheDirectory(), isabelle, systemOptions(isabelle, []));
  const chosen = choosePure(isabelle, directory);
  return chosen.kind === 'private'
    ? ['ok', 'Pure', 'private: each proof is sent and then forgotten']
    : ['note', 'Pure', `stock, which keeps every proof in memory: ${chosen.reason}`];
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

async function installation(given?: string): Promise<Finding[]> {
  try {
    const isabelle = await inspectIsabelle(given);
    return [release(isabelle), pure(isabelle), component(isabelle)];
  } catch (error) {
    return [['missing', 'Isabelle', messageOf(error)]];
  }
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

async function examine(given?: string): Promise<Finding[]> {
  const fault = platformFault();
  // Other findings would only lead away from the remedy.
  if (fault) return [['missing', 'system', fault]];
  return [node(), hook(), cache(), ...(await installation(given)), await sandbox(), await daemon()];
}

export function addDoctorCommand(program: Command): void {
  program
    .command('doctor')
    .description('show what was found and what is missing')
    .option(...ISABELLE_FLAG)
    .addHelpText(
      'after',
      `${examples('isacheck doctor', 'isacheck doctor --isabelle ~/Isabelle2024')}

Exit status: 0 if "isacheck check" has all that it needs, and 2 if not.`,
    )
    .action(async (options: { isabelle?: string }) => {
      const findings = await examine(options.isabelle);
      for (const [state, topic, text] of findings)
        console.log(`${state.padEnd(8)}${topic.padEnd(10)}${printable(text)}`);
      process.exitCode = findings.some(([state]) => state === 'missing') ? 2 : 0;
    });
}

// Builds formal/ with the user's Isabelle, which checks its proofs, and keeps the code that it exports.
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { execa } from 'execa';
import { digest, hexDigest } from '../../base/digest.js';
import { RunError } from '../../base/errors.js';
import { FORMAL_DIRECTORY } from '../../base/paths.js';
import { writeWhole } from '../../base/whole-file.js';
import type { Program } from '../../certify/program.js';
import { type Installation, isFile } from '../sessions/index.js';
import { Claim } from './claim.js';
import { RUN_PATIENCE_SECONDS } from './session-cache.js';

const SESSION = 'Isacheck_Formal';
const EXPORTED = 'generated/verified.ML';
const READER = join(FORMAL_DIRECTORY, 'reader.ML');
const LIBRARY_PATHS = ['LD_LIBRARY_PATH', 'DYLD_LIBRARY_PATH'];
const POLL_MILLISECONDS = 500;
const SHOWN_LINES = 20;

/** A hash of the session. */
export function formalVersion(): string {
  const files = readdirSync(FORMAL_DIRECTORY).filter(file => /^ROOT$|\.thy$/.test(file));
  const read = (file: string): string => readFileSync(join(FORMAL_DIRECTORY, file), 'utf8');
  return digest(...files.sort().flatMap(file => [file, read(file)]));
}

/** From Isabelle2025-1 on no setting names the platform. Any that runs will do. */
async function findPoly(
  { name, settings }: Installation,
  env: Program['environment'],
): Promise<string> {
  const home = settings.get('POLYML_HOME') ?? '';
  const platforms = existsSync(home) ? readdirSync(home).map(each => join(home, each)) : [];
  const directories = [settings.get('ML_HOME') ?? [], platforms].flat();
  for (const poly of directories.map(directory => join(directory, 'poly')).filter(isFile)) {
    const { failed } = await execa(poly, ['-v'], { env, reject: false, stdin: 'ignore' });
    if (!failed) return poly;
  }
  throw new RunError(`the Poly/ML of ${name} was not found, and --certify needs it`);
}

async function exportCode({ executable, name }: Installation): Promise<string> {
  const directory = mkdtempSync(join(tmpdir(), 'isacheck-formal-'));
  try {
    cpSync(FORMAL_DIRECTORY, directory, { recursive: true });
    const { failed, all } = await execa(executable, ['build', '-e', '-d', directory, SESSION], {
      all: true,
      reject: false,
      stdin: 'ignore',
    });
    if (!failed) return readFileSync(join(directory, EXPORTED), 'utf8');
    const log = all.split('\n').slice(-SHOWN_LINES).join(' ');
    throw new RunError(`${name} cannot build the verified checker: ${log}`);
  } finally {
    rmSync(directory, { recursive: true, force: true });
  }
}

/** Two builds of one session would share Isabelle's database, so a run waits for the other's result. */
async function build(isabelle: Installation, file: string): Promise<void> {
  process.stderr.write(`Building the verified checker with ${isabelle.name}, once.\n`);
  while (!existsSync(file)) {
    const claim = Claim.take(`${file}.lock`, RUN_PATIENCE_SECONDS);
    try {
      if (!claim) await setTimeout(POLL_MILLISECONDS);
      else if (!existsSync(file)) writeWhole(file, await exportCode(isabelle));
    } finally {
      claim?.release();
    }
  }
}

/** Where the code is kept once it is built. */
function verifiedCodeFile({ name }: Installation, cache: string): string {
  return join(cache, 'verified', `${hexDigest(name, formalVersion())}.ML`);
}

export async function verifiedChecker(isabelle: Installation, cache: string): Promise<Program> {
  const paths = [...isabelle.settings].filter(([name]) => LIBRARY_PATHS.includes(name));
  const environment = Object.fromEntries(paths);
  const poly = await findPoly(isabelle, environment);
  const file = verifiedCodeFile(isabelle, cache);
  mkdirSync(dirname(file), { recursive: true });
  if (!existsSync(file)) await build(isabelle, file);
  const sources = [file, READER];
  const version = digest(...sources.map(source => readFileSync(source)));
  return { poly, environment, sources, version };
}

import { once } from 'node:events';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Command } from 'commander';
import { dashboardHandler, dashboardUrl } from '../dashboard/serve.js';
import { messageOf, RunError } from '../base/errors.js';
import { Catalogue, expandPath, inspectIsabelle } from '../isabelle/sessions/index.js';
import { addressFile, probe, readAddress } from '../live/address.js';
import { LiveClients } from '../live/clients.js';
import { printable } from '../base/printable.js';
import { Daemon, type ServerOptions } from '../server/server.js';
import { ISABELLE_FLAG } from './component.js';
import {
  addCheckingOptions,
  type CheckingOptions,
  examples,
  repeated,
  wholeNumber,
} from './options.js';
import { interruption, openPool, openProofCache } from './run.js';

interface ServeOptions extends CheckingOptions {
  readonly d?: string[];
  readonly port?: number;
  readonly isabelle?: string;
}

function say(line: string): void {
  console.log(printable(line));
}

/** A trusted session covers its ancestors, which only Isabelle's ROOT files can tell. */
async function trustedSessions({
  trust,
  d = [],
  isabelle: given,
}: ServeOptions): Promise<string[]> {
  if (!trust) return [];
  const isabelle = await inspectIsabelle(given);
  const catalogue = new Catalogue(
    isabelle,
    d.map(path => resolve(expandPath(isabelle, path))),
    [],
  );
  return [...new Set(trust.flatMap(name => catalogue.chain(name).map(session => session.name)))];
}

async function checkVacant(file: string): Promise<void> {
  if (!existsSync(file)) return;
  const address = readAddress(file);
  if (!address)
    throw new RunError(
      `${file} is not the address of a daemon. Remove it, or set ISACHECK_DAEMON to another file.`,
    );
  if ((await probe(address)) === 'running') {
    throw new RunError(
      `a daemon is already running at ${address.host}. Stop it, or set ISACHECK_DAEMON to another file than ${file}.`,
    );
  }
}

async function listen(options: ServerOptions): Promise<Daemon> {
  try {
    return await Daemon.start(options);
  } catch (error) {
    throw new RunError(
      `port ${options.port ?? 0} cannot be used: ${messageOf(error)}. Without --port a free one is taken.`,
    );
  }
}

const urlFile = (file: string): string => `${file}.url`;

/** The dashboard's address holds the token, so it goes to a terminal or a private file and never to a log. */
async function announce(daemon: Daemon, file: string): Promise<void> {
  const url = dashboardUrl(daemon.host, daemon.token);
  try {
    mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
    rmSync(urlFile(file), { force: true });
    writeFileSync(urlFile(file), `${url}\n`, { mode: 0o600, flag: 'wx' });
    daemon.writeAddress(file);
  } catch (error) {
    throw new RunError(`${file} cannot be written: ${messageOf(error)}`);
  }
  say(
    process.stdout.isTTY ? `Dashboard: ${url}` : `The dashboard's address is in ${urlFile(file)}`,
  );
  say(`Listening at ${daemon.host}. Isabelle finds this address in ${file}`);
}

async function serve(options: ServeOptions): Promise<void> {
  const file = addressFile();
  const trust = await trustedSessions(options);
  await checkVacant(file);
  const cache = openProofCache(options);
  const pool = openPool(options);
  const clients = new LiveClients(pool, { cache, trust }, say);
  const { signal, dispose } = interruption();
  const stopped = once(signal, 'abort');
  let daemon: Daemon | undefined;
  try {
    const onRequest = dashboardHandler(
      () => clients.ledgers,
      candidate => daemon?.isToken(candidate) ?? false,
    );
    daemon = await listen({ port: options.port, newClient: () => clients.newClient(), onRequest });
    if (trust.length > 0) say(`Assumed and not checked: session ${trust.join(', ')}`);
    await announce(daemon, file);
    await stopped;
  } finally {
    // While this daemon was stopped, another may have taken the file over.
    if (daemon && readAddress(file)?.token === daemon.token)
      for (const own of [file, urlFile(file)]) rmSync(own, { force: true });
    await Promise.all([daemon?.close(), pool.close()]);
    await cache?.close();
    dispose();
  }
}

export function addServeCommand(program: Command): void {
  const command = program
    .command('serve')
    .description('stay up and check for the editors and builds whose theories import Isacheck')
    .option('--port <n>', 'the port on 127.0.0.1 (default: a free one)', wholeNumber(65_535))
    .option('-d <dir>', 'include a session directory, for --trust', repeated)
    .option(...ISABELLE_FLAG);
  addCheckingOptions(command)
    .addHelpText(
      'after',
      examples(
        'isacheck serve',
        'isacheck serve --trust HOL',
        'isacheck serve -d . --trust My_Base',
      ),
    )
    .action(async (options: ServeOptions) => {
      await serve(options);
      process.exitCode = 0;
    });
}

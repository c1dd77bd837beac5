// Owns: all that leaves the build of an answer is its output. No file that it could write is read.
import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { createWriteStream, existsSync, mkdtempSync, realpathSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import { constants, createGzip } from 'node:zlib';
import { PROTOCOL_VERSION } from '../../protocol/limits.js';
import { encodeMessage } from '../../protocol/messages.js';
import { messageOf } from '../base/errors.js';
import { expandPath } from '../isabelle/sessions/index.js';
import { archiveFile, Workspace } from '../isabelle/run/index.js';
import { launcherOf } from '../isabelle/pure/index.js';
import { GLUE_DIRECTORY, PACKAGE_ROOT } from '../base/paths.js';
import { NO_VERDICTS } from '../server/connection.js';
import type { Base } from './base.js';
import { firstError } from './build-log.js';
import { fullBuild, type Job, SOURCES_DIRECTORY } from './commands.js';
import { DirectStart } from './direct-start.js';
import { Fault } from './fault.js';
import type { Budget } from './limits.js';
import { type Command, type Orders, ORDERS_FILE, STATUS } from './orders.js';
import type { Sandbox } from './sandbox.js';
import { installationPaths } from './settings.js';
import type { Sources } from './sources.js';

const RELAY = fileURLToPath(new URL('relay.js', import.meta.url));
const WS_PACKAGE = dirname(createRequire(import.meta.url).resolve('ws/package.json'));
/** Where the relay finds the workspace, which it copies to a place that it may write. */
const INPUT = '/isacheck-input';
const MAX_LOG_LENGTH = 2 ** 20;
const REPLIES = [
  encodeMessage({ type: 'welcome', version: PROTOCOL_VERSION, trust: [] }).toString('base64'),
  encodeMessage(NO_VERDICTS).toString('base64'),
];

export interface Confinement {
  readonly sandbox: Sandbox;
  /** The task, the answers, and our own files. */
  readonly hidden: readonly string[];
}

/** A build that is asked for. Its stream goes to `file`, which only we can write. */
export interface Order {
  readonly sources: Sources;
  readonly stream: string;
  readonly file: string;
  readonly budget: Budget;
}

interface Outcome {
  readonly status: number | null;
  readonly log: string;
}

/** The end of the output, where the errors are. */
async function tailOf(output: Readable): Promise<string> {
  let text = '';
  for await (const piece of output.setEncoding('utf8'))
    text = (text + piece).slice(-MAX_LOG_LENGTH);
  return text;
}

function keepStream(output: Readable, { file, budget }: Order): Promise<void> {
  async function* bounded(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    let bytes = 0;
    for await (const chunk of chunks) {
      bytes += chunk.length;
      if (bytes > budget.limit.megabytes * 2 ** 20) budget.exceed(budget.memoryReason);
      budget.signal.throwIfAborted();
      yield chunk;
    }
  }
  const gzip = createGzip({ level: constants.Z_BEST_SPEED });
  return pipeline(output, bounded, gzip, createWriteStream(file));
}

/** Builds tasks and answers on one base. */
export class Builder {
  private readonly readable: readonly string[];
  private readonly launcher: string;
  /** Only once it has passed its trial. */
  private direct?: DirectStart;

  constructor(
    readonly base: Base,
    private readonly confinement: Confinement | undefined,
    private readonly onLog: (log: string) => void,
  ) {
    const { isabelle, catalogue, directories } = base.request;
    const { cache, conditions } = base.builds;
    const sessions = [...catalogue.sessions.values()];
    this.launcher = launcherOf(conditions.pure, isabelle, cache.place());
    this.readable = [
      ...installationPaths(isabelle),
      dirname(dirname(this.launcher)),
      archiveFile(isabelle, this.launcher, cache.place()),
      ...base.kept.map(({ directory }) => directory),
      ...directories,
      ...sessions.flatMap(session => [session.rootDirectory, ...catalogue.directoriesOf(session)]),
      ...['dist', 'package.json'].map(name => join(PACKAGE_ROOT, name)),
      GLUE_DIRECTORY,
      process.execPath,
    ].filter(existsSync);
  }

  /** The user's name for a path that Isabelle wrote in the build of these sources. */
  locate(sources: Sources, path: string): string {
    const start = `$ISACHECK_RUN/${SOURCES_DIRECTORY}/`;
    if (!path.startsWith(start)) return expandPath(this.base.request.isabelle, path);
    return sources.files.get(path.slice(start.length))?.origin ?? sources.path;
  }

  /** Builds trusted sources without Java. If this does not throw, `build` goes that way too. */
  async tryDirectStart<T>(order: Order, examine: () => Promise<T>): Promise<T> {
    const directory = realpathSync(mkdtempSync(join(dirname(order.file), 'settings-')));
    const direct = await DirectStart.open(this.base, this.launcher, directory);
    const outcome = await this.attempt(order, job => direct.command(job));
    if (!outcome || outcome.status === STATUS.needsJava) throw new Fault('the build needs Java');
    this.conclude(order, outcome);
    const result = await examine();
    this.direct = direct;
    return result;
  }

  /** It throws a `Fault` if the sources do not build. */
  async build(order: Order): Promise<void> {
    try {
      this.conclude(order, await this.eitherWay(order));
    } catch (error) {
      if (!order.sources.followRenaming(messageOf(error))) throw error;
      order.budget.restartClock();
      this.conclude(order, await this.eitherWay(order));
    }
  }

  private conclude({ sources }: Order, outcome: Outcome | undefined): void {
    if (outcome?.status === STATUS.built) return;
    throw firstError(outcome?.log ?? '', path => this.locate(sources, path));
  }

  private async eitherWay(order: Order): Promise<Outcome | undefined> {
    const { direct } = this;
    const outcome = direct && (await this.attempt(order, job => direct.command(job)));
    if (outcome && outcome.status !== STATUS.needsJava) return outcome;
    order.budget.restartClock();
    this.onLog(`isacheck: building ${order.sources.path} with isabelle build`);
    return this.attempt(order, fullBuild);
  }

  private async attempt(
    order: Order,
    commandFor: (job: Job) => Command | undefined,
  ): Promise<Outcome | undefined> {
    const { sources, stream, budget, file } = order;
    const directory = realpathSync(mkdtempSync(join(dirname(file), 'build-')));
    const workspace = new Workspace(this.base.request.isabelle, directory);
    const { megabytes } = budget.limit;
    const command = commandFor({ base: this.base, sources, stream, workspace, megabytes });
    if (!command) return undefined;
    sources.writeTo(join(directory, SOURCES_DIRECTORY));
    const { addressFile } = workspace;
    const orders: Orders = { ...command, directory, addressFile, replies: REPLIES };
    writeFileSync(join(directory, ORDERS_FILE), JSON.stringify(orders));

    const attend = async (child: ChildProcess): Promise<[string, [number | null], unknown]> =>
      Promise.all([
        tailOf(child.stderr as Readable),
        once(child, 'exit') as Promise<[number | null]>,
        keepStream(child.stdout as Readable, order),
      ]);
    const options = { env: { PATH: process.env.PATH }, stdio: 'pipe' } as const;
    const [log, [status]] = await budget.run(this.relayIn(directory, megabytes), options, attend);
    // ML announces its start with a control character.
    this.onLog(log.replace('\x02', ''));
    return { status, log: log.replaceAll(directory, () => '$ISACHECK_RUN') };
  }

  private relayIn(directory: string, megabytes: number): string[] {
    if (!this.confinement) return [process.execPath, RELAY, directory];
    const { sandbox, hidden } = this.confinement;
    return sandbox.around([process.execPath, RELAY, INPUT], {
      readable: this.readable,
      moved: new Map([
        [INPUT, directory],
        [join(PACKAGE_ROOT, 'node_modules', 'ws'), WS_PACKAGE],
      ]),
      hidden,
      // Isabelle keeps a database of hosts beside the user's settings.
      writable: [directory, this.base.request.isabelle.settingsHome],
      megabytes: Math.max(megabytes / 8, 256),
    });
  }
}

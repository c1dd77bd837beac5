import { ConnectionCut, ProtocolError } from '../../../protocol/errors.js';
import { encodeMessage, type Message } from '../../../protocol/messages.js';
import { SegmentWriter } from '../../recordings/segment-writer.js';
import { messageOf, RunError } from '../../base/errors.js';
import { type Stream, Streams } from '../../ledger/stream.js';
import type { Ledger } from '../../ledger/ledger.js';
import type { Client } from '../../server/connection.js';
import {
  allowsSorry,
  type Builds,
  type Kept,
  type LimitMarks,
  marksMetBy,
  unwatchedFiles,
} from '../builds/index.js';
import type { PlannedSession } from '../sessions/index.js';
import type { Workspace } from './workspace.js';

/** A stream that came in while Isabelle built its session. */
interface Arrival {
  readonly marks: LimitMarks;
  /** Whether the hook sent its end. It settles when the file is written. */
  readonly isWhole: Promise<boolean>;
}

/**
 * Brings the stream of every planned session into the ledger: live from a session that Isabelle
 * builds, and from the cache for one that it finds up to date. A new build goes to the cache.
 */
export class Collector {
  readonly streams: Streams;
  private readonly arrivals = new Map<string, Arrival>();
  /** Each settles when the session is in the ledger and its build in the cache. */
  private readonly settled = new Map<string, Promise<void>>();
  private readonly files = new Map<string, string>();

  constructor(
    private readonly ledger: Ledger,
    private readonly plan: readonly PlannedSession[],
    private readonly builds: Builds,
    private readonly workspace: Workspace,
    private readonly abort: (error: Error) => void,
  ) {
    this.streams = new Streams(ledger);
    this.streams.select(
      plan.filter(({ isSelected }) => isSelected).map(({ name }) => name),
      plan.flatMap(({ groups }) => groups.flatMap(({ loads }) => loads)),
    );
  }

  private planned(name: string): PlannedSession {
    const session = this.plan.find(other => other.name === name);
    if (!session) throw new ProtocolError(`session ${name} is not part of this run`);
    return session;
  }

  newClient(): Client {
    const marks: LimitMarks = {};
    let stream: Stream | undefined;
    let writer: SegmentWriter | undefined;
    let settle: (isWhole: boolean) => void = () => undefined;
    const keep = async (bytes: Uint8Array, message: Message): Promise<void> => {
      for (const name of marksMetBy(message)) marks[name] = this.builds.marks[name];
      await writer?.write(bytes);
      if (message.type !== 'end' || !stream) return;
      await writer?.finish();
      this.files.set(stream.session, this.workspace.streamFile(stream.session));
    };
    // A session that fails cuts its connection. The theories that it finished keep their verdicts.
    const salvage = async (cut: Stream): Promise<void> => {
      const end = { type: 'end', ...cut.counts } as const;
      cut.accept(end);
      await keep(encodeMessage(end), end);
    };
    return {
      ledger: this.ledger,
      keep,
      open: async (begin): Promise<Stream> => {
        if (begin.type === 'begin') {
          const { parent } = this.planned(begin.session).original;
          if (begin.parent !== (parent ?? null)) {
            throw new ProtocolError(`session ${begin.session} does not continue its parent`);
          }
          const isWhole = new Promise<boolean>(resolve => (settle = resolve));
          this.arrivals.set(begin.session, { marks, isWhole });
          if (parent !== undefined) await this.complete(parent);
        }
        stream = this.streams.open(begin);
        writer = new SegmentWriter(this.workspace.streamFile(stream.session));
        return stream;
      },
      closed: async (error): Promise<void> => {
        const isCut = error instanceof ConnectionCut;
        if (isCut && stream) await salvage(stream).catch(this.abort);
        if (error && !isCut) this.abort(error);
        if (error && !isCut) await writer?.discard();
        settle(!error);
      },
    };
  }

  /** To be called once Isabelle has built the session, or has found it up to date. */
  complete(name: string): Promise<void> {
    let settled = this.settled.get(name);
    if (!settled) {
      settled = this.settle(this.planned(name));
      this.settled.set(name, settled);
    }
    return settled;
  }

  /** The theories that are in a session's stream although their commands were not run. */
  skippedIn(name: string): readonly string[] {
    const kept = this.isComplete(name) ? this.builds.kept.get(name) : undefined;
    return kept?.skipped ?? this.workspace.skippedIn(name);
  }

  isComplete(name: string): boolean {
    return this.settled.has(name);
  }

  /** Resolves when no session is on its way into the ledger or the cache. */
  async idle(): Promise<void> {
    await Promise.allSettled(this.settled.values());
  }

  private async settle(session: PlannedSession): Promise<void> {
    const { name, original } = session;
    if (original.parent !== undefined) await this.complete(original.parent);
    const arrival = this.arrivals.get(name);
    const kept = await (arrival ? this.publish(session, arrival) : this.restore(session));
    this.files.set(name, kept.stream);
    this.builds.unlock(name);
  }

  private async publish(session: PlannedSession, { marks, isWhole }: Arrival): Promise<Kept> {
    const { builds, workspace } = this;
    const { name } = session;
    if (!(await isWhole)) throw new RunError(`the stream of session ${name} is cut off`);
    // ML code can read the option in ways that the hook does not see.
    const readsFlag = (): boolean =>
      workspace.usedSorry(name) || session.sources?.mentionInOwnCode(/quick_and_dirty/) === true;
    const kept = builds.cache.publish(builds.keyOf(session), workspace.stageOf(name), {
      name,
      parent: builds.parentOf(session)?.id ?? null,
      needsSorry: allowsSorry(builds.conditions.options) && readsFlag(),
      skipped: workspace.skippedIn(name),
      unwatched: unwatchedFiles(session, workspace.loadedIn(name)),
      marks,
      ...workspace.stageHeaps(name),
    });
    workspace.use(kept);
    builds.kept.set(name, kept);
    await this.streams.archive(name, kept.stream);
    return kept;
  }

  private async restore(session: PlannedSession): Promise<Kept> {
    const { name } = session;
    const kept = this.builds.kept.get(name);
    if (!kept || kept.parent !== (this.builds.parentOf(session)?.id ?? null)) {
      throw new RunError(`session ${name} sent no stream`);
    }
    try {
      await this.streams.restore(kept.stream);
      if (!this.streams.get(name)) throw new Error('it is that of another session');
    } catch (error) {
      if (error instanceof RunError) throw error;
      this.builds.cache.discard(kept);
      throw new RunError(
        `the kept stream of session ${name} cannot be used (${messageOf(error)}). The next run builds it again.`,
      );
    }
    return kept;
  }

  /** Brings in what a session that failed in another process had finished. Its parent is complete. */
  async restoreFailed(name: string, file: string): Promise<void> {
    await this.streams.restore(file);
    if (!this.streams.get(name)) throw new RunError(`${file} is not the stream of session ${name}`);
    this.files.set(name, file);
  }

  /** The streams that are in the ledger, parents first. That of a failed session has what it finished. */
  get segments(): { session: string; file: string }[] {
    return this.plan.flatMap(({ name }) => {
      const file = this.files.get(name);
      return file === undefined ? [] : [{ session: name, file }];
    });
  }
}

import { ProtocolError } from '../../protocol/errors.js';
import { decodeMessage, type Message, type RunMessage } from '../../protocol/messages.js';
import { readBegin, readSegment } from '../../protocol/segment.js';
import { segmentHash } from '../cache/segment-hash.js';
import type { Ledger } from './ledger.js';
import { reviveState } from './session-state.js';
import { Stream } from './session-stream.js';
import { hashIfSame, identityOf, loadSnapshot, saveSnapshot } from './snapshots.js';

export { Stream };

type Messages = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** The streams of one ledger, by session. */
export class Streams {
  private readonly bySession = new Map<string, Stream>();
  private hasSelection = false;

  constructor(readonly ledger: Ledger) {}

  get(session: string): Stream | undefined {
    return this.bySession.get(session);
  }
  get all(): Stream[] {
    return [...this.bySession.values()];
  }

  open(begin: Message, bytes?: Uint8Array): Stream {
    if (begin.type !== 'begin')
      throw new ProtocolError(`a stream starts with a ${begin.type} message and not with begin`);
    if (this.bySession.has(begin.session))
      throw new ProtocolError(`session ${begin.session} is sent twice`);
    const parent = begin.parent === null ? undefined : this.get(begin.parent);
    const stream = new Stream(this.ledger, begin, parent, bytes);
    this.bySession.set(begin.session, stream);
    if (this.hasSelection) return stream;
    // Unless the run says otherwise, the sessions that nothing continues were asked for.
    const others = this.ledger.selected.filter(session => session !== begin.parent);
    this.ledger.selected = [...others, begin.session];
    return stream;
  }

  /** A run that knows its selection says so first, because it may not get to its end. */
  select(selected: readonly string[], imported?: readonly string[]): void {
    this.hasSelection = true;
    this.ledger.selected = selected;
    this.ledger.imported = imported && new Set(imported);
  }

  conclude({ selected, absent, imported, stepsUnseen }: RunMessage): void {
    this.select(selected, imported);
    this.ledger.stepsUnseen ||= stepsUnseen === true;
    // A stream that comes after the message is not covered by it.
    this.hasSelection = false;
    this.ledger.absent = [...this.ledger.absent, ...absent];
  }

  /** Reads whole streams, one after the other. */
  async read(messages: Messages): Promise<void> {
    await this.readStreams(messages);
    if (this.bySession.size === 0) throw new ProtocolError('there is no session in it');
  }

  private async readStreams(messages: Messages): Promise<Stream[]> {
    const streams: Stream[] = [];
    let current: Stream | undefined;
    for await (const bytes of messages) {
      const message = decodeMessage(bytes);
      if (current) current.accept(message, bytes);
      else if (message.type === 'run') this.conclude(message);
      else current = this.open(message, bytes);
      if (current?.ended) {
        const { transcript, parent } = current;
        current.identity = transcript && identityOf(transcript.sha256, parent);
        streams.push(current);
        current = undefined;
      }
      await this.ledger.ready();
    }
    if (current) throw new ProtocolError(`session ${current.session} is cut off`);
    return streams;
  }

  /**
   * Brings in the kept stream of one session, whose parent is here: from its snapshot if that is
   * valid, and else by checking it, which leaves a snapshot. Given `sha256`, no other will do.
   */
  async restore(segmentFile: string, sha256?: string): Promise<void> {
    if (this.ledger.snapshots && (await this.revive(segmentFile, sha256))) return;
    const streams = await this.readStreams(readSegment(segmentFile));
    if (streams.length === 0) throw new ProtocolError('there is no session in it');
    const [stream] = streams;
    if (sha256 !== undefined && (streams.length > 1 || stream.transcript?.sha256 !== sha256))
      throw new ProtocolError(
        `the kept stream of session ${stream.session} changed as it was read`,
      );
    if (streams.length === 1) await this.keep(stream, segmentFile);
  }

  private async revive(segmentFile: string, sha256: string | undefined): Promise<boolean> {
    const { parent } = await readBegin(segmentFile);
    const identity = await identityOf(
      sha256 ?? (await segmentHash(segmentFile)),
      parent === null ? undefined : this.get(parent),
    );
    const snapshot = identity && loadSnapshot(this.ledger, segmentFile, identity);
    if (!snapshot) return false;
    const stream = this.open(snapshot.state.begin);
    stream.identity = Promise.resolve(identity);
    reviveState(stream, snapshot.state, snapshot.statements);
    return true;
  }

  /**
   * For a session that came in live, once its segment file is whole: waits for its verdicts, writes
   * its snapshot, and frees its statements. Call it for a parent before calling it for a child.
   */
  async archive(session: string, segmentFile: string): Promise<void> {
    const stream = this.get(session);
    if (!stream?.ended) throw new ProtocolError(`session ${session} is cut off`);
    // A file that is gone or has been replaced only means that there will be no snapshot.
    if (this.ledger.snapshots)
      stream.identity ??= hashIfSame(stream, segmentFile).then(
        sha256 => sha256 && identityOf(sha256, stream.parent),
        () => undefined,
      );
    await this.keep(stream, segmentFile);
  }

  private async keep(stream: Stream, segmentFile: string): Promise<void> {
    const identity = await stream.identity;
    await this.ledger.settled();
    if (identity) await saveSnapshot(stream, segmentFile, identity);
  }
}

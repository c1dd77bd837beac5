// Owns: a snapshot is used only where checking its segment again would give the same results.
//
// Results follow from the messages of the stream and of its ancestors, the checker's code and
// `--trust`. The binding is a hash of these. Limits take part only if one of them was reached.
import { endianness } from 'node:os';
import { StreamHash } from '../../protocol/frames.js';
import { decodeMessage, encodeMessage } from '../../protocol/messages.js';
import { readSegment } from '../../protocol/segment.js';
import { segmentHash } from '../cache/segment-hash.js';
import { checkerVersion } from '../cache/keys.js';
import { digest, hexDigest } from '../base/digest.js';
import { readSnapshot, type Snapshot, writeSnapshot } from '../cache/snapshot-file.js';
import type { EntryTable } from './entry-table.js';
import type { Ledger } from './ledger.js';
import { captureState, type SessionState } from './session-state.js';
import type { Stream } from './session-stream.js';

interface BoundState {
  readonly binding: string;
  readonly reachedLimit: boolean;
  readonly session: SessionState;
}

/** A hash of a stream's messages and of all its ancestors'. Unknown if that of the parent is. */
export async function identityOf(
  sha256: string,
  parent: Stream | undefined,
): Promise<string | undefined> {
  const inherited = parent ? await parent.identity : '';
  return inherited === undefined ? undefined : digest(inherited, sha256);
}

/** The hash of the segment, if it holds just the messages that the stream got. */
export async function hashIfSame(stream: Stream, segmentFile: string): Promise<string | undefined> {
  const sha256 = await segmentHash(segmentFile);
  if (sha256 === stream.transcript?.sha256) return sha256;
  // The stream was given decoded messages, and the sender encodes them in another way than we do.
  const asSent = new StreamHash();
  const asDecoded = new StreamHash();
  for await (const bytes of readSegment(segmentFile)) {
    asSent.add(bytes);
    asDecoded.add(encodeMessage(decodeMessage(bytes)));
  }
  return asDecoded.sha256 === stream.transcript?.sha256 ? asSent.sha256 : undefined;
}

function trustOf({ trust }: Ledger): string[] {
  return [...new Set(trust)].sort();
}

/** Runs with different `--trust` do not overwrite each other's snapshots. */
function snapshotFile(ledger: Ledger, segmentFile: string): string {
  const trust = trustOf(ledger);
  return `${segmentFile}.checked${trust.length > 0 ? `-${hexDigest(...trust)}` : ''}`;
}

function bindingOf(ledger: Ledger, identity: string, reachedLimit: boolean): string {
  const limits = reachedLimit ? `${ledger.limits.seconds} ${ledger.limits.megabytes}` : '';
  return digest(checkerVersion(), endianness(), identity, limits, ...trustOf(ledger));
}

export function loadSnapshot(
  ledger: Ledger,
  segmentFile: string,
  identity: string,
): Snapshot<SessionState> | undefined {
  const snapshot = readSnapshot(snapshotFile(ledger, segmentFile), ledger.sharedCache);
  if (!snapshot) return undefined;
  const { binding, reachedLimit, session } = snapshot.state as BoundState;
  if (binding !== bindingOf(ledger, identity, reachedLimit)) return undefined;
  return { state: session, statements: snapshot.statements };
}

function* statementsOf(table: EntryTable): Generator<Uint8Array> {
  for (const row of table.rows) yield table.statementOf(row) ?? new Uint8Array();
}

/** Writes the snapshot of a checked stream, and then reads its statements from there. */
export async function saveSnapshot(
  stream: Stream,
  segmentFile: string,
  identity: string,
): Promise<void> {
  const { ledger, table } = stream;
  // A fact without a statement is unchecked under any limits. Any other may be so because of them.
  const reachedLimit = table.rows.some(
    row => row.result?.outcome.status === 'unchecked' && table.statementOf(row) !== undefined,
  );
  const state: BoundState = {
    binding: bindingOf(ledger, identity, reachedLimit),
    reachedLimit,
    session: captureState(stream),
  };
  const file = snapshotFile(ledger, segmentFile);
  const statements = writeSnapshot(file, state, statementsOf(table), ledger.sharedCache);
  if (!statements) return;
  table.readFrom(statements);
  // Jobs of later streams may still hold addresses of these statements.
  await ledger.settled();
  table.releaseRegion();
}

import { ConnectionCut } from '../../protocol/errors.js';
import { Ledger, type LedgerOptions } from '../ledger/ledger.js';
import { type Stream, Streams } from '../ledger/stream.js';
import { cacheDirectory } from '../base/paths.js';
import { streamsOfHeap } from './editor-heap.js';
import type { Pool } from '../pool/pool.js';
import type { Client } from '../server/connection.js';
import { withReading } from '../reading/index.js';
import { verdictsReply } from '../report/reply.js';

/** The results of this many processes that have left are kept, so that a finished build can still be looked at. */
const MAX_DEPARTED = 4;

/** The Isabelle processes of `serve`. Each has a ledger of its own, so none can cite another's axioms. */
export class LiveClients {
  private readonly kept = new Set<Ledger>();
  private readonly departed: Ledger[] = [];
  private count = 0;

  constructor(
    private readonly pool: Pool,
    private readonly options: LedgerOptions,
    private readonly log: (line: string) => void,
  ) {}

  /** The one that was last asked for verdicts comes last. */
  get ledgers(): Ledger[] {
    return [...this.kept];
  }

  newClient(): Client {
    const ledger = new Ledger(this.pool, { ...this.options, notate: withReading });
    // A connection that never begins a stream only wants to know whether the daemon is alive.
    let name: string | undefined;
    return {
      ledger,
      verdicts: facts => verdictsReply(facts, ledger),
      open: async (begin): Promise<Stream> => {
        const streams = new Streams(ledger);
        if (begin.type === 'begin' && begin.parent !== null) {
          const files = streamsOfHeap(cacheDirectory(), begin.isabelle, begin.parent);
          for (const file of files) await streams.restore(file);
        }
        const stream = streams.open(begin);
        name = `client ${++this.count}`;
        this.kept.add(ledger);
        this.log(`${name} connected: ${stream.begin.isabelle}, session ${stream.session}`);
        return stream;
      },
      keep: async (_, { type }): Promise<void> => {
        if (type === 'sync' && this.kept.delete(ledger)) this.kept.add(ledger);
      },
      closed: async (error): Promise<void> => {
        ledger.abandon(error ?? new ConnectionCut('the client has left'));
        // Isabelle ends without a word, so a cut is the usual way to leave.
        const isFault = error !== undefined && !(error instanceof ConnectionCut);
        if (isFault) this.log(`${name ?? 'a client'} was dropped: ${error.message}`);
        else if (name) this.log(`${name} left`);
        if (name && this.departed.push(ledger) > MAX_DEPARTED)
          this.kept.delete(this.departed.shift() as Ledger);
      },
    };
  }
}

// The theories and statements of a recording, without checking a proof. That is all the printer needs.
import type { Entry, TheoryEntry } from '../../daemon/ledger/entries.js';
import type { Ledger } from '../../daemon/ledger/ledger.js';
import { decodeMessage } from '../../protocol/messages.js';
import { readRecording } from '../../protocol/recording.js';

/** How a lemma's message begins. Decoding them would take most of the time. */
const LEMMA = Buffer.from('\xa4type\xa5lemma', 'latin1');

/** The recording must be of a chain of sessions, and its theories must be well-formed. */
export async function statementsIn(file: string): Promise<Ledger> {
  const theories: TheoryEntry[] = [];
  const statements = new Map<Entry, Uint8Array | undefined>();
  let stream = '';
  for await (const frame of readRecording(file)) {
    if (frame.subarray(0, LEMMA.length + 3).includes(LEMMA)) continue;
    const message = decodeMessage(Buffer.from(frame));
    if (message.type === 'begin') stream = message.session;
    if (message.type === 'theory') {
      const { name, session } = message;
      const parents = message.parents.map(number => theories[number]);
      const key = String(theories.length);
      theories.push({ name, session, stream, parents, message, key } as unknown as TheoryEntry);
    }
    if (message.type === 'fact') {
      const entry = { name: message.name, theory: theories[message.theory] } as Entry;
      statements.set(entry, message.statement && Buffer.from(message.statement));
    }
  }
  return {
    theories,
    facts: [...statements.keys()].map(entry => ({ entry })),
    statementOf: (entry: Entry) => statements.get(entry),
    selected: [],
    trust: [],
  } as unknown as Ledger;
}

// Owns: a theory that reaches the kernel is well-formed. Each worker checks that for itself, unless
// a snapshot says that the same kernel has.
import { unpack } from 'msgpackr';
import { type Block, decodeBlock, type Role } from '../../protocol/block.js';
import { ProtocolError } from '../../protocol/errors.js';
import type { TheoryMessage } from '../../protocol/messages.js';
import {
  type Delta,
  extendTheory,
  type Lemma,
  LimitReached,
  Rejection,
  type StoreOptions,
} from '../kernel/index.js';
import { Theory } from '../kernel/theory.js';
import type { Address, SharedLog } from './shared-log.js';

const MAX_DECODED_LEMMAS = 20_000;

/** A theory's payload in the log: a byte that says whether it has been checked, and its message. */
export function theoryPayload(message: Uint8Array, isChecked: boolean): Uint8Array {
  return Buffer.concat([Uint8Array.of(Number(isChecked)), message]);
}

/** The ledger encoded it, from a message whose shape was checked. */
function messageIn(payload: Uint8Array): TheoryMessage {
  return unpack(Buffer.from(payload.subarray(1))) as TheoryMessage;
}

/** A small project uses few of its library's axioms. */
class LazyBlock implements Block {
  private decoded?: Block;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly role: Role,
  ) {}

  private get block(): Block {
    this.decoded ??= decodeBlock(this.bytes, this.role);
    return this.decoded;
  }
  get texts(): Block['texts'] {
    return this.block.texts;
  }
  get records(): Block['records'] {
    return this.block.records;
  }
}

export function decodeDelta(
  message: TheoryMessage,
  decode: (bytes: Uint8Array, role: Role) => Block = decodeBlock,
): Delta {
  return {
    ...message,
    constants: message.constants.map(([name, type]) => [name, decode(type, 'type')]),
    axioms: message.axioms.map(([name, prop]) => [name, decode(prop, 'proposition')]),
  };
}

function theoryError(name: string, error: unknown): ProtocolError {
  if (!(error instanceof Error)) throw error;
  if (error instanceof Rejection)
    return new ProtocolError(`theory ${name} is not well-formed (${error.message})`);
  const cause = `theory ${name} cannot be checked (${error.message})`;
  if (!(error instanceof LimitReached)) return new ProtocolError(cause);
  return new ProtocolError(
    `${cause}: raise --proof-${error.limit === 'time' ? 'timeout' : 'memory'}`,
  );
}

/** The theories and lemmas of one log as the kernel wants them. Each delta is checked once. */
export class Library {
  private readonly theories = new Map<Address, Theory | ProtocolError>();
  private readonly lemmas = new Map<Address, Lemma>();

  constructor(public log: SharedLog) {}

  theory(address: Address, options?: StoreOptions): Theory {
    let theory = this.theories.get(address);
    if (!theory) {
      theory = this.buildTheory(address, options);
      this.theories.set(address, theory);
    }
    if (theory instanceof ProtocolError) throw theory;
    return theory;
  }

  private buildTheory(address: Address, options?: StoreOptions): Theory | ProtocolError {
    const { references, payload } = this.log.read(address);
    const parents = references.map(parent => this.theory(parent, options));
    const message = messageIn(payload);
    const isChecked = payload[0] === 1;
    try {
      if (!isChecked) return extendTheory(parents, decodeDelta(message), options);
      const delta = decodeDelta(message, (bytes, role) => new LazyBlock(bytes, role));
      return new Theory(parents, delta);
    } catch (error) {
      return theoryError(message.name, error);
    }
  }

  deltaOf(theory: Address): Delta {
    return decodeDelta(messageIn(this.log.read(theory).payload));
  }

  lemma(address: Address, options?: StoreOptions): Lemma {
    const known = this.lemmas.get(address);
    if (known) return known;
    const { references, payload } = this.log.read(address);
    const lemma = {
      theory: this.theory(references[0], options),
      statement: decodeBlock(payload, 'proposition'),
    };
    if (this.lemmas.size >= MAX_DECODED_LEMMAS) this.lemmas.clear();
    this.lemmas.set(address, lemma);
    return lemma;
  }
}

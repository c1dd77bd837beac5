// Which theories are Isabelle's own. A name is the sender's word, so the declarations decide.
import { createHash } from 'node:crypto';
import { decodeBlock, Kind, type Role } from '../../protocol/block.js';
import type { TheoryMessage } from '../../protocol/messages.js';
import type { Declarations } from '../terms/index.js';
import type { TheoryEntry } from '../ledger/entries.js';
import { LIBRARY_DIGESTS } from './library-digests.js';

/** The sessions that the table of signs is about. */
export const LIBRARY_SESSIONS: readonly string[] = ['Pure', 'FOL', 'ZF', 'HOL'];

const sha256 = (text: string): string =>
  createHash('sha256').update(text).digest('hex').slice(0, 32);

/** The same for two blocks that differ only by their sharing and the names of their variables. */
function canonical(block: Uint8Array, role: Role): string {
  const { texts, records } = decodeBlock(block, role);
  const count = records.length / 3;
  const twins = new Int32Array(count);
  const firsts = new Map<string, number>();
  const isLeaf = (at: number): boolean => records[3 * at] <= Kind.Bv;
  const leaf = (at: number): string =>
    records[3 * at] === Kind.Name
      ? `${JSON.stringify(texts[records[3 * at + 1]])}${records[3 * at + 2]}`
      : `#${records[3 * at + 1]}`;
  for (let at = 1; at < count; at++) {
    const key = isLeaf(at)
      ? leaf(at)
      : `${records[3 * at]} ${twins[records[3 * at + 1]]} ${twins[records[3 * at + 2]]}`;
    twins[at] = firsts.get(key) ?? at;
    firsts.set(key, twins[at]);
  }
  const numbers = new Map([[0, 0]]);
  const tokens: (string | number)[] = [];
  const todo = [twins[count - 1]];
  for (let at = todo.pop(); at !== undefined; at = todo.pop()) {
    const number = numbers.get(at);
    tokens.push(number === undefined ? (isLeaf(at) ? leaf(at) : records[3 * at]) : `@${number}`);
    if (number !== undefined) continue;
    numbers.set(at, numbers.size);
    if (isLeaf(at)) continue;
    todo.push(twins[records[3 * at + 2]]);
    const isVariable = records[3 * at] === Kind.Fv || records[3 * at] === Kind.Tv;
    if (!isVariable) todo.push(twins[records[3 * at + 1]]);
  }
  return tokens.join(' ');
}

function declarationsOf(message: TheoryMessage): string[] {
  const { types, classes, subclasses, arities, constants, axioms } = message;
  const lists = [
    types,
    classes,
    subclasses,
    arities,
    constants.map(([name, type]) => [name, canonical(type, 'type')]),
    axioms.map(([name, prop]) => [name, canonical(prop, 'proposition')]),
  ];
  return lists.flatMap((list, i) => list.map(item => JSON.stringify([i, item]))).sort();
}

const declaresNothing = ({ message }: TheoryEntry): boolean =>
  [message.types, message.classes, message.subclasses, message.arities, message.constants]
    .concat([message.axioms])
    .every(list => list.length === 0);

export class Libraries {
  private readonly ownDigests = new Map<TheoryEntry, string>();
  private readonly known = new Map<string, boolean>();

  /** `isVouchedFor` tells a theory that is known by other means to be a real Isabelle's. */
  constructor(
    private readonly declarations: Declarations,
    private readonly isVouchedFor: (theory: TheoryEntry) => boolean = () => false,
  ) {}

  has(theory: TheoryEntry): boolean {
    const known = this.known.get(theory.key) ?? this.recognises(theory);
    this.known.set(theory.key, known);
    return known;
  }

  /** Of what the theory declares, and what its ancestors do. Nothing, if it declares nothing. */
  digestOf(theory: TheoryEntry): string | undefined {
    if (declaresNothing(theory)) return undefined;
    const ancestors = [...this.declarations.ancestorsOf(theory)];
    const digests = ancestors.filter(one => !declaresNothing(one)).map(one => this.ownDigest(one));
    return sha256(digests.sort().join());
  }

  private recognises(theory: TheoryEntry): boolean {
    if (this.isVouchedFor(theory)) return true;
    const digests = LIBRARY_DIGESTS.get(theory.name);
    return digests?.includes(this.digestOf(theory) ?? '') ?? false;
  }

  private ownDigest(theory: TheoryEntry): string {
    const digest = this.ownDigests.get(theory) ?? sha256(declarationsOf(theory.message).join('\n'));
    this.ownDigests.set(theory, digest);
    return digest;
  }
}

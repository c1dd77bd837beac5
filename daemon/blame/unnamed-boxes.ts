// Finds the box through which later proofs use an unnamed theorem, so that its fault is not taken
// for theirs.
//
// The fact of an unnamed theorem has the proof as its goal left it. Isabelle then closes that proof
// as an anonymous box, which the fact seldom cites. The two are known by citing the same.
import { digest } from '../base/digest.js';
import { append } from '../base/lists.js';
import { type Entry, isPartOf } from './blame.js';

interface Fact {
  readonly entry: Entry;
  readonly line: number;
  readonly unnamed: boolean;
  readonly step: boolean;
}

/** The entries of one theory that are not verified, in order. */
interface Faults {
  readonly entries: Entry[];
  /** The anonymous boxes among the first `indexed` entries, by their faulty citations. */
  readonly boxes: Map<string, Entry[]>;
  indexed: number;
  /** For the first entries, the line of the next fact. An entry is sent just before its first user. */
  readonly firstUses: Map<Entry, number>;
}

const PROJECTION = /^Pure\.conjunctionD[12]$/;

const isBox = ({ name, oracle }: Entry): boolean => name === '' && oracle === undefined;

const hasOwnFault = ({ verdict }: Entry): boolean =>
  verdict !== 'verified' && verdict !== 'tainted';

function isSubsequence(part: readonly string[], whole: readonly string[]): boolean {
  let matched = 0;
  for (const item of whole) if (item === part[matched]) matched++;
  return matched === part.length;
}

/** The boxes that the fact cites itself, as that of a `sublocale` does. Named parts of the goal would share them. */
function citedBoxes(fact: Entry): Entry[] {
  const { cites } = fact;
  if (cites.some(({ name }) => PROJECTION.test(name))) return [];
  return cites.filter(cited => isBox(cited) && hasOwnFault(cited) && isPartOf(cited, fact));
}

function noteFirstUses({ entries, firstUses }: Faults, { entry, line }: Fact): void {
  while (firstUses.size < entries.length && entries[firstUses.size].place <= entry.place)
    firstUses.set(entries[firstUses.size], line || Infinity);
}

export class UnnamedBoxes {
  private readonly faults = new Map<string, Faults>();

  constructor(private readonly statementOf: (entry: Entry) => Uint8Array | undefined) {}

  /** To be called for each entry that has got a verdict other than `verified`. */
  addFault(entry: Entry): void {
    const { name } = entry.theory;
    const faults: Faults = this.faults.get(name) ?? {
      entries: [],
      boxes: new Map(),
      indexed: 0,
      firstUses: new Map(),
    };
    this.faults.set(name, faults);
    faults.entries.push(entry);
  }

  /** An oracle is sent anew for each proof that has it. */
  private identityOf(cited: Entry): string {
    if (cited.oracle === undefined || cited.name !== '') return String(cited.place);
    return digest(cited.oracle, this.statementOf(cited) ?? '');
  }

  private citations(entry: Entry): string[] {
    return entry.cites.map(cited => this.identityOf(cited));
  }

  private faultyCitations(entry: Entry): string {
    const faulty = entry.cites.filter(cited => cited.verdict !== 'verified');
    return faulty.map(cited => this.identityOf(cited)).join();
  }

  private index(faults: Faults): void {
    for (const box of faults.entries.slice(faults.indexed).filter(isBox))
      append(faults.boxes, this.faultyCitations(box), box);
    faults.indexed = faults.entries.length;
  }

  /** For each fact that has got its verdict, in order. Returns the entries to settle again. */
  claimFor(fact: Fact): Entry[] {
    const { entry, line, unnamed, step } = fact;
    const faults = this.faults.get(entry.theory.name);
    if (faults) noteFirstUses(faults, fact);
    if (!faults || !unnamed || step || !hasOwnFault(entry)) return [];
    const key = this.faultyCitations(entry);
    if (key === '') return [];
    this.index(faults);
    // A fact also cites the theorems behind its sorts.
    const all = this.citations(entry);
    const twins = (faults.boxes.get(key) ?? []).filter(
      box => box.place < entry.place && isSubsequence(this.citations(box), all),
    );
    // What is used further up in the text has only the same gap.
    const isFree = (box: Entry): boolean => !box.owner && (faults.firstUses.get(box) ?? 0) >= line;
    const boxes = [...citedBoxes(entry), ...twins].filter(isFree);
    if (boxes.length === 0) return [];
    const first = boxes.reduce((least, { place }) => Math.min(least, place), entry.place);
    for (const box of boxes) box.owner = entry;
    return faults.entries.filter(({ place }) => place > first);
  }
}

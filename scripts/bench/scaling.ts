import { Ledger } from '../../daemon/ledger/ledger.js';
import { Streams } from '../../daemon/ledger/stream.js';
import { PACKAGE_ROOT } from '../../daemon/base/paths.js';
import { Pool } from '../../daemon/pool/pool.js';
import { encodeBlock, Kind } from '../../protocol/block.js';
import { readRecording } from '../../protocol/recording.js';

/** Time per node at ten times the size, over that at the base size. */
export type Scaling = Record<'theory' | 'proof' | 'term' | 'theoryInUse', number>;

/** Constants and axioms in the theory, the axioms that proofs use, steps of a proof, and applications in each step's term. */
const BASE = { theory: 1000, used: 1000, proof: 500, term: 4 };
const NODES_PER_RUN = 1_000_000;

/** Writes records over one constant family `cᵢ :: prop ⇒ prop`. */
class Writer {
  private readonly texts: string[] = [];
  private readonly records = [0, 0, 0];
  readonly prop = this.add(Kind.Ty, this.name('prop'));
  private readonly names = new Map<number, number>();

  get count(): number {
    return this.records.length / 3 - 1;
  }
  add(kind: Kind, left: number, right = 0): number {
    return this.records.push(kind, left, right) / 3 - 1;
  }
  name(text: string): number {
    return this.add(Kind.Name, this.texts.push(text) - 1);
  }
  variable(text: string): number {
    return this.add(Kind.Fv, this.name(text), this.prop);
  }
  fun(domain: number, range: number): number {
    return this.add(
      Kind.Ty,
      this.name('fun'),
      this.add(Kind.Cons, domain, this.add(Kind.Cons, range)),
    );
  }
  app(fun: number, arg: number): number {
    return this.add(Kind.App, fun, arg);
  }

  imp(premise: number, conclusion: number): number {
    return this.app(
      this.app(
        this.add(
          Kind.Ct,
          this.name('Pure.imp'),
          this.fun(this.prop, this.fun(this.prop, this.prop)),
        ),
        premise,
      ),
      conclusion,
    );
  }

  constant(i: number, type = 0): number {
    if (!this.names.has(i)) this.names.set(i, this.add(Kind.Ct, this.name(`c${i}`), type));
    return this.names.get(i) as number;
  }

  block(): Buffer {
    return encodeBlock({ texts: this.texts, records: Int32Array.from(this.records) });
  }
}

function written(write: (writer: Writer) => unknown): Buffer {
  const writer = new Writer();
  write(writer);
  return writer.block();
}

/** `A ⟹ (cᵢ B ⟹ cᵢ B) ⟹ A`: it takes any term, and passes its premise on. */
function axiom(w: Writer, i: number): number {
  const A = w.variable('A'),
    cB = w.app(w.constant(i, w.fun(w.prop, w.prop)), w.variable('B'));
  return w.imp(A, w.imp(w.imp(cB, cB), A));
}

/** A proof of `X ⟹ X` through a chain of axioms, each with a term of its own. */
function chain(w: Writer, { theory, used, proof, term }: typeof BASE, seed: number): void {
  const identity = w.add(Kind.AbsP, 0, w.add(Kind.PBound, 0));
  let result = w.add(Kind.PBound, 0);
  for (let step = 0; step < proof; step++) {
    let operand = w.variable(`v${seed}_${step}`);
    for (let i = 0; i < term; i++) operand = w.app(w.constant(i), operand);
    const head = w.add(Kind.PAxm, w.name(`a${((seed * proof + step) % used) * (theory / used)}`));
    result = w.add(
      Kind.AppP,
      w.add(Kind.AppP, w.add(Kind.Appt, w.add(Kind.Appt, head), operand), result),
      identity,
    );
  }
  w.add(Kind.AbsP, 0, result);
}

async function timePerNode(pool: Pool, sizes: typeof BASE): Promise<number> {
  const ledger = new Ledger(pool);
  await new Streams(ledger).read(readRecording(`${PACKAGE_ROOT}/examples/examples.rec`));
  const indices = Array.from({ length: sizes.theory }, (_, i) => i);
  const theory = ledger.addTheory(
    {
      type: 'theory',
      name: 'Scaling',
      session: '',
      parents: [],
      types: [],
      classes: [],
      subclasses: [],
      arities: [],
      constants: indices.map(i => [`c${i}`, written(w => w.fun(w.prop, w.prop))]),
      axioms: indices.map(i => [`a${i}`, written(w => axiom(w, i))]),
    },
    [ledger.theories[0]],
  );
  const first = ledger.entries.length;
  let nodes = 0;
  for (let seed = 0; nodes < NODES_PER_RUN; seed++) {
    const writer = new Writer();
    chain(writer, sizes, seed);
    nodes += writer.count;
    const statement = written(w => w.imp(w.variable(`X${seed}`), w.variable(`X${seed}`)));
    ledger.addEntry(
      { type: 'lemma', theory: 0, name: '', statement, proof: writer.block(), cites: [] },
      theory,
      [],
    );
  }
  await ledger.settled();
  const entries = ledger.entries.slice(first);
  if (entries.some(({ verdict }) => verdict !== 'verified'))
    throw new Error('a generated proof was not verified');
  return entries.reduce((sum, { result }) => sum + (result?.milliseconds ?? 0), 0) / nodes;
}

export async function measureScaling(): Promise<Scaling> {
  const pool = new Pool(1);
  try {
    const best = async (sizes: typeof BASE): Promise<number> =>
      Math.min(await timePerNode(pool, sizes), await timePerNode(pool, sizes));
    const base = await best(BASE);
    const ratio = async (...dimensions: (keyof typeof BASE)[]): Promise<number> =>
      (await best({
        ...BASE,
        ...Object.fromEntries(dimensions.map(dimension => [dimension, 10 * BASE[dimension]])),
      })) / base;
    return {
      theory: await ratio('theory'),
      proof: await ratio('proof'),
      term: await ratio('term'),
      theoryInUse: await ratio('theory', 'used'),
    };
  } finally {
    await pool.close();
  }
}

// Whatever the kernel accepts, the verified checker must accept. The converse does not hold, because
// the kernel is stricter than the paper's logic.
import * as kernel from '../../dist/daemon/kernel/index.js';
import { KernelDriver } from '../kernel/problems.js';
import { SIDE_CONDITIONS } from '../kernel/side-conditions.js';
import { generateProblem } from '../soundness/generate.js';
import { Mutator } from '../soundness/mutate.js';
import { Random } from '../soundness/random.js';
import { problemOf, recordedProofs } from '../soundness/recorded.js';
import { EXAMPLE_RECORDING } from '../support/cli.js';
import { PURE } from '../support/streams.js';
import {
  BUILD_MILLISECONDS,
  builtChecker,
  describeWithChecker,
  kernelAccepts,
  VerifiedDriver,
} from './support.js';

const SEED = 2021;

/** The bad proofs that break a condition of the kernel alone. Their statements are derivable. */
const STRICTER = [
  // A sort is a set, and has its members for free.
  'a sort with a class twice',
  'an ill-formed sort hypothesis',
  'a hidden variable of an empty sort',
  // The signature is believed.
  'a subclass relation without a lemma',
  'a subclass relation with the converse lemma',
  'a subclass relation with a lemma about two variables',
  'an arity without a lemma',
  'the arity of an argument without a lemma',
  'an arity with a lemma that asks for more',
  'an arity with a lemma about a sorted variable',
  'an arity for an undeclared class',
  'an arity for an undeclared class, in a theory with as many classes as arities',
  // The step is written down as a right one: with the term of its binder, or with a variable.
  'PBound at step 2 bound by step 1',
  'a constant generalised',
  // Declarations are a set.
  'a redeclared class',
  'a redeclared equality axiom',
  'two constants with one name that a merge brings together',
  'a merge of two Pures',
  // Every theory has the equality axioms, whatever else it declares under their names.
  ...PURE.axioms.flatMap(([name]) => [`a forged ${name}`, `a Pure without ${name}`]),
  'reflexivity with two variables',
  'reflexivity for one type',
  'equal_elim backwards',
];

describeWithChecker('the kernel and the verified checker', () => {
  let verified;
  beforeAll(async () => {
    verified = new VerifiedDriver(await builtChecker());
  }, BUILD_MILLISECONDS);
  afterAll(() => verified?.stop());

  // Handles and tables exist only in the kernel.
  const rows = SIDE_CONDITIONS.filter(
    ({ fault, control }) => typeof control !== 'function' && !fault.startsWith('the forged handle'),
  );

  test('accept the control of each bad proof', async () => {
    const refused = [];
    for (const { fault, control } of rows) {
      const verdict = await verified.verdict(control);
      if (verdict !== 'accepted') refused.push([fault, verdict]);
    }
    expect(refused).toEqual([]);
    expect(rows.length).toBeGreaterThan(100);
  });

  test('differ on a bad proof only where the kernel is stricter than the logic', async () => {
    const accepted = [];
    for (const { fault, faulty } of rows)
      if ((await verified.verdict(faulty)) === 'accepted') accepted.push(fault);
    expect(accepted.sort()).toEqual(STRICTER.toSorted());
  });

  async function compare(originals, mutantsOfEach, random) {
    const driver = new KernelDriver(kernel);
    const found = { both: 0, neither: 0, onlyVerified: 0, onlyKernel: [] };
    for (const original of originals) {
      const mutator = new Mutator(original, random);
      const mutants = Array.from({ length: mutantsOfEach }, () => mutator.next());
      for (const { field, mutant } of [{ field: 'none', mutant: original }, ...mutants]) {
        const verdict = await verified.verdict(mutant);
        const isAccepted = kernelAccepts(driver, mutant);
        if (verdict === 'accepted') found[isAccepted ? 'both' : 'onlyVerified']++;
        else if (isAccepted)
          found.onlyKernel.push({ field, verdict, mutant: JSON.stringify(mutant) });
        else found.neither++;
      }
    }
    expect(found.onlyKernel).toEqual([]);
    expect(found.both).toBeGreaterThan(originals.length);
    expect(found.neither).toBeGreaterThan(4 * found.onlyVerified);
  }

  test('agree on generated proofs and their mutants', async () => {
    const random = new Random(SEED);
    const problems = Array.from({ length: 100 }, (_, i) => generateProblem(random, 1 + (i % 24)));
    await compare(problems, 20, random);
  });

  test('agree on recorded proofs and their mutants', async () => {
    const problems = [];
    for await (const recorded of recordedProofs(EXAMPLE_RECORDING))
      problems.push(problemOf(recorded, 1500) ?? []);
    await compare(problems.flat(), 15, new Random(SEED));
  });
});

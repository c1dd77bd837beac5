// Small streams with known verdicts, and proofs that cost what a test needs them to.
import { Kind } from '../../dist/protocol/block.js';
import { StreamBuilder } from './streams.js';
import { abs, absP, app, bv, fun, fv, imp, list, name, pBound, pHyp, prop } from './trees.js';

export const A = fv('?A', prop);
export const IDENTITY = { proof: absP(null, pBound(0)) };

/** The facts good0, good1 and so on, which are all verified. */
export function goodStream(count = 1) {
  const stream = new StreamBuilder();
  for (let i = 0; i < count; i++)
    stream.fact(0, `good${i}`, imp(fv(`?A${i}`, prop), fv(`?A${i}`, prop)), IDENTITY);
  return stream;
}

/** good0 is verified and bad is rejected. */
export function mixedStream() {
  const stream = goodStream();
  stream.fact(0, 'bad', A, { proof: pHyp(A) });
  return stream;
}

/** Five Church numerals 2 applied to each other: a few dozen nodes, and 2^65536 in normal form. */
export function explodingTerm() {
  const two = type => abs(fun(type, type), abs(type, app(bv(1), app(bv(1), bv(0)))));
  const types = [prop];
  while (types.length < 5) types.unshift(fun(types[0], types[0]));
  return app(...types.map(two), fv('f', fun(prop, prop)), fv('x', prop));
}

/** Adds the fact `huge`, whose check ends only at a limit. */
export function addExplosion(stream) {
  const term = explodingTerm();
  stream.fact(0, 'huge', imp(term, term), IDENTITY);
  return stream;
}

/** Adds the fact `wide`. Normalising its sort takes a loop of 10^10 turns that looks at no clock. */
export function addWideSort(stream) {
  const classes = Array.from({ length: 100_000 }, (_, i) => `c${i}`);
  const variable = [Kind.Tv, name("'a"), list(classes.map(name))];
  stream.fact(stream.theory('Wide', [0], { classes }), 'wide', imp(A, A), IDENTITY, [variable]);
  return stream;
}

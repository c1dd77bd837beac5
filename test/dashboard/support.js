import { accessSync, constants } from 'node:fs';
import { delimiter, join } from 'node:path';
import { StreamBuilder } from '../support/streams.js';
import { absP, appt, ct, fv, imp, pAxm, pBound, pHyp, pLemma, prop } from '../support/trees.js';

export const A = fv('?A', prop);
export const TRIVIAL = imp(A, A);
export const IDENTITY = { proof: absP(null, pBound(0)) };
export const SORRY = { oracle: 'Pure.skip_proof' };
export const citing = lemma => ({ proof: appt(pLemma(0), null), cites: [lemma] });

/** A theorem as Isabelle sends it: a named box, and a fact that cites it. Returns the number of the box. */
export function theorem(stream, theory, name, statement, evidence) {
  const box = stream.lemma(theory, name, statement, evidence);
  stream.fact(theory, name, statement, citing(box));
  return box;
}

/** A theory in which `c` holds by the axiom `c_holds`, with a theorem that reaches it through a lemma. */
export function theoryWithAxiom(stream, name, constant) {
  const c = ct(constant, prop);
  const theory = stream.theory(name, [0], {
    constants: [[constant, prop]],
    axioms: [
      ['c_holds', c],
      [`${name}.unused`, imp(c, c)],
    ],
  });
  stream.fact(theory, `${name}.by_axiom`, c, {
    proof: pLemma(0),
    cites: [stream.lemma(theory, '', c, { proof: pAxm('c_holds') })],
  });
  return theory;
}

/** Every verdict. Left and Right declare different axioms of one name. */
export function mixedStream() {
  const stream = new StreamBuilder();
  const faulty = stream.theory('Faulty', [theoryWithAxiom(stream, 'Left', 'Left.of_Left')]);
  theoryWithAxiom(stream, 'Right', 'Right.of_Right');
  const wrong = theorem(stream, faulty, 'Faulty.wrong', A, { proof: pHyp(A) });
  theorem(
    stream,
    faulty,
    'Faulty.far',
    A,
    citing(theorem(stream, faulty, 'Faulty.near', A, citing(wrong))),
  );
  theorem(stream, faulty, 'Faulty.gap', A, SORRY);
  theorem(stream, faulty, 'Faulty.lost', A, { missing: 'no proof was recorded' });
  theorem(stream, faulty, 'Faulty.good', TRIVIAL, IDENTITY);
  return stream;
}

export function goodStream() {
  const stream = new StreamBuilder();
  theorem(stream, stream.theory('Good', [0]), 'Good.good', TRIVIAL, IDENTITY);
  return stream;
}

export const MARKUP = '</script><img src=x onerror="alert(1)">]]>&amp;\'#%';

/** Markup, controls and characters that XML forbids, wherever a stream has text. */
export function markupStream() {
  const text = `${MARKUP}\u0000\n\u001b[2J\u202e\uffff`;
  const stream = new StreamBuilder();
  const theory = stream.theory(text, [0]);
  stream.messages.at(-1).session = text;
  const gap = theorem(stream, theory, text, A, { oracle: text });
  stream.messages.at(-1).file = text;
  theorem(stream, theory, '__proto__', A, citing(gap));
  return stream;
}

function isProgram(file) {
  try {
    accessSync(file, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

export const CHROMIUM = ['chromium', 'chromium-browser', 'google-chrome']
  .flatMap(name =>
    (process.env.PATH ?? '').split(delimiter).map(directory => join(directory, name)),
  )
  .find(isProgram);

/** `describe` for tests that need a real browser. Without one they are skipped, and say so. */
export function describeWithChromium(title, body) {
  if (CHROMIUM) return describe(title, body);
  process.stderr.write(`Skipped, because Chromium is not on PATH: ${title}\n`);
  return describe.skip(title, body);
}

import { element } from './dom.js';
import type { Model, Theorem } from './model.js';
import {
  badge,
  duration,
  note,
  pagedTable,
  panel,
  quantity,
  statementSlots,
  theoremLink,
  theoryLink,
} from './widgets.js';

function chainLink(model: Model, name: string): HTMLElement {
  // A lemma without a fact has no page, and of several theorems with one name it is not known which is meant.
  const candidates = model.named(name).filter(({ state }) => state !== 'verified');
  if (candidates.length !== 1) return element('li', {}, element('span', { class: 'name' }, name));
  return element('li', {}, theoremLink(model, candidates[0]), ' ', badge(candidates[0].state));
}

function failurePanel(model: Model, { reason, expected, found, chain }: Theorem): HTMLElement {
  const comparison = Object.entries({ Expected: expected, Found: found }).flatMap(
    ([title, term]) =>
      term ? [element('h3', {}, title), element('code', { class: 'statement block' }, term)] : [],
  );
  return panel(
    'failure',
    'Why it is not verified',
    element('p', {}, reason),
    ...comparison,
    chain && element('h3', {}, 'The chain to the failure'),
    chain &&
      element(
        'ol',
        { id: 'chain' },
        chain.map(label => chainLink(model, model.snapshot.labels[label])),
      ),
  );
}

/** Later axioms come first: a project's own are more telling than those of its logic. */
function axiomPanel(model: Model, theorem: Theorem): HTMLElement {
  const { axioms, theorems } = model.snapshot;
  const used = model.axiomsOf(theorem).sort((a, b) => b - a);
  return panel(
    'axioms',
    `Rests on ${quantity(used.length, 'axiom or definition', 'axioms and definitions')}`,
    theorem.state !== 'verified' &&
      note('These come from the proofs that were replayed. The others may use more.'),
    theorem.state === 'verified' &&
      theorem.reason !== undefined &&
      note('The proofs of assumed sessions may use more.'),
    used.length > 0 &&
      pagedTable('axioms', ['Name', 'Theory', 'Statement'], used, portion => {
        const slots = statementSlots(
          model,
          portion.map(axiom => theorems.length + axiom),
        );
        return portion.map((axiom, i) =>
          element(
            'tr',
            {},
            element('td', { class: 'label name' }, axioms[axiom].name),
            element('td', { class: 'label' }, theoryLink(axioms[axiom].theory)),
            element('td', { class: 'wide' }, slots[i]),
          ),
        );
      }),
  );
}

export function theoremView(model: Model, name: string, repeat: number): HTMLElement {
  const theorem = model.named(name)[repeat] as Theorem | undefined;
  if (!theorem)
    return panel('theorem', 'No such theorem', note('These results hold no theorem of that name.'));
  const { state, reason, milliseconds, steps } = theorem;
  const [statement] = statementSlots(model, [theorem.number]);
  statement.classList.add('block');
  return element(
    'div',
    {},
    element(
      'section',
      { id: 'theorem', class: 'panel' },
      element('h2', {}, element('span', { class: 'name' }, theorem.name), ' ', badge(state)),
      element(
        'p',
        { class: 'note' },
        theoryLink(model.snapshot.theories[theorem.theory].name),
        ` · ${model.snapshot.labels[theorem.file]}:${theorem.line || 1}`,
        milliseconds > 0 && ` · ${quantity(steps, 'step')} · ${duration(milliseconds)}`,
      ),
      statement,
      theorem.certified &&
        note('Certified: the checker that is proved sound accepts it, and all that it rests on.'),
      theorem.conditional &&
        element(
          'p',
          { class: 'caveat' },
          'It is claimed only under the hypotheses or sort hypotheses in its statement.',
        ),
      theorem.plainAxioms &&
        element(
          'p',
          { class: 'caveat' },
          `It rests on plain axioms, which are neither standard nor definitions: ${model.plainAxiomsOf([theorem]).join(', ')}.`,
        ),
      state === 'verified' &&
        reason !== undefined &&
        element('p', { class: 'caveat' }, `Verified ${reason}.`),
    ),
    state !== 'verified' && state !== 'pending' && failurePanel(model, theorem),
    axiomPanel(model, theorem),
  );
}

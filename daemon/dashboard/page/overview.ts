import { element, route } from './dom.js';
import { theoryGraph } from './graph.js';
import { countStates, isFault, type Model, STATES, type Theorem, worstFirst } from './model.js';
import {
  badge,
  duration,
  figure,
  nameList,
  note,
  numeral,
  pagedTable,
  panel,
  stateBar,
  theoremLink,
  theoryLink,
} from './widgets.js';

const FIRST_PROBLEMS = 5;
const FIRST_SLOWEST = 10;

function tiles(model: Model): HTMLElement {
  const named = countStates(model.theorems.filter(theorem => !theorem.unnamed));
  const unnamed = countStates(model.theorems.filter(theorem => theorem.unnamed));
  const hidden = [
    'verified',
    model.snapshot.status.kind !== 'live' && 'pending',
    named.generated + unnamed.generated === 0 && 'generated',
  ];
  const states = STATES.filter(state => !hidden.includes(state));
  return element(
    'div',
    { id: 'tiles' },
    (['verified', ...states] as const).map(state =>
      element(
        'a',
        {
          href: route({ view: 'theorems', state }),
          class: `tile ${named[state] + unnamed[state] > 0 ? state : 'empty'}`,
        },
        element('strong', {}, numeral(named[state])),
        ` ${state}`,
        unnamed[state] > 0 && element('small', {}, ` and ${numeral(unnamed[state])} unnamed`),
      ),
    ),
  );
}

function problems(model: Model): HTMLElement | false {
  const failed = worstFirst(model.theorems.filter(({ state }) => isFault(state)));
  return (
    failed.length > 0 &&
    panel(
      'problems',
      'Not verified',
      pagedTable(
        'problems',
        ['Verdict', 'Theorem'],
        failed,
        portion =>
          portion.map(theorem =>
            element(
              'tr',
              {},
              element('td', {}, badge(theorem.state)),
              element(
                'td',
                { class: 'wide' },
                theoremLink(model, theorem),
                note(theorem.reason ?? ''),
              ),
            ),
          ),
        FIRST_PROBLEMS,
      ),
    )
  );
}

function axiomUsers(model: Model): HTMLElement | false {
  const row = (theorem: Theorem): HTMLElement =>
    element(
      'tr',
      {},
      element('td', { class: 'label' }, theoremLink(model, theorem)),
      element('td', { class: 'wide name' }, nameList(model.plainAxiomsOf([theorem]))),
    );
  return (
    model.axiomatic.length > 0 &&
    panel(
      'axiomatic',
      'Resting on plain axioms',
      pagedTable(
        'axiomatic',
        ['Theorem', 'Axioms'],
        model.axiomatic,
        portion => portion.map(row),
        FIRST_PROBLEMS,
      ),
    )
  );
}

/** Theories that need attention come first. */
function progress(model: Model): HTMLElement {
  const rows = model.snapshot.theories.map((theory, i) => ({
    ...theory,
    theorems: model.byTheory[i],
    verified: countStates(model.byTheory[i]).verified,
  }));
  const isOpen = ({ theorems }: (typeof rows)[number]): number =>
    Number(theorems.some(({ state }) => state !== 'verified' && state !== 'generated'));
  rows.sort((a, b) => isOpen(b) - isOpen(a));
  const table = pagedTable('progress', ['Theory', '', 'Verified'], rows, portion =>
    portion.map(({ name, trusted, theorems, verified }) =>
      element(
        'tr',
        {},
        element('td', { class: 'label' }, theoryLink(name)),
        element('td', { class: 'wide' }, trusted ? badge('assumed') : stateBar(theorems)),
        figure(trusted ? '' : `${numeral(verified)} / ${numeral(theorems.length)}`),
      ),
    ),
  );
  return panel('progress', 'Progress by theory', table);
}

export function slowestProofs(model: Model, first?: number): HTMLElement {
  const timed = model.theorems
    .filter(theorem => theorem.milliseconds > 0)
    .sort((a, b) => b.milliseconds - a.milliseconds);
  const { cached } = model.snapshot.proofs;
  return panel(
    'slowest',
    'Slowest proofs',
    timed.length > 0 &&
      pagedTable(
        'slowest',
        ['Theorem', 'Steps', 'Time'],
        timed,
        portion =>
          portion.map(theorem =>
            element(
              'tr',
              {},
              element(
                'td',
                { class: 'wide' },
                theoremLink(model, theorem),
                ' ',
                theorem.state !== 'verified' && badge(theorem.state),
              ),
              figure(numeral(theorem.steps)),
              figure(duration(theorem.milliseconds)),
            ),
          ),
        first,
      ),
    cached > 0 &&
      note(`Proofs whose results came from the cache have no time: ${numeral(cached)}.`),
  );
}

export function overview(model: Model): HTMLElement {
  if (model.snapshot.theories.length === 0) return tiles(model);
  return element(
    'div',
    {},
    tiles(model),
    panel('graph', 'Theory graph', theoryGraph(model)),
    element(
      'div',
      { class: 'columns' },
      element('div', {}, problems(model), axiomUsers(model), slowestProofs(model, FIRST_SLOWEST)),
      element('div', {}, progress(model)),
    ),
  );
}

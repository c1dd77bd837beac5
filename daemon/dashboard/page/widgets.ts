import { type Child, element, route } from './dom.js';
import { countStates, type Model, STATES, type Theorem } from './model.js';

const PAGE_ROWS = 100;
/** How far each list of this view was opened, so that a live update does not fold it up again. */
export const openedRows = new Map<string, number>();

export const numeral = (count: number): string => count.toLocaleString('en');
export const quantity = (count: number, one: string, many = `${one}s`): string =>
  `${numeral(count)} ${count === 1 ? one : many}`;
export const duration = (milliseconds: number): string =>
  milliseconds < 1000 ? `${milliseconds.toFixed(1)} ms` : `${(milliseconds / 1000).toFixed(2)} s`;

const MAX_NAMES = 10;
export const nameList = (names: readonly string[]): string =>
  names.slice(0, MAX_NAMES).join(', ') +
  (names.length > MAX_NAMES ? ` and ${numeral(names.length - MAX_NAMES)} more` : '');

export const badge = (state: string): HTMLElement =>
  element('span', { class: `badge ${state}` }, state);
export const note = (text: string): HTMLElement => element('p', { class: 'note' }, text);
export const figure = (text: string): HTMLElement => element('td', { class: 'figure' }, text);
export const theoryLink = (name: string): HTMLElement =>
  element('a', { href: route({ view: 'theorems', theory: name }) }, name);
export const theoremLink = (model: Model, theorem: Theorem): HTMLElement =>
  element('a', { href: model.linkTo(theorem), class: 'name' }, theorem.name);

export function panel(id: string, title: string, ...children: Child[]): HTMLElement {
  return element('section', { id, class: 'panel' }, element('h2', {}, title), children);
}

export function stateBar(theorems: readonly Theorem[]): HTMLElement {
  const counts = countStates(theorems);
  return element(
    'div',
    { class: 'bar' },
    STATES.filter(state => counts[state] > 0)
      .reverse()
      .map(state => {
        const part = element('span', { class: state, title: `${numeral(counts[state])} ${state}` });
        part.style.flexGrow = String(counts[state]);
        return part;
      }),
  );
}

/** A table that grows on request. `rows` gets each portion as it is shown. */
export function pagedTable<T>(
  id: string,
  headings: readonly string[],
  items: readonly T[],
  rows: (portion: T[]) => HTMLElement[],
  first = PAGE_ROWS,
): HTMLElement {
  const body = element('tbody');
  const more = element('button', { type: 'button' });
  const grow = (limit: number): void => {
    for (let at = body.childElementCount; at < Math.min(limit, items.length); at += PAGE_ROWS)
      body.append(...rows(items.slice(at, Math.min(limit, at + PAGE_ROWS))));
    more.textContent = `Show more (${numeral(items.length - body.childElementCount)} left)`;
    more.hidden = limit >= items.length;
  };
  more.addEventListener('click', () => {
    const limit = body.childElementCount + PAGE_ROWS;
    openedRows.set(id, limit);
    grow(limit);
  });
  grow(openedRows.get(id) ?? first);
  return element(
    'div',
    {},
    element(
      'table',
      {},
      element(
        'thead',
        {},
        element(
          'tr',
          {},
          headings.map(text => element('th', {}, text)),
        ),
      ),
      body,
    ),
    more,
  );
}

/** Elements that get the text of these statements as soon as it is there. */
export function statementSlots(model: Model, numbers: readonly number[]): HTMLElement[] {
  const slots = numbers.map(() => element('code', { class: 'statement' }));
  model.statements(numbers).then(
    texts =>
      slots.forEach((slot, i) => {
        slot.textContent = texts[i];
      }),
    () =>
      slots.forEach(slot => {
        slot.textContent = '(the daemon did not send this statement)';
      }),
  );
  return slots;
}

import { element } from './dom.js';
import { countStates, type Model } from './model.js';
import { nameList, note, numeral, quantity } from './widgets.js';

interface Headline {
  /** Only a complete run in which all is verified, from no plain axiom, has the tone `verified`. */
  readonly tone: 'verified' | 'axiomatic' | 'rejected' | 'pending';
  readonly title: string;
  readonly detail?: string;
}

function headlineOf({ snapshot: { status, absent }, theorems, axiomatic }: Model): Headline {
  const { verified, pending, generated } = countStates(theorems);
  const failed = theorems.length - verified - pending - generated;
  const skipped = absent.filter(({ fails }) => fails).length;
  if (status.kind === 'incomplete')
    return {
      tone: 'rejected',
      title: 'Incomplete run',
      detail: `${status.error}${status.error.includes('\n') ? '\n' : '. '}Theorems may be missing.`,
    };
  if (failed > 0)
    return {
      tone: 'rejected',
      title: `${numeral(failed)} of ${quantity(theorems.length, 'theorem')} not verified`,
    };
  if (skipped > 0)
    return { tone: 'rejected', title: `${quantity(skipped, 'theory', 'theories')} skipped` };
  if (status.kind === 'live')
    return {
      tone: 'pending',
      title:
        theorems.length > 0
          ? `${quantity(verified, 'theorem')} verified so far`
          : 'Waiting for Isabelle',
    };
  return verified === 0
    ? { tone: 'pending', title: 'No theorems were checked' }
    : {
        tone: axiomatic.length > 0 ? 'axiomatic' : 'verified',
        title: `Every theorem is verified${axiomatic.length > 0 ? `, ${numeral(axiomatic.length)} from plain axioms` : ''}`,
        detail:
          generated > 0
            ? `Set apart: ${quantity(generated, 'equation')} that Isabelle's tools assert for code generation.`
            : undefined,
      };
}

function certifiedText({ theorems }: Model): string {
  const count = theorems.filter(({ certified }) => certified).length;
  return `${numeral(count)} of ${quantity(theorems.length, 'theorem')} certified`;
}

function axiomCaveats(model: Model): string[] {
  const { axiomatic } = model;
  if (axiomatic.length === 0) return [];
  return [
    `${quantity(axiomatic.length, 'theorem rests', 'theorems rest')} on plain axioms: ${nameList(model.plainAxiomsOf(axiomatic))}. ` +
      'A plain axiom may be false: check --audit fails on those that you do not --allow.',
  ];
}

/** A theory that has failed comes first. Those that lack for one reason share a line. */
function absenceCaveats({ snapshot: { absent } }: Model): string[] {
  const culprits: string[] = [];
  const others = new Map<string, string[]>();
  for (const { theory, state, reason, place } of absent) {
    const cause = `${state}: ${reason}`;
    if (place) culprits.push(`${place}: ${theory}: ${cause}`);
    else others.set(cause, [...(others.get(cause) ?? []), theory]);
  }
  return [...culprits, ...[...others].map(([cause, names]) => `${nameList(names)}: ${cause}`)];
}

/** The state of the whole run, above every view. `trouble` says why the page has no current results. */
export function headline(model: Model | undefined, trouble: string | undefined): HTMLElement {
  const { tone, title, detail }: Headline =
    model && !trouble
      ? headlineOf(model)
      : { tone: 'rejected', title: 'No current results', detail: trouble };
  document.title = `${title} · isacheck`;
  const banner = element(
    'section',
    { id: 'headline', class: tone },
    element('h1', {}, title),
    detail && element('p', {}, detail),
  );
  if (!model) return banner;
  const { status, theories, proofs, trusted, certifies } = model.snapshot;
  const prefix = status.kind === 'live' && !trouble ? 'Live · ' : '';
  banner.append(
    note(
      `${prefix}${quantity(theories.length, 'theory', 'theories')} · ${numeral(proofs.settled)} of ${quantity(proofs.received, 'proof')} examined`,
    ),
  );
  if (certifies) banner.append(element('p', {}, certifiedText(model)));
  if (trusted.length > 0)
    banner.append(
      element('p', { class: 'caveat' }, `Assumed and not checked: session ${trusted.join(', ')}`),
    );
  for (const caveat of [...axiomCaveats(model), ...absenceCaveats(model)])
    banner.append(element('p', { class: 'caveat' }, caveat));
  return banner;
}

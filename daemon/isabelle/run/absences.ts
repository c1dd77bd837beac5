import type { Absence } from '../../../protocol/messages.js';
import type { Installation, PlannedSession } from '../sessions/index.js';
import type { SystemOptions } from '../builds/index.js';

type Group = PlannedSession['groups'][number];

/** The settings that a group of theories needs and that are not set. The innermost option counts. */
export function unmetConditions(
  { original }: PlannedSession,
  group: Group,
  { settings }: Installation,
  options: SystemOptions,
): string[] {
  const given = [...original.options, ...group.options].findLast(
    ({ name }) => name === 'condition',
  );
  const condition = given?.value ?? options.get('condition') ?? '';
  // From Isabelle2026 on a setting is written with its sign.
  const names = condition.split(',').map(name => name.trim().replace(/^\$/, ''));
  return names.filter(name => name !== '' && !settings.get(name));
}

/** From Isabelle2026 on, a theory whose condition is false arrives, and is empty. */
export function emptied(session: PlannedSession, theories: readonly string[]): Absence[] {
  const reason = 'its condition is not met, so Isabelle skipped its commands';
  return theories.map(theory => ({ theory, session: session.name, cause: 'skipped', reason }));
}

/** The theories of a session that did not arrive. Without `failure` they were skipped. */
export function absencesOf(
  session: PlannedSession,
  hasArrived: (theory: string) => boolean,
  unmet: (group: Group) => string[],
  failure?: string,
): Absence[] {
  // Pure's other theories only set up Isabelle's tools.
  if (session.name === 'Pure') return [];
  const absences = new Map<string, Absence>();
  for (const group of session.groups) {
    const settings = unmet(group);
    const own = group.loads.filter(theory => theory.startsWith(`${session.original.name}.`));
    for (const theory of [...own, ...group.theories]) {
      if (hasArrived(theory) || absences.has(theory)) continue;
      const why: Pick<Absence, 'cause' | 'reason'> =
        settings.length > 0
          ? { cause: 'skipped', reason: `its condition ${settings.join(', ')} is not set` }
          : { cause: 'failed', reason: failure ?? 'it did not reach the checker' };
      absences.set(theory, { theory, session: session.name, ...why });
    }
  }
  return [...absences.values()];
}

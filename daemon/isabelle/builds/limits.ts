import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Message } from '../../../protocol/messages.js';
import { GLUE_DIRECTORY } from '../../base/paths.js';
import { hexDigest } from '../../base/digest.js';

export interface Limit {
  readonly seconds: number;
  readonly megabytes: number;
}

/** What the hook may spend on one proof: to export it, and to do without an oracle. */
export interface HookLimits {
  readonly export: Limit;
  /** With 0 seconds it is not tried. */
  readonly reprove: Limit;
}

export const DEFAULT_HOOK_LIMITS: HookLimits = {
  export: { seconds: 600, megabytes: 2048 },
  reprove: { seconds: 5, megabytes: 1024 },
};

/** A stream depends on a limit only if it has met it, so other flags seldom cost a build. */
export type LimitMarks = Partial<Record<keyof HookLimits | 'twins', string>>;

export function marksOf(limits: HookLimits): Required<LimitMarks> {
  return {
    export: JSON.stringify(limits.export),
    reprove: JSON.stringify(limits.reprove),
    twins: hexDigest(readFileSync(join(GLUE_DIRECTORY, 'reprove', 'twins.ML'), 'utf8')),
  };
}

/** The marks that this message makes its stream depend on. */
export function marksMetBy(message: Message): (keyof LimitMarks)[] {
  if (message.type !== 'lemma' && message.type !== 'fact') return [];
  if (message.missing?.includes('--export-')) return ['export'];
  return message.type === 'lemma' && message.reproof ? ['reprove', 'twins'] : [];
}

export function limitEnvironment(limits: HookLimits): Record<string, string> {
  return {
    ISACHECK_EXPORT_SECONDS: String(limits.export.seconds),
    ISACHECK_EXPORT_MEGABYTES: String(limits.export.megabytes),
    ISACHECK_REPROVE_SECONDS: String(limits.reprove.seconds),
    ISACHECK_REPROVE_MEGABYTES: String(limits.reprove.megabytes),
  };
}

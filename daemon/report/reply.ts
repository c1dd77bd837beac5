import type { Reply } from '../../protocol/messages.js';
import { type FactSource, GeneratedEquations } from '../generated/index.js';
import type { Fact } from '../ledger/entries.js';
import { countGenerated, summaryText, theoremReport } from './report.js';
import { summarise } from '../status/status.js';
import { reasonLines } from './terminal.js';

/** The answer to `sync` and `end`: a verdict for each of these facts, in the order of their messages. */
export function verdictsReply(facts: readonly Fact[], ledger?: FactSource): Reply {
  const generated = ledger && new GeneratedEquations(ledger);
  const theorems = facts.map(fact => ({
    ...theoremReport(fact),
    ...(generated?.has(fact) && { generated: true as const }),
  }));
  return {
    type: 'verdicts',
    summary: summaryText(summarise(theorems), countGenerated(theorems)),
    facts: theorems.map(theorem => ({
      name: theorem.name,
      verdict: theorem.verdict,
      reason: reasonLines(theorem).join('\n'),
      ...(theorem.generated && { generated: true }),
    })),
  };
}

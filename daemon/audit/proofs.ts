import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { decodeMessage } from '../../protocol/messages.js';
import { readRecording } from '../../protocol/recording.js';
import { RunError } from '../base/errors.js';
import type { Entry } from '../ledger/entries.js';
import type { Ledger } from '../ledger/ledger.js';
import { isPartOf } from '../blame/blame.js';
import { ownFault } from '../explain/explain.js';
import { readable } from '../print/names.js';
import type { PrintOptions } from '../print/terms.js';
import { Classifier } from '../axioms/index.js';
import { append } from '../base/lists.js';
import type { Printed, PrintJob, PrintRequest } from './proof-printer.js';

/** As much as the kernel's threads can get. Only the pages that it touches cost memory. */
const STACK_MEGABYTES = 1000;

/** The fact and the boxes that make up its own proof, as opposed to the theorems that it cites. */
function partsOf(fact: Entry): Entry[] {
  const parts = new Set([fact]);
  for (const part of parts) {
    for (const cited of part.cites) if (isPartOf(cited, fact)) parts.add(cited);
  }
  return [...parts].sort((a, b) => a.place - b.place);
}

/** The ledger keeps no proofs. Its entries are in the order of their messages, less the facts of trusted sessions. */
async function readProofs(
  file: string,
  ledger: Ledger,
  wanted: ReadonlySet<Entry>,
): Promise<Map<Entry, Uint8Array>> {
  const proofs = new Map<Entry, Uint8Array>();
  const facts = new Set(ledger.facts.map(({ entry }) => entry));
  let place = 0;
  for await (const bytes of ledger.reread?.() ?? readRecording(file)) {
    const message = decodeMessage(bytes);
    const entry = ledger.entries.at(place);
    if (
      (message.type !== 'lemma' && message.type !== 'fact') ||
      message.name !== entry?.name ||
      facts.has(entry) !== (message.type === 'fact')
    )
      continue;
    if (message.proof && wanted.has(entry)) proofs.set(entry, Buffer.from(message.proof));
    place++;
  }
  return proofs;
}

async function printInThread(request: PrintRequest): Promise<Printed[]> {
  const worker = new Worker(new URL('./proof-printer.js', import.meta.url), {
    workerData: request,
    resourceLimits: { stackSizeMb: STACK_MEGABYTES },
  });
  const [[printed]] = await Promise.all([once(worker, 'message'), once(worker, 'exit')]);
  return printed as Printed[];
}

/** One part of a fact's proof. It has a job if it has steps. */
interface Section {
  readonly fact: Entry;
  readonly part: Entry;
  readonly title: string;
  readonly job?: PrintJob;
}

function sectionsOf(
  fact: Entry,
  proofs: ReadonlyMap<Entry, Uint8Array>,
  options: PrintOptions,
): Section[] {
  const numbers = new Map(partsOf(fact).map((part, i) => [part, i + 1]));
  const nameOf = (entry: Entry): string =>
    numbers.has(entry) ? `part ${numbers.get(entry)}` : `theorem ${entry.name || 'without a name'}`;
  return [...numbers.keys()].map(part => {
    const title = part === fact ? 'the theorem' : nameOf(part);
    const proof = proofs.get(part);
    if (!proof || part.result?.outcome.status !== 'proved') return { fact, part, title };
    const job = {
      theory: part.theory.address,
      statement: part.address,
      isFact: part === fact,
      proof,
      cites: part.cites.map(cited => ({ address: cited.address, name: nameOf(cited) })),
      options,
    };
    return { fact, part, title, job };
  });
}

/** The lines of each fact's proof, as the kernel replays it. Its boxes come first, as numbered parts. */
export async function printProofs(
  file: string,
  ledger: Ledger,
  facts: readonly Entry[],
  options: PrintOptions,
): Promise<Map<Entry, string[]>> {
  const proofs = await readProofs(file, ledger, new Set(facts.flatMap(partsOf)));
  const classifier = new Classifier(ledger);
  const sections = facts.flatMap(fact =>
    sectionsOf(fact, proofs, { ...options, ...classifier.vocabularyOf(fact.theory) }),
  );
  const jobs = sections.flatMap(({ job }) => job ?? []);
  const printed = (await printInThread({ chunks: ledger.log.chunks, jobs })).reverse();
  const texts = new Map(facts.map(fact => [fact, [] as string[]]));
  for (const { fact, part, title, job } of sections) {
    const steps = job ? (printed.pop() as Printed) : [`no steps: ${ownFault(part).reason}`];
    if (!Array.isArray(steps))
      throw new RunError(`the proof of ${readable(fact.name)} cannot be printed: ${steps.error}`);
    append(texts, fact, `${title}:`);
    for (const line of steps) append(texts, fact, `  ${line}`);
  }
  return texts;
}

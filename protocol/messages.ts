import { Packr } from 'msgpackr';
import { z } from 'zod';
import { ProtocolError } from './errors.js';
import { PROTOCOL_VERSION } from './limits.js';
import { Reader } from './reader.js';

const natural = z.number();
const text = z.string();
const block = z.instanceof(Uint8Array) as z.ZodType<Uint8Array>;

/** Unlike `z.array`, it stops at the first fault: describing millions of them would fill the memory. */
function listOf<T>(item: z.ZodType<T>): z.ZodType<T[]> {
  return z.custom<T[]>(
    value => Array.isArray(value) && value.every(element => item.safeParse(element).success),
    'a list of the right items is expected',
  );
}

const naturals = z.custom<number[]>(
  value => Array.isArray(value) && value.every(Number.isInteger),
  'a list of numbers is expected',
);

/** Exactly one of `proof`, `oracle` and `missing` is present. */
const evidence = {
  proof: block.optional(),
  cites: naturals.optional(),
  oracle: text.optional(),
  missing: text.optional(),
};

/** What came of the attempt to prove an oracle's statement inside the logic. No verdict depends on it. */
const reproof = z.strictObject({
  oracle: text,
  outcome: z.enum(['proved', 'refuted', 'abandoned']),
  reason: text,
});

/** A theory of a planned session that Isabelle did not run, or could not finish. */
const absence = z.strictObject({
  theory: text,
  session: text,
  cause: z.enum(['skipped', 'failed']),
  reason: text,
  /** Where it failed, if the fault is its own. */
  file: text.optional(),
  line: natural.optional(),
});

/** The first frame of a thin recording. It is no part of a stream. */
const omitted = z.strictObject({
  type: z.literal('omitted'),
  streams: listOf(z.strictObject({ session: text, sha256: text.regex(/^[0-9a-f]{64}$/) })),
});

const schemas = {
  begin: z.strictObject({
    type: z.literal('begin'),
    version: natural,
    isabelle: text,
    session: text,
    parent: text.nullable(),
  }),
  theory: z.strictObject({
    type: z.literal('theory'),
    name: text,
    session: text,
    parents: naturals,
    types: listOf(z.tuple([text, natural])),
    classes: listOf(text),
    subclasses: listOf(z.tuple([text, text])),
    arities: listOf(z.tuple([text, listOf(listOf(text)), text])),
    constants: listOf(z.tuple([text, block])),
    axioms: listOf(z.tuple([text, block])),
  }),
  lemma: z.strictObject({
    type: z.literal('lemma'),
    theory: natural,
    name: text,
    statement: block,
    ...evidence,
    reproof: reproof.optional(),
  }),
  fact: z.strictObject({
    type: z.literal('fact'),
    theory: natural,
    name: text.min(1),
    unnamed: z.boolean(),
    stated: z.boolean().optional(),
    holes: listOf(text).optional(),
    statedNames: listOf(z.tuple([text, text])).optional(),
    step: z.boolean().optional(),
    file: text,
    line: natural,
    statement: block.optional(),
    ...evidence,
  }),
  sync: z.strictObject({ type: z.literal('sync') }),
  end: z.strictObject({
    type: z.literal('end'),
    theories: natural,
    lemmas: natural,
    facts: natural,
  }),
  run: z.strictObject({
    type: z.literal('run'),
    selected: listOf(text),
    absent: listOf(absence),
    imported: listOf(text).optional(),
    stepsUnseen: z.literal(true).optional(),
  }),
};

export type BeginMessage = z.infer<typeof schemas.begin>;
export type TheoryMessage = z.infer<typeof schemas.theory>;
export type LemmaMessage = z.infer<typeof schemas.lemma>;
export type FactMessage = z.infer<typeof schemas.fact>;
export type EndMessage = z.infer<typeof schemas.end>;
export type RunMessage = z.infer<typeof schemas.run>;
type OmittedList = z.infer<typeof omitted>;
export type OmittedStream = OmittedList['streams'][number];
export type Absence = z.infer<typeof absence>;
export type Reproof = z.infer<typeof reproof>;
export type Message = z.infer<(typeof schemas)[keyof typeof schemas]>;

export const VERDICTS = ['verified', 'rejected', 'oracle', 'tainted', 'unchecked'] as const;
export type Verdict = (typeof VERDICTS)[number];

export type Reply =
  | { type: 'welcome'; version: number; trust: string[] }
  | {
      type: 'verdicts';
      summary: string;
      facts: { name: string; verdict: Verdict; reason: string; generated?: true }[];
    }
  | { type: 'error'; message: string };

const packr = new Packr({ useRecords: false, variableMapSize: true });

export function encodeMessage(message: Message | Reply | OmittedList): Buffer {
  return packr.pack(message);
}

/** Not by msgpackr, which knows more than the protocol's subset and would run its extensions. */
export function decodeValue(bytes: Uint8Array): unknown {
  const reader = new Reader(bytes);
  const value = reader.value();
  if (!reader.done) throw new ProtocolError('bytes follow the end of a message');
  return value;
}

/** Checks the shape of a message. Its blocks are checked when they are decoded. */
export function decodeMessage(bytes: Uint8Array): Message {
  const value = decodeValue(bytes);
  const { type, version } = (value ?? {}) as { type?: unknown; version?: unknown };
  if (typeof type !== 'string' || !Object.hasOwn(schemas, type))
    throw new ProtocolError('a message has no known type');
  if (type === 'begin' && typeof version === 'number' && version !== PROTOCOL_VERSION) {
    throw new ProtocolError(
      `the stream has protocol version ${version}, and this isacheck reads version ${PROTOCOL_VERSION}`,
    );
  }
  const parsed = schemas[type as keyof typeof schemas].safeParse(value);
  if (!parsed.success) {
    const [{ path, message }] = parsed.error.issues;
    throw new ProtocolError(
      `a ${type} message is malformed${path.length > 0 ? ` at ${path.join('.')}` : ''}: ${message.slice(0, 200)}`,
    );
  }
  if (parsed.data.type === 'lemma' || parsed.data.type === 'fact') checkEvidence(parsed.data);
  return parsed.data;
}

/** The streams that the frame names, unless it is no such list or an empty one. */
export function decodeOmitted(bytes: Uint8Array): OmittedStream[] | undefined {
  const streams = omitted.safeParse(decodeValue(bytes)).data?.streams;
  return streams?.length ? streams : undefined;
}

function checkEvidence({
  type,
  proof,
  cites,
  oracle,
  missing,
  statement,
}: LemmaMessage | FactMessage): void {
  if ([proof, oracle, missing].filter(field => field !== undefined).length !== 1) {
    throw new ProtocolError(`a ${type} message must have exactly one of proof, oracle and missing`);
  }
  if ((cites === undefined) !== (proof === undefined))
    throw new ProtocolError(`a ${type} message must have cites exactly if it has a proof`);
  if (statement === undefined && missing === undefined)
    throw new ProtocolError(`a ${type} message has no statement`);
}

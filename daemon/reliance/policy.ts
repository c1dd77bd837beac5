// Decides, from flags and a policy file, which axioms and oracles are allowed.
import { readFileSync } from 'node:fs';
import { z } from 'zod';
import { messageOf, RunError } from '../base/errors.js';
import { type Classification, LOGICS } from '../axioms/index.js';
import { SORRY } from '../ledger/verdicts.js';

/** Standard axioms that go by one word, by their labels. */
const GROUPS = new Map([
  ['choice', ['AC.AC', 'Hilbert_Choice.someI']],
  ['classical', ['FOL.classical', 'HOL.True_or_False']],
  ['infinity', ['ZF_Base.infinity', 'Nat.Suc_Rep_inject', 'Nat.Suc_Rep_not_Zero_Rep']],
]);
const WORDS = [...GROUPS.keys(), ...LOGICS];

/** A rule as `kind:name`, or one of `WORDS`. */
function normalRule(text: string, source: string): string {
  const rule = text.trim();
  if (rule === 'sorry' || rule === 'oracle:sorry') return `oracle:${SORRY}`;
  if (WORDS.includes(rule) || /^(axiom|oracle|session):\S/.test(rule)) return rule;
  if (/^[^\s:]+\.[^\s:]+$/.test(rule)) return `axiom:${rule}`;
  throw new RunError(
    `${source}: "${rule}" is no rule: write the full name of an axiom, oracle:NAME, session:NAME, sorry, or one of ${WORDS.join(', ')}`,
  );
}

const policyFile = z.strictObject({
  allow: z.array(z.string()).optional(),
  forbid: z.array(z.string()).optional(),
});

/** UTF-8 or UTF-16. Without a byte-order mark, the zero byte of the first character, which is ASCII, tells. */
function decodeText(bytes: Buffer): string {
  const encoding =
    bytes[0] === 0xff || bytes[1] === 0
      ? 'utf-16le'
      : bytes[0] === 0xfe || bytes[0] === 0
        ? 'utf-16be'
        : 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new RunError('it is neither UTF-8 nor UTF-16: save it as UTF-8');
  }
}

function readPolicyFile(file: string): z.infer<typeof policyFile> {
  let value: unknown;
  try {
    const text = decodeText(readFileSync(file));
    value = JSON.parse(text);
    // JSON.parse keeps the last of two equal keys, which would drop rules in silence.
    const keys = [...text.matchAll(/"(allow|forbid)"\s*:/g)].map(([, key]) => key);
    if (new Set(keys).size < keys.length) throw new RunError('it has a key twice: join the lists');
  } catch (error) {
    throw new RunError(
      `the policy ${file} cannot be read: ${error instanceof SyntaxError ? 'it is not JSON: ' : ''}${messageOf(error)}`,
    );
  }
  const parsed = policyFile.safeParse(value);
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  throw new RunError(
    `the policy ${file} is not {"allow": [RULE, …], "forbid": [RULE, …]}${path.length > 0 ? ` at ${path.join('.')}` : ''}: ${message}`,
  );
}

export interface PolicyOptions {
  readonly policy?: string;
  readonly allow?: readonly string[];
  readonly forbid?: readonly string[];
}

/** What theorems may rest on. To forbid goes before to allow. */
export class Policy {
  readonly allow: ReadonlySet<string>;
  readonly forbid: ReadonlySet<string>;

  constructor(options: PolicyOptions = {}) {
    const file = options.policy === undefined ? {} : readPolicyFile(options.policy);
    const rules = (key: 'allow' | 'forbid'): Set<string> =>
      new Set([
        ...(file[key] ?? []).map(rule => normalRule(rule, `the policy ${options.policy}`)),
        ...(options[key] ?? []).map(rule => normalRule(rule, `--${key}`)),
      ]);
    this.allow = rules('allow');
    this.forbid = rules('forbid');
  }

  allows(kind: 'axiom' | 'oracle' | 'session', name: string): boolean {
    return this.allow.has(`${kind}:${name}`) && !this.forbid.has(`${kind}:${name}`);
  }

  /**
   * Why a theorem may not rest on this axiom. A standard axiom is forbidden under any name.
   * A rule may put the axiom's session before its name.
   */
  objection(
    name: string,
    { kind, reason, label, logic }: Classification,
    session?: string,
  ): string | undefined {
    const names = session === undefined ? [name] : [name, `${session}.${name}`];
    const groups = [...GROUPS]
      .filter(([, labels]) => label !== undefined && labels.includes(label))
      .map(([group]) => group);
    const rule = [
      ...names.map(own => `axiom:${own}`),
      `axiom:${label ?? name}`,
      ...groups,
      ...(logic ? [logic] : []),
    ].find(candidate => this.forbid.has(candidate));
    if (rule !== undefined) return `the policy forbids ${rule.replace(/^axiom:/, '')}`;
    return kind === 'plain' && !names.some(own => this.allows('axiom', own)) ? reason : undefined;
  }
}

// The referee's page: one static file without scripts.
import { createHash } from 'node:crypto';
import { append } from '../base/lists.js';
import type { Entry, TheoryEntry } from '../ledger/entries.js';
import { readable } from '../print/names.js';
import { type Explanation, type Mention, mentionsIn, type Span, textOf } from '../reading/index.js';
import { escapeMarkup } from '../base/markup.js';
import { counted, ORDINARY, placeOf, problemLines, titleOf, verdictOf } from './lines.js';
import { STYLE } from './page-style.js';
import type { Presentation } from './presentation.js';
import type { Audit, AuditReport, TheoremAudit } from './report.js';
import { allowedIn, failuresIn, librariesLine, statedIn } from './short-listing.js';

/** Each costs a walk through all that its proof uses. */
const MAX_UNNAMED = 300;

const tag = (name: string, attributes: string, ...content: string[]): string =>
  `<${name}${attributes && ` ${attributes}`}>${content.join('')}</${name}>`;
const note = (text: string, name = 'span'): string => tag(name, 'class="note"', escapeMarkup(text));
const keyOf = ({ kind, name }: Mention): string => `${kind} ${name}`;
const spansOf = ({ heading, lines }: Explanation): Span[] => [heading, ...lines].flat();

function page(body: string): string {
  const style = createHash('sha256').update(STYLE).digest('base64');
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'sha256-${style}'; img-src data:; base-uri 'none'; form-action 'none'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>isacheck audit</title>
<link rel="icon" href="data:,">
<style>${STYLE}</style>
</head>
<body>
<h1>Audit</h1>
${body}
</body>
</html>
`;
}

/** The definitions of one theory's section. A name means something only within a theory. */
class Glossary {
  private readonly own = new Map<string, Explanation>();
  private readonly references = new Map<string, Explanation>();
  private readonly anchors = new Map<Explanation, string>();
  private readonly byName = new Map<string, Explanation[]>();

  constructor(
    private readonly presentation: Presentation,
    private readonly theory: TheoryEntry,
    private readonly prefix: string,
  ) {}

  /** Returns the project's definitions behind the statement. */
  add(entry: Entry): Explanation[] {
    return this.presentation.explained(entry).own.map(found => {
      const explanation = this.entered(this.own, found);
      if (explanation === found)
        for (const one of found.subjects) append(this.byName, keyOf(one), found);
      return explanation;
    });
  }

  /** Each name is a link. One from a library gets its entry here, unless it stands in such an entry. */
  markup(spans: readonly Span[], isReference = false): string {
    const marked = spans.map(span => {
      if (typeof span === 'string') return escapeMarkup(span);
      if (span.kind === 'variable') return tag('var', '', escapeMarkup(span.text));
      const target = this.targetOf(span, isReference);
      const title = `title="${escapeMarkup(readable(span.name))}"`;
      const text = escapeMarkup(span.text);
      return target ? this.link(target, text, title) : tag('span', title, text);
    });
    return marked.join('');
  }

  link(target: Explanation, content: string, attributes = ''): string {
    return tag('a', `href="#${this.anchors.get(target)}" ${attributes}`.trim(), content);
  }

  sections(): string {
    for (const one of this.own.values())
      for (const name of mentionsIn(spansOf(one))) this.targetOf(name, false);
    const list = (title: string, all: Explanation[], isReference: boolean): string =>
      all.length === 0
        ? ''
        : tag('h3', '', title) + all.map(one => this.entry(one, isReference)).join('\n');
    const own = list("The project's definitions", [...this.own.values()], false);
    return own + list('From the libraries', [...this.references.values()], true);
  }

  private entered(table: Map<string, Explanation>, found: Explanation): Explanation {
    const key = JSON.stringify([found.subjects, textOf(spansOf(found))]);
    const known = table.get(key);
    if (known) return known;
    table.set(key, found);
    this.anchors.set(found, `${this.prefix}-${this.anchors.size + 1}`);
    return found;
  }

  /** A sign stands for the library's constant, even if the project has an instance of it too. */
  private targetOf(mention: Mention, isReference: boolean): Explanation | undefined {
    const isAbout = ({ subjects }: Explanation): boolean =>
      subjects.some(({ text }) => text === mention.text);
    const own = this.byName.get(keyOf(mention))?.find(isAbout);
    const key = `library ${keyOf(mention)}`;
    if (!own && !isReference && !this.byName.has(key)) {
      const found = this.presentation.explainerOf(this.theory).reference(mention);
      append(this.byName, key, this.entered(this.references, found));
    }
    return own ?? this.byName.get(key)?.[0];
  }

  private entry(explanation: Explanation, isReference: boolean): string {
    const { heading, manner, theory, lines, consequences } = explanation;
    const rules = (some: Explanation['lines'], isAside: boolean): string[] =>
      some.map(line => tag('p', 'class="rule"', this.markup(line, isAside)));
    return tag(
      'div',
      `class="definition" id="${this.anchors.get(explanation)}"`,
      tag(
        'p',
        '',
        tag('b', '', this.markup(heading, isReference)),
        ' ',
        note(`in ${readable(theory)}, ${manner}`),
      ),
      ...rules(lines, isReference),
      consequences.length > 0 ? note('It satisfies:', 'p') : '',
      ...rules(consequences, true),
    );
  }
}

function assumptions(theorem: TheoremAudit): string {
  const { axioms, oracles, sessions } = allowedIn(theorem);
  const problems = theorem.problems.map(problem => {
    const [first, ...rest] = problemLines(problem, ORDINARY).map(escapeMarkup);
    return [tag('span', 'class="fail"', first), ...rest].join('<br>');
  });
  const allowed = [
    ...axioms.map(({ name, reading }) => `Assumes the axiom ${readable(name)}: ${reading}`),
    ...oracles.map(name => `Assumes the oracle ${readable(name)}`),
    ...sessions.map(name => `Assumes the theorems of the session ${readable(name)}`),
  ];
  const items = [...problems, ...allowed.map(escapeMarkup)].map(item => tag('li', '', item));
  if (items.length > 0) return tag('ul', '', ...items);
  return tag('p', '', 'Assumes only standard axioms and sound definitions.');
}

function article(theorem: TheoremAudit, statement: string, definitions: readonly string[]): string {
  const { passed } = theorem;
  const mark = tag('span', `class="${passed ? 'pass' : 'fail'}"`, passed ? '✓ pass' : '✗ FAIL');
  const details = note(`${verdictOf(theorem)} · ${placeOf(theorem)}`);
  return tag(
    'article',
    passed ? '' : 'class="failed"',
    tag('h3', '', mark, ' ', escapeMarkup(titleOf(theorem)), ' ', details),
    tag('p', 'class="statement"', statement || 'No statement was recorded.'),
    definitions.length > 0 ? tag('p', '', 'Defined by the project: ', definitions.join(', ')) : '',
    assumptions(theorem),
    theorem.libraries ? note(librariesLine(theorem), 'p') : '',
  );
}

function theorySection(
  audit: Audit,
  theory: TheoryEntry,
  theorems: readonly TheoremAudit[],
  index: number,
): string {
  const { presentation } = audit;
  const glossary = new Glossary(presentation, theory, `definition-${index + 1}`);
  const entries = theorems.map(theorem => audit.entryOf(theorem) as Entry);
  const explained = entries.map(entry => glossary.add(entry));
  const articles = theorems.map((theorem, i) => {
    const spans = presentation.reader.fact(entries[i], { allVariables: true });
    const links = explained[i].map(one => glossary.link(one, escapeMarkup(one.subjects[0].text)));
    return article(audit.detailed(theorem), glossary.markup(spans), links);
  });
  const title = tag('h2', '', escapeMarkup(readable(theory.name)));
  return tag('section', '', title, articles.join('\n'), glossary.sections());
}

function headline(report: Omit<AuditReport, 'complete'>, error?: string): string {
  const { passed, summary, skipped, policy } = report;
  const verdict = tag(
    'b',
    `class="${passed ? 'pass' : 'fail'}"`,
    passed ? 'Passed.' : 'Not passed.',
  );
  const remarks = [
    ...(error === undefined ? [] : [`The run is incomplete: ${error}`]),
    ...skipped.map(({ theory, reason }) => `${readable(theory)} was skipped: ${reason}`),
    ...policy.allow.map(rule => `The policy allows ${rule}`),
    ...policy.forbid.map(rule => `The policy forbids ${rule}`),
  ];
  return [
    tag(
      'p',
      '',
      verdict,
      ` ${counted(summary.passed, 'theorem')} passed, and ${summary.failed} failed.`,
    ),
    ...remarks.map(remark => tag('p', '', escapeMarkup(remark))),
    note(
      'The notation is isacheck’s own: no syntax of the theories is used. Each name links to its definition.',
      'p',
    ),
  ].join('\n');
}

/** Of a whole project it shows the failures, and the theorems that the project's text states. */
export function auditPage(
  audit: Audit,
  report: Omit<AuditReport, 'complete'> & { error?: string },
  isWhole: boolean,
): string {
  const { theorems } = report;
  const passing = (isWhole ? statedIn(theorems) : theorems).filter(({ passed }) => passed);
  const wanted = [...failuresIn(theorems), ...passing];
  const shown = isWhole ? wanted.slice(0, MAX_UNNAMED) : wanted;
  const byTheory = new Map<TheoryEntry, TheoremAudit[]>();
  const unanswered: string[] = [];
  for (const theorem of shown) {
    const entry = audit.entryOf(theorem);
    if (entry) append(byTheory, entry.theory, theorem);
    else unanswered.push(article(theorem, escapeMarkup(theorem.reading), []));
  }
  const omitted = theorems.length - shown.length;
  return page(
    [
      headline(report, report.error),
      omitted > 0
        ? note(
            `Not shown: ${counted(omitted, 'theorem')}. Name a theorem or a theory to see it.`,
            'p',
          )
        : '',
      ...unanswered,
      ...[...byTheory].map(([theory, some], i) => theorySection(audit, theory, some, i)),
    ].join('\n'),
  );
}

/** What replaces the page of an earlier run when this one fails. */
export function errorPage(error: string): string {
  return page(
    tag('p', '', tag('b', 'class="fail"', 'There is no audit.'), ' ', escapeMarkup(error)),
  );
}

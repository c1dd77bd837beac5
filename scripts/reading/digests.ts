// Adds the libraries in recordings to those that the printer knows. Give it only recordings of an
// unchanged Isabelle: node dist/scripts/reading/digests.js hol.rec zf.rec
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Classifier } from '../../daemon/axioms/index.js';
import { PACKAGE_ROOT } from '../../daemon/base/paths.js';
import { Libraries, LIBRARY_SESSIONS } from '../../daemon/reading/libraries.js';
import { LIBRARY_DIGESTS } from '../../daemon/reading/library-digests.js';
import { statementsIn } from './statements.js';

const table = new Map(LIBRARY_DIGESTS);
for (const file of process.argv.slice(2)) {
  const ledger = await statementsIn(file);
  const libraries = new Libraries(new Classifier(ledger).declarations);
  let added = 0;
  for (const theory of ledger.theories) {
    const digest = LIBRARY_SESSIONS.includes(theory.stream) && libraries.digestOf(theory);
    const known = table.get(theory.name) ?? [];
    if (!digest || known.includes(digest)) continue;
    table.set(theory.name, [...known, digest]);
    added++;
  }
  console.log(`${file}: ${added} new digests`);
}

const rows = [...table.keys()]
  .sort()
  .map(name => `  ['${name}', ['${table.get(name)?.join("', '")}']],\n`);
writeFileSync(
  join(PACKAGE_ROOT, 'daemon/reading/library-digests.ts'),
  `// Written by scripts/reading/digests.ts. Each theory has a digest for each form in which it is known.
export const LIBRARY_DIGESTS: ReadonlyMap<string, readonly string[]> = new Map([
${rows.join('')}]);
`,
);

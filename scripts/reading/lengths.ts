// Compares the lengths of readings with Isabelle's own printing of the facts of Main.
// node dist/scripts/reading/lengths.js hol.rec [ISABELLE [LOGIC]]
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';
import { Classifier } from '../../daemon/axioms/index.js';
import { textOf } from '../../daemon/reading/phrases.js';
import { Reader } from '../../daemon/reading/reader.js';
import { statementsIn } from './statements.js';

const DUMP = String.raw`
val _ =
  let
    val thy = Thy_Info.get_theory "Main";
    val print = Pretty.unformatted_string_of o Thm.pretty_thm (Proof_Context.init_global thy);
    fun row name th = name ^ "\t" ^ Print_Mode.setmp [] print th ^ "\n";
    fun rows (name, [th]) = [row name th]
      | rows (name, ths) = map_index (fn (i, th) => row (name ^ "(" ^ string_of_int (i + 1) ^ ")") th) ths;
  in
    Facts.dest_static true [] (Global_Theory.facts_of thy)
    |> maps rows |> File.write_list (Path.explode "facts.tsv")
  end`;

/** In characters as they are displayed: a symbol is one, and a mark for a subscript none. */
const lengthOf = (text: string): number =>
  [...text.replace(/\\<\^\w+>/g, '').replace(/\\<\w+>/g, '_')].length;

const [recording, isabelle = 'isabelle', logic = 'HOL'] = process.argv.slice(2);
const cwd = mkdtempSync(join(tmpdir(), 'isacheck-lengths-'));
await execa(isabelle, ['process', '-l', logic, '-e', DUMP], { cwd });
const rows = readFileSync(join(cwd, 'facts.tsv'), 'utf8').split('\n');
rmSync(cwd, { recursive: true });
const printed = new Map(rows.map(row => row.split('\t') as [string, string]));

const ledger = await statementsIn(recording);
const reader = new Reader(ledger, new Classifier(ledger));
const entries = ledger.facts.map(({ entry }) => entry).filter(({ name }) => printed.has(name));
for (const allVariables of [false, true]) {
  const ratios = entries
    .map(entry => {
      const reading = textOf(reader.fact(entry, { allVariables }));
      return lengthOf(reading) / lengthOf(printed.get(entry.name) as string);
    })
    .sort((a, b) => a - b);
  const share = (100 * ratios.filter(ratio => ratio <= 1.5).length) / ratios.length;
  const median = ratios[ratios.length >> 1];
  console.log(
    `${allVariables ? 'with all variables' : 'as listed'}: ${share.toFixed(1)}% of ${ratios.length} within 1.5 times, median ${median.toFixed(2)}`,
  );
}

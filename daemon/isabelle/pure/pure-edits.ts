// Our lines in the private Pure, by what they give. None of them changes an inference, and the
// kernel would not believe it if one did.

/** One way in which a release writes a place. It fits if the phrase stands there exactly once. */
export interface Spelling {
  /** Below src/Pure. */
  readonly file: string;
  readonly phrase: string;
  /** As for `String.replace`: `$&` is the phrase. */
  readonly text: string;
}

/** The first spelling that fits is taken. */
export type Edit = readonly Spelling[];

export type FeatureName =
  | 'small memory'
  | 'large goals'
  | 'large rewrites'
  | 'finished theories'
  | 'finished goals'
  | 'going on after a failure'
  | 'proofs under quick_and_dirty'
  | 'experiments'
  | 'heaps for the editor';

export interface Feature {
  readonly name: FeatureName;
  readonly needs?: FeatureName;
  /** Files of glue-sml/pure, each with the file of Pure after which it is loaded. */
  readonly loads: Readonly<Record<string, string>>;
  readonly edits: readonly Edit[];
}

const edit = (file: string, phrase: string, text: string): Edit => [{ file, phrase, text }];

const OPENER = 'theory * serial * proof * (unit -> proof) -> (proof -> proof) -> proof -> proof';

/** Each box gets a cell. Under `prune_proofs` the hook packs the proof into it, as it was made. */
const BOXES: readonly Edit[] = [
  edit(
    'proofterm.ML',
    'structure Proofterm: PROOFTERM',
    `structure Proofterm:
sig
  include PROOFTERM
  val isacheck_is_packing: (unit -> bool) Unsynchronized.ref
  val isacheck_opener: (${OPENER}) Unsynchronized.ref
end`,
  ),
  // The elaborator normalises without copying, which Isabelle's own normalisation cannot.
  edit(
    'proofterm.ML',
    'fun rew_proof thy =',
    `val isacheck_is_packing = Unsynchronized.ref (fn () => false);
val isacheck_opener = Unsynchronized.ref (K I: ${OPENER});
$& if ! isacheck_is_packing () then I else`,
  ),
  // The proof of an anonymous box may be gone, so a name gets a box of its own.
  [
    ...edit('proofterm.ML', '(a = "" orelse a = name)', 'a = name'),
    ...edit('proofterm.ML', '(#1 a = "" orelse a = name)', 'a = name'),
  ],
  edit(
    'proofterm.ML',
    'val head = PThm (header, Thm_Body {open_proof =',
    "$& ! isacheck_opener (thy, i, proof0, fn () => join_proof body')",
  ),
];

/** The loader is part of Build from Isabelle2026 on. */
const PRESENTATION: Edit = ['Thy/thy_info.ML', 'Build/build.ML'].flatMap(file =>
  edit(file, 'present = SOME o present', 'present = Isacheck_Loader.presentation theory present'),
);

/** From Isabelle2025-2 on at the latest, the results of the groups are joined at once. */
const GROUPS: Edit = [
  ...edit('Build/build.ML', '(map (build_theories', '(Isacheck_Groups.map_all (build_theories'),
  ...['(build_theories', 'build_theories'].flatMap(argument =>
    edit('Build/build.ML', `(maps ${argument}`, `(flat o Isacheck_Groups.map_all ${argument}`),
  ),
];

/** docs/versions.md says what a run does without each. */
export const FEATURES: readonly Feature[] = [
  { name: 'small memory', loads: { box: 'proofterm.ML', size: 'proofterm.ML' }, edits: BOXES },
  { name: 'large goals', needs: 'small memory', loads: { rewriting: 'proofterm.ML' }, edits: [] },
  {
    name: 'large rewrites',
    needs: 'small memory',
    loads: { seal: 'more_thm.ML' },
    edits: [
      edit(
        'raw_simplifier.ML',
        'SOME (Thm.abstract_rule a v thm)',
        'SOME (Thm.abstract_rule a v (Isacheck_Seal.if_large ctxt thm))',
      ),
    ],
  },
  { name: 'finished theories', loads: { loader: 'PIDE/command.ML' }, edits: [PRESENTATION] },
  {
    name: 'finished goals',
    loads: { qed: 'more_thm.ML' },
    edits: [
      edit(
        'Isar/proof.ML',
        'val results = tl (conclude_goal goal_ctxt goal propss);',
        '$& val _ = ! Isacheck_Qed.hook (#2 (#1 (#statement goal_config))) goal_ctxt (flat results);',
      ),
    ],
  },
  { name: 'going on after a failure', loads: { groups: 'PIDE/command.ML' }, edits: [GROUPS] },
  {
    name: 'proofs under quick_and_dirty',
    loads: { sorry: 'goal.ML', packages: 'Isar/method.ML' },
    edits: [],
  },
  {
    name: 'experiments',
    loads: { experiment: 'Isar/locale.ML' },
    edits: [
      edit('Isar/experiment.ML', '"experiment" ^ serial_string ()', 'Isacheck_Experiment.name thy'),
    ],
  },
  { name: 'heaps for the editor', loads: { heap: 'more_thm.ML' }, edits: [] },
];

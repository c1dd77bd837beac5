/** A change to one of the user's Pure sources. It fits only if `place` matches exactly once. */
export interface Edit {
  readonly file: string;
  readonly place: RegExp;
  /** As for `String.replace`: `$&` is what was matched. */
  readonly text: string;
  /** Whether the private Pure works without it. */
  readonly isOptional?: boolean;
}

const load = (name: string, before: RegExp): Edit => ({
  file: 'ROOT.ML',
  place: before,
  text: `ML_file "isacheck_${name}.ML";\n$&`,
});

const editsOf = (file: string, ...changes: [RegExp, string][]): Edit[] =>
  changes.map(([place, text]) => ({ file, place, text }));

/** The files of glue-sml/pure, which become part of Pure as `isacheck_NAME.ML`. */
export const PURE_FILES = ['box', 'size', 'seal', 'hooks', 'loader'];

const CONTENT = 'proof Isacheck_Box.content';
const WHOLE = 'content = Unsynchronized.ref Isacheck_Box.Whole';

/** Each box gets a cell. Under `prune_proofs` the hook packs the proof into it, as it was made. */
const BOXES = editsOf(
  'proofterm.ML',
  [
    /^ {2}val thm_body_proof_open:/m,
    `  val packer: (theory -> proof -> ${CONTENT}) option Unsynchronized.ref
  val is_packing: unit -> bool
  val content_of: thm_body -> ${CONTENT} Unsynchronized.ref
$&`,
  ],
  [/Thm_Body of \{/, `$&content: ${CONTENT} Unsynchronized.ref, `],
  [/Thm_Body \{(open_proof = I,)/, `Thm_Body {${WHOLE}, $1`],
  [/Thm_Body \{(open_proof = open_proof, body = body'\})/, `Thm_Body {${WHOLE}, $1`],
  [/(Thm_Body \{open_proof, body)\}/, '$1, ...}'],
  [
    /^fun thm_body_proof_open /m,
    `val packer = Unsynchronized.ref (NONE: (theory -> proof -> ${CONTENT}) option);
fun is_packing () = is_some (! packer) andalso Options.default_bool "prune_proofs";
fun content_of (Thm_Body {content, ...}) = content;
$&`,
  ],
  // The elaborator normalises without copying, which Isabelle's own normalisation cannot.
  [/^fun rew_proof thy =/m, '$& if is_packing () then I else'],
  // The proof of an anonymous box may be gone, so a name gets a box of its own.
  [/\((?:#1 )?a = "" orelse a = name\)/, 'a = name'],
  [
    /^( *)(val head = PThm \(header, Thm_Body \{)/m,
    `$1fun pack () =
$1  Unsynchronized.ref
$1    (if is_packing () then the (! packer) thy (join_proof body') else Isacheck_Box.Whole);
$1val content =
$1  (case any_head_of proof0 of
$1    PThm ({serial = j, ...}, same) =>
$1      if i <> j then pack ()
$1      else (case ! (content_of same) of Isacheck_Box.Whole => pack () | _ => content_of same)
$1  | _ => pack ());
$1$2content = content, `,
  ],
);

const optional = (edits: Edit[]): Edit[] => edits.map(edit => ({ ...edit, isOptional: true }));

/** Against proofs that grow much faster than the work of finding them. */
const GROWTH = [
  ...editsOf('raw_simplifier.ML', [
    /(SOME \(Thm\.abstract_rule a v) thm\)/,
    '$1 (Isacheck_Seal.if_large ctxt thm))',
  ]),
  // Each step of a tactic would keep two copies of all subgoals. The elaborator can do without.
  ...editsOf('proofterm.ML', [
    /equal_elim_axm %> remove_types A %> remove_types B/,
    `(if Isacheck_Size.is_large_term A andalso is_packing ()
   then equal_elim_axm % NONE % NONE else $&)`,
  ]),
];

const EXPERIMENTS = editsOf('Isar/experiment.ML', [
  /"experiment" \^ serial_string \(\)/,
  'Isacheck_Hooks.experiment_name (Locale.defined thy o Sign.full_bname thy)',
]);

const SORRY = [
  ...editsOf('goal.ML', [/^(val quick_and_dirty =).*$/m, '$1 Isacheck_Hooks.packages_skip;']),
  ...editsOf('Isar/attrib.ML', [/Goal\.quick_and_dirty/, 'Isacheck_Hooks.sorry_allowed']),
  ...editsOf('Isar/method.ML', [
    /Config\.get ctxt quick_and_dirty/,
    'Isacheck_Hooks.allows_sorry ctxt orelse $&',
  ]),
];

const THEORIES = [
  ...editsOf('Isar/proof.ML', [
    /val results = tl \(conclude_goal .*$/m,
    `$&
    val _ =
      ! Isacheck_Hooks.goal_finished (#2 (#1 (#statement goal_config))) goal_ctxt (flat results);`,
  ]),
  ...editsOf(
    'Thy/thy_info.ML',
    [/^( *)fun excursion \(\) =/m, '$1val observer = ! Isacheck_Loader.new_observer ();\n$&'],
    [/in \(results(, \(st', pos'\)\))/, 'in (Isacheck_Loader.keep observer span_elem st results$1'],
    [/(Toplevel\.join_results) results/, '$1 (flat results)'],
    [/in \(thy, present\)/, 'in (thy, Isacheck_Loader.conclude observer thy present)'],
    [/present = SOME o present/, 'present = present'],
  ),
  ...editsOf('Build/build.ML', [/\(map (\(build_theories )/, '(Isacheck_Loader.map_all $1']),
];

/** None of these changes an inference, and the kernel would not believe it if one did. */
export const PURE_EDITS: readonly Edit[] = [
  load('box', /^ML_file "proofterm\.ML";/m),
  load('size', /^ML_file "proofterm\.ML";/m),
  load('seal', /^ML_file "raw_simplifier\.ML";/m),
  load('hooks', /^ML_file "goal\.ML";/m),
  load('loader', /^ML_file "Thy\/thy_info\.ML";/m),
  ...BOXES,
  ...optional([...GROWTH, ...EXPERIMENTS]),
  ...SORRY,
  ...THEORIES,
];

(*  Title:      glue-sml/live/commands.ML

What the user sees: the command check_proof, and the check at the end of each theory.
*)

structure Isacheck_Commands: sig end =
struct

structure Export = Isacheck_Export;

val export_timeout = Attrib.setup_config_int \<^binding>\<open>isacheck_export_timeout\<close> (K 600);
val export_memory = Attrib.setup_config_int \<^binding>\<open>isacheck_export_memory\<close> (K 2048);
val reprove_timeout = Attrib.setup_config_int \<^binding>\<open>isacheck_reprove_timeout\<close> (K 5);
val reprove_memory = Attrib.setup_config_int \<^binding>\<open>isacheck_reprove_memory\<close> (K 1024);

(*"isacheck check" has a hook of its own*)
fun is_batch () = getenv "ISACHECK_BATCH" = "true";


(* messages *)

val max_listed = 50;

val remedies =
 [("no proof was recorded",
    "The parent heap needs proofs: \"isacheck heap HOL\" makes one that is checked already. " ^
    "\"isacheck serve --trust SESSION\" assumes its named theorems, " ^
    "but not the derived rules that tools such as simp keep."),
  ("--export-timeout", "Here that limit is set by: declare [[isacheck_export_timeout = SECONDS]]"),
  ("--export-memory", "Here that limit is set by: declare [[isacheck_export_memory = MEGABYTES]]"),
  ("--reprove-timeout", "Here that limit is set by: declare [[isacheck_reprove_timeout = SECONDS]]"),
  ("--reprove-memory", "Here that limit is set by: declare [[isacheck_reprove_memory = MEGABYTES]]")];

type result = Export.fact * Isacheck_Live.verdict;

fun passes ((_, {verdict, generated, ...}): result) =
  verdict = "verified" orelse verdict = "assumed" orelse generated;

fun is_conditional (({thm = Exn.Res thm, ...}, _): result) =
      not (null (Thm.hyps_of thm) andalso null (Thm.extra_shyps thm) andalso null (Thm.tpairs_of thm))
  | is_conditional _ = false;

fun describe (result as ({name, pos, ...}, {verdict, reason, ...}): result) =
  "isacheck: " ^ verdict ^ ": " ^ Thm_Name.print name ^ (if passes result then "" else Position.here pos) ^
  (if is_conditional result then " (under its hypotheses)" else "") ^ (if reason = "" then "" else ": " ^ reason);

fun faults results =
  let
    val failed = filter_out passes results;
    val (tainted, own) = List.partition (fn (_, {verdict, ...}) => verdict = "tainted") failed;
    val (listed, rest) = chop max_listed (own @ tainted);
  in
    map describe listed @ (if null rest then [] else ["and " ^ string_of_int (length rest) ^ " more"]) @
    map #2 (filter (fn (sign, _) => exists (String.isSubstring sign o #reason o #2) failed) remedies)
  end;

fun summary thy trusted (results: result list) =
  let
    fun kind ((_, {verdict, generated, ...}): result) = if generated then "generated" else verdict;
    fun count verdict =
      (case length (filter (equal verdict o kind) results) of
        0 => if verdict = "verified" then SOME "0 verified" else NONE
      | n => SOME (string_of_int n ^ " " ^ verdict));
    val conditional = length (filter is_conditional results);
  in
    "isacheck: theory " ^ Context.theory_long_name thy ^ ": " ^
    commas (map_filter count ["verified", "assumed", "generated", "rejected", "oracle", "tainted", "unchecked"]) ^
    (if conditional = 0 then "" else "; " ^ string_of_int conditional ^ " under hypotheses") ^
    (if null trusted then "" else "; assumed and not checked: session " ^ commas trusted)
  end;

fun check ctxt facts =
  if not (Proofterm.proof_enabled (! Proofterm.proofs)) then
    error ("isacheck: Isabelle is not recording proofs.\n" ^
      "Start it with \"-o record_proofs=2\", or give the session \"options [record_proofs = 2]\" in its ROOT.")
  else
    let
      fun limit seconds megabytes = {seconds = Config.get ctxt seconds, megabytes = Config.get ctxt megabytes};
      val limits = {export = limit export_timeout export_memory, reprove = limit reprove_timeout reprove_memory};
      val {verdicts, trusted} = Isacheck_Live.check limits facts;
    in (map #2 facts ~~ verdicts, trusted) end;


(* check_proof *)

(*A stored theorem is checked in the theory that stored it, as it is at that theory's end.*)
fun facts_named ctxt ((xname, pos), selection) =
  let
    val thy = Proof_Context.theory_of ctxt;
    val chosen = Proof_Context.get_fact ctxt (Facts.Named ((xname, pos), selection));
    val facts = Proof_Context.facts_of_fact ctxt (Facts.intern (Proof_Context.facts_of ctxt) xname);
    val {name, dynamic, thms} = Facts.retrieve (Context.Proof ctxt) facts (xname, Position.none);
    val entry = if dynamic then NONE else try (Isacheck_Compat.the_entry (Facts.space_of facts)) name;
    val is_stored = pointer_eq (facts, Global_Theory.facts_of thy);
    val home =
      (case entry of
        SOME {theory_long_name, ...} =>
          if is_stored then find_first (equal theory_long_name o Context.theory_long_name) (Theory.nodes_of thy) else NONE
      | NONE => NONE) |> the_default thy;
    fun index thm = if length thms = 1 then 0 else 1 + find_index (curry Thm.eq_thm_strict thm) thms;
    fun fact thm : Export.fact =
      {name = (name, index thm), pos = the_default pos (Option.map #pos entry),
       origin = Export.Stored, thm = Exn.Res thm};
  in map (pair home o fact) chosen end;

fun check_proof names ctxt =
  let val facts = maps (facts_named ctxt) names in
    if is_batch () then ()
    else if null facts then warning "isacheck: there is no theorem to check"
    else
      let val (results, _) = check ctxt facts in
        List.app (writeln o describe) (filter passes results);
        if forall passes results then () else error (cat_lines (faults results))
      end
  end;

val _ =
  Outer_Syntax.command \<^command_keyword>\<open>check_proof\<close> "check theorems with isacheck"
    (Scan.repeat1 (Parse.name_position -- Scan.option Parse.thm_sel) >> (fn names =>
      Toplevel.keep (check_proof names o Toplevel.context_of)));


(* the end of a theory *)

(*In an editor, a position names its command and has no line.*)
fun add_line (segments: Document_Output.segment list) =
  let
    fun breaks span = Integer.sum (map (fn tok => length (space_explode "\n" (Token.unparse tok ^ ".")) - 1) (Command_Span.content span));
    fun start {command, span, state = _, prev_state = _} line =
      (Option.map (rpair line) (Position.id_of (Toplevel.pos_of command)), line + breaks span);
    val lines = Symtab.build (fold Symtab.update (map_filter I (#1 (fold_map start segments 1))));
  in
    fn pos =>
      (case (Position.line_of pos, Option.mapPartial (Symtab.lookup lines) (Position.id_of pos)) of
        (NONE, SOME line) =>
          Position.of_properties ((Markup.lineN, string_of_int line) :: Position.properties_of pos)
      | _ => pos)
  end;

fun check_theory report adjust_pos segments thy =
  let
    val positions = {add_line = add_line segments, adjust_pos = adjust_pos};
    val facts =
      (case Isacheck_Tracker.of_segments segments of
        SOME findings => Isacheck_Goals.facts_of positions thy findings
      | NONE => error ("isacheck: theory " ^ Context.theory_long_name thy ^ ": skipped: its condition is not met"));
    val (results, trusted) = check (Proof_Context.init_global thy) (map (pair thy) facts);
    val line = summary thy trusted results;
  in if forall passes results then report line else error (cat_lines (line :: faults results)) end;

(*A build that passes shows nothing but what went to stderr.
  An editor takes the theory to be finished before it gets to see an exception.*)
fun at_end adjust_pos (segments: Document_Output.segment list) thy =
  if is_batch () orelse Resources.theory_qualifier (Context.theory_long_name thy) = "Isacheck" then ()
  else if exists (is_some o Position.line_of o Toplevel.pos_of o #command) segments
  then check_theory (Output.physical_stderr o suffix "\n") adjust_pos segments thy
  else check_theory writeln adjust_pos segments thy handle ERROR message => Output.error_message message;

val _ = Theory.setup (Isacheck_Compat.add_hook (fn {adjust_pos, segments, ...} => at_end adjust_pos segments));

end;

(*  Title:      glue-sml/goals.ML

Every goal that a theory finishes gets a verdict: as the fact that its command names, or else as
an unnamed theorem. A goal is told by the states before and after a command, whatever the
command is. Goals inside another goal are steps of that one's proof, and share its verdict.
A step that has an oracle and that the proof does not use is a stray gap, with a verdict of its own.
*)

signature ISACHECK_GOALS =
sig
  type goal
  type tracker
  val start: tracker
  type results = Isacheck_Parts.results
  (*The list has the goals and steps that Pure has shown, newest first, by where they were stated.*)
  val step: (Position.T * results) list -> Document_Output.segment -> tracker -> tracker
  val is_open: tracker -> bool
  val finished: tracker -> goal list
  val of_segments: Document_Output.segment list -> goal list
  (*In an editor a position has no line, and differs from that of its token in a segment.*)
  type positions = {add_line: Position.T -> Position.T, adjust_pos: Position.T -> Position.T}
  val in_file: positions
  val facts_of: positions -> theory -> goal list -> Isacheck_Export.fact list
end;

structure Isacheck_Goals: ISACHECK_GOALS =
struct

structure Export = Isacheck_Export;
structure Holes = Isacheck_Holes;
structure Parts = Isacheck_Parts;
structure Support = Isacheck_Support;

type results = Parts.results;


(* following the commands *)

type goal =
 {pos: Position.T,
  tokens: Token.T list,  (*of the command that states it*)
  statement: term,
  trace: Support.trace option,  (*of its proof, if Pure has shown that*)
  parts: unit -> Parts.part list,
  stray_gaps: ((Position.T * Proof.context) * thm list) list};

datatype tracker = Tracker of
 {opening: (Position.T * Token.T list) option,
  blocks: Proof.context list,  (*of a notepad: one for each command that has assumed something*)
  known: Support.known,
  finished: goal list};

val start = Tracker {opening = NONE, blocks = [], known = Support.nothing_known, finished = []};

fun is_open (Tracker {opening, ...}) = is_some opening;
fun finished (Tracker {finished, ...}) = rev finished;

fun goal_of state = if Toplevel.is_proof state then try Proof.raw_goal (Toplevel.proof_of state) else NONE;

fun is_abandoned state command =
  Keyword.is_qed_global (Thy_Header.get_keywords (Toplevel.theory_of state)) (Toplevel.name_of command);

fun enter state blocks =
  if Toplevel.is_proof state then
    let
      val ctxt = Toplevel.context_of state;
      val depth = length o Assumption.all_assms_of;
    in ctxt :: drop_prefix (fn other => depth other >= depth ctxt) blocks end
  else [];

fun is_at pos (other, _) =
  Position.id_of pos = Position.id_of other andalso Position.offset_of pos = Position.offset_of other;

fun finish_goal seen blocks (pos, tokens) ({prev_state, command, ...}: Document_Output.segment)
    {context, goal, facts = _} known =
  let
    val thy = Proof_Context.theory_of context;
    val (own, steps) = List.partition (is_at pos) seen |>> (Option.map #2 o try hd);
    fun by_place (pos, (ctxt, thms)) = ((pos, ctxt), thms);
    val (stray_gaps, known') =
      (case own of
        SOME (_, thms) => Support.stray_gaps thy thms (map by_place (rev steps)) known
      | NONE => ([], known));
    (*only this case holds on to the states, which have whole proofs*)
    fun rerun () = (context, Parts.claims (Isacheck_Rerun.result prev_state command));
    val finished: goal =
     {pos = pos, tokens = tokens, statement = Thm.concl_of goal, stray_gaps = stray_gaps,
      trace = Option.map (Support.trace thy o #2) own,
      parts = Parts.of_results blocks o (case own of SOME results => K results | NONE => rerun)};
  in ([finished], known') end;

fun step seen (segment as {span, prev_state, command, state}) (tracker as Tracker {opening, blocks, known, finished}) =
  let
    fun outside (goals, known) =
      Tracker {opening = NONE, blocks = enter state blocks, known = known, finished = goals @ finished};
    fun inside opening = Tracker {opening = SOME opening, blocks = blocks, known = known, finished = finished};
  in
    (case (opening, is_some (goal_of state)) of
      (NONE, false) => outside ([], known)
    | (NONE, true) => inside (Toplevel.pos_of command, Command_Span.content span)
    | (SOME opening, false) =>
        (case (goal_of prev_state, is_abandoned prev_state command) of
          (SOME goal, false) => outside (finish_goal seen blocks opening segment goal known)
        | _ => outside ([], known))
    | (SOME _, true) => tracker)
  end;

(*Isabelle leaves the previous state empty at the start of each statement*)
fun link ({span, command, state, ...}: Document_Output.segment) prev_state =
  ({span = span, prev_state = prev_state, command = command, state = state}, state);

fun of_segments segments =
  finished (fold (step []) (#1 (fold_map link segments (Toplevel.make_state NONE))) start);


(* goals and facts *)

fun key pos name =
  space_implode " "
    [the_default "" (Position.id_of pos), string_of_int (the_default 0 (Position.offset_of pos)), name];

fun key_of_fact adjust_pos ({name = (a, _), pos, ...}: Export.fact) = key (adjust_pos pos) (Long_Name.base_name a);
fun key_of_token token = key (Token.pos_of token) (Token.content_of token);

(*A fact is named by a command if it was declared at one of its tokens, under that name.
  An interpretation repeats it at the same token, so only the longest list counts.*)
fun count_named (facts: Export.fact list) = fold (fn {name = (_, i), ...} => Integer.max (Int.max (i, 1))) facts 0;

(*the theorems of a goal that have no name, or why they cannot be had*)
fun unnamed_parts thy origin pos get_parts =
  let
    fun unnamed (part: Parts.part) =
      let val thm = Thm.transfer thy (Drule.zero_var_indexes (#thm part))
      in (pos, (origin (Holes.of_part thy thm part), Exn.Res thm)) end;
  in
    (case Exn.result (map unnamed o get_parts) () of
      Exn.Res found => found
    | Exn.Exn exn => [(pos, (origin [], Exn.Exn exn))])
  end;

(*the holes of the facts that a goal names, and the parts and steps that are left without a name*)
fun resolve thy by_token ({pos, tokens, statement, trace, parts, stray_gaps}: goal) =
  let
    val named = map_filter (Symtab.lookup by_token o key_of_token) (filter Token.is_proper tokens);
    val facts =
      maps (fn all => take (count_named all) all) named
      |> map_filter (fn {name, thm = Exn.Res thm, ...} => SOME (name, thm) | _ => NONE);
    val is_dropped = exists (fn trace => not (Support.is_used thy trace (map #2 facts))) (the_list trace);
    val is_covered = Integer.sum (map count_named named) >= Parts.count statement andalso not is_dropped;
    val parts =
      if is_covered andalso not (Isacheck_Private.is_private andalso Term.is_schematic statement) then Exn.Res []
      else Exn.result parts ();
    val {variables, left, is_ambiguous} =
      Holes.share_out thy (these (Exn.get_res parts)) (if is_dropped then [] else facts);
    fun unstored () = if is_covered andalso not is_ambiguous then [] else (Exn.release parts; left);
    fun step ((pos, ctxt), thms) = unnamed_parts thy (K Export.Step) pos (fn () => Parts.of_results [] (ctxt, thms));
  in
    (map (rpair [] o #name) (flat named) @ variables,
     unnamed_parts thy Export.Unnamed pos unstored @ maps step stray_gaps)
  end;

(*The theorems of one line are numbered like a list of facts.*)
fun name_by_line thy unnamed =
  let
    fun line_of pos = the_default 0 (Position.line_of pos);
    fun name_all (line, found) =
      found |> map_index (fn (i, (pos, (origin, thm))) =>
       {name =
          (Context.theory_base_name thy ^ ".<line " ^ string_of_int line ^ ">",
           if length found = 1 then 0 else i + 1),
        pos = pos, origin = origin, thm = thm});
  in maps name_all (Inttab.dest (Inttab.make_list (map (`(line_of o #1)) unnamed))) end;

type positions = {add_line: Position.T -> Position.T, adjust_pos: Position.T -> Position.T};

val in_file: positions = {add_line = I, adjust_pos = I};

fun facts_of ({add_line, adjust_pos}: positions) thy goals =
  let
    val stored = Export.facts_of thy;
    val by_token = Symtab.make_list (map (`(key_of_fact adjust_pos)) stored);
    val (stated, unnamed) = split_list (Par_List.map (resolve thy by_token) goals);
    val holes_of = Symtab.lookup (Symtab.build (fold (Symtab.update o apfst Thm_Name.print) (flat stated)));
    fun mark ({name, pos, origin, thm}: Export.fact) =
     {name = name, pos = add_line pos, thm = thm,
      origin = the_default origin (Option.map Export.Stated (holes_of (Thm_Name.print name)))};
  in map mark stored @ name_by_line thy (map (apfst add_line) (flat unnamed)) end;

end;

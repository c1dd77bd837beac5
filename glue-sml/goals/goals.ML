(*  Title:      glue-sml/goals/goals.ML

Every goal that a theory finishes gets a verdict: as the fact that its command names, or else as
an unnamed theorem.
*)

signature ISACHECK_GOALS =
sig
  (*In an editor a position has no line, and differs from that of its token in a segment.*)
  type positions = {add_line: Position.T -> Position.T, adjust_pos: Position.T -> Position.T}
  val in_file: positions
  val facts_of: positions -> theory -> Isacheck_Tracker.finding list -> Isacheck_Export.fact list
end;

structure Isacheck_Goals: ISACHECK_GOALS =
struct

structure Export = Isacheck_Export;
structure Holes = Isacheck_Holes;
structure Parts = Isacheck_Parts;
structure Support = Isacheck_Support;
structure Tracker = Isacheck_Tracker;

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

(*the holes of the facts that a goal names, and the parts that are left without a name*)
fun resolve_goal thy by_token ({pos, tokens, statement, trace, parts}: Tracker.goal) =
  let
    val named = map_filter (Symtab.lookup by_token o key_of_token) (filter Token.is_proper tokens);
    val facts =
      maps (fn all => take (count_named all) all) named
      |> map_filter (fn {name, thm = Exn.Res thm, ...} => SOME (name, thm) | _ => NONE);
    val is_dropped = exists (fn trace => not (Support.is_used thy trace (map #2 facts))) (the_list trace);
    val is_covered = Integer.sum (map count_named named) >= Parts.count statement andalso not is_dropped;
    val parts =
      if is_covered andalso not (isacheck_shows_goals andalso Term.is_schematic statement) then Exn.Res []
      else Exn.result parts ();
    val {variables, left, is_ambiguous} =
      Holes.share_out thy (these (Exn.get_res parts)) (if is_dropped then [] else facts);
    fun unstored () = if is_covered andalso not is_ambiguous then [] else (Exn.release parts; left);
  in (map (rpair [] o #name) (flat named) @ variables, unnamed_parts thy Export.Unnamed pos unstored) end;

fun resolve thy by_token (Tracker.Goal goal) = resolve_goal thy by_token goal
  | resolve thy _ (Tracker.Unproved (pos, exn)) = ([], unnamed_parts thy Export.Unnamed pos (fn () => raise exn))
  | resolve thy _ (Tracker.Aside (pos, results as (ctxt, _))) =
      (*ML code may prove something in a theory that it then drops*)
      if Context.subthy (Proof_Context.theory_of ctxt, thy)
      then ([], unnamed_parts thy (K Export.Step) pos (fn () => Parts.of_results [] results))
      else ([], []);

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

fun facts_of ({add_line, adjust_pos}: positions) thy findings =
  let
    val stored = Export.facts_of thy;
    val by_token = Symtab.make_list (map (`(key_of_fact adjust_pos)) stored);
    val (stated, unnamed) = split_list (Par_List.map (resolve thy by_token) findings);
    val holes_of = Symtab.lookup (Symtab.build (fold (Symtab.update o apfst Thm_Name.print) (flat stated)));
    fun mark ({name, pos, origin, thm}: Export.fact) =
     {name = name, pos = add_line pos, thm = thm,
      origin = the_default origin (Option.map Export.Stated (holes_of (Thm_Name.print name)))};
  in map mark stored @ name_by_line thy (map (apfst add_line) (flat unnamed)) end;

end;

(*  Title:      glue-sml/goals/support.ML

Whether theorems rest on the proof of a goal. They need not: a step may go unused, and an
attribute may put another theorem in the place of the one that was proved.
*)

signature ISACHECK_SUPPORT =
sig
  type trace
  val is_used: theory -> trace -> thm list -> bool
  type known  (*the uses of oracles that a verdict shows*)
  val nothing_known: known
  (*Of a goal and its steps, oldest first. A stray gap is a step that brings in an oracle which the goal does without.*)
  val survey: theory -> thm list -> ('a * thm list) list -> known ->
    {trace: trace, stray_gaps: ('a * thm list) list, known: known}
end;

structure Isacheck_Support: ISACHECK_SUPPORT =
struct

fun oracles_of (PBody {oracles, ...}) = oracles;
fun boxes_of (PBody {thms, ...}) = thms;

(*the oracles of theorems, and of the boxes behind them that are worth a visit and have not had one*)
fun visit is_worth thms visited =
  let
    fun body proof (oracles, visited) = fold box (boxes_of proof) (oracles_of proof @ oracles, visited)
    and box (entry as (serial, node)) (oracles, visited) =
      if Intset.member visited serial orelse not (is_worth entry) then (oracles, visited)
      else body (Future.join (Proofterm.thm_node_body node)) (oracles, Intset.insert serial visited);
  in fold body (Thm.proof_bodies_of thms) ([], visited) end;

fun is_in thy (_, node) = Proofterm.thm_node_theory_name node = Context.theory_long_name thy;
fun is_part thy (box as (_, node)) = Isacheck_Compat.is_anonymous node andalso is_in thy box;

(*Each use of an oracle has the position of its command.*)
val among = subset (is_equal o Proofterm.oracle_ord);

type trace = {box: serial option, oracles: Proofterm.oracle list};

(*Only newer boxes can rest on a box, so the search is short.*)
fun rests_on thms box = Intset.member (#2 (visit (fn (serial, _) => serial >= box) thms Intset.empty)) box;

fun is_used thy ({box, oracles}: trace) thms =
  forall (rests_on thms) (the_list box) andalso
    (null oracles orelse among (oracles, #1 (visit (is_in thy) thms Intset.empty)));

type known = Proofterm.oracle list;
val nothing_known = [];

fun survey thy thms steps known =
  let
    val (used, visited) = visit (is_part thy) thms Intset.empty;
    (*Isabelle closes the proof of a goal as the last thing, so that box is the newest.
      It leaves a proof of one step open, and then an oracle is all that tells it from others.*)
    val box = try (foldl1 Int.max) (map #1 (maps boxes_of (Thm.proof_bodies_of thms)));
    fun add step (gaps, (known, visited)) =
      let val (oracles, visited') = visit (is_part thy) (#2 step) visited in
        if among (oracles, known) then (gaps, (known, visited'))
        else (step :: gaps, (oracles @ known, visited'))
      end;
    val (gaps, (known', _)) = fold add steps ([], (used @ known, visited));
  in {trace = {box = box, oracles = used}, stray_gaps = rev gaps, known = known'} end;

end;

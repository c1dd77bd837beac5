(*  Title:      glue-sml/support.ML

Whether theorems rest on the proof of a goal. They need not: a step may go unused, and an
attribute may put another theorem in the place of the one that was proved.
*)

signature ISACHECK_SUPPORT =
sig
  type trace
  val trace: thm list -> trace
  val is_used: theory -> trace -> thm list -> bool
  (*the steps, oldest first, that bring in an oracle which the theorems do without*)
  val stray_gaps: theory -> thm list -> ('a * thm list) list -> ('a * thm list) list
end;

structure Isacheck_Support: ISACHECK_SUPPORT =
struct

fun oracles_of (PBody {oracles, ...}) = oracles;
fun boxes_of (PBody {thms, ...}) = thms;
val body_of = Future.join o Proofterm.thm_node_body;

type trace = {box: serial option, oracles: Proofterm.oracle list};

(*Isabelle closes the proof of a goal as the last thing, so that box is the newest.
  It leaves a proof of one step open, and then an oracle is all that tells it from others.*)
fun trace thms =
  let
    val bodies = Thm.proof_bodies_of thms;
    val newest = try (foldl1 (fn (a, b) => if #1 a > #1 b then a else b)) (maps boxes_of bodies);
    val own = filter (Isacheck_Compat.is_anonymous o #2) (the_list newest);
  in {box = Option.map #1 newest, oracles = maps oracles_of (map (body_of o #2) own @ bodies)} end;

fun reach is_worth thms =
  let
    fun visit (box as (serial, node)) found =
      if Inttab.defined found serial orelse not (is_worth box) then found
      else fold visit (Proofterm.thm_node_thms node) (Inttab.update box found);
  in fold visit (maps boxes_of (Thm.proof_bodies_of thms)) Inttab.empty end;

(*Only newer boxes can rest on a box, so the search is short.*)
fun rests_on thms box = Inttab.defined (reach (fn (serial, _) => serial >= box) thms) box;

(*Each use of an oracle has the position of its command.*)
fun oracles_within thy thms =
  let val boxes = reach (fn (_, node) => Proofterm.thm_node_theory_name node = Context.theory_long_name thy) thms
  in maps oracles_of (map (body_of o #2) (Inttab.dest boxes) @ Thm.proof_bodies_of thms) end;

val among = subset (is_equal o Proofterm.oracle_ord);

fun is_used thy ({box, oracles}: trace) thms =
  forall (rests_on thms) (the_list box) andalso (null oracles orelse among (oracles, oracles_within thy thms));

fun stray_gaps thy thms steps =
  let
    fun add (oracles, step) (found, known) =
      if among (oracles, known) then (found, known) else (step :: found, oracles @ known);
  in
    (case filter_out (null o #1) (map (`(#oracles o trace o #2)) steps) of
      [] => []
    | gaps => rev (#1 (fold add gaps ([], oracles_within thy thms))))
  end;

end;

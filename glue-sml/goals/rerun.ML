(*  Title:      glue-sml/goals/rerun.ML

A stock Pure does not show the theorem that ends a proof. To get at it, the last command of the
proof is run once more, on a goal of ours that has taken over the state of the real one.
*)

signature ISACHECK_RERUN =
sig
  val result: Toplevel.state -> Toplevel.transition -> thm
end;

structure Isacheck_Rerun: ISACHECK_RERUN =
struct

(*Our statement is #?C, whose goal is #(TERM ?C &&& #?C).*)
val statement = Logic.protect (Var (("C", 0), propT));

fun adopt ctxt =
  let
    val C = Thm.cterm_of ctxt (Free ("C", propT));
    val protected = Drule.protect C;
  in
    Conjunction.intr (Drule.mk_term C) (Thm.assume protected)
    |> Goal.protect 0
    |> Thm.implies_intr protected
    |> Drule.export_without_context_open
  end;

fun take_over after_qed state =
  let
    val {context, facts, goal} = Proof.raw_goal state;
    val is_backward = can Proof.assert_backward state;
    val ctxt = if is_backward then Proof.context_of state else context;
  in
    Proof.theorem NONE after_qed [[(statement, [])]] ctxt
    |> Proof.map_context (K ctxt)
    |> Proof.refine_primitive (fn _ => fn _ => Drule.comp_no_flatten (goal, Thm.nprems_of goal) 1 (adopt ctxt))
    |> (if is_backward then Proof.using_facts facts
        else Seq.the_result "" o Proof.proof (SOME (Method.succeed_text, Position.no_range)))
  end;

(*The command is stopped as soon as it has given its theorem.*)
fun result state command =
  let
    val found = Unsynchronized.ref NONE;
    fun after_qed thmss _ = (found := SOME (the_single (flat thmss)); error "stopped");
    val switch = Toplevel.proof (take_over after_qed) Toplevel.empty;
    val outcome = Exn.result (fold Isacheck_Compat.run_command [switch, command]) state;
  in
    (case ! found of
      SOME thm => Goal.conclude thm
    | NONE => (Exn.release outcome; error "the command finishes no proof"))
  end;

end;

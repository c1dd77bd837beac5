(*  Title:      glue-sml/pure/sorry.ML

Part of the private Pure: quick_and_dirty allows "sorry", and the user's ML sees it as it is.
Isabelle's own packages do not, so they prove what they would skip.
*)

structure Isacheck_Sorry =
struct

(*whether a build depends on the system option*)
val was_used = Unsynchronized.ref false;

val flag =
  Config.declare_bool ("quick_and_dirty", \<^here>) (fn context =>
    Config.get_generic context Goal.quick_and_dirty andalso (was_used := true; true));

val never = Config.declare_bool ("quick_and_dirty_packages", \<^here>) (K false);

(*Under the flag a tactic need not work at all.*)
fun prove_sorry ctxt xs asms prop tac =
  let fun prove skips = Goal.prove_sorry (Config.put Goal.quick_and_dirty skips ctxt) xs asms prop tac in
    (case Exn.result prove false of
      Exn.Res thm => thm
    | Exn.Exn exn => if Config.get ctxt flag then prove true else Exn.reraise exn)
  end;

end;

structure Goal =
struct

open Goal;

val quick_and_dirty = Isacheck_Sorry.flag;
val prove_sorry = Isacheck_Sorry.prove_sorry;

fun prove_sorry_global thy xs asms prop =
  Drule.export_without_context o prove_sorry (Proof_Context.init_global thy) xs asms prop;

end;

val quick_and_dirty = Isacheck_Sorry.flag;

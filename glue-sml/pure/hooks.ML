(*  Title:      glue-sml/pure/hooks.ML

Part of the private Pure: goals, "sorry" and experiments, and what a heap tells the editor's hook.
*)

structure Isacheck_Hooks =
struct

(*The user's quick_and_dirty allows "sorry" and nothing else. Packages see a flag that stays off.*)
val sorry_allowed = Config.declare_option_bool ("quick_and_dirty", \<^here>);
val packages_skip = Config.declare_bool ("quick_and_dirty_packages", \<^here>) (K false);

val sorry_used = Unsynchronized.ref false;

fun allows_sorry ctxt = Config.get ctxt sorry_allowed andalso (sorry_used := true; true);

(*gets the position at which a goal was stated, and its results*)
val goal_finished =
  Unsynchronized.ref (fn (_: Position.T) => fn (_: Proof.context) => fn (_: thm list) => ());

(*Isabelle numbers an experiment anew in each run, so a task and its answer would never agree.
  The zeros keep ours from the names that users choose.*)
fun experiment_name is_taken =
  let
    fun from n =
      let val name = "experiment000" ^ string_of_int n
      in if is_taken name then from (n + 1) else name end;
  in from 1 end;

(*the stream that was sent when this heap was built*)
type stream =
 {session: string,
  nodes: {thy: theory, number: int, lemmas: int Inttab.table} list,
  theories: int, lemmas: int, facts: int};

val stream = Unsynchronized.ref (NONE: stream option);

end;

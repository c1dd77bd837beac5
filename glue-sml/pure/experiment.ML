(*  Title:      glue-sml/pure/experiment.ML

Part of the private Pure: Isabelle numbers an experiment anew in each run, so a task and its
answer would never agree. The zeros keep our names from those that users choose.
*)

structure Isacheck_Experiment =
struct

fun name thy =
  let
    fun from n =
      let val name = "experiment000" ^ string_of_int n
      in if Locale.defined thy (Sign.full_bname thy name) then from (n + 1) else name end;
  in from 1 end;

end;

(*  Title:      glue-sml/pure/rewriting.ML

Part of the private Pure: a step that rewrites a very large goal does not record that goal.
Each step of a tactic would keep two copies of all subgoals, and the elaborator can do without.
*)

structure Proofterm =
struct

open Proofterm;

fun equal_elim_proof A B prf1 prf2 =
  if Isacheck_Size.is_large_term A andalso Isacheck_Box.is_packing ()
  then equal_elim_axm % NONE % NONE %% prf1 %% prf2
  else Proofterm.equal_elim_proof A B prf1 prf2;

end;

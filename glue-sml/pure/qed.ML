(*  Title:      glue-sml/pure/qed.ML

Part of the private Pure: the hook gets the results of each goal, and the place where it was stated.
*)

structure Isacheck_Qed =
struct

val hook = Unsynchronized.ref (fn (_: Position.T) => fn (_: Proof.context) => fn (_: thm list) => ());

end;

(*  Title:      glue-sml/pure/seal.ML

Part of the private Pure: the simplifier closes a large proof as a box, which is packed at once.
Each of its steps holds a copy of the goal, and each binder around it copies the whole proof again.
Otherwise a datatype with 20 constructors, or a record with 300 fields, would fill ML's memory.
*)

structure Isacheck_Seal =
struct

local

val large = 200000;

(*what is left of n after the nodes, as abstraction would visit them*)
fun term (t $ u) n = if n <= 0 then n else term u (term t (n - 1))
  | term (Abs (_, _, t)) n = term t (n - 1)
  | term _ n = n - 1;

fun optional NONE n = n
  | optional (SOME t) n = term t n;

fun proof (Proofterm.%% (p, q)) n = if n <= 0 then n else proof q (proof p (n - 1))
  | proof (Proofterm.% (p, t)) n = proof p (optional t (n - 1))
  | proof (Proofterm.AbsP (_, t, p)) n = proof p (optional t (n - 1))
  | proof (Proofterm.Abst (_, _, p)) n = proof p (n - 1)
  | proof _ n = n - 1;

in

fun if_large ctxt thm =
  if Proofterm.is_packing () then
    let val own = Thm.transfer' ctxt thm
    in if proof (Thm.proof_of own) large <= 0 then Thm.close_derivation Position.none own else thm end
  else thm;

end;

end;

(*  Title:      glue-sml/pure/seal.ML

Part of the private Pure: the simplifier closes a large proof before it abstracts over a variable.
Abstraction copies the proof and unshares its terms, once for each binder around it. For a record
with 300 fields that would take more memory than ML has. A box is not copied.
*)

structure Isacheck_Seal =
struct

local

val large = 200000;

fun optional NONE n = n
  | optional (SOME t) n = Isacheck_Size.term t n;

(*what is left of n after the nodes, as abstraction would visit them*)
fun proof (Proofterm.%% (p, q)) n = if n <= 0 then n else proof q (proof p (n - 1))
  | proof (Proofterm.% (p, t)) n = proof p (optional t (n - 1))
  | proof (Proofterm.AbsP (_, t, p)) n = proof p (optional t (n - 1))
  | proof (Proofterm.Abst (_, _, p)) n = proof p (n - 1)
  | proof _ n = n - 1;

in

fun if_large ctxt thm =
  if Isacheck_Box.is_packing () then
    let val own = Thm.transfer' ctxt thm
    in if proof (Thm.proof_of own) large <= 0 then Thm.close_derivation Position.none own else thm end
  else thm;

end;

end;

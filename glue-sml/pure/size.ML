(*  Title:      glue-sml/pure/size.ML

Part of the private Pure: the size of a term as a tree, counted no further than a limit.
*)

structure Isacheck_Size =
struct

(*what is left of n after the nodes*)
fun term (t $ u) n = if n <= 0 then n else term u (term t (n - 1))
  | term (Abs (_, _, t)) n = term t (n - 1)
  | term _ n = n - 1;

fun is_large_term t = term t 10000 <= 0;

end;

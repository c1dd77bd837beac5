(*  Title:      glue-sml/reprove/reprove.ML

Oracles are replaced by proofs where that is possible. The work is done in twins.ML, which is
compiled when the first oracle is met. So it is in no heap of a library that has no oracles,
and a change of it or of its limits leaves those heaps up to date.
*)

signature ISACHECK_REPROVE =
sig
  type limits = {seconds: int, megabytes: int}
  type remark = {oracle: string, outcome: string, reason: string}
  (*the new proof, and what to say about the atoms that it cites*)
  type method = limits -> theory -> proof -> proof * (proof -> remark option)
  val is_candidate: proof -> bool
  val set_home: theory -> unit
  val define: method -> unit
  val reprove: method
end;

structure Isacheck_Reprove: ISACHECK_REPROVE =
struct

type limits = {seconds: int, megabytes: int};
type remark = {oracle: string, outcome: string, reason: string};
type method = limits -> theory -> proof -> proof * (proof -> remark option);

fun is_candidate (Oracle (name, _, _)) = name <> "Pure.skip_proof"
  | is_candidate _ = false;

(*the theory in whose ML environment twins.ML is compiled*)
val home = Unsynchronized.ref (NONE: theory option);

fun set_home thy = home := SOME thy;

(*with the process that compiled it, because a heap may hold an older one*)
val defined = Unsynchronized.ref (NONE: (string * method) option);

fun define method = defined := SOME (getenv "ISABELLE_TMP", method);

fun compile () =
  let
    val thy = the (! home);
    val file =
      if getenv "ISACHECK_BATCH" = "true" then Path.explode "$ISACHECK_HOME/glue-sml/reprove/twins.ML"
      else Resources.master_directory thy + Path.explode "reprove/twins.ML";
  in Context.setmp_generic_context (SOME (Context.Theory thy)) (ML_Context.eval_file ML_Compiler.flags) file end;

fun reprove limits thy prf =
  (case Option.mapPartial (Option.filter (equal (getenv "ISABELLE_TMP") o #1)) (! defined) of
    SOME (_, method) => method limits thy prf
  | NONE => (compile (); #2 (the (! defined)) limits thy prf));

end;

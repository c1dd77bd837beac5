(*  Title:      glue-sml/goals/parts.ML

The parts of a finished goal, as theorems of the theory. What they state depends on the text of
the goal and its context alone, never on the proof, so that an answer can be compared with a task.
*)

signature ISACHECK_PARTS =
sig
  type results = Proof.context * thm list
  type part = {thm: thm, holes: indexname list, open_types: indexname list}  (*schematic in the goal*)
  val count: term -> int
  val claims: thm -> thm list  (*of a whole goal, which also carries what its text does not state*)
  (*The contexts are those around the goal in which assumptions were made, innermost first.*)
  val of_results: Proof.context list -> results -> part list
  (*what the variables of a theorem stand for in a part, if it is that part up to their names*)
  val renaming: theory -> thm -> thm -> (Type.tyenv * Envir.tenv) option
end;

structure Isacheck_Parts: ISACHECK_PARTS =
struct

type results = Proof.context * thm list;
type part = {thm: thm, holes: indexname list, open_types: indexname list};

val unprotect = perhaps (perhaps_loop (try Logic.unprotect));

(*the others only carry schematic variables, or stand for an empty statement*)
fun is_claim prop = not (can Logic.dest_term prop orelse prop aconv Logic.true_prop);

fun count statement =
  length (filter (is_claim o unprotect) (Logic.dest_conjunctions (unprotect statement)));

fun conclude thm = if can Logic.unprotect (Thm.prop_of thm) then conclude (Goal.conclude thm) else thm;

(*A result about an obtained variable cannot leave its block, so what was obtained becomes a premise.*)
fun discharge outer (thm, inner) =
  (case try (Assumption.export inner outer) thm of
    SOME exported => (exported, outer)
  | NONE => (Drule.implies_intr_list (Assumption.local_assms_of inner outer) thm, outer));

fun export blocks ctxt thm =
  let val outside = Proof_Context.init_global (Proof_Context.theory_of ctxt) in
    (case try (singleton (Proof_Context.export ctxt outside)) thm of
      SOME exported => exported
    | NONE =>
        #1 (fold discharge (blocks @ [outside]) (thm, ctxt))
        |> perhaps (try (singleton (Variable.export ctxt outside)))
        |> Goal.norm_result outside)
    |> Drule.implies_intr_hyps
    |> Thm.strip_shyps
  end;

val split = map conclude o Conjunction.elim_conjunctions;

val claims = filter (is_claim o Thm.prop_of) o split;

fun of_results blocks (ctxt, thms) =
  maps split thms |> map (fn thm =>
   {thm = export blocks ctxt (Thm.transfer' ctxt thm),
    holes = Term.add_var_names (Thm.prop_of thm) [],
    open_types = Term.add_tvar_names (Thm.prop_of thm) []});

fun renaming thy thm part =
  let
    fun match props = try (Pattern.first_order_match thy (apply2 Envir.beta_eta_contract props)) (Vartab.empty, Vartab.empty);
    val props = (Thm.prop_of thm, Thm.prop_of part);
  in if is_some (match (swap props)) then match props else NONE end;

end;

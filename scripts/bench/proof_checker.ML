(*  Title:      scripts/bench/proof_checker.ML

Times Isabelle's own proof checker on a sample of the facts of a theory and its ancestors.
It gets the proofs that isacheck gets: each box once, with the boxes that it cites as given.
*)

local

(* proofs that thm_of_proof can take: it looks citations up by name, and assumes no schematic term *)

fun frozen (name, index) = name ^ "_frozen" ^ string_of_int index;

val freeze_type = Term.map_type_tvar (fn (a, S) => TFree (frozen a, S));
val freeze = Term.map_aterms (fn Var (x, T) => Free (frozen x, T) | t => t) #> Term.map_types freeze_type;

fun axiom_name serial = "box" ^ string_of_int serial;

fun cite_axioms thy =
  let
    fun cite (p %% q) = cite p %% cite q
      | cite (p % t) = cite p % t
      | cite (Abst (x, T, p)) = Abst (x, T, cite p)
      | cite (AbsP (x, t, p)) = AbsP (x, t, cite p)
      | cite (PThm ({serial, prop, types, ...}, _)) = PAxm (Sign.full_bname thy (axiom_name serial), prop, types)
      | cite p = p;
  in cite end;

fun boxes_of proof =
  Inttab.build ([proof] |> Proofterm.fold_proof_atoms false
    (fn PThm (box as ({serial, ...}, _)) => Inttab.default (serial, box) | _ => I))
  |> Inttab.dest;

fun declare_box (serial, ({prop, ...}: Proofterm.thm_header, _)) thy =
  if Name_Space.defined (Theory.axiom_table thy) (Sign.full_bname thy (axiom_name serial)) then thy
  else Theory.add_axiom (Syntax.init_pretty_global thy) (Binding.name (axiom_name serial), freeze prop) thy;

(*the fact's named box and the anonymous ones below it*)
fun own_boxes thy (name, thm) =
  let
    fun add (box as (serial, (header, body))) seen =
      if Inttab.defined seen serial orelse not (member (op =) ["", name] (Isacheck_Compat.box_name thy header)) then seen
      else fold add (boxes_of (Proofterm.thm_body_proof_raw body)) (Inttab.update box seen);
  in map #2 (Inttab.dest (Inttab.build (fold add (boxes_of (Thm.proof_of thm))))) end;


(* times, without those of the garbage collector *)

fun timed limit f x =
  let
    val start = Timing.start ();
    val result = Exn.result (Timeout.apply_physical limit f) x;
    val {elapsed, gc, ...} = Timing.result start;
  in (Real.max (Time.toReal elapsed - Time.toReal gc, 0.0), result) end;

fun outcome _ (Exn.Res _) = "done"
  | outcome stage (Exn.Exn (Timeout.TIMEOUT _)) = stage ^ " stopped"
  | outcome stage (Exn.Exn _) = stage ^ " failed";

in

(*A line has the fact, its outcome, and the seconds of reconstruction and of thm_of_proof.*)
fun time_proof_checker thy {sample_size, seconds} file =
  let
    val start = Time.now ();
    val limit = Time.fromSeconds seconds;
    val facts = Facts.dest_static true [] (Global_Theory.facts_of thy) |> maps
      (fn (a, [thm]) => [(a, thm)] | (a, thms) => map_index (fn (i, thm) => (Thm_Name.print (a, i + 1), thm)) thms);
    val stride = Int.max (1, length facts div sample_size);
    val sample = map_index I facts |> map_filter (fn (i, fact) => if i mod stride = 0 then SOME fact else NONE)
      |> map (apsnd (Thm.transfer thy) #> (fn fact => (fact, own_boxes thy fact)));
    fun declare_cited ((_, thm), boxes) =
      fold (fold declare_box o boxes_of) (Thm.proof_of thm :: map (Proofterm.thm_body_proof_raw o #2) boxes);
    val citing_thy = fold declare_cited sample thy;
    val check = Proof_Checker.thm_of_proof citing_thy;

    fun reconstruct (thm, boxes) =
      Proofterm.reconstruct_proof thy (Thm.prop_of thm) (Thm.proof_of thm) ::
      map (fn ({prop, ...}: Proofterm.thm_header, body) => Proofterm.reconstruct_proof thy prop (Proofterm.thm_body_proof_open body)) boxes;
    val prepare = map (Proofterm.map_proof_terms freeze freeze_type #> cite_axioms citing_thy);
    fun measure ((_, thm), boxes) =
      (case timed limit reconstruct (thm, boxes) of
        (first, Exn.Res proofs) =>
          (case timed limit prepare proofs of
            (_, Exn.Res ready) => timed limit (List.app (ignore o check)) ready |> (fn (second, result) => (outcome "check" result, first, second))
          | (_, result) => (outcome "reconstruction" result, first, 0.0))
      | (first, result) => (outcome "reconstruction" result, first, 0.0));
    fun line (item as ((name, _), _)) =
      let val (word, first, second) = measure item
      in space_implode "\t" (name :: word :: map (Real.fmt (StringCvt.FIX (SOME 6))) [first, second]) end;
    (*recording would slow Isabelle's checker down*)
    val lines = Unsynchronized.setmp Proofterm.proofs 0 (map line) sample;
  in File.write file (cat_lines (Time.toString (Time.now () - start) :: lines)) end;

end;

(*  Title:      glue-sml/goals/holes.ML

The holes of a goal are the variables that are schematic as it is stated. Isabelle stores each
part of the goal with names of its own for all variables, so each theorem says which are which.
*)

signature ISACHECK_HOLES =
sig
  val of_part: theory -> thm -> Isacheck_Parts.part -> Isacheck_Export.variable list
  (*For the facts that a goal names, in order: their variables, the parts that none stands for, and
    whether it is unclear which part one of them is.*)
  val share_out: theory -> Isacheck_Parts.part list -> ('a * thm) list ->
    {variables: ('a * Isacheck_Export.variable list) list, left: Isacheck_Parts.part list, is_ambiguous: bool}
end;

structure Isacheck_Holes: ISACHECK_HOLES =
struct

structure Parts = Isacheck_Parts;

fun of_part thy thm ({thm = part, holes, open_types}: Parts.part) =
  let
    fun variable stored stated =
     {stored = Term.string_of_vname stored,
      stated = if member (op =) (holes @ open_types) stated then Term.string_of_vname stated else #1 stated,
      is_hole = member (op =) holes stated};
  in
    (case (holes, Parts.renaming thy thm part) of
      (_ :: _, SOME (types, terms)) =>
        map_filter (fn (xi, (_, Var (xj, _))) => SOME (variable xi xj) | _ => NONE) (Vartab.dest terms) @
        map_filter (fn (xi, (_, TVar (xj, _))) => SOME (variable xi xj) | _ => NONE) (Vartab.dest types)
    | _ => [])
  end;

fun have_holes parts = exists (fn {holes, ...}: Parts.part => not (null holes)) parts;

(*Parts that differ only in the names of their variables are told apart by their order. If only some
  of them have a name, all are kept as unnamed theorems, and the holes of the facts are their own.
  A fact that an attribute has changed has no holes: its variables may have changed names.*)
fun share_out thy parts facts =
  let
    fun states thm (part: Parts.part) = is_some (Parts.renaming thy thm (#thm part));
    fun facts_of part = filter (fn (_, (_, thm)) => states thm part) (map_index I facts);
    fun is_sure thm =
      (case filter (states thm) parts of
        [] => false
      | alike as part :: _ => not (have_holes alike) orelse length alike = length (facts_of part));
    fun untie i {stored, stated, is_hole} =
     {stored = stored, is_hole = is_hole,
      stated = if is_hole then stated ^ " (" ^ string_of_int (i + 1) ^ ")" else stated};
    fun variables (i, (name, thm)) =
      (case filter (states thm) parts of
        [] => (name, [])
      | alike as first :: _ =>
          if is_sure thm then
            let val place = find_index (fn (j, _) => i = j) (facts_of first)
            in (name, of_part thy thm (nth alike (Int.min (place, length alike - 1)))) end
          else (name, map (untie i) (of_part thy thm first)));
    fun is_stored part = exists (fn (_, (_, thm)) => is_sure thm) (facts_of part);
  in
   {variables = if have_holes parts then map_index variables facts else [],
    left = filter_out is_stored parts,
    is_ambiguous = have_holes parts andalso not (forall (is_sure o #2) facts)}
  end;

end;

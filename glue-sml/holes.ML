(*  Title:      glue-sml/holes.ML

The holes of a goal are the variables that are schematic as it is stated. Isabelle stores each
part of the goal with names of its own for them, so each theorem says which are which.
*)

signature ISACHECK_HOLES =
sig
  val of_part: theory -> thm -> Isacheck_Parts.part -> Isacheck_Export.variable list
  (*For the facts that a goal names, in order: their variables, the parts that none stands for, and
    whether one could stand for several.*)
  val share_out: theory -> Isacheck_Parts.part list -> ('a * thm) list ->
    {variables: ('a * Isacheck_Export.variable list) list, left: Isacheck_Parts.part list, is_ambiguous: bool}
end;

structure Isacheck_Holes: ISACHECK_HOLES =
struct

structure Parts = Isacheck_Parts;

fun variable stored stated is_hole =
 {stored = Term.string_of_vname stored, is_hole = is_hole,
  stated = if is_hole then Term.string_of_vname stated else #1 stated};

fun of_part thy thm (part, holes) =
  if null holes then []
  else
    these (Parts.renaming thy thm part) |> map_filter (fn (stored, (_, t)) =>
      (case t of Var (stated, _) => SOME (variable stored stated (member (op =) holes stated)) | _ => NONE));

(*Parts that differ only in the names of their variables are told apart by their order. If only some
  of them have a name, all are kept as unnamed theorems, and the holes of the facts are their own.
  A fact that an attribute has changed has no holes: its variables may have changed names.*)
fun share_out thy parts facts =
  let
    fun states thm (part, _) = is_some (Parts.renaming thy thm part);
    fun facts_of part = filter (fn (_, (_, thm)) => states thm part) (map_index I facts);
    fun is_sure thm =
      (case filter (states thm) parts of
        [] => false
      | alike as part :: _ => forall (null o #2) alike orelse length alike = length (facts_of part));
    fun untie i {stored, stated, is_hole} =
      {stored = stored, is_hole = is_hole, stated = if is_hole then stated ^ replicate_string (i + 1) "'" else stated};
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
   {variables = if forall (null o #2) parts then [] else map_index variables facts,
    left = filter_out is_stored parts,
    is_ambiguous = facts |> exists (fn (_, thm) => exists (states thm) parts andalso not (is_sure thm))}
  end;

end;

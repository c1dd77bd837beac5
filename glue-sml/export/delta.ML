(*  Title:      glue-sml/export/delta.ML

What a theory declares beyond some earlier theories, as fields of a "theory" message.
*)

signature ISACHECK_DELTA =
sig
  val fields: theory list -> theory -> (string * Isacheck_Msgpack.value) list
end;

structure Isacheck_Delta: ISACHECK_DELTA =
struct

datatype value = datatype Isacheck_Msgpack.value;

fun types thy =
  map (fn a => (a, Sign.arity_number thy a)) (Type.logical_types (Sign.tsig_of thy));

(*the table also holds abbreviations, which are no part of the logic*)
fun constants thy =
  #constants (Consts.dest (Sign.consts_of thy))
  |> map_filter (fn (c, (T, NONE)) => SOME (c, T) | _ => NONE);

fun differences earlier thy =
  let
    fun added declared = filter_out (fn (a, _) => exists (fn old => declared old a) earlier);
    fun has_class old = Graph.defined (Sorts.classes_of (Sign.classes_of old));
    fun has_axiom old = Name_Space.defined (Theory.axiom_table old);
    fun named value = List o map (fn (a, x) => List [Str a, value x]);
    val sort = List o map Str;
    val {classrel, arities} = Sorts.dest_algebra (map Sign.classes_of earlier) (Sign.classes_of thy);
  in
   [("types", named Nat (added Sign.declared_tyname (types thy))),
    ("classes", sort (map #1 (added has_class (map (rpair ()) (Sign.all_classes thy))))),
    ("subclasses", List (maps (fn (c, ds) => map (fn d => sort [c, d]) ds) classrel)),
    ("arities", List (map (fn (a, Ss, c) => List [Str a, List (map sort Ss), Str c]) arities)),
    ("constants",
      named (Bin o Isacheck_Block.typ o Term.strip_sortsT) (added Sign.declared_const (constants thy))),
    (*in the sort-free form in which proofs use them*)
    ("axioms",
      named (Bin o Isacheck_Block.prop o #2 o Logic.unconstrainT [])
        (added has_axiom (Theory.all_axioms_of thy)))]
  end;

(*Most stages of a theory in an editor add only theorems. Each command copies the tables of
  types and constants, but they only grow, so their sizes tell.*)
fun declares_same thy old =
  pointer_eq (Theory.axiom_table thy, Theory.axiom_table old) andalso
  pointer_eq (Sign.classes_of thy, Sign.classes_of old) andalso
  length (types thy) = length (types old) andalso
  length (constants thy) = length (constants old);

fun fields earlier thy =
  if exists (declares_same thy) earlier
  then map (rpair (List [])) ["types", "classes", "subclasses", "arities", "constants", "axioms"]
  else differences earlier thy;

end;

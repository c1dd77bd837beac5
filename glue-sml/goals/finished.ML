(*  Title:      glue-sml/goals/finished.ML

The goals that the private Pure has shown, until the commands that stated them are looked at.
A goal may be finished by any thread, so they are kept by position.
*)

signature ISACHECK_FINISHED =
sig
  type goal = Position.T * Isacheck_Parts.results
  val note: Position.T -> Proof.context -> thm list -> unit
  val take_up_to: Position.T -> goal list  (*in the order in which they were finished*)
  val take_all: Position.T -> goal list  (*of the theory that has this position*)
  val forget: unit -> unit
end;

structure Isacheck_Finished: ISACHECK_FINISHED =
struct

type goal = Position.T * Isacheck_Parts.results;

(*by the id of a theory and by offset*)
val goals =
  Synchronized.var "Isacheck_Finished.goals" (Symtab.empty: (serial * goal) list Inttab.table Symtab.table);

fun offset_of pos = the_default 0 (Position.offset_of pos);

fun note pos ctxt thms =
  Position.id_of pos |> Option.app (fn id =>
    Synchronized.change goals
      (Symtab.map_default (id, Inttab.empty) (Inttab.cons_list (offset_of pos, (serial (), (pos, (ctxt, thms)))))));

fun take_while is_due pos =
  let
    fun take found table =
      (case Inttab.min table of
        SOME (offset, more) => if is_due offset then take (more @ found) (Inttab.delete offset table) else (found, table)
      | NONE => (found, table));
    fun take_from id all =
      (case Symtab.lookup all id of
        SOME table => take [] table ||> (fn rest => Symtab.update (id, rest) all)
      | NONE => ([], all));
  in
    these (Option.map (Synchronized.change_result goals o take_from) (Position.id_of pos))
    |> sort (int_ord o apply2 #1)
    |> map #2
  end;

fun take_up_to pos = take_while (fn offset => offset <= offset_of pos) pos;
val take_all = take_while (K true);

fun forget () = Synchronized.change goals (K Symtab.empty);

end;

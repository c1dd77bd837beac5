(*  Title:      glue-sml/unnamed.ML

Isabelle forgets a theorem that has no name. To get at it, its commands are run once more from
the state before them, with a name put in.
*)

signature ISACHECK_UNNAMED =
sig
  val facts_of: theory -> Document_Output.segment list -> Isacheck_Export.fact list
end;

structure Isacheck_Unnamed: ISACHECK_UNNAMED =
struct

val goal_commands = ["theorem", "lemma", "corollary", "proposition", "schematic_goal"];
val name = "isacheck_unnamed";

val is_name = can (Scan.error (Scan.finite Token.stopper (Parse.binding -- Parse.opt_attribs -- Parse.$$$ ":")));

(*whether each part of a statement has a name, as in "a: A and b: B" or "shows a: A"*)
fun parts_named tokens =
  let
    fun after word (tok :: rest) = if Token.keyword_with (equal word) tok then rest :: after word rest else after word rest
      | after _ [] = [];
    val conclusion = (case after "shows" tokens of [] => tokens | rest :: _ => rest);
  in forall is_name (conclusion :: after "and" conclusion) end;

(*the tokens of a goal command with a name, unless it has one*)
fun with_name thy tokens =
  let
    val proper = filter Token.is_proper tokens;
    val (_, rest) =
      Scan.error (Scan.finite Token.stopper
        (Scan.repeat (Scan.unless Parse.command Parse.not_eof) -- Parse.command --
          Document_Source.annotation -- Parse.opt_target)) proper;
    val inserted = if Token.keyword_with (member (op =) ["[", ":"]) (hd rest) then name else name ^ ":";
    val new_tokens = Token.explode (Thy_Header.get_keywords thy) Position.none inserted;
  in
    if is_name rest orelse parts_named rest then NONE
    else SOME (take (length proper - length rest) proper @ new_tokens @ rest)
  end;

fun rerun ({prev_state, ...}: Document_Output.segment) tokens proof =
  let
    val thy = Toplevel.theory_of prev_state;
    val commands = Outer_Syntax.parse_span thy (fn () => raise Match) tokens :: map #command (proof: Document_Output.segment list);
  in
    Isacheck_Export.stored [thy] (Toplevel.theory_of (fold Isacheck_Compat.run_command commands prev_state))
    |> filter (fn ((a, _), _) => Long_Name.base_name a = name)
  end;

(*each goal command with the commands of its proof*)
fun goals [] = []
  | goals ((segment: Document_Output.segment) :: rest) =
      if member (op =) goal_commands (Toplevel.name_of (#command segment)) then
        let val (proof, rest') = chop_prefix (Toplevel.is_proof o #prev_state) rest
        in (segment, proof) :: goals rest' end
      else goals rest;

fun facts_of_goal thy (segment as {span, command, prev_state, ...}: Document_Output.segment, proof) =
  let
    val pos = Toplevel.pos_of command;
    val place = Context.theory_base_name thy ^ ".<line " ^ string_of_int (the_default 0 (Position.line_of pos)) ^ ">";
    fun fact index thm = {name = (place, index), pos = pos, unnamed = true, thm = thm};
    val is_abandoned = exists (fn {command, ...}: Document_Output.segment => Toplevel.name_of command = "oops") proof;
    fun theorems () =
      (case with_name (Toplevel.theory_of prev_state) (Command_Span.content span) of
        SOME tokens => if is_abandoned then [] else rerun segment tokens proof
      | NONE => []);
  in
    (case Exn.result theorems () of
      Exn.Res found => map (fn ((_, index), thm) => fact index (Exn.Res thm)) found
    | Exn.Exn exn => [fact 0 (Exn.Exn exn)])
  end;

(*Isabelle leaves the previous state empty at the start of each statement*)
fun link ({span, command, state, ...}: Document_Output.segment) prev_state =
  ({span = span, prev_state = prev_state, command = command, state = state}, state);

fun facts_of thy segments =
  goals (#1 (fold_map link segments (Toplevel.make_state NONE)))
  |> Par_List.map (facts_of_goal thy) |> flat;

end;

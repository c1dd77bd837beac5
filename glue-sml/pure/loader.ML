(*  Title:      glue-sml/pure/loader.ML

Part of the private Pure: an observer sees each command of a theory that the loader runs, and then
its end. The states of an observed theory are not kept for presentation, because they hold whole
proofs. The loader itself moves between releases, so this wraps what it calls.
*)

structure Isacheck_Loader =
struct

type observer = {command: Document_Output.segment -> unit, finish: theory -> unit};

val new_observer = Unsynchronized.ref (fn () => NONE: observer option);

local

(*by the id that all positions of a theory have; the spans are read and not yet run, newest first*)
type loading =
  {observer: observer, spans: Command_Span.span list Unsynchronized.ref, is_running: bool Unsynchronized.ref};
val loading = Synchronized.var "Isacheck_Loader.loading" (Symtab.empty: loading Symtab.table);
val observed = Synchronized.var "Isacheck_Loader.observed" Symset.empty;

(*While a command runs, whoever calls is the theory's ML code and not the loader.*)
fun loading_at pos =
  Option.mapPartial (Symtab.lookup (Synchronized.value loading)) (Position.id_of pos)
  |> Option.mapPartial (Option.filter (not o ! o #is_running));

in

fun begin id =
  ! new_observer () |> Option.app (fn observer =>
    Synchronized.change loading
      (Symtab.update (id, {observer = observer, spans = Unsynchronized.ref [], is_running = Unsynchronized.ref false})));

fun note_span span tr =
 (Option.app (fn {spans, ...} => Unsynchronized.change spans (cons span)) (loading_at (Toplevel.pos_of tr));
  tr);

(*The result is a function that gives the steps, of which an observer leaves none.*)
fun run element_result element first_state =
  (case loading_at (Toplevel.pos_of (hd (Thy_Element.flat_element element))) of
    NONE => element_result element first_state |>> (fn result => fn () => Toplevel.join_results result)
  | SOME {observer, spans, is_running} =>
      let
        val (result, last_state) = Unsynchronized.setmp is_running true (element_result element) first_state;
        fun show (span, (_, tr, state)) prev_state =
          (#command observer {span = span, prev_state = prev_state, command = tr, state = state}; state);
      in
        fold show (rev (! spans) ~~ Toplevel.join_results result) first_state;
        spans := [];
        (K [], last_state)
      end);

(*Texts and diagnostic commands are forked, and may finish goals.*)
fun finish pos thy =
  (case (loading_at pos, Position.id_of pos) of
    (SOME {observer, ...}, SOME id) =>
     (Synchronized.change loading (Symtab.delete id);
      Execution.join [Document_ID.parse id];
      #finish observer thy;
      Synchronized.change observed (Symset.insert (Context.theory_long_name thy));
      thy)
  | _ => thy);

fun presentation thy present =
  if Symset.member (Synchronized.value observed) (Context.theory_long_name thy) then K NONE
  else SOME o present;

end;

end;

structure Output =
struct

open Output;

fun try_protocol_message props =
 (if member (op =) props ("function", "loading_theory")
  then Option.app Isacheck_Loader.begin (Properties.get props Markup.idN) else ();
  Output.try_protocol_message props);

end;

structure Command =
struct

open Command;

fun read_span keywords state directory init span =
  Isacheck_Loader.note_span span (Command.read_span keywords state directory init span);

end;

(*From Isabelle2026 on it takes no keywords.*)
val _ =
  if can ML \<open>fn keywords: Keyword.keywords => Toplevel.element_result keywords\<close>
  then ML \<open>fun isacheck_element_result keywords = Isacheck_Loader.run (Toplevel.element_result keywords)\<close>
  else ML \<open>fun isacheck_element_result element = Isacheck_Loader.run Toplevel.element_result element\<close>;

structure Toplevel =
struct

open Toplevel;

type result = unit -> (state * transition * state) list;

val element_result = isacheck_element_result;
fun join_results (steps: result) = steps ();
fun end_theory pos = Isacheck_Loader.finish pos o Toplevel.end_theory pos;

end;

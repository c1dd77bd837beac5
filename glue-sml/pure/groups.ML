(*  Title:      glue-sml/pure/groups.ML

Part of the private Pure: a group of theories that fails does not stop the later groups.
*)

structure Isacheck_Groups =
struct

local

(*A theory that is loaded is not begun again, so a second beginning is that of one that failed.*)
val begun = Synchronized.var "Isacheck_Groups.begun" Symset.empty;
val failed_among = Unsynchronized.ref Symset.empty;

in

fun begin name =
  if Symset.member (! failed_among) name
  then error ("Failed to load theory " ^ quote name ^ " (unresolved " ^ quote name ^ ")")
  else Synchronized.change begun (Symset.insert name);

fun map_all build groups =
  let
    fun attempt group =
      Exn.result build group
      |> tap (fn Exn.Exn _ => failed_among := Synchronized.value begun | _ => ());
    val results = map attempt groups;
  in Synchronized.change begun (K Symset.empty); Par_Exn.release_all results end;

end;

end;

structure Output =
struct

open Output;

fun try_protocol_message props =
 (if member (op =) props ("function", "loading_theory")
  then Option.app Isacheck_Groups.begin (Properties.get props Markup.nameN) else ();
  Output.try_protocol_message props);

end;

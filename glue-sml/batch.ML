(*  Title:      glue-sml/batch.ML

The hook under "isacheck check". Each generated session is one stream, which continues that of
its parent: what has been sent is kept in the heap.
*)

signature ISACHECK_BATCH =
sig
  val install: {prefix: string, seconds: int, megabytes: int} -> unit
  val follow: theory -> unit
end;

structure Isacheck_Batch: ISACHECK_BATCH =
struct

structure Connection = Isacheck_Connection;
structure Export = Isacheck_Export;

val config = Unsynchronized.ref {prefix = "", seconds = 0, megabytes = 0};
val sent = Export.nothing_sent ();
val parent = Unsynchronized.ref (NONE: string option);
val connection = Unsynchronized.ref (NONE: Connection.T option);

fun session () = unprefix (#prefix (! config)) (Session.get_name ());

fun socket () =
  (case ! connection of
    SOME socket => socket
  | NONE =>
      let val socket = Connection.connect (Path.explode "$ISACHECK_DAEMON") in
        Connection.begin_stream socket {session = session (), parent = ! parent};
        connection := SOME socket;
        socket
      end);

fun target () : Export.target =
  {send = Connection.send (socket ()), sent = sent, trusted = K false,
    seconds = #seconds (! config), megabytes = #megabytes (! config)};

fun export thy =
  if Export.is_sent sent thy then ()
  else
   (List.app export (Theory.parents_of thy);
    Export.facts (target ()) thy (Export.facts_of thy);
    Connection.flush (socket ()));

(*A follower that finds the stream busy leaves its theory to a later one, or to the end of the
  session. After a failure it stays busy, because the stream is broken.*)
val busy = Synchronized.var "Isacheck_Batch.busy" false;

fun follow follower =
  if Synchronized.change_result busy (rpair true) then ()
  else (List.app export (Theory.parents_of follower); Synchronized.change busy (K false));

fun finish qualifier loaded =
  let
    fun is_generated thy = Resources.theory_qualifier (Context.theory_long_name thy) = qualifier;
    val theories = filter_out (is_generated o #1) loaded;
    val _ = List.app export (Theory.get_pure () :: map #1 theories);
    val _ =
      theories |> List.app (fn (thy, segments) =>
        Export.facts (target ()) thy (Isacheck_Unnamed.facts_of thy segments));
    val verdicts = Connection.request (socket ()) ("end", Export.counts sent);
  in
    Connection.close (socket ());
    connection := NONE;
    parent := SOME (session ());
    (case Isacheck_Msgpack.field "summary" verdicts of
      Isacheck_Msgpack.Str summary => writeln ("isacheck: " ^ summary)
    | _ => ())
  end;

fun install settings = (config := settings; Build.add_hook finish);

end;

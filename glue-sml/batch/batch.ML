(*  Title:      glue-sml/batch/batch.ML

The hook under "isacheck check". Each generated session is one stream, which continues that of
its parent: what has been sent is kept in the heap.

The private Pure shows each theory as it ends. Without that, a follower theory sends the
stored facts of each theory, and the other goals follow at the end of the session.
*)

signature ISACHECK_BATCH =
sig
  val install: {prefix: string} -> unit
  val follow: theory -> unit
end;

structure Isacheck_Batch: ISACHECK_BATCH =
struct

structure Connection = Isacheck_Connection;
structure Export = Isacheck_Export;
structure Goals = Isacheck_Goals;
structure Tracker = Isacheck_Tracker;

(*An editor may load the same heap.*)
fun is_batch () = getenv "ISACHECK_BATCH" = "true";


(* the stream of this session *)

(*They are read from the environment, so that a heap does not depend on them.*)
fun limit name =
  let fun number unit = Value.parse_int (getenv_strict ("ISACHECK_" ^ name ^ "_" ^ unit))
  in {seconds = number "SECONDS", megabytes = number "MEGABYTES"} end;

val known_limits = Unsynchronized.ref (NONE: Export.limits option);

fun limits () =
  (case ! known_limits of
    SOME limits => limits
  | NONE => {export = limit "EXPORT", reprove = limit "REPROVE"} |> tap (fn read => known_limits := SOME read));

val session_prefix = Unsynchronized.ref "";
val current = Unsynchronized.ref (NONE: (Connection.T * Export.sent) option);
val lock = Isacheck_Lock.new ();

fun session () = unprefix (! session_prefix) (Session.get_name ());

(*It does not wait for the welcome, so Isabelle works while the daemon reads the ancestors.*)
fun stream () =
  (case ! current of
    SOME stream => stream
  | NONE =>
      let
        val socket = Connection.connect (Path.explode "$ISACHECK_DAEMON");
        val parent = Option.map #session (! Isacheck_Heap.stream);
      in
        Connection.send socket (Connection.begin_message {session = session (), parent = parent});
        Connection.flush socket;
        current := SOME (socket, Export.inherited ());
        stream ()
      end);

val is_welcome = Unsynchronized.ref false;

(*If a session fails with the welcome unread, its socket is reset, and what it has sent may be lost.*)
fun welcomed_stream () =
  stream () |> tap (fn (socket, _) =>
    if ! is_welcome then () else (Connection.receive socket; is_welcome := true));

fun send_facts thy facts =
  let val (socket, sent) = welcomed_stream () in
    Export.facts {send = Connection.send socket, sent = sent, limits = limits (), trusted = K false, forgets = true}
      thy facts;
    Connection.flush socket
  end;

fun send_stored thy =
  if Export.is_sent (#2 (stream ())) thy then ()
  else (List.app send_stored (Theory.parents_of thy); send_facts thy (Export.facts_of thy));

(*the theories of the hook, and followers*)
fun is_generated thy =
  Resources.theory_qualifier (Context.theory_long_name thy) = Session.get_name () andalso
    (session () = "Pure" orelse String.isPrefix "Isacheck_After_" (Context.theory_base_name thy));


(*The daemon reads these lines when the session has ended.*)
fun leave_note file line = File.append (Path.explode "$ISACHECK_RUN" + Path.basic file) (line ^ "\n");

(*the theories whose commands have been looked at, or that come with Pure*)
val seen = Synchronized.var "Isacheck_Batch.seen" Symset.empty;

val note_seen = Synchronized.change seen o Symset.insert o Context.theory_long_name;

(*Isabelle does not watch the file of a theory that ML code loads, so the daemon does.*)
fun note_source thy =
  let val file = Resources.master_directory thy + Path.basic (Context.theory_base_name thy ^ ".thy")
  in leave_note "sources" (session () ^ "\t" ^ File.standard_path (File.absolute_path file)) end;

fun facts_with thy findings =
 (note_seen thy;
  note_source thy;
  (case findings of
    SOME found => Goals.facts_of Goals.in_file thy found
  | NONE => (leave_note "skipped" (session () ^ "\t" ^ Context.theory_long_name thy); [])));


(* theories as they finish *)

fun observer () =
  let
    val tracker = Unsynchronized.ref Tracker.start;
    fun finish thy =
      if is_generated thy then ()
      else
        let val facts = facts_with thy (Tracker.findings (! tracker)) in
          Isacheck_Lock.exclusively lock (fn () => (List.app send_stored (Theory.parents_of thy); send_facts thy facts))
        end;
  in
    if is_some (! current) then () else Isacheck_Lock.exclusively lock (ignore o stream);
    {command = Unsynchronized.change tracker o Tracker.step, finish = finish}
  end;


(* without an observer *)

(*A follower that finds the stream busy leaves its theory to a later one, or to the end of the session.*)
fun follow follower =
  if Isacheck_Lock.is_held lock then ()
  else Isacheck_Lock.exclusively lock (fn () => List.app send_stored (Theory.parents_of follower));

fun is_unnamed ({origin = Export.Unnamed _, ...}: Export.fact) = true
  | is_unnamed {origin, ...} = origin = Export.Step;

fun send_unnamed (thy, segments) =
  send_facts thy (filter is_unnamed (facts_with thy (Tracker.of_segments segments)));

(*Only the loader knows of a theory that ML code has loaded, and it has not kept the commands.*)
fun send_unseen thy =
  let
    val reason = "ML code loaded this theory, and only the private Pure shows the unnamed goals of such a one";
    val name = (Context.theory_base_name thy ^ ".<unnamed goals>", 0);
  in
    note_source thy;
    send_stored thy;
    send_facts thy [{name = name, pos = Position.none, origin = Export.Unnamed [], thm = Exn.Exn (Export.MISSING reason)}]
  end;


(* the end of a session *)

(*"presented" are the theories of the session's groups that no observer has seen*)
fun finish presented =
  let
    val theories = filter_out (is_generated o #1) presented;
    val loaded = Isacheck_Compat.loaded_theories ();
    fun is_unseen thy =
      not (is_generated thy orelse Symset.member (Synchronized.value seen) (Context.theory_long_name thy));
    val _ = List.app send_stored (Theory.get_pure () :: map #1 theories);
    val _ = List.app send_unnamed theories;
    val _ = if session () = "Pure" then () else List.app send_unseen (filter is_unseen loaded);
    val (socket, sent) = welcomed_stream ();
    val (theories, lemmas, facts) = Export.counts sent;
    val counts = map (apsnd Isacheck_Msgpack.Nat) [("theories", theories), ("lemmas", lemmas), ("facts", facts)];
  in
    if ! Isacheck_Sorry.was_used then leave_note "sorry" (session ()) else ();
    Connection.request socket ("end", counts);
    Connection.close socket;
    Export.bequeath (session ()) sent;
    List.app note_seen loaded;
    current := NONE;
    is_welcome := false;
    known_limits := NONE;
    Isacheck_Finished.forget ();
    Isacheck_Sorry.was_used := false
  end;

fun pack thy prf = if is_batch () then Export.pack (#export (limits ())) thy prf else Isacheck_Box.Held (thy, prf);

fun install {prefix} =
 (session_prefix := prefix;
  Isacheck_Box.packer := (SOME pack);
  Isacheck_Qed.hook := (fn pos => fn ctxt => if is_batch () then Isacheck_Finished.note pos ctxt else K ());
  Isacheck_Loader.new_observer := (fn () => if is_batch () then SOME (observer ()) else NONE);
  Build.add_hook (fn qualifier => fn presented =>
    if is_batch () andalso String.isPrefix prefix qualifier then finish presented else ()));

end;

(*  Title:      glue-sml/batch.ML

The hook under "isacheck check". Each generated session is one stream, which continues that of
its parent: what has been sent is kept in the heap.

The private Pure shows each theory as it ends. With a stock Pure, a follower theory sends the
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
structure Private = Isacheck_Private;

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
        val parent = Option.map #session (! Private.stream);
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

fun is_generated thy = Resources.theory_qualifier (Context.theory_long_name thy) = Session.get_name ();


(* the private Pure *)

(*A theory is loaded by one thread, because no proof is forked while proofs are recorded.*)
val finished_goals = Thread_Data.var () : (Position.T * Goals.results) list Thread_Data.var;

fun goal_finished pos ctxt thms =
  Option.app (fn seen => Thread_Data.put finished_goals (SOME ((pos, (ctxt, thms)) :: seen)))
    (Thread_Data.get finished_goals);

fun observer () =
  let
    val tracker = Unsynchronized.ref Goals.start;
    fun command segment =
     (Unsynchronized.change tracker (Goals.step (these (Thread_Data.get finished_goals)) segment);
      if Goals.is_open (! tracker) then () else Thread_Data.put finished_goals (SOME []));
    fun finish thy =
      if is_generated thy then ()
      else
        let val facts = Goals.facts_of Goals.in_file thy (Goals.finished (! tracker)) in
          Isacheck_Lock.exclusively lock (fn () => (List.app send_stored (Theory.parents_of thy); send_facts thy facts))
        end;
  in
    if is_some (! current) then () else Isacheck_Lock.exclusively lock (ignore o stream);
    Thread_Data.put finished_goals (SOME []);
    {command = command, finish = finish}
  end;


(* a stock Pure *)

(*A follower that finds the stream busy leaves its theory to a later one, or to the end of the session.*)
fun follow follower =
  if Isacheck_Lock.is_held lock then ()
  else Isacheck_Lock.exclusively lock (fn () => List.app send_stored (Theory.parents_of follower));

fun send_unnamed (thy, segments) =
  Goals.facts_of Goals.in_file thy (Goals.of_segments segments)
  |> filter (fn {origin = Export.Unnamed _, ...} => true | _ => false)
  |> send_facts thy;


(* the end of a session *)

(*"loaded" are the theories that no observer has seen*)
fun finish loaded =
  let
    val theories = filter_out (is_generated o #1) loaded;
    val _ = List.app send_stored (Theory.get_pure () :: map #1 theories);
    val _ = List.app send_unnamed theories;
    val (socket, sent) = welcomed_stream ();
    val (theories, lemmas, facts) = Export.counts sent;
    val counts = map (apsnd Isacheck_Msgpack.Nat) [("theories", theories), ("lemmas", lemmas), ("facts", facts)];
  in
    if ! Private.sorry_used then File.append (Path.explode "$ISACHECK_RUN/sorry") (session () ^ "\n") else ();
    Connection.request socket ("end", counts);
    Connection.close socket;
    Export.bequeath (session ()) sent;
    current := NONE;
    is_welcome := false;
    known_limits := NONE;
    Private.sorry_used := false
  end;

fun install {prefix} =
 (session_prefix := prefix;
  Private.set_packer (fn thy => fn prf =>
    if is_batch () then Export.pack (#export (limits ())) thy prf else Private.Held (thy, prf));
  Private.set_goal_finished goal_finished;
  Private.set_observer (fn () => if is_batch () then SOME (observer ()) else NONE);
  Build.add_hook (fn qualifier => fn loaded =>
    if is_batch () andalso String.isPrefix prefix qualifier then finish loaded else ()));

end;

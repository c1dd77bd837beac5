(*  Title:      glue-sml/live/link.ML

A connection that an editor can live with. Only threads of its own touch the socket, so an
interrupt never cuts a message, and a wait ends when the daemon no longer answers.
One caller at a time.
*)

signature ISACHECK_LINK =
sig
  type T
  exception SILENT
  val patience: Time.time
  val connect: {first: Time.time, parent: string option} -> T
  val trusted: T -> string list
  val count: T -> string -> int
  val send: T -> Isacheck_Connection.message -> unit
  val sync: T -> Isacheck_Msgpack.value
  val close: T -> unit
end;

structure Isacheck_Link: ISACHECK_LINK =
struct

structure Connection = Isacheck_Connection;
structure Msgpack = Isacheck_Msgpack;

exception SILENT;

val patience = Time.fromSeconds 5;
val probe_interval = Time.fromSeconds 2;
val max_outbox_bytes = 0x40000;

(*as cacheDirectory in daemon/paths.ts*)
fun address_file () =
  (case find_first (fn (name, _) => getenv name <> "")
     [("ISACHECK_DAEMON", ""), ("ISACHECK_CACHE", "/daemon"), ("XDG_CACHE_HOME", "/isacheck/daemon")] of
    SOME (name, rest) => Path.explode ("$" ^ name ^ rest)
  | NONE => Path.explode "$HOME/.cache/isacheck/daemon");


(* jobs: work on a socket, beyond the reach of the editor's interrupts *)

type 'a job = {thread: Isabelle_Thread.T, result: 'a Exn.result option Synchronized.var};

fun start body : 'a job =
  let
    val result = Synchronized.var "Isacheck_Link.job" NONE;
    val run = Thread_Attributes.with_attributes Thread_Attributes.private_interrupts;
    fun finish outcome = Synchronized.change result (K (SOME outcome));
    val thread =
      Isabelle_Thread.fork (Isabelle_Thread.params "isacheck")
        (fn () => finish (Exn.capture run (fn _ => body ())));
  in {thread = thread, result = result} end;

fun wait_for time ({result, ...}: 'a job) =
  let val limit = Time.now () + time
  in Synchronized.timed_access result (K (SOME limit)) (Option.map (fn outcome => (outcome, SOME outcome))) end;

fun cancel (job: 'a job) = Isabelle_Thread.interrupt_thread (#thread job);

fun within time body =
  let val job = start body in
    (case Exn.capture (wait_for time) job of
      Exn.Res (SOME outcome) => Exn.release outcome
    | Exn.Res NONE => (cancel job; raise SILENT)
    | Exn.Exn exn => (cancel job; Exn.reraise exn))
  end;


(* the link *)

datatype T = Link of
 {socket: Connection.T,
  file: Path.T,
  trusted: string list,
  counts: int Symtab.table Unsynchronized.ref,  (*of the messages of each type*)
  outbox: (Connection.message list * int) Unsynchronized.ref,  (*newest first, with their size*)
  job: Msgpack.value job option Unsynchronized.ref};

(*first is the time that the daemon has for its first answer*)
fun connect {first, parent} =
  let
    val file = address_file ();
    val session = Session.get_name () |> is_some parent ? suffix " (live)";
    val begin = Connection.begin_message {session = session, parent = parent};
    fun greet () =
      let val socket = Connection.connect file in
        (case Exn.capture (Connection.request socket) begin of
          Exn.Res welcome => (socket, welcome)
        | Exn.Exn exn => (Connection.abort socket; Exn.reraise exn))
      end;
    val (socket, welcome) = within first greet;
    val trusted =
      (case Msgpack.field "trust" welcome of
        Msgpack.List names => map_filter (fn Msgpack.Str name => SOME name | _ => NONE) names
      | _ => []);
  in
    Link {socket = socket, file = file, trusted = trusted,
      counts = Unsynchronized.ref Symtab.empty, outbox = Unsynchronized.ref ([], 0), job = Unsynchronized.ref NONE}
  end;

fun trusted (Link {trusted, ...}) = trusted;
fun count (Link {counts, ...}) kind = the_default 0 (Symtab.lookup (! counts) kind);

(*A check may take long. It is waited for as long as the daemon still answers a handshake.*)
fun await (link as Link {file, job, ...}) =
  (case Option.map (wait_for probe_interval) (! job) of
    NONE => Msgpack.Nil
  | SOME (SOME outcome) => Exn.release outcome
  | SOME NONE => (within patience (fn () => Connection.close (Connection.connect file)); await link));

(*The job of a caller that was interrupted runs to its end first, and its answer is dropped.*)
fun post (link as Link {socket, outbox, job, ...}) last =
  (await link;
   Thread_Attributes.uninterruptible_body (fn _ =>
    let val messages = rev (#1 (! outbox)) in
      outbox := ([], 0);
      job := SOME (start (fn () => (List.app (Connection.send socket) messages; last socket)))
    end));

fun send (link as Link {counts, outbox, ...}) (message as (kind, fields)) =
  let
    fun size_of (Msgpack.Bin block) = size block
      | size_of (Msgpack.Pieces pieces) = Integer.sum (map size pieces)
      | size_of _ = 16;
    val bytes = Integer.sum (map (size_of o #2) fields);
  in
    if #2 (! outbox) < max_outbox_bytes then () else post link (fn socket => (Connection.flush socket; Msgpack.Nil));
    Thread_Attributes.uninterruptible_body (fn _ =>
     (Unsynchronized.change outbox (fn (messages, total) => (message :: messages, total + bytes));
      Unsynchronized.change counts (Symtab.map_default (kind, 0) (Integer.add 1))))
  end;

fun sync link = (post link (fn socket => Connection.request socket ("sync", [])); await link);

fun close (Link {socket, job, ...}) =
  ignore (start (fn () =>
   (Option.app (fn running => (cancel running; Isabelle_Thread.join (#thread running))) (! job);
    Connection.abort socket)));

end;

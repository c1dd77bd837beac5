(*  Title:      glue-sml/wire/connection.ML

Messages to and from the daemon. Every failure is an ERROR that says what to do.
*)

signature ISACHECK_CONNECTION =
sig
  type T
  type message = string * (string * Isacheck_Msgpack.value) list
  val connect: Path.T -> T
  val send: T -> message -> unit
  val flush: T -> unit
  val receive: T -> Isacheck_Msgpack.value
  val request: T -> message -> Isacheck_Msgpack.value
  val begin_message: {session: string, parent: string option} -> message
  val close: T -> unit
  val abort: T -> unit
end;

structure Isacheck_Connection: ISACHECK_CONNECTION =
struct

structure Msgpack = Isacheck_Msgpack;
structure WebSocket = Isacheck_WebSocket;

type T = WebSocket.T;
type message = string * (string * Msgpack.value) list;

val protocol_version = 1;

fun unreachable reason =
  error ("isacheck: the daemon cannot be reached (" ^ reason ^ ").\n" ^
    "Start it with \"isacheck serve\" and try again.");

fun guarded f x = f x handle WebSocket.CLOSED reason => unreachable reason;

(*the file holds the address and the secret token, a line each*)
fun connect file =
  (case try (split_lines o File.read) file of
    SOME (host :: token :: _) =>
      let val streams = Socket_IO.open_streams host handle ERROR reason => unreachable reason in
        (case Exn.capture (guarded (WebSocket.connect {host = host, token = token})) streams of
          Exn.Res socket => socket
        | Exn.Exn exn => (WebSocket.close_streams streams; Exn.reraise exn))
      end
  | _ => unreachable ("there is no address in " ^ Path.print (perhaps (try Path.expand) file)));

fun send socket (kind, fields) =
  Msgpack.encode_pieces (Msgpack.Map (("type", Msgpack.Str kind) :: fields))
  |> guarded (WebSocket.send_pieces socket);

val flush = guarded WebSocket.flush;

fun receive socket =
  let val answer = Msgpack.decode (guarded WebSocket.receive socket) in
    (case (Msgpack.field "type" answer, Msgpack.field "message" answer) of
      (Msgpack.Str "error", Msgpack.Str reason) => error ("isacheck: " ^ reason)
    | _ => answer)
  end;

fun request socket message = (send socket message; receive socket);

fun begin_message {session, parent} =
  ("begin",
   [("version", Msgpack.Nat protocol_version),
    ("isabelle", Msgpack.Str (getenv "ISABELLE_NAME")),
    ("session", Msgpack.Str session),
    ("parent", the_default Msgpack.Nil (Option.map Msgpack.Str parent))]);

val close = WebSocket.close;
val abort = WebSocket.abort;

end;

(*  Title:      glue-sml/live/live.ML

Verdicts from "isacheck serve". A process keeps one stream, so each ancestor is sent once.
*)

signature ISACHECK_LIVE =
sig
  type limits = Isacheck_Export.limits
  type verdict = {verdict: string, reason: string, generated: bool}
  val check: limits -> (theory * Isacheck_Export.fact) list -> {verdicts: verdict list, trusted: string list}
end;

structure Isacheck_Live: ISACHECK_LIVE =
struct

structure Export = Isacheck_Export;
structure Link = Isacheck_Link;
structure Msgpack = Isacheck_Msgpack;

type limits = Export.limits;
type verdict = {verdict: string, reason: string, generated: bool};


(* the stream of this process *)

type stream = {link: Link.T, sent: Export.sent, limits: limits, process: string};

val current = Unsynchronized.ref (NONE: stream option);
val was_silent = Unsynchronized.ref false;

(*Each edit leaves old stages of a theory behind, on both sides. A new stream frees them.*)
val max_stages = 5000;

(*A heap may hold the socket of the process that saved it, which must not even be closed.*)
fun this_process () = getenv "ISABELLE_TMP";

fun drop () =
  (case Unsynchronized.change_result current (rpair NONE) of
    SOME {link, process, ...} => if process = this_process () then Link.close link else ()
  | NONE => ());

(*An interrupt may fall between a message and its count. The two sides then number differently.*)
fun in_step ({link, sent, ...}: stream) =
  let val (theories, lemmas, facts) = Export.counts (Export.inherited ()) in
    Export.counts sent =
      (theories + Link.count link "theory", lemmas + Link.count link "lemma", facts + Link.count link "fact")
  end;

fun is_usable limits (stream: stream) =
  #process stream = this_process () andalso #limits stream = limits andalso in_step stream andalso
  Link.count (#link stream) "theory" < max_stages;

val time_to_read_parent = Time.fromSeconds 120;

(*While the daemon is silent, the commands that queue up for it each wait only briefly.*)
fun new_stream limits : stream =
  let
    val _ = drop ();
    val parent = Option.map #session (! Isacheck_Heap.stream);
    val first =
      if ! was_silent then Time.fromMilliseconds 500
      else if is_some parent then time_to_read_parent
      else Link.patience;
    val link = Link.connect {first = first, parent = parent};
    val stream = {link = link, sent = Export.inherited (), limits = limits, process = this_process ()};
  in current := SOME stream; was_silent := false; stream end;

val lock = Isacheck_Lock.new ();


(* checking *)

fun text key value =
  (case Msgpack.field key value of
    Msgpack.Str s => s
  | _ => error ("isacheck: the answer of the daemon has no " ^ key));

fun exchange ({link, sent, limits, ...}: stream) facts =
  let
    val trusted = member (op =) (Link.trusted link);
    val target = {send = Link.send link, sent = sent, limits = limits, trusted = trusted, forgets = false};
    val session = Resources.theory_qualifier o Context.theory_long_name;
    val wanted = filter_out (trusted o session o #1) facts;

    fun send [] = ()
      | send (all as (thy, _) :: _) =
          let val (same, rest) = chop_prefix (fn (other, _) => Context.eq_thy (thy, other)) all
          in Export.facts target thy (map #2 same); send rest end;
    val _ = send wanted;

    (*the answer may begin with facts of a caller that was interrupted*)
    val answers = (case Msgpack.field "facts" (Link.sync link) of Msgpack.List xs => xs | _ => []);
    fun verdict (thy, {name, ...}: Export.fact) rest =
      if trusted (session thy) then
        ({verdict = "assumed", reason = "session " ^ session thy ^ " is trusted", generated = false}, rest)
      else if not (null rest) andalso text "name" (hd rest) = Thm_Name.print name
      then
        ({verdict = text "verdict" (hd rest), reason = text "reason" (hd rest),
          generated = Msgpack.field "generated" (hd rest) = Msgpack.Bool true}, tl rest)
      else error ("isacheck: the daemon gave no verdict for " ^ Thm_Name.print name);
    val own = Library.drop (Int.max (0, length answers - length wanted)) answers;
  in {verdicts = #1 (fold_map verdict facts own), trusted = Link.trusted link} end;

fun check limits facts =
  let
    fun afresh () = exchange (new_stream limits) facts;
    (*the daemon may have been restarted since the stream was last used*)
    fun attempt () =
      (case Option.mapPartial (Option.filter (is_usable limits)) (! current) of
        SOME stream => (exchange stream facts handle ERROR _ => afresh ())
      | NONE => afresh ());
    fun silent () =
     (was_silent := true;
      error "isacheck: the daemon does not answer.\nResume or restart \"isacheck serve\" and try again.");

    (*proofs that are still running are waited for while others can use the stream*)
    val _ = facts |> List.app (fn (_, {thm = Exn.Res thm, ...}: Export.fact) => ignore (try Thm.consolidate [thm]) | _ => ());
  in
    Isacheck_Lock.exclusively lock (fn () =>
      (case Exn.result attempt () of
        Exn.Res result => result
      | Exn.Exn exn => (drop (); case exn of Link.SILENT => silent () | _ => Exn.reraise exn)))
  end;

end;

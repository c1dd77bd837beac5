(*  Title:      glue-sml/goals/tracker.ML

Follows the commands of a theory. A goal is told by the states before and after a command,
whatever the command is. Goals inside another goal are steps of that one's proof, and share its
verdict.
*)

signature ISACHECK_TRACKER =
sig
  type goal =
   {pos: Position.T,
    tokens: Token.T list,  (*of the command that states it*)
    statement: term,
    trace: Isacheck_Support.trace option,  (*of its proof, if Pure has shown that*)
    parts: unit -> Isacheck_Parts.part list}
  datatype finding =
    Goal of goal |
    Unproved of Position.T * exn |  (*a goal whose proof Isabelle has not run, or that has failed unseen*)
    Aside of Isacheck_Finished.goal  (*a lemma in a text, or a goal with an oracle that no verdict shows*)
  type T
  val start: T
  val step: Document_Output.segment -> T -> T
  val findings: T -> finding list option  (*none if Isabelle has skipped the theory*)
  val of_segments: Document_Output.segment list -> finding list option
end;

structure Isacheck_Tracker: ISACHECK_TRACKER =
struct

structure Finished = Isacheck_Finished;
structure Parts = Isacheck_Parts;
structure Support = Isacheck_Support;

type goal =
 {pos: Position.T, tokens: Token.T list, statement: term,
  trace: Support.trace option, parts: unit -> Parts.part list};

datatype finding = Goal of goal | Unproved of Position.T * exn | Aside of Finished.goal;


(* findings, newest first, with the uses of oracles that they show *)

type found = finding list * Support.known;

fun offset_of pos = the_default 0 (Position.offset_of pos);

(*It adds those of the goals that bring in an oracle which these theorems do without.*)
fun survey ctxt thms (goals: Finished.goal list) ((findings, known): found) =
  let
    val steps = map (fn goal as (_, (_, proved)) => (goal, proved)) goals;
    val {trace, stray_gaps, known = known'} = Support.survey (Proof_Context.theory_of ctxt) thms steps known;
  in (trace, (fold (cons o Aside o #1) stray_gaps findings, known')) end;

fun add_loose [] found = found
  | add_loose (goals as (_, (ctxt, _)) :: _) found = #2 (survey ctxt [] goals found);

fun add_embedded (segment: Document_Output.segment) =
  Isacheck_Embedded.lemmas segment |> fold (fn results as (ctxt, thms) =>
    survey ctxt thms [] #> #2
    #> apfst (cons (Aside (Toplevel.pos_of (#command segment), results))));

fun add_failed_comment (segment: Document_Output.segment) =
  (case Exn.result Isacheck_Embedded.check_comments segment of
    Exn.Res () => I
  | Exn.Exn exn =>
      let val reason = "its comment fails: " ^ XML.content_of (YXML.parse_body (Runtime.exn_message exn))
      in apfst (cons (Unproved (Toplevel.pos_of (#command segment), Isacheck_Export.MISSING reason))) end);

val skipped = Isacheck_Export.MISSING "Isabelle skipped its proof, as skip_proofs makes it do when no proofs are recorded";

fun goal_of state = if Toplevel.is_proof state then try Proof.raw_goal (Toplevel.proof_of state) else NONE;

fun add_goal blocks (pos, tokens) ({prev_state, command, ...}: Document_Output.segment) found =
  let
    val (earlier, seen) =
      Finished.take_up_to (Toplevel.pos_of command) |> List.partition (fn (other, _) => offset_of other < offset_of pos);
    val (own, steps) = List.partition (fn (other, _) => offset_of other = offset_of pos) seen |>> try (#2 o List.last);
    (*To skip a proof, Isabelle finishes its goal at once.*)
    val is_abandoned =
      (is_none own orelse Toplevel.is_skipped_proof prev_state) andalso Isacheck_Compat.abandons_goal prev_state command;
    fun finished {context, goal, facts = _} found =
      let
        val (trace, found') =
          (case own of SOME (_, thms) => survey context thms steps found |>> SOME | NONE => (NONE, found));
        (*only this case holds on to the states, which have whole proofs*)
        fun rerun () = (context, Parts.claims (Isacheck_Rerun.result prev_state command));
        val goal =
         {pos = pos, tokens = tokens, statement = Thm.concl_of goal, trace = trace,
          parts = Parts.of_results blocks o (case own of SOME results => K results | NONE => rerun)};
      in apfst (cons (Goal goal)) found' end;
  in
    add_loose earlier found
    |> not is_abandoned ?
        (case goal_of prev_state of SOME goal => finished goal | NONE => apfst (cons (Unproved (pos, skipped))))
  end;


(* commands *)

datatype T =
  Unstarted |
  Passed_Over |
  Running of
   {opening: (Position.T * Token.T list) option,  (*of the goal that is being proved*)
    blocks: Proof.context list,  (*of a notepad: one for each command that has assumed something*)
    header: Position.T,
    found: found};

val start = Unstarted;

(*From Isabelle2026 on, a theory under a false condition is loaded, and its commands do nothing.*)
fun runs_commands state =
  let val has_run = Unsynchronized.ref false
  in Isacheck_Compat.run_command (Toplevel.keep (fn _ => has_run := true) Toplevel.empty) state; ! has_run end;

fun enter state blocks =
  if Toplevel.is_proof state then
    let
      val ctxt = Toplevel.context_of state;
      val depth = length o Assumption.all_assms_of;
    in ctxt :: drop_prefix (fn other => depth other >= depth ctxt) blocks end
  else [];

fun has_goal state = Toplevel.is_skipped_proof state orelse is_some (goal_of state);

fun step _ Passed_Over = Passed_Over
  | step ({command, state, ...}: Document_Output.segment) Unstarted =
      if not (Toplevel.is_theory state) then Unstarted
      else if runs_commands state
      then Running {opening = NONE, blocks = [], header = Toplevel.pos_of command, found = ([], Support.nothing_known)}
      else Passed_Over
  | step (segment as {span, command, state, ...}) (Running {opening, blocks, header, found}) =
      let
        val pos = Toplevel.pos_of command;
        val found' = add_failed_comment segment (add_embedded segment found);
        fun outside found = Running {opening = NONE, blocks = enter state blocks, header = header, found = found};
        fun inside opening = Running {opening = SOME opening, blocks = blocks, header = header, found = found'};
      in
        (case (opening, has_goal state) of
          (NONE, false) => outside (add_loose (Finished.take_up_to pos) found')
        | (NONE, true) => inside (pos, Command_Span.content span)
        | (SOME opening, false) => outside (add_goal blocks opening segment found')
        | (SOME opening, true) => inside opening)
      end;

fun findings Unstarted = SOME []
  | findings Passed_Over = NONE
  | findings (Running {header, found, ...}) = SOME (rev (#1 (add_loose (Finished.take_all header) found)));

(*Isabelle leaves the previous state empty at the start of each statement*)
fun link ({span, command, state, ...}: Document_Output.segment) prev_state =
  ({span = span, prev_state = prev_state, command = command, state = state}, state);

fun of_segments segments = findings (fold step (#1 (fold_map link segments (Toplevel.make_state NONE))) start);

end;

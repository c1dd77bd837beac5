(*  Title:      glue-sml/pure/box.ML

Part of the private Pure: each proof box has a cell, which holds what is left of its proof.
The hook packs a proof when it is complete, and forgets it when it has been sent.
*)

structure Isacheck_Box =
struct

datatype content =
  Whole |  (*the proof is where Isabelle keeps it*)
  Packed of {block: string list, cites: Proofterm.proof list} |
  Held of theory * Proofterm.proof |  (*it has an oracle, which may be proved again in this theory*)
  Lost of string |
  Sent of int;  (*the number of its lemma*)

val packer = Unsynchronized.ref (NONE: (theory -> Proofterm.proof -> content) option);

fun is_packing () = is_some (! packer) andalso Options.default_bool "prune_proofs";

local

(*The type of a box has no room for a cell. So the function that opens the box carries it,
  and raises it when asked.*)
exception CELL of content Unsynchronized.ref;

val question = Thread_Data.var () : unit Thread_Data.var;

fun carrying cell open_proof prf =
  if is_some (Thread_Data.get question) then raise CELL cell else open_proof prf;

in

fun content_of body =
  let
    val _ = Thread_Data.put question (SOME ());
    val cell = (Proofterm.thm_body_proof_open body; Unsynchronized.ref Whole)
      handle CELL found => found;
  in Thread_Data.put question NONE; cell end;

(*A box that is closed once more keeps its serial, and so its cell.*)
fun new_cell (thy, serial, old, get_proof) =
  let
    fun fresh () = Unsynchronized.ref (if is_packing () then the (! packer) thy (get_proof ()) else Whole);
  in
    (case Proofterm.any_head_of old of
      Proofterm.PThm ({serial = old_serial, ...}, body) =>
        if serial <> old_serial then fresh ()
        else
          let val cell = content_of body
          in (case ! cell of Whole => fresh () | _ => cell) end
    | _ => fresh ())
  end;

val _ = Proofterm.isacheck_is_packing := is_packing;
val _ = Proofterm.isacheck_opener := (carrying o new_cell);

end;

end;

(*  The unverified program around the verified checker. It reads requests from standard input, and
    answers each proof with a line. daemon/certify/wire.ts writes them.

    A number has seven bits to a byte, lowest first. A list has 1 before each item, and 0 at its end.
    A text, type or term is 0 and its definition, or else 1 + the number of an earlier definition
    of its kind in the same request. *)

structure Reader: sig val main: LargeInt.int -> unit end =
struct

open Verified;

exception Malformed;

(*how deeply one beta step may cause others*)
val fuel = nat_of_integer 1000;


(* bytes *)

val input = Posix.FileSys.stdin;
val buffer = ref (Word8Vector.fromList []);
val offset = ref 0;

fun byte () =
  if ! offset < Word8Vector.length (! buffer) then
    Word8.toInt (Word8Vector.sub (! buffer, ! offset)) before offset := ! offset + 1
  else
   (buffer := Posix.IO.readVec (input, 65536);
    offset := 0;
    if Word8Vector.length (! buffer) = 0 then OS.Process.terminate OS.Process.success else byte ());

fun number () =
  let val b = IntInf.fromInt (byte ()) in if b < 128 then b else b - 128 + 128 * number () end;

fun int () = IntInf.toInt (number ());
fun nat () = nat_of_integer (number ());

fun list item =
  let fun gather items = if int () = 0 then rev items else gather (item () :: items)
  in gather [] end;


(* sharing *)

type 'a pool = {items: 'a option array ref, size: int ref};

fun pool () : 'a pool = {items = ref (Array.array (64, NONE)), size = ref 0};

fun clear ({items, size}: 'a pool) = (items := Array.array (64, NONE); size := 0);

fun add ({items, size}: 'a pool) x =
  let val old = ! items in
    if ! size < Array.length old then ()
    else (items := Array.array (2 * ! size, NONE); Array.copy {src = old, dst = ! items, di = 0});
    Array.update (! items, ! size, SOME x);
    size := ! size + 1;
    x
  end;

fun shared (pool: 'a pool) definition =
  (case int () of
    0 => add pool (definition ())
  | n => valOf (Array.sub (! (#items pool), n - 1)));

val texts: string pool = pool ();
val types: typ pool = pool ();
val terms: term pool = pool ();


(* the logic *)

(*the strings of HOL have seven bits to a character*)
fun ascii _ = let val b = byte () in if b < 128 then Char.chr b else raise Malformed end;

fun name () = shared texts (fn () => CharVector.tabulate (int (), ascii));

fun sort () = Set (list name);

fun var () =
  (case int () of
    0 => Free (name ())
  | 1 => Var (name (), nat ())
  | 2 => Fresh (nat ())
  | _ => raise Malformed);

fun typ () =
  shared types (fn () =>
    (case int () of
      0 => Ty (name (), list typ)
    | 1 => Tv (var (), sort ())
    | _ => raise Malformed));

fun term () =
  shared terms (fn () =>
    (case int () of
      0 => Ct (name (), typ ())
    | 1 => Fv (var (), typ ())
    | 2 => Bv (nat ())
    | 3 => Abs (typ (), term ())
    | 4 => App (term (), term ())
    | _ => raise Malformed));

fun declaration () =
  (case int () of
    0 => Type (name (), nat ())
  | 1 => Class (name ())
  | 2 => Subclass (name (), name ())
  | 3 => Arity (name (), list sort, name ())
  | 4 => Const (name (), typ ())
  | 5 => Axiom (name (), term ())
  | _ => raise Malformed);


(* proofs: a fault here can only make a good one fail *)

fun entry () =
  (case int () of
    0 => ECt (name (), typ ())
  | 1 => EFv (var (), typ ())
  | 2 => EBv (list typ)
  | 3 => EAbs (typ (), nat ())
  | 4 => EApp (nat (), nat ())
  | _ => raise Malformed);

fun step () =
  (case int () of
    0 => PAxm (name (), list typ)
  | 1 => PLemma (nat (), list typ)
  | 2 => PBound (nat ())
  | 3 => Hyp (nat ())
  | 4 => OfClass (typ (), name ())
  | 5 => Abst (var (), typ (), nat ())
  | 6 => AbsP (nat (), nat ())
  | 7 => Appt (nat (), nat ())
  | 8 => AppP (nat (), nat ())
  | _ => raise Malformed);


(* requests *)

fun fault Bad_Claim = "the statement or its theory is not well-formed"
  | fault Bad_Citation = "a cited lemma is not well-formed, or belongs to no ancestor"
  | fault Bad_Table = "a term is not well-typed"
  | fault (Bad_Step n) = "step " ^ IntInf.toString (integer_of_nat n) ^ " breaks its rule"
  | fault Other_Conclusion = "the proof proves another statement"
  | fault Open_Assumption = "an assumption is not discharged";

fun verdict Accepted = "accepted"
  | verdict Out_Of_Fuel = "out of fuel"
  | verdict (Refuted f) = "refuted it: " ^ fault f;

fun answer k result = print (IntInf.toString (integer_of_nat k) ^ ": " ^ verdict result ^ "\n");

(*a message that is not well-formed stays unknown, so every proof that needs it is refuted*)
fun received state k message = getOpt (receive fuel state k message, state);

fun request state k 0 = received state k (New_Theory (list nat, list declaration))
  | request state k 1 = received state k (Claim (nat (), list term, term ()))
  | request state k 2 = (answer k (prove fuel state k (list nat) (Proof (list entry, list step))); state)
  | request _ _ _ = raise Malformed;


(* limits: the process ends if a request takes too long, or if the memory is full *)

val deadline: Time.time option ref = ref NONE;

fun give_up () = Posix.Process.exit 0w3;

fun watch () =
 (OS.Process.sleep (Time.fromMilliseconds 100);
  (case ! deadline of
    SOME time => if Time.> (Time.now (), time) then give_up () else watch ()
  | NONE => watch ()));

fun serve patience state =
  let
    val kind = int ();
    val _ = (clear texts; clear types; clear terms);
    val _ = deadline := SOME (Time.+ (Time.now (), patience));
    val next = request state (nat ()) kind;
    val _ = deadline := NONE;
  in serve patience next end;

fun main milliseconds =
 (Thread.Thread.fork (watch, []);
  serve (Time.fromMilliseconds milliseconds) initial handle Thread.Thread.Interrupt => give_up ());

end;

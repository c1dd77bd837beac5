(*  Title:      glue-sml/wire/lock.ML

Mutual exclusion whose body, unlike that of Synchronized.change, can be interrupted.
*)

signature ISACHECK_LOCK =
sig
  type T
  val new: unit -> T
  val is_held: T -> bool
  val exclusively: T -> (unit -> 'a) -> 'a
end;

structure Isacheck_Lock: ISACHECK_LOCK =
struct

type T = bool Synchronized.var;

fun new () = Synchronized.var "Isacheck_Lock" false;

val is_held: T -> bool = Synchronized.value;

fun exclusively lock body =
  Thread_Attributes.uninterruptible_body (fn run =>
    let
      val self = Unsynchronized.ref false;
      fun acquire () =
        Synchronized.guarded_access lock (fn true => NONE | false => (self := true; SOME ((), true)));
      val result = Exn.capture (run (fn () => (acquire (); body ()))) ();
    in if ! self then Synchronized.change lock (K false) else (); Exn.release result end);

end;

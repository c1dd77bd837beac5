(*  Title:      glue-sml/export/records.ML

The records of one block (docs/protocol.md). Equal ones are written once.
With 32-bit words Poly/ML has no array of 2^24 elements and no string of 2^26 bytes, so the
table is in pages and the bytes are in pieces.
*)

signature ISACHECK_RECORDS =
sig
  exception TOO_LARGE
  type T
  val new: {max_bytes: int} -> T
  val record: T -> int -> int -> int -> int
  val numbered: T -> int -> int -> int -> int  (*its first operand is no reference*)
  val name: T -> string -> int -> int  (*always a new record*)
  val pieces: T -> string list
end;

structure Isacheck_Records: ISACHECK_RECORDS =
struct

structure Msgpack = Isacheck_Msgpack;

exception TOO_LARGE;


(* a hash table with four cells to a slot: tag, left, right, record *)

val page_bits = 0w18;
val page_size = 0x40000;

type table = {pages: int Array.array vector, size: int};

fun table size : table =
 {pages =
    Vector.tabulate (Int.max (1, size div page_size), fn _ => Array.array (Int.min (size, page_size), 0)),
  size = size};

(*the record in the slot for this key, which gets "new" if it was free*)
fun intern ({pages, size}: table) tag left right new =
  let
    val mask = Word.fromInt (size - 1);
    val hash = Word.fromInt left * 0wx2F0B4C47 + Word.fromInt right * 0wx1B873593 + Word.fromInt tag;
    fun probe w =
      let
        val cell = Word.andb (w, mask);
        val page = Vector.sub (pages, Word.toInt (Word.>> (cell, page_bits)));
        val i = Word.toInt (Word.andb (cell, Word.fromInt (page_size - 1)));
        val found = Array.sub (page, i);
      in
        if found = 0 then
         (Array.update (page, i, tag); Array.update (page, i + 1, left);
          Array.update (page, i + 2, right); Array.update (page, i + 3, new); new)
        else if found = tag andalso Array.sub (page, i + 1) = left andalso Array.sub (page, i + 2) = right
        then Array.sub (page, i + 3)
        else probe (w + 0w4)
      end;
  in probe (Word.<< (Word.xorb (hash, Word.>> (hash, 0w13)), 0w2)) end;

fun grow max_bytes ({pages, size}: table) =
  let
    val larger = if size < page_size then 4 * size else 2 * size;
    val new = if larger > max_bytes div 8 then raise TOO_LARGE else table larger;
    fun move page i =
      if i = Array.length page then ()
      else
        let fun cell k = Array.sub (page, i + k) in
          if cell 0 = 0 then () else ignore (intern new (cell 0) (cell 1) (cell 2) (cell 3));
          move page (i + 4)
        end;
  in Vector.app (fn page => move page 0) pages; new end;


(* records *)

val piece_size = 0x100000;
val name_tag = 1;

datatype T = Records of
 {max_bytes: int,
  count: int Unsynchronized.ref,
  table: table Unsynchronized.ref,
  buffer: Msgpack.buffer,
  full: string list Unsynchronized.ref};  (*newest first*)

fun new {max_bytes} =
  Records {max_bytes = max_bytes, count = Unsynchronized.ref 0, table = Unsynchronized.ref (table 256),
    buffer = Msgpack.buffer (), full = Unsynchronized.ref []};

fun pieces (Records {buffer, full, ...}) = rev (Msgpack.content buffer :: ! full);

fun added (Records {max_bytes, count, table, buffer, full}) =
 (if Msgpack.length buffer < piece_size then ()
  else (full := Msgpack.content buffer :: ! full; Msgpack.clear buffer);
  if 8 * (! count + 1) > #size (! table) then table := grow max_bytes (! table) else ();
  Unsynchronized.inc count);

fun add is_number (records as Records {count, table, buffer, ...}) tag left right =
  let
    val new = ! count + 1;
    val found = intern (! table) tag left right new;
    fun distance target = if target = 0 then 0 else new - target;
  in
    if found <> new then found
    else
     (Msgpack.add_nat buffer tag;
      Msgpack.add_nat buffer (if is_number then left else distance left);
      Msgpack.add_nat buffer (distance right);
      added records)
  end;

fun record records tag left right = add false records tag left right;
fun numbered records tag left right = add true records tag left right;

fun name (records as Records {buffer, ...}) text index =
 (Msgpack.add_nat buffer name_tag;
  Msgpack.add buffer (Msgpack.Str text);
  Msgpack.add_nat buffer index;
  added records);

end;

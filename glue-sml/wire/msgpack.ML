(*  Title:      glue-sml/wire/msgpack.ML

The part of MessagePack that the protocol uses. Plain Standard ML.
*)

signature ISACHECK_MSGPACK =
sig
  datatype value =
    Nil | Bool of bool | Nat of int | Str of string | Bin of string |
    Pieces of string list |  (*binary that may be too long for one string*)
    List of value list | Map of (string * value) list
  exception MALFORMED of string
  type buffer
  val buffer: unit -> buffer
  val length: buffer -> int
  val add_nat: buffer -> int -> unit
  val add: buffer -> value -> unit
  val content: buffer -> string
  val clear: buffer -> unit
  val encode: value -> string
  val encode_pieces: value -> string list
  val decode: string -> value
  val field: string -> value -> value
end;

structure Isacheck_Msgpack: ISACHECK_MSGPACK =
struct

datatype value =
  Nil | Bool of bool | Nat of int | Str of string | Bin of string | Pieces of string list |
  List of value list | Map of (string * value) list;

exception MALFORMED of string;


(* writing *)

datatype buffer = Buffer of {chars: CharArray.array Array.array, used: int Array.array};

fun buffer () =
  Buffer {chars = Array.array (1, CharArray.array (256, #" ")), used = Array.array (1, 0)};

fun used (Buffer {used, ...}) = Array.sub (used, 0);

fun content (b as Buffer {chars, ...}) =
  CharArraySlice.vector (CharArraySlice.slice (Array.sub (chars, 0), 0, SOME (used b)));

fun clear (Buffer {used, ...}) = Array.update (used, 0, 0);

(*room for n more characters, which count as used*)
fun claim (b as Buffer {chars, used = cell}) n =
  let
    val old = Array.sub (chars, 0);
    val needed = used b + n;
    val _ = Array.update (cell, 0, needed);
  in
    if needed <= CharArray.length old then old
    else
      let val new = CharArray.array (2 * needed, #" ")
      in CharArray.copy {src = old, dst = new, di = 0}; Array.update (chars, 0, new); new end
  end;

fun add_byte b n = let val i = used b in CharArray.update (claim b 1, i, Char.chr n) end;

fun add_raw b s =
  let val i = used b in CharArray.copyVec {src = s, dst = claim b (size s), di = i} end;

fun add_big_endian b 1 n = add_byte b n
  | add_big_endian b k n = (add_big_endian b (k - 1) (n div 256); add_byte b (n mod 256));

fun add_sized b (tag16, tag32) n =
  if n < 0x10000 then (add_byte b tag16; add_big_endian b 2 n)
  else (add_byte b tag32; add_big_endian b 4 n);

fun add_nat b n =
  if n < 0x80 then add_byte b n
  else if n < 0x100 then (add_byte b 0xcc; add_byte b n)
  else add_sized b (0xcd, 0xce) n;

fun add_header b (fixed, bound) tags n =
  if n < bound then add_byte b (fixed + n) else add_sized b tags n;

(*add_pieces writes the bytes of a Pieces*)
fun add_with add_pieces b =
  let
    fun add Nil = add_byte b 0xc0
      | add (Bool x) = add_byte b (if x then 0xc3 else 0xc2)
      | add (Nat n) = add_nat b n
      | add (Str s) = (add_header b (0xa0, 32) (0xda, 0xdb) (size s); add_raw b s)
      | add (Bin s) = (add_sized b (0xc5, 0xc6) (size s); add_raw b s)
      | add (Pieces ss) =
          (add_sized b (0xc5, 0xc6) (List.foldl (fn (s, n) => size s + n) 0 ss); add_pieces ss)
      | add (List xs) = (add_header b (0x90, 16) (0xdc, 0xdd) (length xs); List.app add xs)
      | add (Map xs) =
          (add_header b (0x80, 16) (0xde, 0xdf) (length xs);
           List.app (fn (key, x) => (add (Str key); add x)) xs);
  in add end;

fun add b = add_with (List.app (add_raw b)) b;

fun encode x = let val b = buffer () in add b x; content b end;

fun encode_pieces x =
  let
    val b = buffer ();
    val done = Array.array (1, []);  (*newest first*)
    fun add_pieces [s] = add_raw b s
      | add_pieces ss =
          (Array.update (done, 0, List.revAppend (ss, content b :: Array.sub (done, 0))); clear b);
  in add_with add_pieces b x; rev (content b :: Array.sub (done, 0)) end;


(* reading *)

fun decode s =
  let
    fun byte i = Char.ord (String.sub (s, i));
    fun big_endian k i = if k = 0 then 0 else 256 * big_endian (k - 1) i + byte (i + k - 1);
    fun sized k read i = read (big_endian k i) (i + k);
    fun nat n i = (Nat n, i);
    fun bytes make n i = (make (String.substring (s, i, n)), i + n);
    fun repeat make _ 0 i xs = (make (rev xs), i)
      | repeat make read n i xs = let val (x, j) = read i in repeat make read (n - 1) j (x :: xs) end;
    fun list n i = repeat List value n i []
    and pairs n i = repeat Map entry n i []
    and entry i =
      (case value i of
        (Str key, j) => let val (x, k) = value j in ((key, x), k) end
      | _ => raise MALFORMED "a key is not a string")
    and value i =
      (case byte i of
        0xc0 => (fn j => (Nil, j))
      | 0xc2 => (fn j => (Bool false, j))
      | 0xc3 => (fn j => (Bool true, j))
      | 0xc4 => sized 1 (bytes Bin) | 0xc5 => sized 2 (bytes Bin) | 0xc6 => sized 4 (bytes Bin)
      | 0xcc => sized 1 nat | 0xcd => sized 2 nat | 0xce => sized 4 nat
      | 0xd9 => sized 1 (bytes Str) | 0xda => sized 2 (bytes Str) | 0xdb => sized 4 (bytes Str)
      | 0xdc => sized 2 list | 0xdd => sized 4 list
      | 0xde => sized 2 pairs | 0xdf => sized 4 pairs
      | tag =>
          if tag < 0x80 then nat tag
          else if tag < 0x90 then pairs (tag - 0x80)
          else if tag < 0xa0 then list (tag - 0x90)
          else if tag < 0xc0 then bytes Str (tag - 0xa0)
          else raise MALFORMED ("unsupported tag " ^ Int.toString tag)) (i + 1);
    val (x, stop) = value 0 handle Subscript => raise MALFORMED "the value is cut off";
  in if stop = size s then x else raise MALFORMED "bytes follow the value" end;

fun field key (Map xs) = (case List.find (fn (k, _) => k = key) xs of SOME (_, x) => x | NONE => Nil)
  | field _ _ = Nil;

val length = used;

end;

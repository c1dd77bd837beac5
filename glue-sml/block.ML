(*  Title:      glue-sml/block.ML

Types, terms and proofs as blocks of shared records (docs/protocol.md), one record for each
constructor. Proofs go out as Isabelle stored them: the daemon fills in what they omit.
*)

signature ISACHECK_BLOCK =
sig
  exception TOO_LARGE
  datatype citation = Box of Proofterm.thm_header * Proofterm.thm_body | Unproved of string * term
  val typ: typ -> string
  val prop: term -> string
  val sequent: term list -> typ list -> string
  val proof: {max_bytes: int} -> proof -> string * citation list  (*exception MIN_PROOF*)
end;

structure Isacheck_Block: ISACHECK_BLOCK =
struct

structure Msgpack = Isacheck_Msgpack;

exception TOO_LARGE;

datatype citation = Box of Proofterm.thm_header * Proofterm.thm_body | Unproved of string * term;


(* records: equal ones are written once *)

datatype block = Block of
 {buffer: Msgpack.buffer,
  max_bytes: int,
  omits: bool,  (*whether the dummy type stands for an omitted one*)
  count: int Unsynchronized.ref,
  slots: int Array.array Unsynchronized.ref,  (*hash table of tag, left, right, record*)
  names: (string * int * int) list Array.array};

fun block max_bytes omits =
  Block {buffer = Msgpack.buffer (), max_bytes = max_bytes, omits = omits,
    count = Unsynchronized.ref 0, slots = Unsynchronized.ref (Array.array (256, 0)),
    names = Array.array (if omits then 256 else 16, [])};

fun content (Block {buffer, ...}) = Msgpack.content buffer;

fun mask_of array = Word.fromInt (Array.length array - 1);

fun find_slot slots tag left right =
  let
    val mask = mask_of slots;
    val hash = Word.fromInt left * 0wx2F0B4C47 + Word.fromInt right * 0wx1B873593 + Word.fromInt tag;
    fun probe w =
      let val i = Word.toInt (Word.andb (w, mask)) in
        if Array.sub (slots, i) = 0 orelse
          Array.sub (slots, i + 1) = left andalso Array.sub (slots, i + 2) = right andalso
          Array.sub (slots, i) = tag
        then i else probe (w + 0w4)
      end;
  in probe (Word.<< (Word.xorb (hash, Word.>> (hash, 0w13)), 0w2)) end;

fun put_slot slots i tag left right record =
  (Array.update (slots, i, tag); Array.update (slots, i + 1, left);
   Array.update (slots, i + 2, right); Array.update (slots, i + 3, record));

fun grow max_bytes old =
  let
    val _ = if Array.length old > max_bytes div 16 then raise TOO_LARGE else ();
    val new = Array.array (2 * Array.length old, 0);
    fun move i =
      if i = Array.length old then new
      else
        let val (tag, left, right) = (Array.sub (old, i), Array.sub (old, i + 1), Array.sub (old, i + 2)) in
          if tag = 0 then ()
          else put_slot new (find_slot new tag left right) tag left right (Array.sub (old, i + 3));
          move (i + 4)
        end;
  in move 0 end;

val name_tag = 1 and bound = 3 and cons = 4 and type_app = 5 and type_var = 6 and const = 7
and var = 8 and abs = 9 and app = 10 and pbound = 11 and plemma = 12 and paxm = 13 and hyp = 14
and of_class = 15 and abst = 16 and absp = 17 and appt = 18 and appp = 19;

fun record (Block {buffer, count, slots, max_bytes, ...}) tag left right =
  let val i = find_slot (! slots) tag left right in
    if Array.sub (! slots, i) <> 0 then Array.sub (! slots, i + 3)
    else
      let
        val new = Unsynchronized.inc count;
        fun distance target = if target = 0 then 0 else new - target;
        val is_number = tag = bound orelse tag = pbound orelse tag = plemma;
      in
        Msgpack.add_nat buffer tag;
        Msgpack.add_nat buffer (if is_number then left else distance left);
        Msgpack.add_nat buffer (distance right);
        put_slot (! slots) i tag left right new;
        if 8 * new > Array.length (! slots) then slots := grow max_bytes (! slots) else ();
        new
      end
  end;

(*index is 0, or that of a schematic variable plus 1*)
fun indexed_name (Block {buffer, count, names, ...}) (text, index) =
  let
    fun char i = if i < 0 then 0w0 else Word.fromInt (Char.ord (String.sub (text, i)));
    val n = size text;
    val hash = char (n - 1) * 0w31 + char (n - 2) * 0w7 + char (n div 2 - 1) + Word.fromInt (n + 13 * index);
    val i = Word.toInt (Word.andb (hash, mask_of names));
    fun find ((text', index', record) :: rest) =
          if index = index' andalso (pointer_eq (text, text') orelse text = text') then record else find rest
      | find [] =
          (Msgpack.add_nat buffer name_tag;
           Msgpack.add buffer (Msgpack.Str text);
           Msgpack.add_nat buffer index;
           Array.update (names, i, (text, index, Unsynchronized.inc count) :: Array.sub (names, i));
           ! count);
  in find (Array.sub (names, i)) end;

fun name b text = indexed_name b (text, 0);

fun list _ _ [] = 0
  | list b item (x :: xs) = record b cons (item b x) (list b item xs);

fun optional _ _ NONE = 0
  | optional b item (SOME x) = item b x;


(* types and terms *)

fun add_typ (b as Block {omits, ...}) (Type (a, Ts)) =
      if omits andalso a = "dummy" then 0 else record b type_app (name b a) (list b add_typ Ts)
  | add_typ b (TFree (a, S)) = record b type_var (name b a) (list b name S)
  | add_typ b (TVar ((a, i), S)) = record b type_var (indexed_name b (a, i + 1)) (list b name S);

fun add_term b (Const (c, T)) = record b const (name b c) (add_typ b T)
  | add_term b (Free (x, T)) = record b var (name b x) (add_typ b T)
  | add_term b (Var ((x, i), T)) = record b var (indexed_name b (x, i + 1)) (add_typ b T)
  | add_term b (Bound i) = record b bound i 0
  | add_term b (Abs (_, T, t)) = record b abs (add_typ b T) (add_term b t)
  | add_term b (t $ u) = record b app (add_term b t) (add_term b u);

fun complete add x = let val b = block 0x3fffffff false in add b x; content b end;

val typ = complete add_typ;
val prop = complete add_term;

fun sequent terms typs =
  complete (fn b => list b (fn _ => I) o (fn () => map (add_term b) terms @ map (add_typ b) typs)) ();


(* proofs *)

fun proof {max_bytes} prf =
  let
    val b = block max_bytes true;
    val cited = Unsynchronized.ref ([]: citation list);
    val cited_count = Unsynchronized.ref 0;
    val places = Unsynchronized.ref (Inttab.empty: int Inttab.table);

    fun cite citation = (Unsynchronized.change cited (curry op :: citation); Unsynchronized.inc cited_count - 1);
    fun cite_box (box as ({serial, ...}: Proofterm.thm_header, _)) =
      (case Inttab.lookup (! places) serial of
        SOME place => place
      | NONE => cite (Box box) |> tap (fn place => Unsynchronized.change places (Inttab.update (serial, place))));

    fun types Ts = list b add_typ (these Ts);
    fun add (p %% q) = record b appp (add p) (add q)
      | add (p % t) = record b appt (add p) (optional b add_term t)
      | add (Abst (_, T, p)) = record b abst (optional b add_typ T) (add p)
      | add (AbsP (_, t, p)) = record b absp (optional b add_term t) (add p)
      | add (PBound i) = record b pbound i 0
      | add (PThm (box as ({types = Ts, ...}, _))) = record b plemma (cite_box box) (types Ts)
      | add (Oracle (a, t, Ts)) = record b plemma (cite (Unproved (a, t))) (types Ts)
      | add (PAxm (a, _, Ts)) = record b paxm (name b a) (types Ts)
      | add (PClass (T, c)) = record b of_class (add_typ b T) (name b c)
      | add (Hyp t) = record b hyp (add_term b t) 0
      | add MinProof = raise Proofterm.MIN_PROOF ();
  in add prf; (content b, rev (! cited)) end;

end;

(*  Title:      glue-sml/export/block.ML

Types, terms and proofs as blocks of shared records (docs/protocol.md), one record for each
constructor. Proofs go out as Isabelle made them: the daemon fills in what they omit.
*)

signature ISACHECK_BLOCK =
sig
  val typ: typ -> string
  val prop: term -> string
  val sequent: term list -> typ list -> string
  type limits = {seconds: int, megabytes: int}
  (*The cites are PThm and Oracle atoms. Exceptions: MIN_PROOF, TOO_LARGE, TIMEOUT.*)
  val proof: limits -> proof -> {block: string list, cites: proof list}
end;

structure Isacheck_Block: ISACHECK_BLOCK =
struct

structure Records = Isacheck_Records;

val bound = 3 and cons = 4 and type_app = 5 and type_var = 6 and const = 7 and var = 8 and abs = 9
and app = 10 and pbound = 11 and plemma = 12 and paxm = 13 and hyp = 14 and of_class = 15
and abst = 16 and absp = 17 and appt = 18 and appp = 19;


(* names *)

(*ML cannot hash an address, so a term that is shared in memory would be walked at each use.
  Each name therefore remembers the last few terms that it was the head of.*)
type name =
 {text: string, index: int, record: int,
  typed: (typ * int) list Unsynchronized.ref,
  applied: (term * int) list Unsynchronized.ref};

fun recall _ _ [] = 0
  | recall eq x ((y, record) :: rest) = if eq (x, y) then record else recall eq x rest;

fun remember recent x record =
 (recent :=
    (x, record) ::
      (case ! recent of
        a :: b :: c :: d :: _ :: _ :: _ :: _ => [a, b, c, d]
      | few => few);
  record);

datatype block = Block of
 {records: Records.T,
  omits: bool,  (*whether the dummy type stands for an omitted one*)
  names: name list Array.array,
  tick: unit -> unit};

fun block max_bytes omits tick =
  Block {records = Records.new {max_bytes = max_bytes}, omits = omits, tick = tick,
    names = Array.array (if omits then 128 else 16, [])};

fun record (Block {records, ...}) tag left right = Records.record records tag left right;
fun numbered (Block {records, ...}) tag left right = Records.numbered records tag left right;

(*index is 0, or that of a schematic variable plus 1*)
fun indexed_name (Block {records, names, ...}) text index : name =
  let
    fun char i = if i < 0 then 0w0 else Word.fromInt (Char.ord (String.sub (text, i)));
    val n = size text;
    val hash = char (n - 1) * 0w31 + char (n - 2) * 0w7 + char (n div 2 - 1) + Word.fromInt (n + 13 * index);
    val i = Word.toInt (Word.andb (hash, Word.fromInt (Array.length names - 1)));
    fun find ((name: name) :: rest) =
          if index = #index name andalso (pointer_eq (text, #text name) orelse text = #text name)
          then name else find rest
      | find [] =
          let
            val name =
             {text = text, index = index, record = Records.name records text index,
              typed = Unsynchronized.ref [], applied = Unsynchronized.ref []};
          in Array.update (names, i, name :: Array.sub (names, i)); name end;
  in find (Array.sub (names, i)) end;

fun name b text = #record (indexed_name b text 0);

fun list _ _ [] = 0
  | list b item (x :: xs) = record b cons (item b x) (list b item xs);

fun optional _ _ NONE = 0
  | optional b item (SOME x) = item b x;


(* types and terms *)

fun add_typ (b as Block {omits, ...}) (T as Type (a, Ts)) =
      if omits andalso null Ts andalso a = "dummy" then 0
      else
        let val {record = head, typed, ...} = indexed_name b a 0 in
          if null Ts then record b type_app head 0
          else
            (case recall pointer_eq T (! typed) of
              0 => remember typed T (record b type_app head (list b add_typ Ts))
            | known => known)
        end
  | add_typ b (TFree (a, S)) = record b type_var (name b a) (list b name S)
  | add_typ b (TVar ((a, i), S)) = record b type_var (#record (indexed_name b a (i + 1))) (list b name S);

(*what is remembered is the type, because a constant and a variable may share their name*)
fun add_atom b tag ({record = head, typed, ...}: name) T =
  record b tag head
    (case recall pointer_eq T (! typed) of
      0 => remember typed T (add_typ b T)
    | known => known);

fun add_term b (Const (c, T)) = add_atom b const (indexed_name b c 0) T
  | add_term b (Free (x, T)) = add_atom b var (indexed_name b x 0) T
  | add_term b (Var ((x, i), T)) = add_atom b var (indexed_name b x (i + 1)) T
  | add_term b (Bound i) = numbered b bound i 0
  | add_term b (Abs (_, T, t)) = record b abs (add_typ b T) (add_term b t)
  | add_term (b as Block {tick, ...}) t =
      (tick ();
       case Term.head_of t of
        Const (c, T) =>
          let val head as {applied, ...} = indexed_name b c 0 in
            (case recall pointer_eq t (! applied) of
              0 => remember applied t (add_spine b (add_atom b const head T) t)
            | known => known)
          end
      | head => add_spine b (add_term b head) t)
and add_spine b head (t $ u) = record b app (add_spine b head t) (add_term b u)
  | add_spine _ head _ = head;

fun complete add x =
  let val b as Block {records, ...} = block 0x3fffffff false I
  in add b x; String.concat (Records.pieces records) end;

val typ = complete add_typ;
val prop = complete add_term;

fun sequent terms typs =
  complete (fn b => list b (fn _ => I) o (fn () => map (add_term b) terms @ map (add_typ b) typs)) ();


(* proofs *)

type limits = {seconds: int, megabytes: int};

(*Most proofs end before the first look at the clock. A timer for each would cost more than they do.*)
fun clock seconds =
  let
    val ticks = Unsynchronized.ref 0;
    val start = Unsynchronized.ref NONE;
    fun look () =
      (case ! start of
        NONE => start := SOME (Time.now ())
      | SOME time =>
          if Time.now () - time > Time.fromSeconds seconds
          then raise Timeout.TIMEOUT (Time.fromSeconds seconds) else ());
  in fn () => if Unsynchronized.inc ticks < 0x10000 then () else (ticks := 0; look ()) end;

fun proof ({seconds, megabytes}: limits) prf =
  let
    val b as Block {records, tick, ...} = block (megabytes * 1024 * 1024) true (clock seconds);
    val cited = Unsynchronized.ref ([]: proof list);
    val cited_count = Unsynchronized.ref 0;
    val places = Unsynchronized.ref (Inttab.empty: int Inttab.table);

    fun cite atom = (cited := atom :: ! cited; Unsynchronized.inc cited_count - 1);
    fun cite_box serial box =
      (case Inttab.lookup (! places) serial of
        SOME place => place
      | NONE => cite box |> tap (fn place => Unsynchronized.change places (Inttab.update (serial, place))));

    fun types Ts = list b add_typ (these Ts);
    fun add (p %% q) = (tick (); record b appp (add p) (add q))
      | add (p % t) = record b appt (add p) (optional b add_term t)
      | add (Abst (_, T, p)) = record b abst (optional b add_typ T) (add p)
      | add (AbsP (_, t, p)) = record b absp (optional b add_term t) (add p)
      | add (PBound i) = numbered b pbound i 0
      | add (box as PThm ({serial, types = Ts, ...}, _)) = numbered b plemma (cite_box serial box) (types Ts)
      | add (oracle as Oracle (_, _, Ts)) = numbered b plemma (cite oracle) (types Ts)
      | add (PAxm (a, _, Ts)) = record b paxm (name b a) (types Ts)
      | add (PClass (T, c)) = record b of_class (add_typ b T) (name b c)
      | add (Hyp t) = record b hyp (add_term b t) 0
      | add MinProof = raise Proofterm.MIN_PROOF ();
  in add prf; {block = Records.pieces records, cites = rev (! cited)} end;

end;

(*  Title:      glue-sml/export/export.ML

Theories, boxes and facts as messages: each is sent once, after all that it refers to.
*)

signature ISACHECK_EXPORT =
sig
  type sent
  val inherited: unit -> sent  (*what was sent when the heap was built*)
  val bequeath: string -> sent -> unit
  val counts: sent -> int * int * int  (*theories, lemmas, facts*)
  type limits = {export: Isacheck_Block.limits, reprove: Isacheck_Reprove.limits}
  type target =
    {send: Isacheck_Connection.message -> unit, sent: sent,
     limits: limits, trusted: string -> bool, forgets: bool}
  (*a variable of a goal that has holes, by its names in the theorem and as it was stated*)
  type variable = {stored: string, stated: string, is_hole: bool}
  datatype origin = Stored | Stated of variable list | Unnamed of variable list | Step
  type fact = {name: Thm_Name.T, pos: Position.T, origin: origin, thm: thm Exn.result}
  exception MISSING of string  (*why a fact has no theorem*)
  val pack: Isacheck_Block.limits -> theory -> proof -> Isacheck_Box.content
  val facts_of: theory -> fact list
  val is_sent: sent -> theory -> bool
  val facts: target -> theory -> fact list -> unit
end;

structure Isacheck_Export: ISACHECK_EXPORT =
struct

structure Block = Isacheck_Block;
structure Box = Isacheck_Box;
structure Reprove = Isacheck_Reprove;
datatype value = datatype Isacheck_Msgpack.value;


(* what the daemon has *)

(*An editor sends a theory in stages. A later stage extends an earlier one and sees its lemmas.*)
datatype node = Node of
 {thy: theory,
  number: int,
  earlier: node option,
  lemmas: int Inttab.table Unsynchronized.ref};  (*by the serial of a box that is whole*)

datatype sent = Sent of
 {nodes: node list Symtab.table Unsynchronized.ref,  (*by name, newest first*)
  theories: int Unsynchronized.ref,
  lemmas: int Unsynchronized.ref,
  facts: int Unsynchronized.ref};

fun inherited () =
  let
    val {nodes, theories, lemmas, facts, ...} =
      the_default {session = "", nodes = [], theories = 0, lemmas = 0, facts = 0} (! Isacheck_Heap.stream);
    fun entry {thy, number, lemmas} =
      (Context.theory_long_name thy,
       Node {thy = thy, number = number, earlier = NONE, lemmas = Unsynchronized.ref lemmas});
  in
    Sent {nodes = Unsynchronized.ref (Symtab.make_list (map entry nodes)),
      theories = Unsynchronized.ref theories, lemmas = Unsynchronized.ref lemmas,
      facts = Unsynchronized.ref facts}
  end;

fun bequeath session (Sent {nodes, theories, lemmas, facts}) =
  let fun entry (_, Node {thy, number, lemmas, ...}) = {thy = thy, number = number, lemmas = ! lemmas} in
    Isacheck_Heap.stream :=
      SOME {session = session, nodes = map entry (Symtab.dest_list (! nodes)),
        theories = ! theories, lemmas = ! lemmas, facts = ! facts}
  end;

fun counts (Sent {theories, lemmas, facts, ...}) = (! theories, ! lemmas, ! facts);

fun next counter = Unsynchronized.inc counter - 1;

fun find_node (Sent {nodes, ...}) relation thy =
  Symtab.lookup_list (! nodes) (Context.theory_long_name thy)
  |> find_first (fn Node node => relation (#thy node, thy));

fun is_sent sent = is_some o find_node sent Context.eq_thy;

fun find_lemma (Node {lemmas, earlier, ...}) serial =
  (case (Inttab.lookup (! lemmas) serial, earlier) of
    (NONE, SOME node) => find_lemma node serial
  | (found, _) => found);

type limits = {export: Block.limits, reprove: Reprove.limits};

(*Only a stream that is never begun again can forget the proofs that it has sent.*)
type target =
  {send: Isacheck_Connection.message -> unit, sent: sent,
   limits: limits, trusted: string -> bool, forgets: bool};


(* theories *)

type variable = {stored: string, stated: string, is_hole: bool};
datatype origin = Stored | Stated of variable list | Unnamed of variable list | Step;
type fact = {name: Thm_Name.T, pos: Position.T, origin: origin, thm: thm Exn.result};

(*every theorem that a theory stores, concealed or not, in the order of declaration*)
fun facts_of thy =
  let
    fun items (a, [thm]) = [((a, 0), thm)]
      | items (a, thms) = map_index (fn (i, thm) => ((a, i + 1), thm)) thms;
    fun entry ((a, _), _) = Isacheck_Compat.the_entry (Global_Theory.fact_space thy) a;
  in
    Facts.dest_static true (map Global_Theory.facts_of (Theory.parents_of thy)) (Global_Theory.facts_of thy)
    |> maps items
    |> map (`entry)
    |> sort (int_ord o apply2 (#serial o #1))
    |> map (fn ({pos, ...}, (name, thm)) =>
        {name = name, pos = pos, origin = Stored, thm = Exn.Res (Thm.transfer thy thm)})
  end;

fun node_of (target as {send, sent as Sent {nodes, theories, ...}, ...}: target) thy =
  (case find_node sent Context.eq_thy thy of
    SOME node => node
  | NONE =>
      let
        val name = Context.theory_long_name thy;
        val earlier = find_node sent Context.subthy thy;
        val parents = if is_some earlier then the_list earlier else map (node_of target) (Theory.parents_of thy);
        val _ =
          send ("theory",
           [("name", Str name),
            ("session", Str (Resources.theory_qualifier name)),
            ("parents", List (map (fn Node {number, ...} => Nat number) parents))] @
            Isacheck_Delta.fields (map (fn Node {thy, ...} => thy) parents) thy);
        val node = Node {thy = thy, number = next theories, earlier = earlier, lemmas = Unsynchronized.ref Inttab.empty};
      in Unsynchronized.change nodes (Symtab.cons_list (name, node)); node end);


(* lemmas *)

fun missing reason = [("missing", Str reason)];

exception MISSING of string;

fun failure (MISSING reason) = reason
  | failure (Proofterm.MIN_PROOF ()) =
      if getenv "ISACHECK_BATCH" = "true" then "no proof was recorded: remove the ML code that lowers Proofterm.proofs"
      else "no proof was recorded: build its session with -o record_proofs=2"
  | failure Isacheck_Records.TOO_LARGE = "the proof is too large to export: raise --export-memory"
  | failure (Timeout.TIMEOUT _) = "the export ran out of time: raise --export-timeout"
  | failure exn = "the export failed: " ^ XML.content_of (YXML.parse_body (Runtime.exn_message exn));

fun send_lemma ({send, sent = Sent {lemmas, ...}, ...}: target) (Node {number, ...}) name prop evidence =
  (send ("lemma",
    [("theory", Nat number), ("name", Str name), ("statement", Bin (Block.prop prop))] @ evidence);
   next lemmas);

fun encode limits get_proof =
  (case Exn.result (Block.proof limits o get_proof) () of
    Exn.Res packed => Box.Packed packed
  | Exn.Exn exn => Box.Lost (failure exn));

fun pack_with limits thy get_proof =
  (case encode limits get_proof of
    packed as Box.Packed {cites, ...} =>
      if exists Reprove.is_candidate cites then Box.Held (thy, get_proof ()) else packed
  | lost => lost);

fun pack limits thy prf = pack_with limits thy (K prf);

(*the daemon ends a stream at a message beyond 256 MiB*)
fun fits_message block cites =
  Integer.sum (map size block) <= 230 * 1024 * 1024 andalso length cites <= 3000000;

fun remark_field NONE = []
  | remark_field (SOME {oracle, outcome, reason}) =
      [("reproof", Map [("oracle", Str oracle), ("outcome", Str outcome), ("reason", Str reason)])];

(*A proof that was found again may use the very theorem that it is part of.*)
exception CYCLE;

(*nodes are the theories in sight, by name; pending are the boxes whose citations are being sent*)
type scope = {nodes: node Symtab.table, pending: Intset.T};

fun evidence (target as {limits, ...}: target) (scope: scope) node remark content =
  (case content of
    Box.Packed {block, cites} =>
      if fits_message block cites then
        [("cites", List (map (fn atom => Nat (lemma target scope node (remark atom) atom)) cites)),
         ("proof", Pieces block)]
      else missing "the proof is too large for one message"
  | Box.Held (thy, prf) =>
      let
        fun send (prf, remark) = evidence target scope node remark (encode (#export limits) (K prf));
      in send (Reprove.reprove (#reprove limits) thy prf) handle CYCLE => send (prf, K NONE) end
  | Box.Lost reason => missing reason
  | _ => raise Fail "a proof is not packed")
and lemma target _ node remark (Oracle (oracle, prop, _)) =
      send_lemma target node "" prop (("oracle", Str oracle) :: remark_field remark)
  | lemma target {nodes, pending} citing remark (PThm (header as {serial, theory_name, prop, ...}, body)) =
      let
        val node as Node {thy, lemmas, ...} = the_default citing (Symtab.lookup nodes theory_name);
        val cell = Box.content_of body;
        fun content () =
          if #trusted target (Resources.theory_qualifier theory_name)
          then Box.Lost "its session is trusted"
          else
            (case ! cell of
              Box.Whole => pack_with (#export (#limits target)) thy (fn () => Proofterm.thm_body_proof_raw body)
            | packed => packed);
        fun note number =
          (case (#forgets target, ! cell) of
            (true, Box.Whole) => Unsynchronized.change lemmas (Inttab.update (serial, number))
          | (true, _) => cell := Box.Sent number
          | (false, _) => Unsynchronized.change lemmas (Inttab.update (serial, number)));
        fun send () =
          if Intset.member pending serial then raise CYCLE
          else
            evidence target {nodes = nodes, pending = Intset.insert serial pending} node (K NONE) (content ())
            @ remark_field remark
            |> send_lemma target node (Isacheck_Compat.box_name thy header) prop
            |> tap note;
      in
        (case ! cell of
          Box.Sent number => number
        | _ => (case find_lemma node serial of SOME number => number | NONE => send ()))
      end
  | lemma _ _ _ _ _ = raise Fail "a citation is no box or oracle";


(* facts *)

fun normal_sorts thy =
  Term.map_atyps
    (fn TFree (a, S) => TFree (a, Sign.minimize_sort thy S)
      | TVar (a, S) => TVar (a, Sign.minimize_sort thy S)
      | T => T);

fun statement thy thm =
  Block.sequent
    (map (Term.map_types (normal_sorts thy))
      (Thm.prop_of thm :: Thm.hyps_of thm @ map Logic.mk_equals (Thm.tpairs_of thm)))
    (map (normal_sorts thy o Logic.dummy_tfree) (Thm.extra_shyps thm));

(*each class membership is derived through the theorems behind its instances and subclasses*)
fun fact_proof thy thm =
  let
    val typ = normal_sorts thy;
    fun of_class (T, c) =
      the_single (Proofterm.of_sort_proof (Sign.classes_of thy) (Thm.sorts_proof thy) PClass (typ T, [c]));
  in Same.commit (Proofterm.map_proof_same (Term.map_types typ) typ of_class) (Thm.proof_of thm) end;

fun facts (target as {send, sent = Sent {facts = count, ...}, ...}: target) thy facts =
  let
    val node as Node {number, ...} = node_of target thy;
    val nodes = Symtab.make (map (fn t => (Context.theory_long_name t, node_of target t)) (Theory.nodes_of thy));
    val scope = {nodes = nodes, pending = Intset.empty};
    val theory_file =
      File.symbolic_path (Resources.master_directory thy + Path.basic (Context.theory_base_name thy ^ ".thy"));
    fun content (Exn.Res thm) =
          ("statement", Bin (statement thy thm)) ::
            evidence target scope node (K NONE) (pack_with (#export (#limits target)) thy (fn () => fact_proof thy thm))
      | content (Exn.Exn exn) = missing (failure exn);
    fun holes [] = []
      | holes (found: variable list) =
          [("holes", List (map (Str o #stored) (filter #is_hole found))),
           ("statedNames", List (found |> map (fn {stored, stated, ...} => List [Str stored, Str stated])))];
    fun origin_fields Stored = [("unnamed", Bool false)]
      | origin_fields (Stated found) = [("unnamed", Bool false), ("stated", Bool true)] @ holes found
      | origin_fields (Unnamed found) = ("unnamed", Bool true) :: holes found
      | origin_fields Step = [("unnamed", Bool true), ("step", Bool true)];
    fun send_fact ({name, pos, origin, thm}: fact) =
      (send ("fact",
        [("theory", Nat number), ("name", Str (Thm_Name.print name)),
         ("file", Str (the_default theory_file (Position.file_of pos))),
         ("line", Nat (the_default 0 (Position.line_of pos)))] @ origin_fields origin @ content thm);
       ignore (next count));
  in List.app send_fact facts end;

end;

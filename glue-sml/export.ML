(*  Title:      glue-sml/export.ML

Theories, boxes and facts as messages: each is sent once, after all that it refers to.
*)

signature ISACHECK_EXPORT =
sig
  type sent
  val nothing_sent: unit -> sent
  val counts: sent -> (string * Isacheck_Msgpack.value) list
  type target =
    {send: Isacheck_Connection.message -> unit, sent: sent,
     seconds: int, megabytes: int, trusted: string -> bool}
  type fact = {name: Thm_Name.T, pos: Position.T, unnamed: bool, thm: thm Exn.result}
  val stored: theory list -> theory -> (Thm_Name.T * thm) list
  val facts_of: theory -> fact list
  val is_sent: sent -> theory -> bool
  val theory: target -> theory -> unit
  val facts: target -> theory -> fact list -> unit
end;

structure Isacheck_Export: ISACHECK_EXPORT =
struct

structure Block = Isacheck_Block;
datatype value = datatype Isacheck_Msgpack.value;


(* what the daemon has *)

(*An editor sends a theory in stages. A later stage extends an earlier one and sees its lemmas.*)
datatype node = Node of
 {thy: theory,
  number: int,
  earlier: node option,
  lemmas: int Inttab.table Unsynchronized.ref};  (*by the serial of their box*)

datatype sent = Sent of
 {nodes: node list Symtab.table Unsynchronized.ref,  (*by name, newest first*)
  theories: int Unsynchronized.ref,
  lemmas: int Unsynchronized.ref,
  facts: int Unsynchronized.ref};

fun nothing_sent () =
  Sent {nodes = Unsynchronized.ref Symtab.empty,
    theories = Unsynchronized.ref 0, lemmas = Unsynchronized.ref 0, facts = Unsynchronized.ref 0};

fun counts (Sent {theories, lemmas, facts, ...}) =
  [("theories", Nat (! theories)), ("lemmas", Nat (! lemmas)), ("facts", Nat (! facts))];

fun next counter = Unsynchronized.inc counter - 1;

fun find_node (Sent {nodes, ...}) relation thy =
  Symtab.lookup_list (! nodes) (Context.theory_long_name thy)
  |> find_first (fn Node node => relation (#thy node, thy));

fun is_sent sent = is_some o find_node sent Context.eq_thy;

fun find_lemma (Node {lemmas, earlier, ...}) serial =
  (case (Inttab.lookup (! lemmas) serial, earlier) of
    (NONE, SOME node) => find_lemma node serial
  | (found, _) => found);

type target =
  {send: Isacheck_Connection.message -> unit, sent: sent,
   seconds: int, megabytes: int, trusted: string -> bool};


(* theories *)

type fact = {name: Thm_Name.T, pos: Position.T, unnamed: bool, thm: thm Exn.result};

(*every theorem that a theory stores beyond the earlier ones, concealed or not*)
fun stored earlier thy =
  let
    fun items (a, [thm]) = [((a, 0), thm)]
      | items (a, thms) = map_index (fn (i, thm) => ((a, i + 1), thm)) thms;
  in
    Facts.dest_static true (map Global_Theory.facts_of earlier) (Global_Theory.facts_of thy)
    |> maps items |> map (apsnd (Thm.transfer thy))
  end;

(*in the order of declaration*)
fun facts_of thy =
  let fun entry ((a, _), _) = Isacheck_Compat.the_entry (Global_Theory.fact_space thy) a in
    stored (Theory.parents_of thy) thy
    |> map (`entry)
    |> sort (int_ord o apply2 (#serial o #1))
    |> map (fn ({pos, ...}, (name, thm)) => {name = name, pos = pos, unnamed = false, thm = Exn.Res thm})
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

fun theory target = ignore o node_of target;


(* lemmas *)

fun missing reason = [("missing", Str reason)];

fun failure (Proofterm.MIN_PROOF ()) = "no proof was recorded: build its session with -o record_proofs=2"
  | failure Block.TOO_LARGE = "the proof is too large to export: raise --export-memory"
  | failure (Timeout.TIMEOUT _) = "the export ran out of time: raise --export-timeout"
  | failure exn = "the export failed: " ^ XML.content_of (YXML.parse_body (Runtime.exn_message exn));

fun send_lemma ({send, sent = Sent {lemmas, ...}, ...}: target) (Node {number, ...}) name prop evidence =
  (send ("lemma",
    [("theory", Nat number), ("name", Str name), ("statement", Bin (Block.prop prop))] @ evidence);
   next lemmas);

(*The name that unnamed.ML puts in is not the user's. Without it, the box is part of its theorem's own proof.*)
fun box_name thy header =
  let val name = Isacheck_Compat.box_name thy header
  in if String.isPrefix "isacheck_unnamed" (Long_Name.base_name name) then "" else name end;

(*the daemon ends a stream at a message beyond 256 MiB*)
fun fits_message block cited = size block <= 200 * 1024 * 1024 andalso length cited <= 3000000;

(*scope maps the names of theories to their nodes*)
fun evidence (target as {seconds, megabytes, ...}: target) scope node get_proof =
  let
    val max_bytes = megabytes * 1024 * 1024;
    fun encode () = Block.proof {max_bytes = max_bytes} (get_proof ());
  in
    (case Exn.result (Timeout.apply_physical (Time.fromSeconds seconds) encode) () of
      Exn.Res (block, cited) =>
        if fits_message block cited then [("cites", List (map (Nat o lemma target scope node) cited)), ("proof", Bin block)]
        else missing "the proof is too large for one message"
    | Exn.Exn exn => missing (failure exn))
  end
and lemma target _ node (Block.Unproved (oracle, prop)) =
      send_lemma target node "" prop [("oracle", Str oracle)]
  | lemma target scope citing (Block.Box (header as {serial, theory_name, prop, ...}, body)) =
      let val node as Node {thy, lemmas, ...} = the_default citing (Symtab.lookup scope theory_name) in
        (case find_lemma node serial of
          SOME number => number
        | NONE =>
            let val name = box_name thy header in
              (if #trusted target (Resources.theory_qualifier theory_name) then missing "its session is trusted"
               else evidence target scope node (fn () => Proofterm.thm_body_proof_raw body))
              |> send_lemma target node name prop
              |> tap (fn number => Unsynchronized.change lemmas (Inttab.update (serial, number)))
            end)
      end;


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
    val scope = Symtab.make (map (fn t => (Context.theory_long_name t, node_of target t)) (Theory.nodes_of thy));
    val theory_file =
      File.symbolic_path (Resources.master_directory thy + Path.basic (Context.theory_base_name thy ^ ".thy"));
    fun content (Exn.Res thm) =
          ("statement", Bin (statement thy thm)) :: evidence target scope node (fn () => fact_proof thy thm)
      | content (Exn.Exn exn) = missing (failure exn);
    fun send_fact ({name, pos, unnamed, thm}: fact) =
      (send ("fact",
        [("theory", Nat number), ("name", Str (Thm_Name.print name)), ("unnamed", Bool unnamed),
         ("file", Str (the_default theory_file (Position.file_of pos))),
         ("line", Nat (the_default 0 (Position.line_of pos)))] @ content thm);
       ignore (next count));
  in List.app send_fact facts end;

end;

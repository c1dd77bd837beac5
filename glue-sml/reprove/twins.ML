(*  Title:      glue-sml/reprove/twins.ML

A twin of an oracle proves inside the logic what the oracle asserted. Its proof is sent in the
oracle's place and checked like any other, so nothing here is trusted. See reprove.ML.
*)

structure Isacheck_Code = struct val dynamic_conv = Unsynchronized.ref (NONE: (Proof.context -> conv) option) end;

structure Isacheck_Twins: sig end =
struct

(** proving an equation from code equations **)

exception REFUTED;

val own_context = Context.the_generic_context ();

(*Code_Simp is no part of Pure, so it is fetched from the theory that defines it.*)
fun code_conv ctxt =
  (case ! Isacheck_Code.dynamic_conv of
    SOME conv => conv ctxt
  | NONE =>
      let
        val home =
          Theory.nodes_of (Proof_Context.theory_of ctxt)
          |> find_first (equal "Code_Generator" o Context.theory_base_name) |> the;
      in
        ML_Env.inherit [own_context, Context.Theory home] own_context
        |> ML_Context.expression Position.none
            (ML_Lex.read "Isacheck_Code.dynamic_conv := SOME Code_Simp.dynamic_conv");
        code_conv ctxt
      end);

(*There is no code for equality on a type variable, so the arguments are then taken alone.*)
fun evaluate ctxt ct =
  code_conv ctxt ct handle ERROR _ =>
    (case Thm.term_of ct of
      _ $ _ => Conv.combination_conv (arguments ctxt) (evaluate ctxt) ct
    | _ => Conv.all_conv ct)
and arguments ctxt = Conv.try_conv (fn ct => Conv.combination_conv (arguments ctxt) (evaluate ctxt) ct);

(*Only the target languages implement these operations on strings. On lists of characters they have code.*)
fun string_rules ctxt =
  let
    val fact = Global_Theory.get_thm (Proof_Context.theory_of ctxt);
    fun rule name = fact ("String." ^ name) RS fact "HOL.eq_reflection";
    fun append inverse =
      Drule.arg_cong_rule (Thm.dest_fun (Thm.lhs_of inverse)) (rule "plus_literal.rep_eq")
      |> Conv.fconv_rule (Conv.arg1_conv (Conv.rewr_conv inverse));
    fun rules () = [append (rule "implode_explode_eq"), rule "less_eq_literal.rep_eq", rule "less_literal.rep_eq"];
  in these (try rules ()) end;

(*Evaluation gets stuck at each of them, and goes on once it is replaced.*)
fun evaluate_strings ctxt =
  let
    val replace = Simplifier.rewrite (fold Simplifier.add_simp (string_rules ctxt) (put_simpset empty_ss ctxt));
    fun go_on ct =
      let val thm = replace ct in
        if Thm.is_reflexive thm then thm
        else Thm.transitive thm ((evaluate ctxt then_conv go_on) (Thm.rhs_of thm))
      end;
  in go_on end;

fun is_false (Const ("HOL.Trueprop", _) $ t) = is_false t
  | is_false (Const (c, _)) = c = "HOL.False"
  | is_false _ = false;

fun is_true (Const ("HOL.Trueprop", _) $ t) = is_true t
  | is_true (Const (c, _)) = c = "HOL.True" orelse c = "Code_Generator.holds"
  | is_true _ = false;

fun are_distinct ctxt (t, u) =
  is_false t andalso is_true u orelse is_true t andalso is_false u orelse
    let
      val T = fastype_of t;
      fun compare () = Const ("HOL.eq", T --> T --> Type ("HOL.bool", [])) $ t $ u |> Thm.cterm_of ctxt |> code_conv ctxt;
    in (case try compare () of SOME thm => is_false (Thm.term_of (Thm.rhs_of thm)) | NONE => false) end;

(*Both sides are brought to one normal form: by the code equations, and then by the simplifier.*)
fun by_code_equations ctxt goal =
  let
    fun meet [] _ = error "the code equations do not decide it"
      | meet (conv :: later) (left, right) =
          let
            val (left', right') = apply2 (fn thm => Thm.transitive thm (conv (Thm.rhs_of thm))) (left, right);
            val sides = apply2 (Thm.term_of o Thm.rhs_of) (left', right');
          in
            if op aconv sides then Thm.transitive left' (Thm.symmetric right')
            else if are_distinct ctxt sides then raise REFUTED
            else meet later (left', right')
          end;
    val simplify = Simplifier.asm_full_rewrite ctxt;
  in meet [evaluate ctxt, evaluate_strings ctxt, simplify, evaluate ctxt] (apply2 Thm.reflexive (Thm.dest_equals goal)) end;


(** the twin of each oracle **)

fun by_method name ctxt goal =
  let val text = Method.Source (Token.make_src (name, Position.none) [])
  in Goal.prove_internal ctxt [] goal (fn _ => NO_CONTEXT_TACTIC ctxt (Method.evaluate_runtime text ctxt [])) end;

val normalization = "Code_Generator.normalization_by_evaluation";

val built_in =
  map (rpair by_code_equations)
   ["Code_Generator.holds_by_evaluation", normalization, "Code_Generator.holds",
    "Commutative_Ring.pnsubstl", "Reflective_Field.fnorm"] @
  map (rpair (by_method "presburger")) ["Presburger.cooper", "Cooper.linzqe_oracle"];

(*A user gives the oracle "NAME" a twin by defining a method "NAME_twin".*)
fun twin_of ctxt oracle =
  (case try (Method.check_name ctxt) (Long_Name.base_name oracle ^ "_twin", Position.none) of
    SOME method => SOME (by_method method)
  | NONE => AList.lookup (op =) built_in oracle);


(** limits **)

exception ABANDONED of string;

fun megabytes_in_use () =
  let fun size name = the_default 0 (Option.map Value.parse_int (Properties.get (ML_Statistics.get ()) name))
  in (size "size_heap" - size "size_heap_free_last_GC") div (1024 * 1024) end;

datatype progress = Working | Done | Stopped of string;

(*The work stays in this thread: in another it could wait for futures while all workers wait for it.
  A second thread watches the limits. Time in the collector does not count.*)
fun within ({seconds, megabytes}: Isacheck_Reprove.limits) work =
  let
    fun now () = Time.now () - ML_Heap.gc_now ();
    val deadline = now () + Time.fromSeconds seconds;
    val ceiling = megabytes_in_use () + megabytes;
    val worker = Isabelle_Thread.self ();
    val progress = Synchronized.var "Isacheck_Twins.progress" Working;
    fun stop reason =
      Synchronized.change progress
        (fn Working => (Isabelle_Thread.interrupt_thread worker; Stopped reason) | ended => ended);
    fun has_ended () =
      let val limit = Time.now () + Time.fromMilliseconds 100
      in is_some (Synchronized.timed_access progress (K (SOME limit)) (fn Working => NONE | ended => SOME ((), ended))) end;
    fun watch () =
      if has_ended () then ()
      else if now () > deadline then stop "proving it again ran out of time: raise --reprove-timeout"
      else if megabytes_in_use () > ceiling then stop "proving it again ran out of memory: raise --reprove-memory"
      else watch ();
  in
    Thread_Attributes.uninterruptible_body (fn run =>
      let
        val _ = Isabelle_Thread.fork (Isabelle_Thread.params "isacheck limits") watch;
        val result = Exn.capture (run work) ();
      in
        (case Synchronized.change_result progress (rpair Done) of
          Stopped reason => (Isabelle_Thread.expose_interrupt_result (); raise ABANDONED reason)
        | _ => Exn.release result)
      end)
  end;


(** statements: proofs have each class of a type variable as a premise, and theorems have sorts **)

fun class_premises (Const ("Pure.imp", _) $ premise $ rest) =
      (case try Logic.dest_of_class premise of
        SOME (entry as (TVar _, _)) => apfst (cons entry) (class_premises rest)
      | _ => ([], Logic.mk_implies (premise, rest)))
  | class_premises prop = ([], prop);

(*with fixed variables, named by their first occurrence*)
fun with_sorts thy classes prop =
  let
    fun sort_of T = Sign.minimize_sort thy (map #2 (filter (equal T o #1) classes));
    val types = rev ((fold_types o fold_atyps) (insert (op =)) prop []);
    val fixed = types |> map_index (fn (i, T) => (T, TFree ("'a" ^ string_of_int i, sort_of T)));
    val prop' = map_types (map_atyps (the o AList.lookup (op =) fixed)) prop;
    val variables = rev (fold_aterms (fn t => (is_Free t orelse is_Var t) ? insert (op =) t) prop' []);
    val frees = variables |> map_index (fn (i, t) => (t, Free ("x" ^ string_of_int i, fastype_of t)));
  in (types, map_aterms (perhaps (AList.lookup (op =) frees)) prop') end;

(*a box for exactly this statement*)
fun box_of goal thm =
  Thm.implies_elim (Thm.trivial goal) thm
  |> Thm.strip_shyps |> Thm.close_derivation \<^here> |> Thm.proof_of |> Proofterm.any_head_of;

(*An editor sends a theorem again after each edit below it.*)
val results = Synchronized.var "Isacheck_Twins.results" (Termtab.empty: (theory * Isacheck_Reprove.limits * proof Exn.result) Termtab.table);

fun prove limits ctxt twin statement =
  let
    val thy = Proof_Context.theory_of ctxt;
    fun work () =
      let val goal = Thm.cterm_of ctxt statement
      in box_of goal (twin (Variable.declare_term statement ctxt) goal) end;
    fun attempt () =
      if #seconds limits = 0 then raise ABANDONED "--no-reprove keeps it from being proved again"
      else within limits work;
    fun afresh () =
      Exn.result attempt ()
      |> tap (fn result => Synchronized.change results (Termtab.update (statement, (thy, limits, result))));
  in
    Exn.release
      (case Termtab.lookup (Synchronized.value results) statement of
        SOME (old, same, result) => if same = limits andalso Context.subthy (old, thy) then result else afresh ()
      | NONE => afresh ())
  end;


(** replacing oracles in a proof **)

datatype argument = Term of term option | Proof of proof;

fun spine (p % t) args = spine p (Term t :: args)
  | spine (p %% q) args = spine p (Proof q :: args)
  | spine head args = (head, args);

val apply_all = fold (fn Term t => (fn p => p % t) | Proof q => (fn p => p %% q));

fun proofs_of args = map_filter (fn Proof q => SOME q | _ => NONE) args;

(*"normalization" takes each type variable to have equality, by an oracle of its own. What is really
  known of the variable are the premises of that oracle.*)
fun pretended prf =
  (case spine prf [] of
    (Oracle ("Code_Generator.triv_of_class", prop, _), args) =>
      SOME (map #2 (#1 (class_premises prop)) ~~ proofs_of args)
  | _ => NONE);

(*the same application with a new box at its head*)
fun replace prove_statement thy prop args =
  let
    val (premises, conclusion) = class_premises prop;
    val (terms, later) = chop_prefix (fn Term _ => true | _ => false) args;
    val (given, rest) = chop (length premises) later;
    fun real ((T, c), prf) = map (apfst (pair T)) (the_default [(c, prf)] (pretended prf));
    val evidence = maps real (premises ~~ proofs_of given);
    val (types, statement) = with_sorts thy (map #1 evidence) conclusion;

    val box as PThm ({prop = prop', ...}, _) = prove_statement statement;
    val (premises', conclusion') = class_premises prop';
    val back = #1 (with_sorts thy [] conclusion') ~~ types;
    fun evidence_for (T, c) =
      (case Option.mapPartial (AList.lookup (op =) evidence o rpair c) (AList.lookup (op =) back T) of
        SOME prf => Proof prf
      | NONE => error ("its proof needs a type of class " ^ c));
  in (box, terms @ map evidence_for premises' @ rest) end;

fun message exn =
  XML.content_of (YXML.parse_body (Runtime.exn_message exn)) |> split_lines |> take 1 |> implode;

fun remark_of oracle exn : Isacheck_Reprove.remark =
  (case exn of
    REFUTED => {oracle = oracle, outcome = "refuted", reason = "the code equations give another result"}
  | ABANDONED reason => {oracle = oracle, outcome = "abandoned", reason = reason}
  | _ => {oracle = oracle, outcome = "abandoned", reason = "it could not be proved again: " ^ message exn});

fun reprove limits thy prf =
  let
    val ctxt = Context_Position.set_visible false (Proof_Context.init_global thy);
    val remarks = Unsynchronized.ref [];
    fun is_same (PThm ({serial = i, ...}, _), PThm ({serial = j, ...}, _)) = i = j
      | is_same (Oracle (a, t, _), Oracle (b, u, _)) = a = b andalso t aconv u
      | is_same _ = false;
    fun note atom remark = Unsynchronized.change remarks (cons (atom, remark));

    (*after a failure, the oracles among these atoms tell why*)
    fun attempt oracle atoms prop (head, args) =
      (case twin_of ctxt oracle of
        NONE => (head, args)
      | SOME twin =>
          (case Exn.result (replace (prove limits ctxt twin) thy prop) args of
            Exn.Res (new as (box, _)) => (note box {oracle = oracle, outcome = "proved", reason = ""}; new)
          | Exn.Exn exn => (List.app (fn atom => note atom (remark_of oracle exn)) atoms; (head, args))));

    fun mend (application as (head as Oracle (oracle, prop, _), _)) = attempt oracle [head] prop application
      | mend (application as (PThm ({prop, ...}, _), args)) =
          (case filter (is_some o pretended) (take (length (#1 (class_premises prop))) (proofs_of args)) of
            [] => application
          | pretences => attempt normalization (map Proofterm.any_head_of pretences) prop application)
      | mend (Abst (x, T, p), args) = (Abst (x, T, walk p), args)
      | mend (AbsP (x, t, p), args) = (AbsP (x, t, walk p), args)
      | mend other = other
    and walk p =
      let val (head, args) = mend (spine p [])
      in apply_all (map (fn Proof q => Proof (walk q) | term => term) args) head end;
    val prf' = walk prf;
  in (prf', AList.lookup is_same (! remarks)) end;

val _ = Isacheck_Reprove.define reprove;

end;

section \<open>Checking one proof\<close>

theory Proof_Checker
  imports Term_Table
begin

text \<open>The steps of the TypeScript kernel, premises first. A premise is given by its distance from the
  step, and a term by its distance from the end of the table. \<open>PBound\<close> holds the term that it assumes,
  where the kernel holds the later \<open>AbsP\<close> step with that term. Only \<open>Hyp\<close> normalises its term.\<close>

datatype (plugins only: code) step =
    PAxm name "typ list"
  | PLemma nat "typ list"
  | PBound nat
  | Hyp nat
  | OfClass "typ" name
  | Abst var "typ" nat
  | AbsP nat nat
  | Appt nat nat
  | AppP nat nat

datatype (plugins only: code) "proof" = Proof "entry list" "step list"

datatype (plugins only: code) fault =
  Bad_Claim | Bad_Citation | Bad_Table | Bad_Step nat | Other_Conclusion | Open_Assumption

datatype (plugins only: code) verdict = Accepted | Refuted fault | Out_Of_Fuel

text \<open>Assumptions, and a conclusion with pending terms for its loose variables, so that a spine of
  \<open>\<And>\<close> eliminations is put in at once.\<close>

datatype (plugins only: code) judgement =
  Judgement (assumptions: "node list") (body: node) (pending: "node list")

definition conclusion :: "nat \<Rightarrow> judgement \<Rightarrow> node"
  where "conclusion fuel j = subst_bvs (apply_node fuel) (pending j) 0 (body j)"

definition settled :: "nat \<Rightarrow> judgement \<Rightarrow> judgement"
  where "settled fuel j = Judgement (assumptions j) (conclusion fuel j) []"

text \<open>Assumptions are kept in the order of their stamps.\<close>

fun merge :: "node list \<Rightarrow> node list \<Rightarrow> node list"
  where
    "merge [] ns = ns"
  | "merge ms [] = ms"
  | "merge (m # ms) (n # ns) =
      (if stamp_of m < stamp_of n then m # merge ms (n # ns)
       else if same_stamp (stamp_of m) (stamp_of n) then merge ms (n # ns)
       else n # merge (m # ms) ns)"

definition imp_type :: "typ"
  where "imp_type = propT \<rightarrow> propT \<rightarrow> propT"

definition dest_imp :: "node \<Rightarrow> (node \<times> node) option"
  where "dest_imp n =
    (case n of
      NApp _ _ _ (NApp _ _ _ (NCt _ c T) a) b \<Rightarrow> if c = imp_name \<and> T = imp_type then Some (a, b) else None
    | _ \<Rightarrow> None)"

definition dest_all :: "typ \<Rightarrow> node \<Rightarrow> node option"
  where "dest_all T n =
    (case n of
      NApp _ _ _ (NCt _ c U) f \<Rightarrow> if c = all_name \<and> U = (T \<rightarrow> propT) \<rightarrow> propT then Some f else None
    | _ \<Rightarrow> None)"


subsection \<open>The rules\<close>

definition closed_term :: "typed_node stack \<Rightarrow> nat \<Rightarrow> (node \<times> typ) option"
  where "closed_term table i = (case peek table i of Some (Typed n [] T) \<Rightarrow> Some (n, T) | _ \<Rightarrow> None)"

definition "proposition" :: "typed_node stack \<Rightarrow> nat \<Rightarrow> node option"
  where "proposition table i =
    (case closed_term table i of Some (n, T) \<Rightarrow> if T = propT then Some n else None | None \<Rightarrow> None)"

definition cite :: "environment \<Rightarrow> typ list \<Rightarrow> scheme \<Rightarrow> judgement option"
  where "cite E Ts s =
    (let pairs = zip (type_variables s) Ts in
      if length Ts = length (type_variables s) \<and>
        (\<forall>((v, S), T)\<in>set pairs. check_type E any_sort T \<and> (\<forall>c\<in>S. has_class E T c))
      then Some (Judgement [] (node_of (if Ts = [] then id else tsubst_type (tsubst_of pairs)) (closure s)) [])
      else None)"

definition class_rule :: "environment \<Rightarrow> typ \<Rightarrow> name \<Rightarrow> judgement option"
  where "class_rule E T c =
    (if Table.lookup (const_table E) (const_of_class c) = Some (itselfT aT \<rightarrow> propT) \<and>
      check_type E any_sort T \<and> has_class E T c
     then Some (Judgement [] (node_of id (mk_of_class T c)) []) else None)"

definition all_intro :: "nat \<Rightarrow> environment \<Rightarrow> var \<Rightarrow> typ \<Rightarrow> judgement \<Rightarrow> judgement option"
  where "all_intro fuel E v T j =
    (if check_type E any_sort T \<and> \<not> (\<exists>h\<in>set (assumptions j). occurs v T h)
     then Some (Judgement (assumptions j) (quantify v T (conclusion fuel j)) []) else None)"

definition imp_intro :: "nat \<Rightarrow> node \<Rightarrow> judgement \<Rightarrow> judgement"
  where "imp_intro fuel a j =
    Judgement (filter (\<lambda>h. \<not> same_stamp (stamp_of a) (stamp_of h)) (assumptions j))
      (mk_app 0 (mk_app 0 (NCt 0 imp_name imp_type) a) (conclusion fuel j)) []"

definition all_elim :: "nat \<Rightarrow> judgement \<Rightarrow> node \<Rightarrow> typ \<Rightarrow> judgement option"
  where "all_elim fuel j a T =
    (case dest_all T (body j) of
      Some (NAbs _ _ _ _ b) \<Rightarrow> Some (Judgement (assumptions j) b (a # pending j))
    | _ \<Rightarrow> map_option (\<lambda>f. Judgement (assumptions j) (apply_node fuel f a) [])
        (dest_all T (conclusion fuel j)))"

definition detach :: "nat \<Rightarrow> judgement \<Rightarrow> judgement \<Rightarrow> node \<times> node \<Rightarrow> judgement option"
  where "detach fuel j k = (\<lambda>(a, b).
    if same (subst_bvs (apply_node fuel) (pending j) 0 a) (conclusion fuel k)
    then Some (Judgement (merge (assumptions j) (assumptions k)) b (pending j)) else None)"

definition imp_elim :: "nat \<Rightarrow> judgement \<Rightarrow> judgement \<Rightarrow> judgement option"
  where "imp_elim fuel j k =
    (case dest_imp (body j) of
      Some parts \<Rightarrow> detach fuel j k parts
    | None \<Rightarrow> let j = settled fuel j in Option.bind (dest_imp (body j)) (detach fuel j k))"

text \<open>\<open>PLemma\<close> gives a lemma by its place in the list of citations.\<close>

primrec infer ::
  "nat \<Rightarrow> environment \<Rightarrow> scheme stack \<Rightarrow> typed_node stack \<Rightarrow> judgement stack \<Rightarrow> step \<Rightarrow> judgement option"
  where
    "infer fuel E cited table js (PAxm a Ts) = Option.bind (Table.lookup (axiom_table E) a) (cite E Ts)"
  | "infer fuel E cited table js (PLemma i Ts) = Option.bind (peek cited i) (cite E Ts)"
  | "infer fuel E cited table js (PBound t) = map_option (\<lambda>a. Judgement [a] a []) (proposition table t)"
  | "infer fuel E cited table js (Hyp t) =
      map_option (\<lambda>a. Judgement [a] (normal_form fuel (erase a)) []) (proposition table t)"
  | "infer fuel E cited table js (OfClass T c) = class_rule E T c"
  | "infer fuel E cited table js (Abst v T i) = Option.bind (peek js i) (all_intro fuel E v T)"
  | "infer fuel E cited table js (AbsP t i) =
      Option.bind (proposition table t) (\<lambda>a. map_option (imp_intro fuel a) (peek js i))"
  | "infer fuel E cited table js (Appt i t) =
      Option.bind (peek js i) (\<lambda>j. Option.bind (closed_term table t) (\<lambda>(a, T). all_elim fuel j a T))"
  | "infer fuel E cited table js (AppP i i') =
      Option.bind (peek js i) (\<lambda>j. Option.bind (peek js i') (imp_elim fuel j))"

text \<open>The judgements so far, and the steps from the first that failed.\<close>

primrec replay ::
  "(judgement stack \<Rightarrow> step \<Rightarrow> judgement option) \<Rightarrow> judgement stack \<Rightarrow> step list \<Rightarrow> judgement stack \<times> step list"
  where
    "replay rule js [] = (js, [])"
  | "replay rule js (s # ss) =
      (case rule js s of None \<Rightarrow> (js, s # ss) | Some j \<Rightarrow> replay rule (put j js) ss)"

text \<open>A failure refutes nothing if a redex was left in the terms that were compared.\<close>

definition blame :: "node list \<Rightarrow> fault \<Rightarrow> verdict"
  where "blame ns fault = (if \<exists>n\<in>set ns. has_redex n then Out_Of_Fuel else Refuted fault)"

definition eliminated :: "step \<Rightarrow> nat list"
  where "eliminated s = (case s of Appt i _ \<Rightarrow> [i] | AppP i i' \<Rightarrow> [i, i'] | _ \<Rightarrow> [])"

definition conclude :: "nat \<Rightarrow> term list \<Rightarrow> term \<Rightarrow> judgement \<Rightarrow> verdict"
  where "conclude fuel hyps prop j =
    (let found = conclusion fuel j; expected = normal_form fuel prop in
      if \<not> same found expected then blame [found, expected] Other_Conclusion
      else if \<forall>h\<in>set (assumptions j). erase h \<in> set hyps then Accepted
      else Refuted Open_Assumption)"

definition check_proof :: "nat \<Rightarrow> environment \<Rightarrow> scheme list \<Rightarrow> term list \<Rightarrow> term \<Rightarrow> proof \<Rightarrow> verdict"
  where "check_proof fuel E cited hyps prop P =
    (case P of Proof entries steps \<Rightarrow>
      (case read_table E Bottom 1 entries of
        None \<Rightarrow> Refuted Bad_Table
      | Some table \<Rightarrow>
          (case replay (infer fuel E (foldr put cited Bottom) table) Bottom steps of
            (js, []) \<Rightarrow>
              (case peek js 0 of None \<Rightarrow> Refuted (Bad_Step 0) | Some j \<Rightarrow> conclude fuel hyps prop j)
          | (js, s # rest) \<Rightarrow>
              blame (map (conclusion fuel) (List.map_filter (peek js) (eliminated s)))
                (Bad_Step (length steps - Suc (length rest))))))"


subsection \<open>Soundness\<close>

lemma dest_imp_Some:
  "dest_imp n = Some (a, b) \<Longrightarrow> ok R n \<Longrightarrow> ok R a \<and> ok R b \<and> erase n = erase a \<^bold>\<Longrightarrow> erase b"
  unfolding dest_imp_def imp_type_def by (simp split: node.split_asm if_split_asm)

lemma dest_all_Some: "dest_all T n = Some f \<Longrightarrow> ok R n \<Longrightarrow> ok R f \<and> erase n = mk_all T (erase f)"
  by (auto simp: dest_all_def split: node.splits if_splits)

lemma merge_subset: "set (merge ms ns) \<subseteq> set ms \<union> set ns"
  by (induction ms ns rule: merge.induct) auto

lemma blame_refuses [simp]: "blame ns fault \<noteq> Accepted"
  by (simp add: blame_def)

lemma replay_invariant:
  assumes "\<And>js s j. \<forall>j\<in>items js. Q j \<Longrightarrow> rule js s = Some j \<Longrightarrow> Q j"
  shows "\<forall>j\<in>items js. Q j \<Longrightarrow> \<forall>j\<in>items (fst (replay rule js steps)). Q j"
proof (induction steps arbitrary: js)
  case (Cons s steps)
  show ?case
  proof (cases "rule js s")
    case (Some j)
    from Cons.prems assms [OF Cons.prems Some] have "\<forall>j\<in>items (put j js). Q j" by simp
    from Cons.IH [OF this] Some show ?thesis by simp
  qed (simp add: Cons.prems)
qed simp

locale replaying = well_formed +
  fixes E :: environment and R :: stamps
  assumes within: "within E (sig \<Theta>)" and stamps: "single_valued R"
begin

definition sound :: "judgement \<Rightarrow> bool"
  where "sound j \<longleftrightarrow>
    (\<forall>h\<in>set (assumptions j). ok R h) \<and> ok R (body j) \<and> (\<forall>a\<in>set (pending j). ok R a) \<and>
    valid \<Theta> (erase ` set (assumptions j)) (bsubst (arguments (pending j)) (erase (body j)))"

lemma sound_settled [simp]:
  "sound (Judgement hs n []) \<longleftrightarrow> (\<forall>h\<in>set hs. ok R h) \<and> valid_node R (erase ` set hs) n"
  by (simp add: sound_def valid_node_def)

lemma sound_assumptions: "sound j \<Longrightarrow> h \<in> set (assumptions j) \<Longrightarrow> ok R h"
  by (simp add: sound_def)

lemma sound_conclusion: "sound j \<Longrightarrow> valid_node R (erase ` set (assumptions j)) (conclusion fuel j)"
  unfolding sound_def conclusion_def by (blast intro: valid_computed subst_bvs_sound)

lemma same_stamp_sound:
  assumes "same_stamp (stamp_of m) (stamp_of n)" and "ok R m" and "ok R n"
  shows "erase m = erase n"
proof -
  have "stamped R (stamp_of n) (erase n)" if "ok R n" for n using that by (cases n) simp_all
  from this [OF assms(2)] this [OF assms(3)] assms(1) stamps show ?thesis
    by (auto simp: same_stamp_def stamped_def dest: single_valuedD)
qed

lemma erase_merge:
  "\<forall>m\<in>set ms. ok R m \<Longrightarrow> \<forall>n\<in>set ns. ok R n \<Longrightarrow>
    erase ` set (merge ms ns) = erase ` set ms \<union> erase ` set ns"
proof (induction ms ns rule: merge.induct)
  case (3 m ms n ns)
  then show ?case using same_stamp_sound [of m n] by (simp add: insert_commute)
qed simp_all

lemma cite_sound:
  assumes "cite E Ts s = Some j" and "valid \<Theta> {} (closure s)"
  shows "sound j"
proof -
  define pairs where "pairs = zip (type_variables s) Ts"
  from assms(1) have checked: "\<forall>((v, S), T)\<in>set pairs. check_type E any_sort T \<and> (\<forall>c\<in>S. has_class E T c)"
    and j: "j = Judgement [] (node_of (if Ts = [] then id else tsubst_type (tsubst_of pairs)) (closure s)) []"
    unfolding cite_def Let_def pairs_def [symmetric] by (simp_all split: if_split_asm)
  have "valid \<Theta> {} (tsubst_of pairs $$ closure s)"
  proof (rule valid_instance [OF assms(2)])
    fix v S
    have "valid_type (sig \<Theta>) T \<and> (\<forall>c\<in>S. valid_class (sig \<Theta>) T c)" if "map_of pairs (v, S) = Some T" for T
      using bspec [OF checked map_of_SomeD [OF that]]
      by (auto intro: check_type_valid [OF within] has_class_valid [OF within])
    then show "tsubst_of pairs v S = Tv v S \<or> valid_type (sig \<Theta>) (tsubst_of pairs v S) \<and>
        (\<forall>c\<in>S. valid_class (sig \<Theta>) (tsubst_of pairs v S) c)"
      by (simp add: tsubst_of_def split: option.split)
  qed
  with assms(2) show ?thesis by (simp add: j valid_node_def)
qed

lemma class_rule_sound: "class_rule E T c = Some j \<Longrightarrow> sound j"
  by (auto simp: class_rule_def valid_node_def simp del: node_of.simps split: if_splits
      intro!: valid_of_class withinD(2) [OF within] check_type_valid [OF within] has_class_valid [OF within])

lemma all_intro_sound:
  assumes "all_intro fuel E v T j = Some k" and j: "sound j"
  shows "sound k"
proof -
  from assms(1) have T: "check_type E any_sort T" and absent: "\<forall>h\<in>set (assumptions j). \<not> occurs v T h"
    and k: "k = Judgement (assumptions j) (quantify v T (conclusion fuel j)) []"
    by (auto simp: all_intro_def split: if_splits)
  from absent have "(v, T) \<notin> FV (erase ` set (assumptions j))"
    by (auto simp: FV_def dest: occurs_complete [OF sound_assumptions [OF j]])
  then show ?thesis
    by (simp add: k sound_assumptions [OF j] quantify_sound sound_conclusion [OF j]
        check_type_valid [OF within T])
qed

lemma imp_intro_sound:
  assumes a: "ok R a" "valid_term (sig \<Theta>) [] (erase a) propT" and j: "sound j"
  shows "sound (imp_intro fuel a j)"
proof -
  let ?rest = "filter (\<lambda>h. \<not> same_stamp (stamp_of a) (stamp_of h)) (assumptions j)"
  have "erase ` set (assumptions j) \<subseteq> insert (erase a) (erase ` set ?rest)"
    using same_stamp_sound [OF _ a(1) sound_assumptions [OF j]] by force
  with sound_conclusion [OF j, of fuel] a show ?thesis
    by (auto simp: imp_intro_def imp_type_def valid_node_def sound_assumptions [OF j]
        intro: valid_implies_intro)
qed

lemma all_elim_sound:
  assumes "all_elim fuel j a T = Some k" and j: "sound j"
    and a: "ok R a" "valid_term (sig \<Theta>) [] (erase a) T"
  shows "sound k"
proof -
  let ?\<Gamma> = "erase ` set (assumptions j)"
  from assms(1) consider
      (visible) s l r U b where "dest_all T (body j) = Some (NAbs s l r U b)"
        and "k = Judgement (assumptions j) b (a # pending j)"
    | (hidden) f where "dest_all T (conclusion fuel j) = Some f"
        and "k = Judgement (assumptions j) (apply_node fuel f a) []"
    by (auto simp: all_elim_def split: option.splits node.splits)
  then show ?thesis
  proof cases
    case visible
    with j dest_all_Some [OF visible(1), of R] have "ok R b"
      and all: "valid \<Theta> ?\<Gamma> (mk_all T (Abs U (bsubst (up (arguments (pending j))) (erase b))))"
      by (auto simp: sound_def)
    with valid_reduct [OF valid_forall_elim [OF all a(2)] reduces_beta] j a(1) show ?thesis
      by (simp add: visible(2) sound_def subst_bv_up)
  next
    case hidden
    with sound_conclusion [OF j, of fuel] dest_all_Some [OF hidden(1), of R]
    have f: "ok R f" and all: "valid \<Theta> ?\<Gamma> (mk_all T (erase f))" by (auto simp: valid_node_def)
    from valid_forall_elim [OF all a(2)] apply_node_sound [OF computes_erase [OF f] computes_erase [OF a(1)]]
    show ?thesis by (simp add: hidden(2) sound_assumptions [OF j] valid_computed)
  qed
qed

lemma detach_sound:
  assumes "detach fuel j k parts = Some l" and "dest_imp (body j) = Some parts"
    and j: "sound j" and k: "sound k"
  shows "sound l"
proof -
  obtain a b where parts: "parts = (a, b)" by (cases parts)
  let ?e = "arguments (pending j)" and ?a = "subst_bvs (apply_node fuel) (pending j) 0 a"
  let ?\<Gamma> = "erase ` set (assumptions j)" and ?\<Delta> = "erase ` set (assumptions k)"
  from assms(1) have same: "same ?a (conclusion fuel k)"
    and l: "l = Judgement (merge (assumptions j) (assumptions k)) b (pending j)"
    by (auto simp: detach_def parts split: if_splits)
  from j dest_imp_Some [OF assms(2) [unfolded parts], of R]
  have ok: "ok R a" "ok R b" "\<forall>a\<in>set (pending j). ok R a"
    and imp: "valid \<Theta> ?\<Gamma> (bsubst ?e (erase a) \<^bold>\<Longrightarrow> bsubst ?e (erase b))"
    by (auto simp: sound_def)
  from subst_bvs_sound [OF ok(3,1), of fuel] have "ok R ?a" and "bsubst ?e (erase a) \<leadsto> erase ?a"
    by (simp_all add: computes_def)
  then have major: "valid \<Theta> ?\<Gamma> (erase ?a \<^bold>\<Longrightarrow> bsubst ?e (erase b))"
    by (intro valid_reduct [OF imp] reduces_App reduces_refl)
  have minor: "valid \<Theta> ?\<Delta> (erase ?a)"
    using sound_conclusion [OF k, of fuel] same_sound [OF stamps same \<open>ok R ?a\<close>]
    by (simp add: valid_node_def)
  have "\<forall>h\<in>set (assumptions l). ok R h"
    using merge_subset sound_assumptions [OF j] sound_assumptions [OF k] by (fastforce simp: l)
  with valid_implies_elim [OF major minor] ok show ?thesis
    by (simp add: l sound_def erase_merge sound_assumptions [OF j] sound_assumptions [OF k])
qed

lemma imp_elim_sound:
  assumes "imp_elim fuel j k = Some l" and "sound j" and "sound k"
  shows "sound l"
proof -
  from assms(2) have "sound (settled fuel j)"
    by (simp add: settled_def sound_assumptions sound_conclusion)
  with assms show ?thesis
    by (auto simp: imp_elim_def Let_def bind_eq_Some_conv split: option.splits elim!: detach_sound)
qed

lemma infer_sound:
  assumes axioms: "\<And>a s. Table.lookup (axiom_table E) a = Some s \<Longrightarrow> valid \<Theta> {} (closure s)"
    and cited: "\<forall>s\<in>items cited. valid \<Theta> {} (closure s)"
    and table: "\<forall>x\<in>items table. well_typed (sig \<Theta>) R x"
    and earlier: "\<forall>j\<in>items js. sound j"
    and inferred: "infer fuel E cited table js s = Some j"
  shows "sound j"
proof -
  have closed: "ok R a" "valid_term (sig \<Theta>) [] (erase a) T" if "closed_term table t = Some (a, T)" for t a T
    using that table
    by (auto simp: closed_term_def split: option.splits typed_node.splits list.splits dest!: peek_in)
  have "closed_term table t = Some (a, propT)" if "proposition table t = Some a" for t a
    using that by (auto simp: proposition_def split: option.splits if_splits)
  note prop_ok = closed(1) [OF this] and prop_typed = closed(2) [OF this]
  have premise: "sound k" if "peek js i = Some k" for i k using earlier peek_in [OF that] ..
  show ?thesis
  proof (cases s)
    case PAxm
    with inferred show ?thesis by (auto simp: bind_eq_Some_conv elim!: cite_sound axioms)
  next
    case PLemma
    with inferred cited show ?thesis by (auto simp: bind_eq_Some_conv elim!: cite_sound dest!: peek_in)
  next
    case PBound
    with inferred show ?thesis by (auto simp: valid_node_def prop_ok prop_typed valid_assumption)
  next
    case Hyp
    with inferred show ?thesis
      by (auto simp: prop_ok prop_typed intro!: valid_computed [OF valid_assumption normal_form_sound])
  next
    case OfClass
    with inferred show ?thesis by (simp add: class_rule_sound)
  next
    case Abst
    with inferred show ?thesis by (auto simp: bind_eq_Some_conv elim!: all_intro_sound premise)
  next
    case AbsP
    with inferred show ?thesis
      by (auto simp: bind_eq_Some_conv intro!: imp_intro_sound elim: prop_ok prop_typed premise)
  next
    case Appt
    with inferred show ?thesis by (auto simp: bind_eq_Some_conv elim!: all_elim_sound premise closed)
  next
    case AppP
    with inferred show ?thesis by (auto simp: bind_eq_Some_conv elim!: imp_elim_sound premise)
  qed
qed

lemma conclude_sound:
  assumes "conclude fuel hyps prop j = Accepted" and j: "sound j"
    and "valid_term (sig \<Theta>) [] prop propT"
  shows "valid \<Theta> (set hyps) prop"
proof -
  from assms(1) have same: "same (conclusion fuel j) (normal_form fuel prop)"
    and discharged: "erase ` set (assumptions j) \<subseteq> set hyps"
    by (auto simp: conclude_def Let_def split: if_splits)
  from normal_form_sound [of R "prop" fuel] sound_conclusion [OF j, of fuel] same_sound [OF stamps same]
  have "valid \<Theta> (erase ` set (assumptions j)) prop"
    by (auto simp: computes_def valid_node_def intro: valid_redex [OF _ _ assms(3)])
  then show ?thesis using discharged by (rule valid_weaken)
qed

end

lemma items_foldr_put [simp]: "items (foldr put xs Bottom) = set xs"
  by (induction xs) simp_all

text \<open>What the checker accepts is provable at every instance, if the axioms and cited lemmas are.\<close>

theorem (in well_formed) check_proof_valid:
  assumes accepted: "check_proof fuel E cited hyps prop P = Accepted"
    and within: "within E (sig \<Theta>)"
    and axioms: "\<And>a s. Table.lookup (axiom_table E) a = Some s \<Longrightarrow> valid \<Theta> {} (closure s)"
    and cited: "\<forall>s\<in>set cited. valid \<Theta> {} (closure s)"
    and typed: "valid_term (sig \<Theta>) [] prop propT"
  shows "valid \<Theta> (set hyps) prop"
proof -
  from accepted obtain entries steps table js j
    where read: "read_table E Bottom 1 entries = Some table"
      and replayed: "replay (infer fuel E (foldr put cited Bottom) table) Bottom steps = (js, [])"
      and last: "peek js 0 = Some j" and concluded: "conclude fuel hyps prop j = Accepted"
    by (auto simp: check_proof_def split: proof.splits option.splits prod.splits list.splits)
  from read_table_sound [OF within read, of "{}"] obtain R
    where "single_valued R" and table: "\<forall>x\<in>items table. well_typed (sig \<Theta>) R x" by auto
  then interpret replaying \<Theta> E R using within by unfold_locales
  have "\<forall>j\<in>items (fst (replay (infer fuel E (foldr put cited Bottom) table) Bottom steps)). sound j"
    by (rule replay_invariant, rule infer_sound [where cited = "foldr put cited Bottom", OF axioms _ table])
      (simp_all add: cited)
  with replayed peek_in [OF last] have "sound j" by simp
  from conclude_sound [OF concluded this typed] show ?thesis .
qed

end

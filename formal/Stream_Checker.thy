section \<open>Checking a stream\<close>

text \<open>A checker \<open>receive\<close>s theories and claims, and can then \<open>prove\<close> any claim from others that it has
  received. Several checkers can share a stream: each needs only the messages that its proofs use.\<close>

theory Stream_Checker
  imports Proof_Checker Theory_Checker
begin

text \<open>The number and the declarations of a theory and each of its ancestors, ancestors first.\<close>

type_synonym history = "(nat \<times> declaration list) list"

datatype (plugins only: code) item = Known_Theory history environment | Known_Claim nat "term list" "term" scheme

type_synonym state = "(nat, item) table"

definition initial :: state
  where "initial = Table.empty"

definition theory_at :: "state \<Rightarrow> nat \<Rightarrow> (history \<times> environment) option"
  where "theory_at st i = (case Table.lookup st i of Some (Known_Theory h E) \<Rightarrow> Some (h, E) | _ \<Rightarrow> None)"

definition sees :: "history \<Rightarrow> nat \<Rightarrow> bool"
  where "sees h i \<longleftrightarrow> (\<exists>(j, _)\<in>set h. j = i)"

text \<open>What the other parents add to the history of the first.\<close>

definition unseen :: "history \<Rightarrow> history list \<Rightarrow> history"
  where "unseen first others =
    foldl (\<lambda>new h. new @ filter (\<lambda>(j, _). \<not> sees first j \<and> \<not> sees new j) h) [] others"

definition new_theory :: "nat \<Rightarrow> nat \<Rightarrow> (history \<times> environment) list \<Rightarrow> declaration list \<Rightarrow> item option"
  where "new_theory fuel k parents own =
    (let (h, E) = hd (parents @ [([], empty_environment)]); new = unseen h (map fst parents) in
      map_option (Known_Theory (h @ new @ [(k, own)])) (extend fuel E (concat (map snd new)) own))"

definition well_stated :: "environment \<Rightarrow> term list \<Rightarrow> term \<Rightarrow> bool"
  where "well_stated E hyps prop \<longleftrightarrow> (\<forall>t\<in>set (prop # hyps). type_of E (normal_sort E) [] t = Some propT)"

primrec read_message :: "nat \<Rightarrow> state \<Rightarrow> nat \<Rightarrow> message \<Rightarrow> item option"
  where
    "read_message fuel st k (New_Theory parents own) =
      Option.bind (those (map (theory_at st) parents)) (\<lambda>ps. new_theory fuel k ps own)"
  | "read_message fuel st k (Claim i hyps prop) =
      Option.bind (theory_at st i) (\<lambda>(h, E).
        if well_stated E hyps prop then Some (Known_Claim i hyps prop (scheme_of fuel prop)) else None)"

definition receive :: "nat \<Rightarrow> state \<Rightarrow> nat \<Rightarrow> message \<Rightarrow> state option"
  where "receive fuel st k m = map_option (\<lambda>x. Table.insert k x st) (read_message fuel st k m)"

text \<open>A claim can be cited if it has no hypotheses, in its theory and the descendants.\<close>

definition citable :: "state \<Rightarrow> history \<Rightarrow> nat \<Rightarrow> scheme option"
  where "citable st h k =
    (case Table.lookup st k of Some (Known_Claim i [] _ s) \<Rightarrow> if sees h i then Some s else None | _ \<Rightarrow> None)"

definition prove :: "nat \<Rightarrow> state \<Rightarrow> nat \<Rightarrow> nat list \<Rightarrow> proof \<Rightarrow> verdict"
  where "prove fuel st k cites P =
    (case Table.lookup st k of
      Some (Known_Claim i hyps prop _) \<Rightarrow>
        (case theory_at st i of
          None \<Rightarrow> Refuted Bad_Claim
        | Some (h, E) \<Rightarrow>
            (case those (map (citable st h) cites) of
              None \<Rightarrow> Refuted Bad_Citation
            | Some schemes \<Rightarrow> check_proof fuel E schemes hyps prop P))
    | _ \<Rightarrow> Refuted Bad_Claim)"

text \<open>The states of a checker that receives some messages of \<open>S\<close>, in any order.\<close>

inductive reachable :: "stream \<Rightarrow> state \<Rightarrow> bool" for S
  where
    "reachable S initial"
  | "reachable S st \<Longrightarrow> S k = Some m \<Longrightarrow> receive fuel st k m = Some st' \<Longrightarrow> reachable S st'"

text \<open>Some checker accepted a proof of the claim, and all that the proof cites is certified. The
  definition is inductive, so nothing rests on itself.\<close>

inductive certified :: "stream \<Rightarrow> nat \<Rightarrow> bool" for S
  where "reachable S st \<Longrightarrow> prove fuel st k cites P = Accepted \<Longrightarrow> \<forall>j\<in>set cites. certified S j \<Longrightarrow>
    certified S k"


subsection \<open>Histories\<close>

definition ancestry :: "stream \<Rightarrow> nat \<Rightarrow> (nat \<times> declaration list) set"
  where "ancestry S i = {(j, ds). (i, j) \<in> (parent S)\<^sup>* \<and> (\<exists>parents. S j = Some (New_Theory parents ds))}"

definition declared_in :: "(nat \<times> declaration list) set \<Rightarrow> declaration set"
  where "declared_in H = (\<Union>x\<in>H. set (snd x))"

lemma declarations_ancestry: "declarations S i = declared_in (ancestry S i)"
  by (auto simp: declarations_def declared_in_def ancestry_def)

lemma declarations_mono: "(i, j) \<in> (parent S)\<^sup>* \<Longrightarrow> declarations S j \<subseteq> declarations S i"
  unfolding declarations_def by (blast intro: rtrancl_trans)

lemma ancestry_unfold:
  assumes "S k = Some (New_Theory parents own)"
  shows "ancestry S k = insert (k, own) (\<Union>p\<in>set parents. ancestry S p)"
proof -
  from assms have "(k, p) \<in> parent S \<longleftrightarrow> p \<in> set parents" for p by (simp add: parent_def)
  then have "(k, j) \<in> (parent S)\<^sup>* \<longleftrightarrow> j = k \<or> (\<exists>p\<in>set parents. (p, j) \<in> (parent S)\<^sup>*)" for j
    by (blast elim: converse_rtranclE intro: converse_rtrancl_into_rtrancl)
  with assms show ?thesis by (auto simp: ancestry_def)
qed

lemma set_unseen:
  assumes "single_valued H" and "set first \<subseteq> H"
  shows "\<forall>h\<in>set others. set h \<subseteq> H \<Longrightarrow>
    set first \<union> set (unseen first others) = set first \<union> (\<Union>h\<in>set others. set h)"
proof (induction others rule: rev_induct)
  case (snoc h others)
  let ?old = "set first \<union> set (unseen first others)"
  from snoc assms(2) have "?old \<subseteq> H" and "set h \<subseteq> H" by auto
  with assms(1) have "sees first j \<or> sees (unseen first others) j \<longleftrightarrow> (j, ds) \<in> ?old"
    if "(j, ds) \<in> set h" for j ds
    using that unfolding sees_def by (blast dest: single_valuedD)
  then have "set first \<union> set (unseen first (others @ [h])) = ?old \<union> set h"
    unfolding unseen_def [of _ "_ @ _"] foldl_append unseen_def [symmetric] by auto
  with snoc show ?case by auto
qed (simp add: unseen_def)


subsection \<open>The invariant of a state\<close>

primrec faithful :: "stream \<Rightarrow> nat \<Rightarrow> item \<Rightarrow> bool"
  where
    "faithful S k (Known_Theory h E) \<longleftrightarrow> set h = ancestry S k \<and> checked_theory E (declarations S k)"
  | "faithful S k (Known_Claim i hyps prop s) \<longleftrightarrow>
      S k = Some (Claim i hyps prop) \<and> (\<exists>fuel. s = scheme_of fuel prop) \<and>
      (\<exists>E. checked_theory E (declarations S i) \<and> well_stated E hyps prop)"

lemma those_Some: "those (map f xs) = Some ys \<Longrightarrow> list_all2 (\<lambda>x y. f x = Some y) xs ys"
  by (induction xs arbitrary: ys) (auto split: option.splits)

lemma theory_at_Some: "theory_at st i = Some (h, E) \<longleftrightarrow> Table.lookup st i = Some (Known_Theory h E)"
  by (auto simp: theory_at_def split: option.splits item.splits)

lemma new_theory_faithful:
  assumes message: "S k = Some (New_Theory parents own)" and made: "new_theory fuel k ps own = Some x"
    and ps: "list_all2 (\<lambda>p (h, E). faithful S p (Known_Theory h E)) parents ps"
  shows "faithful S k x"
proof -
  obtain h E where first: "hd (ps @ [([], empty_environment)]) = (h, E)" by fastforce
  define new where "new = unseen h (map fst ps)"
  from made obtain E' where extended: "extend fuel E (concat (map snd new)) own = Some E'"
    and x: "x = Known_Theory (h @ new @ [(k, own)]) E'"
    by (auto simp: new_theory_def first new_def Let_def)
  let ?inherited = "\<Union>p\<in>set parents. ancestry S p"
  from ps have all: "(\<Union>h\<in>set (map fst ps). set h) = ?inherited"
    by (induction rule: list_all2_induct) auto
  from ps have parents_checked: "\<forall>p\<in>set parents. \<forall>d\<in>declarations S p. checked (declarations S p) d"
    by (induction rule: list_all2_induct) (auto simp: checked_theory_def consistent_def)
  from ps first consistent_empty have h: "set h \<subseteq> ?inherited" and E: "consistent E (declared_in (set h))"
    by (cases rule: list.rel_cases; auto simp: declared_in_def checked_theory_def declarations_ancestry)+
  have "single_valued ?inherited" by (auto simp: single_valued_def ancestry_def)
  from set_unseen [OF this h, of "map fst ps"] all h have merged: "set h \<union> set new = ?inherited"
    unfolding new_def by blast
  then have history: "set (h @ new @ [(k, own)]) = ancestry S k" by (simp add: ancestry_unfold [of S, OF message])
  have "checked (declarations S k) d" if "d \<in> set (concat (map snd new))" for d
  proof -
    from that merged obtain p where p: "p \<in> set parents" and "d \<in> declarations S p"
      unfolding declarations_ancestry declared_in_def by (simp add: set_eq_iff) (metis prod.collapse)
    moreover from p message have "declarations S p \<subseteq> declarations S k"
      by (intro declarations_mono r_into_rtrancl) (simp add: parent_def)
    ultimately show ?thesis using parents_checked checked_mono by blast
  qed
  moreover have "declarations S k = declared_in (set h) \<union> set (concat (map snd new)) \<union> set own"
    unfolding declarations_ancestry history [symmetric] by (simp add: declared_in_def Un_ac)
  ultimately have "consistent E' (declarations S k) \<and> is_proper E'"
    by (intro extend_consistent [OF extended E]) blast+
  with history show ?thesis by (simp add: x checked_theory_def)
qed

lemma reachable_faithful: "reachable S st \<Longrightarrow> Table.lookup st k = Some x \<Longrightarrow> faithful S k x"
proof (induction arbitrary: k x rule: reachable.induct)
  case 1
  then show ?case by (simp add: initial_def)
next
  case (2 st l m fuel st')
  have known: "faithful S i (Known_Theory h E)" if "theory_at st i = Some (h, E)" for i h E
    using that unfolding theory_at_Some by (rule "2.IH")
  have "faithful S l y" if read: "read_message fuel st l m = Some y" for y
  proof (cases m)
    case (New_Theory parents own)
    with read obtain ps where "those (map (theory_at st) parents) = Some ps"
      and made: "new_theory fuel l ps own = Some y"
      by (auto simp: bind_eq_Some_conv)
    from those_Some [OF this(1)] have "list_all2 (\<lambda>p (h, E). faithful S p (Known_Theory h E)) parents ps"
      by (rule list_all2_mono) (auto dest: known)
    with \<open>S l = Some m\<close> made show ?thesis unfolding New_Theory by (rule new_theory_faithful)
  next
    case Claim
    with read \<open>S l = Some m\<close> show ?thesis by (auto simp: bind_eq_Some_conv split: if_splits dest!: known)
  qed
  with 2 show ?case by (auto simp: receive_def split: if_splits)
qed


subsection \<open>Soundness\<close>

text \<open>A certified claim holds at every instance, in every theory with the declarations of its own.\<close>

lemma certified_valid:
  assumes "well_formed \<Theta>"
  shows "certified S k \<Longrightarrow> S k = Some (Claim i hyps prop) \<Longrightarrow> contains \<Theta> (declarations S i) \<Longrightarrow>
    valid \<Theta> (set hyps) prop"
proof (induction arbitrary: i hyps "prop" rule: certified.induct)
  case (1 st fuel k cites P)
  interpret well_formed \<Theta> by (rule assms)
  note faithful = reachable_faithful [OF \<open>reachable S st\<close>]
  note contains = \<open>contains \<Theta> (declarations S i)\<close>
  have within: "within E (sig \<Theta>)" if "checked_theory E D" and "D \<subseteq> declarations S i" for E D
    using checked_theory.rep [OF that(1)] contains_mono [OF contains that(2)] by (rule represents_within)
  from \<open>prove fuel st k cites P = Accepted\<close> obtain i' hyps' prop' s h E schemes
    where claim: "Table.lookup st k = Some (Known_Claim i' hyps' prop' s)"
      and "theory": "theory_at st i' = Some (h, E)"
      and cited: "those (map (citable st h) cites) = Some schemes"
      and accepted: "check_proof fuel E schemes hyps' prop' P = Accepted"
    by (auto simp: prove_def split: option.splits item.splits)
  from faithful [OF claim] \<open>S k = Some (Claim i hyps prop)\<close> obtain E0
    where same: "i' = i" "hyps' = hyps" "prop' = prop"
      and E0: "checked_theory E0 (declarations S i)" "well_stated E0 hyps prop"
    by auto
  from faithful [OF "theory" [unfolded theory_at_Some]] same
  have h: "set h = ancestry S i" and E: "checked_theory E (declarations S i)" by simp_all
  have "valid \<Theta> {} (closure s)" if "j \<in> set cites" and "citable st h j = Some s" for j s
  proof -
    from that(2) obtain l t where found: "Table.lookup st j = Some (Known_Claim l [] t s)" and "sees h l"
      by (auto simp: citable_def split: option.splits item.splits list.splits if_splits)
    with h have older: "declarations S l \<subseteq> declarations S i"
      by (intro declarations_mono) (auto simp: sees_def ancestry_def)
    from faithful [OF found] obtain n E' where j: "S j = Some (Claim l [] t)" and s: "s = scheme_of n t"
      and E': "checked_theory E' (declarations S l)" and t: "type_of E' (normal_sort E') [] t = Some propT"
      by (auto simp: well_stated_def)
    from "1.IH" that(1) j contains_mono [OF contains older] have "valid \<Theta> {} t" by fastforce
    then show ?thesis unfolding s using within [OF E' older] t by (rule scheme_of_sound)
  qed
  with those_Some [OF cited] have "\<forall>s\<in>set schemes. valid \<Theta> {} (closure s)"
    by (induction rule: list_all2_induct) auto
  moreover have "valid_term (sig \<Theta>) [] prop propT"
    using E0(2) by (auto simp: well_stated_def intro: type_of_valid [OF within [OF E0(1) order_refl]])
  ultimately show ?case
    using accepted within [OF E order_refl] axiom_table_valid [OF checked_theory.consistent [OF E] contains]
    unfolding same by (blast intro: check_proof_valid)
qed

theorem certified_true:
  assumes "certified S k"
  shows "true_claim S k"
proof -
  from assms obtain st i hyps "prop" s
    where "reachable S st" and "Table.lookup st k = Some (Known_Claim i hyps prop s)"
    by cases (auto simp: prove_def split: option.splits item.splits)
  from reachable_faithful [OF this] obtain E where claim: "S k = Some (Claim i hyps prop)"
    and "checked_theory E (declarations S i)" and stated: "well_stated E hyps prop"
    by auto
  then interpret checked_theory E "declarations S i" by simp
  have "valid exact (set hyps) prop"
    by (rule certified_valid [OF well_formed.intro [OF wf_exact] assms claim exact_contains])
  then have "exact,set hyps \<tturnstile> prop" using stated unfolding well_stated_def by (rule exact_derivable)
  with claim exact_declared show ?thesis unfolding true_claim_def by blast
qed


subsection \<open>One checker for a whole stream\<close>

text \<open>Messages are numbered from 0, and a claim may come with citations and a proof. The result has the
  numbers of the certified claims.\<close>

type_synonym evidence = "(nat list \<times> proof) option"

definition certifies :: "nat \<Rightarrow> state \<Rightarrow> (nat, unit) table \<Rightarrow> nat \<Rightarrow> evidence \<Rightarrow> bool"
  where "certifies fuel st done k evidence \<longleftrightarrow>
    (case evidence of
      None \<Rightarrow> False
    | Some (cites, P) \<Rightarrow> (\<forall>j\<in>set cites. Table.lookup done j \<noteq> None) \<and> prove fuel st k cites P = Accepted)"

primrec check_from :: "nat \<Rightarrow> state \<Rightarrow> (nat, unit) table \<Rightarrow> nat \<Rightarrow> (message \<times> evidence) list \<Rightarrow> nat list"
  where
    "check_from fuel st done k [] = map fst (Table.entries done)"
  | "check_from fuel st done k (x # xs) =
      (case receive fuel st k (fst x) of
        None \<Rightarrow> check_from fuel st done (Suc k) xs
      | Some st' \<Rightarrow>
          check_from fuel st' (if certifies fuel st' done k (snd x) then Table.insert k () done else done)
            (Suc k) xs)"

definition check_stream :: "nat \<Rightarrow> (message \<times> evidence) list \<Rightarrow> nat list"
  where "check_stream fuel = check_from fuel initial Table.empty 0"

definition stream_of :: "(message \<times> evidence) list \<Rightarrow> stream"
  where "stream_of xs k = (if k < length xs then Some (fst (xs ! k)) else None)"

lemma check_from_certified:
  "j \<in> set (check_from fuel st done k xs) \<Longrightarrow> reachable S st \<Longrightarrow>
    \<forall>j\<in>dom (Table.lookup done). certified S j \<Longrightarrow> \<forall>i<length xs. S (k + i) = Some (fst (xs ! i)) \<Longrightarrow>
    certified S j"
proof (induction xs arbitrary: st "done" k)
  case Nil
  then show ?case by (auto simp: dom_lookup)
next
  case (Cons x xs)
  from Cons.prems(4) have head: "S k = Some (fst x)"
    and tail: "\<forall>i<length xs. S (Suc k + i) = Some (fst (xs ! i))"
    by (simp_all add: All_less_Suc2)
  show ?case
  proof (cases "receive fuel st k (fst x)")
    case None
    with Cons.prems(1-3) show ?thesis by (auto intro: Cons.IH [OF _ _ _ tail])
  next
    case (Some st')
    with Cons.prems(2) head have reachable: "reachable S st'" by (rule reachable.intros(2))
    have "certified S k" if "certifies fuel st' done k (snd x)"
    proof -
      from that obtain cites P where accepted: "prove fuel st' k cites P = Accepted"
        and "set cites \<subseteq> dom (Table.lookup done)"
        by (cases "snd x") (auto simp: certifies_def subset_iff domIff)
      with Cons.prems(3) show ?thesis by (intro certified.intros [OF reachable accepted]) blast
    qed
    with Cons.prems(1,3) Some show ?thesis
      by (intro Cons.IH [OF _ reachable _ tail,
          of "if certifies fuel st' done k (snd x) then Table.insert k () done else done"]) (auto split: if_splits)
  qed
qed

theorem check_stream_sound:
  assumes "k \<in> set (check_stream fuel xs)"
  shows "true_claim (stream_of xs) k"
  using assms unfolding check_stream_def
  by (rule certified_true [OF check_from_certified]) (simp_all add: reachable.intros stream_of_def)

end

section \<open>Substitution and typing\<close>

theory Terms
  imports Metalogic
begin

subsection \<open>Types\<close>

lemma tsubst_type_Tv [simp]: "Tv $: T = T"
  by (induction T) (auto intro: map_idI)

lemma tsubst_type_comp: "\<rho> $: \<theta> $: T = (\<lambda>v S. \<rho> $: \<theta> v S) $: T"
  by (induction T) auto

lemma instance_tsubst: "T \<lesssim> U \<Longrightarrow> \<rho> $: T \<lesssim> U"
  unfolding is_instance_def by (auto simp: tsubst_type_comp)

lemma wf_type_simps [simp]:
  "wf_type \<Sigma> (Ty \<kappa> Ts) \<longleftrightarrow> type_arity \<Sigma> \<kappa> = Some (length Ts) \<and> (\<forall>T\<in>set Ts. wf_type \<Sigma> T)"
  "wf_type \<Sigma> (Tv a S) \<longleftrightarrow> wf_sort (subclass (osig \<Sigma>)) S"
  by (subst wf_type.simps; auto)+

lemma wf_sort_empty [simp]: "wf_sort sub {}"
  by (simp add: wf_sort_def normalized_sort_def normalize_sort_def)

lemma tsubst_type_cong:
  "wf_type \<Sigma> T \<Longrightarrow> (\<And>v S. wf_sort (subclass (osig \<Sigma>)) S \<Longrightarrow> \<rho> v S = \<theta> v S) \<Longrightarrow> \<rho> $: T = \<theta> $: T"
  by (induction T) auto

lemma wf_type_tsubst:
  "wf_type \<Sigma> T \<Longrightarrow> (\<And>v S. wf_sort (subclass (osig \<Sigma>)) S \<Longrightarrow> wf_type \<Sigma> (\<rho> v S)) \<Longrightarrow>
    wf_type \<Sigma> (\<rho> $: T)"
  by (induction T) auto


subsection \<open>Bound variables\<close>

primrec loose :: "term \<Rightarrow> nat"
  where
    "loose (Ct c T) = 0"
  | "loose (Fv v T) = 0"
  | "loose (Bv i) = Suc i"
  | "loose (Abs T t) = loose t - 1"
  | "loose (t \<bullet> u) = max (loose t) (loose u)"

definition push :: "term \<Rightarrow> (nat \<Rightarrow> term) \<Rightarrow> nat \<Rightarrow> term"
  where "push u e i = (if i = 0 then u else e (i - 1))"

definition up :: "(nat \<Rightarrow> term) \<Rightarrow> nat \<Rightarrow> term"
  where "up e i = (if i = 0 then Bv 0 else lift (e (i - 1)) 0)"

text \<open>All loose bound variables are replaced at once.\<close>

primrec bsubst :: "(nat \<Rightarrow> term) \<Rightarrow> term \<Rightarrow> term"
  where
    "bsubst e (Ct c T) = Ct c T"
  | "bsubst e (Fv v T) = Fv v T"
  | "bsubst e (Bv i) = e i"
  | "bsubst e (Abs T t) = Abs T (bsubst (up e) t)"
  | "bsubst e (t \<bullet> u) = bsubst e t \<bullet> bsubst e u"

lemma lift_closed: "loose t \<le> n \<Longrightarrow> lift t n = t"
  by (induction t arbitrary: n) auto

lemma bsubst_unchanged: "(\<And>i. i < loose t \<Longrightarrow> e i = Bv i) \<Longrightarrow> bsubst e t = t"
proof (induction t arbitrary: e)
  case (Abs T t)
  have "up e i = Bv i" if "i < loose t" for i
    using that Abs.prems [of "i - 1"] by (auto simp: up_def)
  then show ?case by (simp add: Abs.IH)
qed auto

lemma bsubst_Bv [simp]: "bsubst Bv t = t"
  by (simp add: bsubst_unchanged)

lemma bsubst_closed: "loose t = 0 \<Longrightarrow> bsubst e t = t"
  by (simp add: bsubst_unchanged)

lemma bsubst_cong: "(\<And>i. e i = e' i) \<Longrightarrow> bsubst e t = bsubst e' t"
  by (metis ext)

lemma lift_lift: "i \<le> k \<Longrightarrow> lift (lift t i) (Suc k) = lift (lift t k) i"
  by (induction t arbitrary: i k) auto

lemma bsubst_lift: "bsubst e (lift t n) = bsubst (\<lambda>i. e (if i < n then i else Suc i)) t"
  by (induction t arbitrary: e n) (auto simp: up_def intro!: bsubst_cong)

lemma lift_bsubst: "lift (bsubst e t) n = bsubst (\<lambda>i. lift (e i) n) t"
  by (induction t arbitrary: e n) (auto simp: up_def lift_lift intro!: bsubst_cong)

lemma bsubst_up_lift: "bsubst (up e) (lift t 0) = lift (bsubst e t) 0"
  by (simp add: bsubst_lift lift_bsubst up_def)

lemma bsubst_bsubst: "bsubst e (bsubst e' t) = bsubst (\<lambda>i. bsubst e (e' i)) t"
proof (induction t arbitrary: e e')
  case (Abs T t)
  have "bsubst (up e) (up e' i) = up (\<lambda>i. bsubst e (e' i)) i" for i
    by (simp add: up_def [of _ i] up_def [of _ 0] bsubst_up_lift)
  with Abs show ?case by simp
qed auto

lemma subst_bv2_bsubst:
  "subst_bv2 t n u = bsubst (\<lambda>i. if i < n then Bv i else if i = n then u else Bv (i - 1)) t"
  by (induction t arbitrary: n u) (auto simp: up_def intro!: bsubst_cong)

lemma subst_bv_bsubst: "subst_bv u t = bsubst (push u Bv) t"
  by (auto simp: subst_bv_def subst_bv2_bsubst push_def intro: bsubst_cong)

lemma subst_bv_lift [simp]: "subst_bv u (lift t 0) = t"
  by (simp add: subst_bv_bsubst bsubst_lift push_def)

lemma subst_bv_up: "subst_bv u (bsubst (up e) t) = bsubst (push u e) t"
  by (auto simp: subst_bv_bsubst bsubst_bsubst up_def push_def bsubst_lift intro!: bsubst_cong)

lemma bsubst_subst_bv: "bsubst e (subst_bv u t) = subst_bv (bsubst e u) (bsubst (up e) t)"
  unfolding subst_bv_up by (auto simp: subst_bv_bsubst bsubst_bsubst push_def intro!: bsubst_cong)


subsection \<open>Free variables\<close>

lemma finite_fv [simp]: "finite (fv t)"
  by (induction t) auto

lemma fresh_variable:
  assumes "finite (V :: (var \<times> typ) set)"
  obtains x where "(x, T) \<notin> V"
proof -
  have "finite ((\<lambda>n. (Fresh n, T)) -` V)"
    using assms by (rule finite_vimageI) (simp add: inj_def)
  then obtain n where "n \<notin> (\<lambda>n. (Fresh n, T)) -` V"
    using ex_new_if_finite infinite_UNIV_nat by blast
  with that show thesis by auto
qed

lemma bind_fv2_absent: "x \<notin> fv t \<Longrightarrow> bind_fv2 x n t = t"
  by (induction t arbitrary: n) auto

text \<open>Type variables and free variables are replaced at once, the latter by closed terms.\<close>

type_synonym fsubst = "var \<times> typ \<Rightarrow> term"

primrec fsubst :: "tsubst \<Rightarrow> fsubst \<Rightarrow> term \<Rightarrow> term"
  where
    "fsubst \<rho> \<sigma> (Ct c T) = Ct c (\<rho> $: T)"
  | "fsubst \<rho> \<sigma> (Fv v T) = \<sigma> (v, T)"
  | "fsubst \<rho> \<sigma> (Bv i) = Bv i"
  | "fsubst \<rho> \<sigma> (Abs T t) = Abs (\<rho> $: T) (fsubst \<rho> \<sigma> t)"
  | "fsubst \<rho> \<sigma> (t \<bullet> u) = fsubst \<rho> \<sigma> t \<bullet> fsubst \<rho> \<sigma> u"

definition closed_subst :: "fsubst \<Rightarrow> bool"
  where "closed_subst \<sigma> \<longleftrightarrow> (\<forall>x. loose (\<sigma> x) = 0)"

lemma closed_substD: "closed_subst \<sigma> \<Longrightarrow> loose (\<sigma> x) = 0"
  unfolding closed_subst_def by blast

lemma fsubst_id [simp]: "fsubst Tv (case_prod Fv) t = t"
  by (induction t) auto

lemma fsubst_cong: "(\<And>x. x \<in> fv t \<Longrightarrow> \<sigma> x = \<sigma>' x) \<Longrightarrow> fsubst \<rho> \<sigma> t = fsubst \<rho> \<sigma>' t"
  by (induction t) auto

lemma fsubst_tsubst:
  "fsubst \<rho> \<sigma> (\<theta> $$ t) = fsubst (\<lambda>v S. \<rho> $: \<theta> v S) (\<lambda>(v, T). \<sigma> (v, \<theta> $: T)) t"
  by (induction t) (auto simp: tsubst_type_comp)

lemma fv_tsubst: "fv (\<rho> $$ t) = (\<lambda>(v, T). (v, \<rho> $: T)) ` fv t"
  by (induction t) auto

lemma fsubst_lift: "closed_subst \<sigma> \<Longrightarrow> fsubst \<rho> \<sigma> (lift t n) = lift (fsubst \<rho> \<sigma> t) n"
  by (induction t arbitrary: n) (auto simp: lift_closed closed_substD)

lemma subst_bv2_closed: "loose t \<le> n \<Longrightarrow> subst_bv2 t n u = t"
  by (induction t arbitrary: n u) auto

lemma fsubst_subst_bv2:
  "closed_subst \<sigma> \<Longrightarrow> fsubst \<rho> \<sigma> (subst_bv2 t n u) = subst_bv2 (fsubst \<rho> \<sigma> t) n (fsubst \<rho> \<sigma> u)"
  by (induction t arbitrary: n u) (auto simp: fsubst_lift subst_bv2_closed closed_substD)

lemma subst_bv2_fsubst_bind:
  "closed_subst \<sigma> \<Longrightarrow> loose u = 0 \<Longrightarrow> loose t \<le> n \<Longrightarrow>
    subst_bv2 (fsubst \<rho> \<sigma> (bind_fv2 x n t)) n u = fsubst \<rho> (\<sigma>(x := u)) t"
  by (induction t arbitrary: n) (auto simp: lift_closed subst_bv2_closed closed_substD)

lemma bind_fsubst:
  "(y, U) \<notin> fv (fsubst \<rho> \<sigma> t) \<Longrightarrow>
    bind_fv2 (y, U) n (fsubst \<rho> (\<sigma>(x := Fv y U)) t) = fsubst \<rho> \<sigma> (bind_fv2 x n t)"
  by (induction t arbitrary: n) (auto simp: bind_fv2_absent)


subsection \<open>Typing\<close>

text \<open>Well-formedness and typing in one judgement.\<close>

primrec typed :: "signature \<Rightarrow> typ list \<Rightarrow> term \<Rightarrow> typ \<Rightarrow> bool"
  where
    "typed \<Sigma> Ts (Ct c U) T \<longleftrightarrow> T = U \<and> wf_type \<Sigma> U \<and> (\<exists>V. const_type \<Sigma> c = Some V \<and> U \<lesssim> V)"
  | "typed \<Sigma> Ts (Fv v U) T \<longleftrightarrow> T = U \<and> wf_type \<Sigma> U"
  | "typed \<Sigma> Ts (Bv i) T \<longleftrightarrow> T = Ts ! i \<and> i < length Ts"
  | "typed \<Sigma> Ts (Abs U t) T \<longleftrightarrow> wf_type \<Sigma> U \<and> (\<exists>V. T = U \<rightarrow> V \<and> typed \<Sigma> (U # Ts) t V)"
  | "typed \<Sigma> Ts (t \<bullet> u) T \<longleftrightarrow> (\<exists>U. typed \<Sigma> Ts t (U \<rightarrow> T) \<and> typed \<Sigma> Ts u U)"

inductive_simps wf_term_simps:
  "wf_term \<Sigma> (Ct c T)" "wf_term \<Sigma> (Fv v T)" "wf_term \<Sigma> (Bv i)" "wf_term \<Sigma> (Abs T t)"
  "wf_term \<Sigma> (t \<bullet> u)"

inductive_simps has_type_simps:
  "Ts \<turnstile>\<^sub>\<tau> Ct c U : T" "Ts \<turnstile>\<^sub>\<tau> Fv v U : T" "Ts \<turnstile>\<^sub>\<tau> Bv i : T" "Ts \<turnstile>\<^sub>\<tau> Abs U t : T" "Ts \<turnstile>\<^sub>\<tau> t \<bullet> u : T"

lemma typed_iff: "typed \<Sigma> Ts t T \<longleftrightarrow> wf_term \<Sigma> t \<and> Ts \<turnstile>\<^sub>\<tau> t : T"
  by (induction t arbitrary: Ts T) (auto simp: wf_term_simps has_type_simps)

lemma typed_loose: "typed \<Sigma> Ts t T \<Longrightarrow> loose t \<le> length Ts"
  by (induction t arbitrary: Ts T) fastforce+

lemma typed_closed: "typed \<Sigma> [] t T \<Longrightarrow> loose t = 0"
  using typed_loose by fastforce

lemma typed_append: "typed \<Sigma> Ts t T \<Longrightarrow> typed \<Sigma> (Ts @ Us) t T"
  by (induction t arbitrary: Ts T) (fastforce simp: nth_append)+

lemma typed_anywhere: "typed \<Sigma> [] t T \<Longrightarrow> typed \<Sigma> Ts t T"
  using typed_append by fastforce

lemma typed_fv: "typed \<Sigma> Ts t T \<Longrightarrow> (v, U) \<in> fv t \<Longrightarrow> wf_type \<Sigma> U"
  by (induction t arbitrary: Ts T) auto

lemma typed_subst_bv2:
  "typed \<Sigma> (Ts @ [U]) t T \<Longrightarrow> typed \<Sigma> [] u U \<Longrightarrow> typed \<Sigma> Ts (subst_bv2 t (length Ts) u) T"
proof (induction t arbitrary: Ts T)
  case (Abs V t)
  then show ?case using Abs.IH [of "V # Ts"] by (auto simp: lift_closed typed_closed)
qed (fastforce simp: nth_append intro: typed_anywhere)+

lemma typed_subst_bv: "typed \<Sigma> [U] t T \<Longrightarrow> typed \<Sigma> [] u U \<Longrightarrow> typed \<Sigma> [] (subst_bv u t) T"
  using typed_subst_bv2 [of \<Sigma> "[]"] by (simp add: subst_bv_def)

lemma typed_opened: "typed \<Sigma> Ts (subst_bv2 t (length Ts) (Fv x U)) T \<Longrightarrow> typed \<Sigma> (Ts @ [U]) t T"
proof (induction t arbitrary: Ts T)
  case (Abs V t)
  then show ?case using Abs.IH [of "V # Ts"] by auto
qed (fastforce simp: nth_append split: if_splits)+

lemma typed_bind: "typed \<Sigma> Ts t T \<Longrightarrow> typed \<Sigma> (Ts @ [U]) (bind_fv2 (x, U) (length Ts) t) T"
proof (induction t arbitrary: Ts T)
  case (Abs V t)
  then show ?case using Abs.IH [of "V # Ts"] by auto
qed (fastforce simp: nth_append)+

lemma typed_tsubst:
  assumes "typed \<Sigma> Ts t T" and wf: "\<And>U. wf_type \<Sigma> U \<Longrightarrow> wf_type \<Sigma> (\<rho> $: U)"
  shows "typed \<Sigma> (map (tsubst_type \<rho>) Ts) (\<rho> $$ t) (\<rho> $: T)"
  using assms(1) by (induction t arbitrary: Ts T) (fastforce simp: wf instance_tsubst)+

lemma typed_fsubst_cong:
  assumes "typed \<Sigma> Ts t T" and same: "\<And>U. wf_type \<Sigma> U \<Longrightarrow> \<rho> $: U = \<theta> $: U"
  shows "fsubst \<rho> \<sigma> t = fsubst \<theta> \<sigma> t"
  using assms(1) by (induction t arbitrary: Ts T) (auto simp: same)

lemma typed_wf_type:
  assumes "type_arity \<Sigma> fun_name = Some (Suc (Suc 0))"
  shows "typed \<Sigma> Ts t T \<Longrightarrow> \<forall>U\<in>set Ts. wf_type \<Sigma> U \<Longrightarrow> wf_type \<Sigma> T"
  by (induction t arbitrary: Ts T) (fastforce simp: assms)+


subsection \<open>Reduction\<close>

text \<open>Any number of \<open>\<beta>\<close> and \<open>\<eta>\<close> steps, without regard to types.\<close>

inductive reduces :: "term \<Rightarrow> term \<Rightarrow> bool" (infix "\<leadsto>" 50)
  where
    reduces_refl [simp]: "t \<leadsto> t"
  | reduces_trans [trans]: "s \<leadsto> t \<Longrightarrow> t \<leadsto> u \<Longrightarrow> s \<leadsto> u"
  | reduces_App: "f \<leadsto> g \<Longrightarrow> t \<leadsto> u \<Longrightarrow> f \<bullet> t \<leadsto> g \<bullet> u"
  | reduces_Abs: "t \<leadsto> u \<Longrightarrow> Abs T t \<leadsto> Abs T u"
  | reduces_beta: "Abs T t \<bullet> u \<leadsto> subst_bv u t"
  | reduces_eta: "Abs T (lift t 0 \<bullet> Bv 0) \<leadsto> t"

lemma reduces_fsubst: "t \<leadsto> u \<Longrightarrow> closed_subst \<sigma> \<Longrightarrow> fsubst \<rho> \<sigma> t \<leadsto> fsubst \<rho> \<sigma> u"
proof (induction rule: reduces.induct)
  case (reduces_trans s t u)
  then show ?case by (blast intro: reduces.reduces_trans)
next
  case (reduces_beta T t u)
  then show ?case using reduces.reduces_beta by (simp add: subst_bv_def fsubst_subst_bv2)
qed (simp_all add: fsubst_lift reduces_App reduces_Abs reduces_eta)

end

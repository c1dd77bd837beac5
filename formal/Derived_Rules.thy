section \<open>Derived rules\<close>

theory Derived_Rules
  imports Sorts
begin

lemma std_instances [simp]:
  "T \<lesssim> T"
  "(T \<rightarrow> propT) \<rightarrow> propT \<lesssim> (aT \<rightarrow> propT) \<rightarrow> propT"
  "T \<rightarrow> T \<rightarrow> propT \<lesssim> aT \<rightarrow> aT \<rightarrow> propT"
  "itselfT T \<lesssim> itselfT aT"
  "itselfT T \<rightarrow> propT \<lesssim> itselfT aT \<rightarrow> propT"
  unfolding is_instance_def aT_def
  by (rule exI [of _ Tv], simp) (rule exI [of _ "\<lambda>_ _. T"], simp)+

lemma wf_type_aT_bT [simp]: "wf_type \<Sigma> aT" "wf_type \<Sigma> bT"
  by (simp_all add: aT_def bT_def)

lemma std_sigD:
  assumes "is_std_sig \<Sigma>"
  shows "type_arity \<Sigma> fun_name = Some (Suc (Suc 0))"
    and "type_arity \<Sigma> prop_name = Some 0"
    and "type_arity \<Sigma> itself_name = Some (Suc 0)"
    and "const_type \<Sigma> imp_name = Some (propT \<rightarrow> propT \<rightarrow> propT)"
    and "const_type \<Sigma> all_name = Some ((aT \<rightarrow> propT) \<rightarrow> propT)"
    and "const_type \<Sigma> eq_name = Some (aT \<rightarrow> aT \<rightarrow> propT)"
    and "const_type \<Sigma> type_name = Some (itselfT aT)"
  using assms by (simp_all add: is_std_sig_def)

lemma typed_eq_axs: "is_std_sig \<Sigma> \<Longrightarrow> t \<in> eq_axs \<Longrightarrow> typed \<Sigma> [] t propT"
  unfolding eq_axs_def Let_def by (elim insertE emptyE) (simp_all add: std_sigD)

locale well_formed =
  fixes \<Theta> :: "theory"
  assumes wf: "wf_theory \<Theta>"
begin

lemma wf_sig: "wf_sig (sig \<Theta>)" and std: "is_std_sig (sig \<Theta>)"
  using wf by (simp_all add: wf_theory_def)

lemma wf_osig: "wf_osig (osig (sig \<Theta>))"
  using wf_sig by (simp add: wf_sig_def)

lemma wf_subclass: "wf_subclass (subclass (osig (sig \<Theta>)))"
  using wf_osig by (cases "osig (sig \<Theta>)") simp

lemmas std_simps [simp] = std_sigD [OF std]

lemma typed_axiom: "t \<in> axioms \<Theta> \<Longrightarrow> typed (sig \<Theta>) [] t propT"
  using wf by (simp add: wf_theory_def wt_term_def typed_iff)

lemma closed_wf_type: "typed (sig \<Theta>) [] t T \<Longrightarrow> wf_type (sig \<Theta>) T"
  by (rule typed_wf_type) auto

text \<open>The paper's first theorem: what is provable is a well-formed proposition.\<close>

theorem proves_typed: "\<Theta>,\<Gamma> \<turnstile> t \<Longrightarrow> typed (sig \<Theta>) [] t propT"
proof (induction rule: proves.induct)
  case (axiom t \<rho> \<Gamma>)
  have "wf_type (sig \<Theta>) (\<rho> v S)" if "wf_sort (subclass (osig (sig \<Theta>))) S" for v S
    using that \<open>wf_inst \<Theta> \<rho>\<close> by (cases "\<rho> v S = Tv v S") (auto simp: wf_inst_def)
  then show ?case
    using typed_tsubst [OF typed_axiom [OF \<open>t \<in> axioms \<Theta>\<close>], of \<rho>] by (simp add: wf_type_tsubst)
next
  case (assumption t \<Gamma>)
  then show ?case by (simp add: typed_iff)
next
  case (forall_intro \<Gamma> t x T)
  then show ?case using typed_bind [of "sig \<Theta>" "[]" t propT T x] by (simp add: bind_fv_def)
next
  case (forall_elim \<Gamma> T t u)
  then have "typed (sig \<Theta>) [] u T" by (simp only: typed_iff)
  with forall_elim.IH show ?case by (auto intro: typed_subst_bv)
next
  case (implies_intro \<Gamma> u t)
  then have "typed (sig \<Theta>) [] t propT" by (simp only: typed_iff)
  with implies_intro.IH show ?case by simp
next
  case (beta T t T' u \<Gamma>)
  then have f: "typed (sig \<Theta>) [] (Abs T t) (T \<rightarrow> T')" and "typed (sig \<Theta>) [] u T"
    by (simp_all only: typed_iff)
  with closed_wf_type [OF f] show ?case by (auto intro: typed_subst_bv)
next
  case (eta t T T' \<Gamma>)
  then have f: "typed (sig \<Theta>) [] t (T \<rightarrow> T')" by (simp only: typed_iff)
  with closed_wf_type [OF f] show ?case by (auto intro: typed_anywhere)
qed simp_all

lemma proves_closed: "\<Theta>,\<Gamma> \<turnstile> t \<Longrightarrow> loose t = 0"
  by (rule typed_closed, rule proves_typed)

lemma by_assumption: "typed (sig \<Theta>) [] t propT \<Longrightarrow> t \<in> \<Gamma> \<Longrightarrow> \<Theta>,\<Gamma> \<turnstile> t"
  by (rule proves.assumption) (simp_all add: typed_iff)

lemma discharge: "\<Theta>,\<Gamma> \<turnstile> u \<Longrightarrow> typed (sig \<Theta>) [] t propT \<Longrightarrow> \<Theta>,\<Gamma> - {t} \<turnstile> t \<^bold>\<Longrightarrow> u"
  by (rule implies_intro [OF wf]) (simp_all add: typed_iff)

lemma modus_ponens: "\<Theta>,\<Gamma> \<turnstile> t \<^bold>\<Longrightarrow> u \<Longrightarrow> \<Theta>,\<Gamma> \<turnstile> t \<Longrightarrow> \<Theta>,\<Gamma> \<turnstile> u"
  using implies_elim [of \<Theta> \<Gamma> t u \<Gamma>] by simp

lemma specialise: "\<Theta>,\<Gamma> \<turnstile> mk_all T (Abs T t) \<Longrightarrow> typed (sig \<Theta>) [] u T \<Longrightarrow> \<Theta>,\<Gamma> \<turnstile> subst_bv u t"
  by (erule forall_elim) (simp_all add: typed_iff)

lemma weaken:
  assumes "\<Theta>,\<Gamma> \<turnstile> t" and "\<Gamma> \<subseteq> \<Delta>"
  shows "\<Theta>,\<Delta> \<turnstile> t"
proof -
  have "eq_axs \<noteq> {}" by (simp add: eq_axs_def Let_def)
  with wf obtain A where "A \<in> axioms \<Theta>" by (auto simp: wf_theory_def)
  then have A: "\<Theta>,\<Delta> \<turnstile> Tv $$ A" by (rule axiom [OF wf]) (simp add: wf_inst_def)
  have "\<Theta>,(\<Gamma> - {Tv $$ A}) \<union> \<Delta> \<turnstile> t"
    by (rule implies_elim [OF discharge [OF assms(1) proves_typed [OF A]] A])
  moreover have "(\<Gamma> - {Tv $$ A}) \<union> \<Delta> = \<Delta>" using assms(2) by blast
  ultimately show ?thesis by simp
qed


subsection \<open>Instances of axioms\<close>

lemma instantiate:
  assumes "\<Theta>,{} \<turnstile> t" and typed: "\<And>v T. (v, T) \<in> fv t \<Longrightarrow> typed (sig \<Theta>) [] (\<sigma> (v, T)) T"
  shows "\<Theta>,{} \<turnstile> fsubst Tv \<sigma> t"
proof -
  define on where "on V x = (if x \<in> V then \<sigma> x else case_prod Fv x)" for V x
  have "\<Theta>,{} \<turnstile> fsubst Tv (on V) u" if "finite V" "V \<subseteq> fv t" "\<Theta>,{} \<turnstile> u" for V u
    using that
  proof (induction V arbitrary: u)
    case empty
    have "on {} = case_prod Fv" by (simp add: on_def fun_eq_iff)
    with empty show ?case by simp
  next
    case (insert x V)
    obtain v T where x: "x = (v, T)" by (cases x)
    with insert.prems typed have arg: "typed (sig \<Theta>) [] (\<sigma> x) T" by simp
    have closed: "closed_subst (on V)"
      using insert.prems(1) by (auto simp: closed_subst_def on_def intro!: typed_closed [OF typed])
    have "\<Theta>,{} \<turnstile> mk_all T (Abs_fv v T u)"
      using wf insert.prems(2) closed_wf_type [OF arg] by (intro forall_intro) (simp_all add: FV_def)
    from insert.IH [OF _ this] insert.prems(1)
    have "\<Theta>,{} \<turnstile> mk_all T (Abs T (fsubst Tv (on V) (bind_fv2 x 0 u)))" by (simp add: x bind_fv_def)
    from specialise [OF this arg] have "\<Theta>,{} \<turnstile> fsubst Tv ((on V)(x := \<sigma> x)) u"
      by (simp only: subst_bv_def subst_bv2_fsubst_bind [OF closed typed_closed [OF arg]]
          proves_closed [OF insert.prems(2)] order_refl)
    also have "(on V)(x := \<sigma> x) = on (insert x V)" by (simp add: on_def fun_eq_iff)
    finally show ?case .
  qed
  then have "\<Theta>,{} \<turnstile> fsubst Tv (on (fv t)) t" using assms(1) by simp
  also have "fsubst Tv (on (fv t)) t = fsubst Tv \<sigma> t" by (rule fsubst_cong) (simp add: on_def)
  finally show ?thesis .
qed

text \<open>Types are put in first, which can merge two variables of one name. So \<open>f\<close> goes by the name.\<close>

lemma axiom_instance:
  assumes "t \<in> axioms \<Theta>" and "wf_inst \<Theta> \<rho>"
    and "\<forall>(v, T)\<in>fv t. typed (sig \<Theta>) [] (f v) (\<rho> $: T)"
  shows "\<Theta>,\<Gamma> \<turnstile> fsubst \<rho> (\<lambda>(v, T). f v) t"
proof -
  have "\<Theta>,{} \<turnstile> fsubst Tv (\<lambda>(v, T). f v) (\<rho> $$ t)"
    by (rule instantiate [OF axiom [OF wf assms(1,2)]]) (use assms(3) in \<open>auto simp: fv_tsubst\<close>)
  then show ?thesis by (auto simp: fsubst_tsubst elim: weaken)
qed

lemma eq_axiom_instance:
  assumes "t \<in> eq_axs" and "wf_type (sig \<Theta>) T" and "wf_type (sig \<Theta>) U"
    and "\<And>\<rho>. \<rho> $: aT = T \<Longrightarrow> \<rho> $: bT = U \<Longrightarrow>
      (\<forall>(v, V)\<in>fv t. typed (sig \<Theta>) [] (f v) (\<rho> $: V)) \<and> fsubst \<rho> (\<lambda>(v, T). f v) t = u"
  shows "\<Theta>,\<Gamma> \<turnstile> u"
proof -
  define \<rho> where "\<rho> v S = (if Tv v S = aT then T else if Tv v S = bT then U else Tv v S)" for v S
  have "\<rho> $: aT = T" and "\<rho> $: bT = U" by (simp_all add: \<rho>_def aT_def bT_def)
  moreover have "wf_inst \<Theta> \<rho>"
    using assms(2,3) by (auto simp: wf_inst_def \<rho>_def aT_def bT_def intro: has_sort_classes [OF wf_sig])
  moreover have "t \<in> axioms \<Theta>" using assms(1) wf by (auto simp: wf_theory_def)
  ultimately show ?thesis using assms(4) axiom_instance by blast
qed

end


subsection \<open>Equality\<close>

abbreviation schematic :: "name \<Rightarrow> typ \<Rightarrow> term" where "schematic a T \<equiv> Fv (Var a 0) T"

definition assign :: "(name \<times> term) list \<Rightarrow> var \<Rightarrow> term"
  where "assign xs v = (case v of Var a _ \<Rightarrow> the (map_of xs a))"

context well_formed
begin

lemma eq_typed:
  assumes "\<Theta>,\<Gamma> \<turnstile> mk_eq T t u"
  shows "typed (sig \<Theta>) [] t T" and "typed (sig \<Theta>) [] u T" and "wf_type (sig \<Theta>) T"
  using proves_typed [OF assms] by auto

context
  fixes x y z A B f g
  defines [simp]: "x \<equiv> schematic (STR ''x'') aT" and [simp]: "y \<equiv> schematic (STR ''y'') aT"
    and [simp]: "z \<equiv> schematic (STR ''z'') aT"
    and [simp]: "A \<equiv> schematic (STR ''A'') propT" and [simp]: "B \<equiv> schematic (STR ''B'') propT"
    and [simp]: "f \<equiv> schematic (STR ''f'') (aT \<rightarrow> bT)"
    and [simp]: "g \<equiv> schematic (STR ''g'') (aT \<rightarrow> bT)"
  notes [simp] = eq_axs_def Let_def assign_def
begin

lemma eq_reflexive:
  assumes "typed (sig \<Theta>) [] t T"
  shows "\<Theta>,\<Gamma> \<turnstile> mk_eq T t t"
  by (rule eq_axiom_instance [of "mk_eq aT x x" T T "\<lambda>_. t"])
    (simp_all add: assms closed_wf_type [OF assms])

lemma eq_symmetric:
  assumes "\<Theta>,\<Gamma> \<turnstile> mk_eq T t u"
  shows "\<Theta>,\<Gamma> \<turnstile> mk_eq T u t"
  by (rule modus_ponens [OF _ assms],
      rule eq_axiom_instance [of "mk_eq aT x y \<^bold>\<Longrightarrow> mk_eq aT y x" T T
        "assign [(STR ''x'', t), (STR ''y'', u)]"])
    (simp_all add: eq_typed [OF assms])

lemma eq_transitive:
  assumes "\<Theta>,\<Gamma> \<turnstile> mk_eq T s t" and "\<Theta>,\<Gamma> \<turnstile> mk_eq T t u"
  shows "\<Theta>,\<Gamma> \<turnstile> mk_eq T s u"
  by (rule modus_ponens [OF modus_ponens [OF _ assms(1)] assms(2)],
      rule eq_axiom_instance [of "mk_eq aT x y \<^bold>\<Longrightarrow> mk_eq aT y z \<^bold>\<Longrightarrow> mk_eq aT x z" T T
        "assign [(STR ''x'', s), (STR ''y'', t), (STR ''z'', u)]"])
    (simp_all add: eq_typed [OF assms(1)] eq_typed [OF assms(2)])

lemma eq_elim:
  assumes "\<Theta>,\<Gamma> \<turnstile> mk_eq propT t u" and "\<Theta>,\<Gamma> \<turnstile> t"
  shows "\<Theta>,\<Gamma> \<turnstile> u"
  by (rule modus_ponens [OF modus_ponens [OF _ assms(1)] assms(2)],
      rule eq_axiom_instance [of "mk_eq propT A B \<^bold>\<Longrightarrow> A \<^bold>\<Longrightarrow> B" propT propT
        "assign [(STR ''A'', t), (STR ''B'', u)]"])
    (simp_all add: eq_typed [OF assms(1)])

lemma eq_combination:
  assumes "\<Theta>,\<Gamma> \<turnstile> mk_eq (T \<rightarrow> U) r s" and "\<Theta>,\<Gamma> \<turnstile> mk_eq T t u"
  shows "\<Theta>,\<Gamma> \<turnstile> mk_eq U (r \<bullet> t) (s \<bullet> u)"
  by (rule modus_ponens [OF modus_ponens [OF _ assms(1)] assms(2)],
      rule eq_axiom_instance
        [of "mk_eq (aT \<rightarrow> bT) f g \<^bold>\<Longrightarrow> mk_eq aT x y \<^bold>\<Longrightarrow> mk_eq bT (f \<bullet> x) (g \<bullet> y)" T U
          "assign [(STR ''f'', r), (STR ''g'', s), (STR ''x'', t), (STR ''y'', u)]"])
    (use eq_typed [OF assms(1)] eq_typed [OF assms(2)] in simp_all)

lemma eq_abstraction:
  assumes "\<Theta>,\<Gamma> \<turnstile> mk_all T (Abs T (mk_eq U (r \<bullet> Bv 0) (s \<bullet> Bv 0)))"
    and "typed (sig \<Theta>) [] r (T \<rightarrow> U)" and "typed (sig \<Theta>) [] s (T \<rightarrow> U)"
  shows "\<Theta>,\<Gamma> \<turnstile> mk_eq (T \<rightarrow> U) (Abs T (r \<bullet> Bv 0)) (Abs T (s \<bullet> Bv 0))"
  by (rule modus_ponens [OF _ assms(1)],
      rule eq_axiom_instance
        [of "mk_all aT (Abs aT (mk_eq bT (f \<bullet> Bv 0) (g \<bullet> Bv 0))) \<^bold>\<Longrightarrow>
          mk_eq (aT \<rightarrow> bT) (Abs aT (f \<bullet> Bv 0)) (Abs aT (g \<bullet> Bv 0))" T U
          "assign [(STR ''f'', r), (STR ''g'', s)]"])
    (use assms(2,3) closed_wf_type [OF assms(2)] in simp_all)

end

lemma eq_beta:
  "typed (sig \<Theta>) [] (Abs T t) (T \<rightarrow> U) \<Longrightarrow> typed (sig \<Theta>) [] u T \<Longrightarrow>
    \<Theta>,\<Gamma> \<turnstile> mk_eq U (Abs T t \<bullet> u) (subst_bv u t)"
  by (rule beta [OF wf]) (simp_all only: typed_iff)

lemma eq_eta: "typed (sig \<Theta>) [] f (T \<rightarrow> U) \<Longrightarrow> \<Theta>,\<Gamma> \<turnstile> mk_eq (T \<rightarrow> U) (Abs T (f \<bullet> Bv 0)) f"
  by (rule eta [OF wf]) (simp_all only: typed_iff)

lemma eq_extensional:
  assumes f: "typed (sig \<Theta>) [] f (T \<rightarrow> U)" and g: "typed (sig \<Theta>) [] g (T \<rightarrow> U)"
    and pointwise: "\<And>x. \<Theta>,{} \<turnstile> mk_eq U (f \<bullet> Fv x T) (g \<bullet> Fv x T)"
  shows "\<Theta>,{} \<turnstile> mk_eq (T \<rightarrow> U) f g"
proof -
  obtain x where fresh: "(x, T) \<notin> fv f \<union> fv g" by (rule fresh_variable [of "fv f \<union> fv g"]) auto
  have "\<Theta>,{} \<turnstile> mk_all T (Abs_fv x T (mk_eq U (f \<bullet> Fv x T) (g \<bullet> Fv x T)))"
    using closed_wf_type [OF f] by (intro forall_intro wf pointwise) (simp_all add: FV_def)
  with fresh have "\<Theta>,{} \<turnstile> mk_all T (Abs T (mk_eq U (f \<bullet> Bv 0) (g \<bullet> Bv 0)))"
    by (simp add: bind_fv_def bind_fv2_absent)
  from eq_transitive [OF eq_abstraction [OF this f g] eq_eta [OF g]] show ?thesis
    by (rule eq_transitive [OF eq_symmetric [OF eq_eta [OF f]]])
qed

text \<open>The environment \<open>e\<close> opens the binders that the induction passes.\<close>

lemma reduces_eq_under:
  "t \<leadsto> u \<Longrightarrow> typed (sig \<Theta>) [] (bsubst e t) T \<Longrightarrow> \<Theta>,{} \<turnstile> mk_eq T (bsubst e t) (bsubst e u)"
proof (induction arbitrary: e T rule: reduces.induct)
  case (reduces_refl t)
  then show ?case by (rule eq_reflexive)
next
  case (reduces_trans s t u)
  note first = reduces_trans.IH(1) [OF reduces_trans.prems]
  show ?case by (rule eq_transitive [OF first reduces_trans.IH(2) [OF eq_typed(2) [OF first]]])
next
  case (reduces_App f g t u)
  from reduces_App.prems obtain U
    where "typed (sig \<Theta>) [] (bsubst e f) (U \<rightarrow> T)" and "typed (sig \<Theta>) [] (bsubst e t) U" by auto
  from eq_combination [OF reduces_App.IH(1) [OF this(1)] reduces_App.IH(2) [OF this(2)]]
  show ?case by simp
next
  case (reduces_Abs t u U)
  let ?t = "bsubst (up e) t" and ?u = "bsubst (up e) u"
  from reduces_Abs.prems obtain V where T: "T = U \<rightarrow> V" and U: "wf_type (sig \<Theta>) U"
    and f: "typed (sig \<Theta>) [] (Abs U ?t) (U \<rightarrow> V)" by auto
  from U have x: "typed (sig \<Theta>) [] (Fv x U) U" for x by simp
  have bodies: "\<Theta>,{} \<turnstile> mk_eq V (subst_bv (Fv x U) ?t) (subst_bv (Fv x U) ?u)" for x
    using eq_typed(2) [OF eq_beta [OF f x]] unfolding subst_bv_up by (rule reduces_Abs.IH)
  have g: "typed (sig \<Theta>) [] (Abs U ?u) (U \<rightarrow> V)"
    using U eq_typed(2) [OF bodies [of "Fresh 0"]] typed_opened [of "sig \<Theta>" "[]" ?u "Fresh 0" U V]
    by (simp add: subst_bv_def)
  have "\<Theta>,{} \<turnstile> mk_eq (U \<rightarrow> V) (Abs U ?t) (Abs U ?u)"
    by (rule eq_extensional [OF f g], rule eq_transitive [OF eq_beta [OF f x]],
        rule eq_transitive [OF bodies eq_symmetric [OF eq_beta [OF g x]]])
  with T show ?case by simp
next
  case (reduces_beta U t u)
  then show ?case by (auto simp: bsubst_subst_bv intro!: eq_beta)
next
  case (reduces_eta U t)
  have expanded: "bsubst e (Abs U (lift t 0 \<bullet> Bv 0)) = Abs U (lift (bsubst e t) 0 \<bullet> Bv 0)"
    by (simp add: bsubst_up_lift up_def [of _ 0])
  from reduces_eta obtain V where T: "T = U \<rightarrow> V" and U: "wf_type (sig \<Theta>) U"
    and "typed (sig \<Theta>) [U] (lift (bsubst e t) 0) (U \<rightarrow> V)"
    unfolding expanded by auto
  from typed_subst_bv [OF this(3), of "Fv (Fresh 0) U"] U
  have f: "typed (sig \<Theta>) [] (bsubst e t) (U \<rightarrow> V)" by simp
  show ?case unfolding expanded T using eq_eta [OF f] by (simp add: lift_closed typed_closed [OF f])
qed

lemma reduces_eq: "t \<leadsto> u \<Longrightarrow> typed (sig \<Theta>) [] t T \<Longrightarrow> \<Theta>,\<Gamma> \<turnstile> mk_eq T t u"
  using reduces_eq_under [of t u Bv T] by (auto elim: weaken)

lemma proves_reduct: "\<Theta>,\<Gamma> \<turnstile> t \<Longrightarrow> t \<leadsto> u \<Longrightarrow> \<Theta>,\<Gamma> \<turnstile> u"
  by (rule eq_elim [OF reduces_eq [OF _ proves_typed]])

lemma proves_redex: "\<Theta>,\<Gamma> \<turnstile> u \<Longrightarrow> t \<leadsto> u \<Longrightarrow> typed (sig \<Theta>) [] t propT \<Longrightarrow> \<Theta>,\<Gamma> \<turnstile> t"
  by (rule eq_elim [OF eq_symmetric [OF reduces_eq]])

lemma apply_predicate:
  assumes all: "\<Theta>,\<Gamma> \<turnstile> mk_all T f" and "typed (sig \<Theta>) [] u T"
  shows "\<Theta>,\<Gamma> \<turnstile> f \<bullet> u"
proof -
  from proves_typed [OF all] have f: "typed (sig \<Theta>) [] f (T \<rightarrow> propT)" and "wf_type (sig \<Theta>) T"
    by auto
  then have "\<Theta>,\<Gamma> \<turnstile> mk_all T (Abs T (lift f 0 \<bullet> Bv 0))"
    by (intro proves_redex [OF all] reduces_App reduces_refl reduces_eta)
      (auto simp: lift_closed typed_closed [OF f] intro: typed_anywhere)
  from specialise [OF this assms(2)] show ?thesis
    using subst_bv_lift [of u f] by (simp add: subst_bv_def)
qed

end

end

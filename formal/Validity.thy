section \<open>Provable at every instance\<close>

text \<open>The logic instantiates types in axioms only, but a lemma is cited at any instance. So the
  checker's invariant is that all instances of a judgement are provable. Each rule preserves that.\<close>

theory Validity
  imports Derived_Rules
begin

text \<open>Inside a proof a sort need be neither declared nor normalised: \<open>\<rho>\<close> replaces it anyway.\<close>

definition admissible :: "signature \<Rightarrow> tsubst \<Rightarrow> fsubst \<Rightarrow> bool"
  where "admissible \<Sigma> \<rho> \<sigma> \<longleftrightarrow>
    (\<forall>v S. wf_type \<Sigma> (\<rho> v S)) \<and>
    (\<forall>v S. \<forall>c\<in>S \<inter> Field (subclass (osig \<Sigma>)). has_sort (osig \<Sigma>) (\<rho> v S) {c}) \<and>
    (\<forall>v T. wf_type \<Sigma> (\<rho> $: T) \<longrightarrow> typed \<Sigma> [] (\<sigma> (v, T)) (\<rho> $: T)) \<and>
    closed_subst \<sigma>"

lemma admissibleD:
  assumes "admissible \<Sigma> \<rho> \<sigma>"
  shows "wf_type \<Sigma> (\<rho> v S)"
    and "c \<in> S \<Longrightarrow> c \<in> Field (subclass (osig \<Sigma>)) \<Longrightarrow> has_sort (osig \<Sigma>) (\<rho> v S) {c}"
    and "wf_type \<Sigma> (\<rho> $: T) \<Longrightarrow> typed \<Sigma> [] (\<sigma> (v, T)) (\<rho> $: T)"
    and "closed_subst \<sigma>"
  using assms by (auto simp: admissible_def)

definition valid_type :: "signature \<Rightarrow> typ \<Rightarrow> bool"
  where "valid_type \<Sigma> T \<longleftrightarrow> (\<forall>\<rho> \<sigma>. admissible \<Sigma> \<rho> \<sigma> \<longrightarrow> wf_type \<Sigma> (\<rho> $: T))"

definition valid_class :: "signature \<Rightarrow> typ \<Rightarrow> name \<Rightarrow> bool"
  where "valid_class \<Sigma> T c \<longleftrightarrow> (\<forall>\<rho> \<sigma>. admissible \<Sigma> \<rho> \<sigma> \<longrightarrow> has_sort (osig \<Sigma>) (\<rho> $: T) {c})"

definition valid_term :: "signature \<Rightarrow> typ list \<Rightarrow> term \<Rightarrow> typ \<Rightarrow> bool"
  where "valid_term \<Sigma> Ts t T \<longleftrightarrow>
    (\<forall>\<rho> \<sigma>. admissible \<Sigma> \<rho> \<sigma> \<longrightarrow> typed \<Sigma> (map (tsubst_type \<rho>) Ts) (fsubst \<rho> \<sigma> t) (\<rho> $: T))"

definition valid :: "theory \<Rightarrow> term set \<Rightarrow> term \<Rightarrow> bool"
  where "valid \<Theta> \<Gamma> t \<longleftrightarrow> (\<forall>\<rho> \<sigma>. admissible (sig \<Theta>) \<rho> \<sigma> \<longrightarrow> \<Theta>,fsubst \<rho> \<sigma> ` \<Gamma> \<turnstile> fsubst \<rho> \<sigma> t)"

lemma validI:
  "(\<And>\<rho> \<sigma>. admissible (sig \<Theta>) \<rho> \<sigma> \<Longrightarrow> \<Theta>,fsubst \<rho> \<sigma> ` \<Gamma> \<turnstile> fsubst \<rho> \<sigma> t) \<Longrightarrow> valid \<Theta> \<Gamma> t"
  by (simp add: valid_def)

lemma validD: "valid \<Theta> \<Gamma> t \<Longrightarrow> admissible (sig \<Theta>) \<rho> \<sigma> \<Longrightarrow> \<Theta>,fsubst \<rho> \<sigma> ` \<Gamma> \<turnstile> fsubst \<rho> \<sigma> t"
  by (simp add: valid_def)

lemma valid_termD:
  "valid_term \<Sigma> [] t T \<Longrightarrow> admissible \<Sigma> \<rho> \<sigma> \<Longrightarrow> typed \<Sigma> [] (fsubst \<rho> \<sigma> t) (\<rho> $: T)"
  by (simp add: valid_term_def)

lemma valid_term_append: "valid_term \<Sigma> Ts t T \<Longrightarrow> valid_term \<Sigma> (Ts @ Us) t T"
  by (simp add: valid_term_def typed_append)

lemma valid_term_Bv: "i < length Ts \<Longrightarrow> valid_term \<Sigma> Ts (Bv i) (Ts ! i)"
  by (simp add: valid_term_def)

lemma valid_term_Abs:
  "valid_type \<Sigma> T \<Longrightarrow> valid_term \<Sigma> (T # Ts) t U \<Longrightarrow> valid_term \<Sigma> Ts (Abs T t) (T \<rightarrow> U)"
  by (auto simp: valid_term_def valid_type_def)

lemma valid_term_App:
  "valid_term \<Sigma> Ts f (T \<rightarrow> U) \<Longrightarrow> valid_term \<Sigma> Ts t T \<Longrightarrow> valid_term \<Sigma> Ts (f \<bullet> t) U"
  by (fastforce simp: valid_term_def)

context well_formed
begin

lemma valid_weaken: "valid \<Theta> \<Gamma> t \<Longrightarrow> \<Gamma> \<subseteq> \<Delta> \<Longrightarrow> valid \<Theta> \<Delta> t"
  by (rule validI, rule weaken [OF validD]) auto

lemma valid_assumption: "valid_term (sig \<Theta>) [] t propT \<Longrightarrow> valid \<Theta> {t} t"
  by (rule validI, rule by_assumption) (auto dest: valid_termD)

lemma valid_reduct: "valid \<Theta> \<Gamma> t \<Longrightarrow> t \<leadsto> u \<Longrightarrow> valid \<Theta> \<Gamma> u"
  by (rule validI, rule proves_reduct [OF validD reduces_fsubst]) (auto dest: admissibleD(4))

lemma valid_redex: "valid \<Theta> \<Gamma> u \<Longrightarrow> t \<leadsto> u \<Longrightarrow> valid_term (sig \<Theta>) [] t propT \<Longrightarrow> valid \<Theta> \<Gamma> t"
  by (rule validI, rule proves_redex [OF validD reduces_fsubst])
    (auto dest: admissibleD(4) valid_termD)

lemma valid_implies_intro:
  assumes "valid \<Theta> \<Gamma> u" and "valid_term (sig \<Theta>) [] t propT" and "\<Gamma> \<subseteq> insert t \<Delta>"
  shows "valid \<Theta> \<Delta> (t \<^bold>\<Longrightarrow> u)"
proof (rule validI)
  fix \<rho> \<sigma> assume adm: "admissible (sig \<Theta>) \<rho> \<sigma>"
  have "\<Theta>,fsubst \<rho> \<sigma> ` \<Gamma> - {fsubst \<rho> \<sigma> t} \<turnstile> fsubst \<rho> \<sigma> (t \<^bold>\<Longrightarrow> u)"
    using discharge [OF validD [OF assms(1) adm]] valid_termD [OF assms(2) adm] by simp
  then show "\<Theta>,fsubst \<rho> \<sigma> ` \<Delta> \<turnstile> fsubst \<rho> \<sigma> (t \<^bold>\<Longrightarrow> u)" by (rule weaken) (use assms(3) in blast)
qed

lemma valid_implies_elim: "valid \<Theta> \<Gamma> (t \<^bold>\<Longrightarrow> u) \<Longrightarrow> valid \<Theta> \<Delta> t \<Longrightarrow> valid \<Theta> (\<Gamma> \<union> \<Delta>) u"
  by (simp add: valid_def image_Un) (blast intro: implies_elim)

lemma valid_forall_elim:
  "valid \<Theta> \<Gamma> (mk_all T f) \<Longrightarrow> valid_term (sig \<Theta>) [] u T \<Longrightarrow> valid \<Theta> \<Gamma> (f \<bullet> u)"
  by (simp add: valid_def valid_term_def) (blast intro: apply_predicate)

lemma valid_forall_intro:
  assumes "valid \<Theta> \<Gamma> t" and "finite \<Gamma>" and "(x, T) \<notin> FV \<Gamma>" and "valid_type (sig \<Theta>) T"
  shows "valid \<Theta> \<Gamma> (mk_all T (Abs_fv x T t))"
proof (rule validI)
  fix \<rho> \<sigma> assume adm: "admissible (sig \<Theta>) \<rho> \<sigma>"
  let ?used = "fv (fsubst \<rho> \<sigma> t) \<union> FV (fsubst \<rho> \<sigma> ` \<Gamma>)"
  have "finite ?used" using assms(2) by (simp add: FV_def)
  then obtain y where fresh: "(y, \<rho> $: T) \<notin> ?used" by (rule fresh_variable)
  define \<sigma>' where "\<sigma>' = \<sigma>((x, T) := Fv y (\<rho> $: T))"
  from adm have "admissible (sig \<Theta>) \<rho> \<sigma>'" by (auto simp: admissible_def closed_subst_def \<sigma>'_def)
  with assms(1) have "\<Theta>,fsubst \<rho> \<sigma>' ` \<Gamma> \<turnstile> fsubst \<rho> \<sigma>' t" by (rule validD)
  also have "fsubst \<rho> \<sigma>' ` \<Gamma> = fsubst \<rho> \<sigma> ` \<Gamma>"
    using assms(3) by (intro image_cong fsubst_cong refl) (auto simp: FV_def \<sigma>'_def)
  finally have "\<Theta>,fsubst \<rho> \<sigma> ` \<Gamma> \<turnstile> mk_all (\<rho> $: T) (Abs_fv y (\<rho> $: T) (fsubst \<rho> \<sigma>' t))"
    by (rule forall_intro [OF wf]) (use fresh assms(4) adm in \<open>auto simp: valid_type_def\<close>)
  with fresh show "\<Theta>,fsubst \<rho> \<sigma> ` \<Gamma> \<turnstile> fsubst \<rho> \<sigma> (mk_all T (Abs_fv x T t))"
    by (simp add: bind_fv_def \<sigma>'_def bind_fsubst del: fun_upd_apply)
qed

lemma valid_of_class:
  assumes "const_type (sig \<Theta>) (const_of_class c) = Some (itselfT aT \<rightarrow> propT)"
    and "valid_type (sig \<Theta>) T" and "valid_class (sig \<Theta>) T c"
  shows "valid \<Theta> \<Gamma> (mk_of_class T c)"
  using assms by (auto simp: valid_def valid_type_def valid_class_def intro!: of_class wf)

lemma valid_instance:
  assumes "valid \<Theta> {} t"
    and "\<And>v S. \<theta> v S = Tv v S \<or> valid_type (sig \<Theta>) (\<theta> v S) \<and> (\<forall>c\<in>S. valid_class (sig \<Theta>) (\<theta> v S) c)"
  shows "valid \<Theta> {} (\<theta> $$ t)"
proof (rule validI)
  fix \<rho> \<sigma> assume adm: "admissible (sig \<Theta>) \<rho> \<sigma>"
  have "wf_type (sig \<Theta>) (\<rho> $: \<theta> v S) \<and>
      (\<forall>c\<in>S \<inter> Field (subclass (osig (sig \<Theta>))). has_sort (osig (sig \<Theta>)) (\<rho> $: \<theta> v S) {c})" for v S
    using assms(2) [of v S] adm admissibleD(1,2) [OF adm]
    unfolding valid_type_def valid_class_def by fastforce
  with adm have "admissible (sig \<Theta>) (\<lambda>v S. \<rho> $: \<theta> v S) (\<lambda>(v, T). \<sigma> (v, \<theta> $: T))"
    by (simp add: admissible_def closed_subst_def flip: tsubst_type_comp)
  from validD [OF assms(1) this] show "\<Theta>,fsubst \<rho> \<sigma> ` {} \<turnstile> fsubst \<rho> \<sigma> (\<theta> $$ t)"
    by (simp add: fsubst_tsubst)
qed

lemma valid_axiom:
  assumes axiom: "t \<in> axioms \<Theta>" and distinct_names: "inj_on fst (fv t)"
  shows "valid \<Theta> {} t"
proof (rule validI)
  fix \<rho> \<sigma> assume adm: "admissible (sig \<Theta>) \<rho> \<sigma>"
  define \<theta> where "\<theta> v S = (if wf_sort (subclass (osig (sig \<Theta>))) S then \<rho> v S else Tv v S)" for v S
  define f where "f v = \<sigma> (the_inv_into (fv t) fst v)" for v
  have f: "f v = \<sigma> (v, T)" if "(v, T) \<in> fv t" for v T
    using the_inv_into_f_f [OF distinct_names that] by (simp add: f_def)
  have same: "\<theta> $: T = \<rho> $: T" if "wf_type (sig \<Theta>) T" for T
    using that by (rule tsubst_type_cong) (simp add: \<theta>_def)
  have "wf_inst \<Theta> \<theta>"
    by (auto simp: wf_inst_def \<theta>_def wf_sort_def admissibleD(1) [OF adm]
        intro: has_sort_classes [OF wf_sig admissibleD(1) [OF adm]] admissibleD(2) [OF adm])
  moreover have "typed (sig \<Theta>) [] (f v) (\<theta> $: T)" if "(v, T) \<in> fv t" for v T
    using typed_fv [OF typed_axiom [OF axiom] that]
    by (simp add: same f [OF that] admissibleD(1,3) [OF adm] wf_type_tsubst)
  ultimately have "\<Theta>,{} \<turnstile> fsubst \<theta> (\<lambda>(v, T). f v) t" by (intro axiom_instance axiom) auto
  also have "fsubst \<theta> (\<lambda>(v, T). f v) t = fsubst \<theta> \<sigma> t" by (rule fsubst_cong) (auto simp: f)
  also have "\<dots> = fsubst \<rho> \<sigma> t" using typed_axiom [OF axiom] same by (rule typed_fsubst_cong)
  finally show "\<Theta>,fsubst \<rho> \<sigma> ` {} \<turnstile> fsubst \<rho> \<sigma> t" by simp
qed

text \<open>One admissible instance leaves every well-formed term as it is.\<close>

theorem valid_derivable:
  assumes "valid \<Theta> \<Gamma> t" and finite: "finite (Field (subclass (osig (sig \<Theta>))))"
    and typed: "\<And>u. u \<in> insert t \<Gamma> \<Longrightarrow> typed (sig \<Theta>) [] u propT"
  shows "\<Theta>,\<Gamma> \<tturnstile> t"
proof -
  let ?sub = "subclass (osig (sig \<Theta>))"
  define \<rho> where "\<rho> v S = Tv v (normalize_sort ?sub (S \<inter> Field ?sub))" for v S
  define \<sigma> where "\<sigma> = (\<lambda>(v, T). Fv v (\<rho> $: T))"
  have "sort_leq ?sub (normalize_sort ?sub (S \<inter> Field ?sub)) (S \<inter> Field ?sub)" for S
    by (rule normalize_sort_leq [OF wf_subclass finite]) simp
  then have adm: "admissible (sig \<Theta>) \<rho> \<sigma>"
    by (simp add: admissible_def closed_subst_def \<sigma>_def \<rho>_def wf_sort_normalize sort_leq_def)
  have same: "\<rho> $: T = Tv $: T" if "wf_type (sig \<Theta>) T" for T
    using that by (rule tsubst_type_cong) (simp add: \<rho>_def wf_sort_def normalized_sort_def Int_absorb2)
  have "fsubst \<rho> \<sigma> u = u" if "typed (sig \<Theta>) Ts u T" for Ts u T
    using that by (induction u arbitrary: Ts T) (auto simp: same \<sigma>_def)
  with typed have unchanged: "fsubst \<rho> \<sigma> u = u" if "u \<in> insert t \<Gamma>" for u
    using that by blast
  from validD [OF assms(1) adm] have "\<Theta>,\<Gamma> \<turnstile> t" by (simp add: unchanged cong: image_cong)
  with typed wf show ?thesis by (simp add: derivable_def flip: typed_iff)
qed

end

end

section \<open>The logic is not vacuous\<close>

theory Nonvacuity
  imports Derived_Rules
begin

definition pure_arity :: "name \<rightharpoonup> nat"
  where "pure_arity = [fun_name \<mapsto> 2, prop_name \<mapsto> 0, itself_name \<mapsto> 1]"

definition pure_sig :: signature
  where "pure_sig = Signature
    [imp_name \<mapsto> propT \<rightarrow> propT \<rightarrow> propT, all_name \<mapsto> (aT \<rightarrow> propT) \<rightarrow> propT,
     eq_name \<mapsto> aT \<rightarrow> aT \<rightarrow> propT, type_name \<mapsto> itselfT aT]
    pure_arity ({}, \<lambda>\<kappa>. map_option (\<lambda>_. Map.empty) (pure_arity \<kappa>))"

definition pure :: "theory"
  where "pure = Theory pure_sig eq_axs"

theorem wf_theory_pure: "wf_theory pure"
proof -
  have std: "is_std_sig pure_sig"
    by (simp add: is_std_sig_def pure_sig_def pure_arity_def fun_name_def prop_name_def
        itself_name_def imp_name_def all_name_def eq_name_def type_name_def)
  have "ran (const_type pure_sig) \<subseteq>
      {propT \<rightarrow> propT \<rightarrow> propT, (aT \<rightarrow> propT) \<rightarrow> propT, aT \<rightarrow> aT \<rightarrow> propT, itselfT aT}"
    by (auto simp: pure_sig_def ran_def)
  then have "\<forall>T\<in>ran (const_type pure_sig). wf_type pure_sig T"
    by (auto simp: std_sigD [OF std])
  then have "wf_sig pure_sig"
    unfolding wf_sig_def
    by (intro conjI) (auto simp: pure_sig_def wf_subclass_def wf_tcsigs_def TCS_def)
  with std typed_eq_axs [OF std] show ?thesis
    by (auto simp: wf_theory_def pure_def wt_term_def typed_iff)
qed

interpretation pure: well_formed pure
  by standard (rule wf_theory_pure)

text \<open>\<open>\<And>A. A \<Longrightarrow> A\<close>\<close>

theorem identity_derivable: "pure,{} \<tturnstile> mk_all propT (Abs propT (Bv 0 \<^bold>\<Longrightarrow> Bv 0))"
proof -
  let ?A = "Fv (Fresh 0) propT"
  have "pure,{?A} - {?A} \<turnstile> ?A \<^bold>\<Longrightarrow> ?A"
    by (intro pure.discharge pure.by_assumption) simp_all
  then have "pure,{} \<turnstile> mk_all propT (Abs_fv (Fresh 0) propT (?A \<^bold>\<Longrightarrow> ?A))"
    by (intro forall_intro wf_theory_pure) (simp_all add: FV_def)
  then show ?thesis by (simp add: derivable_def wf_theory_pure bind_fv_def)
qed

text \<open>\<open>(\<lambda>f x. f x) \<equiv> (\<lambda>f. f)\<close>, which needs \<open>\<eta>\<close> under a binder.\<close>

theorem conversion_derivable:
  "pure,{} \<tturnstile> mk_eq ((aT \<rightarrow> bT) \<rightarrow> aT \<rightarrow> bT)
    (Abs (aT \<rightarrow> bT) (Abs aT (Bv 1 \<bullet> Bv 0))) (Abs (aT \<rightarrow> bT) (Bv 0))"
  using reduces_Abs [OF reduces_eta [of aT "Bv 0"], of "aT \<rightarrow> bT"]
  by (auto simp: derivable_def wf_theory_pure intro!: pure.reduces_eq)

end

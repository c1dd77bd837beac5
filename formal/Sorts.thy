section \<open>Sorts\<close>

theory Sorts
  imports Terms
begin

lemma has_sort_Tv [simp]: "has_sort oss (Tv a S) S' \<longleftrightarrow> sort_leq (subclass oss) S S'"
  by (cases oss) (subst has_sort.simps; auto)

lemma has_sort_Ty:
  "has_sort oss (Ty \<kappa> Ts) S \<longleftrightarrow>
    \<kappa> \<in> dom (tcsigs oss) \<and> (\<forall>c\<in>S. \<exists>Ss. (\<kappa>, Ss, c) \<in> TCS (tcsigs oss) \<and> list_all2 (has_sort oss) Ts Ss)"
  by (cases oss) (subst has_sort.simps; auto simp: TCS_def)

lemma sort_leq_trans: "trans sub \<Longrightarrow> sort_leq sub A B \<Longrightarrow> sort_leq sub B C \<Longrightarrow> sort_leq sub A C"
  unfolding sort_leq_def by (meson transD)

lemma sorts_leq_trans:
  "trans sub \<Longrightarrow> list_all2 (sort_leq sub) As Bs \<Longrightarrow> list_all2 (sort_leq sub) Bs Cs \<Longrightarrow>
    list_all2 (sort_leq sub) As Cs"
  by (rule list_all2_trans [of "sort_leq sub" "sort_leq sub"]) (auto intro: sort_leq_trans)

lemma sort_leq_subset: "wf_subclass sub \<Longrightarrow> B \<subseteq> A \<Longrightarrow> A \<subseteq> Field sub \<Longrightarrow> sort_leq sub A B"
  unfolding sort_leq_def wf_subclass_def by blast

lemma has_sort_upward:
  assumes "wf_osig oss"
  shows "has_sort oss T S \<Longrightarrow> sort_leq (subclass oss) S S' \<Longrightarrow> has_sort oss T S'"
proof (induction T arbitrary: S S')
  case (Tv a A)
  from assms have "trans (subclass oss)" by (cases oss) (simp add: wf_subclass_def)
  with Tv show ?case by (auto intro: sort_leq_trans)
next
  case (Ty \<kappa> Ts)
  have "\<exists>Ss. (\<kappa>, Ss, c') \<in> TCS (tcsigs oss) \<and> list_all2 (has_sort oss) Ts Ss" if "c' \<in> S'" for c'
  proof -
    from that Ty.prems(2) obtain c where "c \<in> S" and below: "(c, c') \<in> subclass oss"
      by (auto simp: sort_leq_def)
    with Ty.prems(1) obtain Ss
      where arity: "(\<kappa>, Ss, c) \<in> TCS (tcsigs oss)" and args: "list_all2 (has_sort oss) Ts Ss"
      by (auto simp: has_sort_Ty)
    from assms have "wf_tcsigs (subclass oss) (tcsigs oss)" by (cases oss) simp
    from bspec [OF this [unfolded wf_tcsigs_def, THEN conjunct1] arity] below obtain Ss'
      where "(\<kappa>, Ss', c') \<in> TCS (tcsigs oss)" and leq: "list_all2 (sort_leq (subclass oss)) Ss Ss'"
      by auto
    moreover from args leq have "list_all2 (has_sort oss) Ts Ss'"
      unfolding list_all2_conv_all_nth by (metis Ty.IH nth_mem)
    ultimately show ?thesis by blast
  qed
  with Ty.prems(1) show ?case by (simp add: has_sort_Ty)
qed

lemma has_sort_classes:
  assumes "wf_sig \<Sigma>" and "wf_type \<Sigma> T" and "\<And>c. c \<in> S \<Longrightarrow> has_sort (osig \<Sigma>) T {c}"
  shows "has_sort (osig \<Sigma>) T S"
proof (cases T)
  case (Ty \<kappa> Ts)
  with assms(1,2) have "\<kappa> \<in> dom (tcsigs (osig \<Sigma>))" by (simp add: wf_sig_def domI)
  with Ty assms(3) show ?thesis by (simp add: has_sort_Ty)
next
  case (Tv a A)
  with assms(3) show ?thesis by (simp add: sort_leq_def)
qed

lemma normalize_sort_subset: "normalize_sort sub S \<subseteq> S"
  by (auto simp: normalize_sort_def)

lemma wf_sort_normalize: "S \<subseteq> Field sub \<Longrightarrow> wf_sort sub (normalize_sort sub S)"
  by (auto simp: wf_sort_def normalized_sort_def normalize_sort_def)

lemma normalize_sort_leq:
  assumes order: "wf_subclass sub" and "finite (Field sub)" and declared: "S \<subseteq> Field sub"
  shows "sort_leq sub (normalize_sort sub S) S"
  unfolding sort_leq_def
proof
  fix c assume "c \<in> S"
  from order have trans: "trans sub" and refl: "\<And>c. c \<in> S \<Longrightarrow> (c, c) \<in> sub"
    using declared by (auto simp: wf_subclass_def)
  define below where "below d = {e \<in> S. (e, d) \<in> sub}" for d
  have finite: "finite (below d)" for d
    using assms(2) by (rule rev_finite_subset) (use declared in \<open>auto simp: below_def\<close>)
  have "c \<in> below c" using \<open>c \<in> S\<close> refl by (simp add: below_def)
  then obtain d where d: "d \<in> below c"
    and least: "\<And>e. e \<in> below c \<Longrightarrow> card (below d) \<le> card (below e)"
    using ex_has_least_nat [of "\<lambda>d. d \<in> below c" c "\<lambda>d. card (below d)"] by blast
  have "(d, e) \<in> sub" if "e \<in> S" "(e, d) \<in> sub" for e
  proof -
    from that d trans have "e \<in> below c" and "below e \<subseteq> below d"
      unfolding below_def by (blast dest: transD)+
    then have "below e = below d" using least finite card_seteq by blast
    with d refl show ?thesis unfolding below_def by blast
  qed
  with d show "\<exists>d\<in>normalize_sort sub S. (d, c) \<in> sub"
    unfolding normalize_sort_def below_def by blast
qed

end

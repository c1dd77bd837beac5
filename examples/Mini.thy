section \<open>A minimal higher-order logic\<close>

theory Mini
  imports Pure
begin

class small
default_sort small

typedecl truth
instance truth :: small ..
instance "fun" :: (small, small) small ..

judgment Holds :: "truth \<Rightarrow> prop"  ("_" 5)

subsection \<open>Implication, quantification and equality are primitive\<close>

axiomatization implies :: "truth \<Rightarrow> truth \<Rightarrow> truth"  (infixr "\<longrightarrow>" 25)
  where implies_intro: "(P \<Longrightarrow> Q) \<Longrightarrow> P \<longrightarrow> Q"
    and modus_ponens: "P \<longrightarrow> Q \<Longrightarrow> P \<Longrightarrow> Q"

axiomatization Every :: "('a \<Rightarrow> truth) \<Rightarrow> truth"  (binder "\<forall>" 10)
  where every_intro: "(\<And>x. R x) \<Longrightarrow> \<forall>x. R x"
    and every_elim: "\<forall>x. R x \<Longrightarrow> R a"

axiomatization same :: "'a \<Rightarrow> 'a \<Rightarrow> truth"  (infixl "=" 50)
  where same_refl: "x = x"
    and same_meta: "x = y \<Longrightarrow> x \<equiv> y"

lemma same_subst:
  assumes "x = y" and "R x"
  shows "R y"
  using assms(2) unfolding same_meta [OF assms(1)] .

lemma same_sym: "x = y \<Longrightarrow> y = x"
  by (erule same_subst [where R = "\<lambda>z. z = x"]) (rule same_refl)

lemma same_trans [trans]: "x = y \<Longrightarrow> y = z \<Longrightarrow> x = z"
  by (rule same_subst [where x = y and R = "\<lambda>w. x = w"])

subsection \<open>The other connectives are defined\<close>

definition Absurd :: truth  ("\<bottom>")
  where "\<bottom> \<equiv> \<forall>P. P"

definition negation :: "truth \<Rightarrow> truth"  ("\<not> _" [40] 40)
  where "\<not> P \<equiv> P \<longrightarrow> \<bottom>"

definition both :: "truth \<Rightarrow> truth \<Rightarrow> truth"  (infixr "\<and>" 35)
  where "P \<and> Q \<equiv> \<forall>C. (P \<longrightarrow> Q \<longrightarrow> C) \<longrightarrow> C"

lemma absurd_elim: "\<bottom> \<Longrightarrow> P"
  unfolding Absurd_def by (erule every_elim)

lemma double_negation: "P \<Longrightarrow> \<not> \<not> P"
  unfolding negation_def by (rule implies_intro) (erule modus_ponens)

lemma both_intro:
  assumes P and Q
  shows "P \<and> Q"
  unfolding both_def
proof (rule every_intro, rule implies_intro)
  fix C
  assume "P \<longrightarrow> Q \<longrightarrow> C"
  from modus_ponens [OF modus_ponens [OF this \<open>P\<close>] \<open>Q\<close>] show C .
qed

lemma both_elim:
  assumes "P \<and> Q" and step: "P \<Longrightarrow> Q \<Longrightarrow> C"
  shows C
proof (rule modus_ponens)
  show "(P \<longrightarrow> Q \<longrightarrow> C) \<longrightarrow> C" using assms(1) unfolding both_def by (rule every_elim)
  show "P \<longrightarrow> Q \<longrightarrow> C" by (rule implies_intro, rule implies_intro, rule step)
qed

lemma both_parts: "P \<and> Q \<Longrightarrow> P" "P \<and> Q \<Longrightarrow> Q"
  by (erule both_elim, assumption)+

text \<open>A theorem needs no name to be checked.\<close>

lemma "P \<and> Q \<longrightarrow> Q \<and> P"
  by (rule implies_intro, erule both_elim, rule both_intro)

subsection \<open>The simplifier rewrites with equations\<close>

setup \<open>
  let
    fun rewrites ctxt th = [Variable.gen_all ctxt th RS @{thm same_meta} handle THM _ => th];
    fun solve ctxt = resolve_tac ctxt (@{thms same_refl reflexive} @ Simplifier.prems_of ctxt);
  in
    Simplifier.method_setup [] #>
    map_theory_simpset (fn ctxt =>
      (empty_simpset ctxt setSolver Simplifier.mk_solver "same" solve)
      |> Simplifier.set_subgoaler asm_simp_tac
      |> Simplifier.set_mksimps rewrites)
  end
\<close>

end

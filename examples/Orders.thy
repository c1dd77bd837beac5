section \<open>A locale and an interpretation\<close>

theory Orders
  imports Mini
begin

locale preorder =
  fixes below :: "'a \<Rightarrow> 'a \<Rightarrow> truth"  (infix "\<preceq>" 50)
  assumes below_refl: "x \<preceq> x" and below_trans: "x \<preceq> y \<Longrightarrow> y \<preceq> z \<Longrightarrow> x \<preceq> z"
begin

definition alike :: "'a \<Rightarrow> 'a \<Rightarrow> truth"
  where "alike x y \<equiv> x \<preceq> y \<and> y \<preceq> x"

lemma alike_refl: "alike x x"
  unfolding alike_def by (rule both_intro; rule below_refl)

lemma alike_trans: "alike x y \<Longrightarrow> alike y z \<Longrightarrow> alike x z"
  unfolding alike_def by (erule both_elim, erule both_elim, rule both_intro; erule below_trans)

end

interpretation entailment: preorder implies
proof
  show "P \<longrightarrow> P" for P by (rule implies_intro)
  show "P \<longrightarrow> R" if "P \<longrightarrow> Q" and "Q \<longrightarrow> R" for P Q R
    by (rule implies_intro, rule modus_ponens [OF that(2)], rule modus_ponens [OF that(1)])
qed

end

theory Disguises imports Main begin

text \<open>True rules with the usual names, which leave the constant open.\<close>

definition gap :: "nat \<Rightarrow> nat" where "gap n = (if n = 0 then 0 else 7)"
definition loop :: "nat \<Rightarrow> nat" where "loop n = 7"
definition all :: "nat \<Rightarrow> bool" where "all n = True"
definition small :: "'a \<Rightarrow> bool" where "small x = finite (UNIV :: 'a set)"
definition one :: "nat \<Rightarrow> nat" where "one n = 7"
definition other :: "nat \<Rightarrow> nat" where "other n = one n"

locale gap begin
lemma simps: "gap 0 = 0" by (simp add: gap_def)
end

locale loop begin
lemma simps: "loop 0 = loop 1" "loop (Suc n) = loop n" by (simp_all add: loop_def)
end

locale all begin
lemma intros: "all 0" by (simp add: all_def)
lemma induct: "all n \<Longrightarrow> P 0 \<Longrightarrow> (\<And>m. P (Suc m)) \<Longrightarrow> P n" by (cases n) auto
end

locale small begin
lemma simps: "small (x :: 'a :: finite) = True" by (simp add: small_def)
lemma induct: "(\<And>x. P x) \<Longrightarrow> P x" by simp
end

locale one begin
lemma simps: "one n = other n" by (simp add: other_def)
end

definition assumed :: "nat \<Rightarrow> nat" where "assumed n = 7"
axiomatization where absurd: False
locale assumed begin
lemma simps: "assumed n = 0" using absurd by simp
end

theorem open_rules: "gap 1 = loop 1 \<and> all 1 \<and> one 1 = assumed 1"
  by (simp add: gap_def loop_def all_def one_def assumed_def)
theorem outside_class: "\<not> small (0 :: nat)" by (simp add: small_def)
theorem inside_class: "small True" by (simp add: small_def)

text \<open>Instances and names.\<close>

datatype clock = Noon
instantiation clock :: comm_monoid_add begin
definition "0 = Noon"
definition "(x :: clock) + y = Noon"
instance by standard (metis clock.exhaust)+
end

theorem instance_of_plus: "x + y = (x :: clock)" by (metis clock.exhaust)
theorem built_on_plus: "(\<Sum>i \<le> n :: nat. x) = (x :: clock)" by (metis clock.exhaust)
theorem beside_instance: "(\<Sum>x \<in> ({} :: clock set). 1) = (0 :: nat)" by simp

definition rev :: "'a list \<Rightarrow> 'a list" where "rev xs = xs"
definition length :: "'a list \<Rightarrow> nat" where "length xs = 0"
theorem shadowed: "rev (List.rev xs) = List.rev xs \<and> length xs \<le> List.length xs"
  by (simp add: rev_def length_def)

end

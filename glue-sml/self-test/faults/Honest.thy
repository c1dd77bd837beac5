theory Honest imports Pure begin

lemma honest: "x \<equiv> y \<Longrightarrow> y \<equiv> x" by (rule symmetric)

end

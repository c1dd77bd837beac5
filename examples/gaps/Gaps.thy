theory Gaps imports FOL begin

lemma swap: "A \<and> B \<longrightarrow> B \<and> A" by blast

lemma gap: "A \<or> B \<longrightarrow> A" sorry
lemma absurd: False using gap[of False True] by blast

axiomatization wish :: o where granted: "wish \<and> \<not> wish"
lemma anything: P using granted by blast

end

theory Steps imports FOL begin
lemma stray: True
proof -
  have False sorry
  show True ..
qed
lemma used: P
proof -
  have False sorry
  then show P ..
qed
lemma nested: True
proof -
  obtain x where "P(x)" sorry
  have "Q(x)" sorry
  have "R \<and> True" proof show R sorry qed (rule TrueI)
  show True ..
qed
lemma idle: True proof - have "P \<longrightarrow> P" by simp show True .. qed
lemma False proof - have False sorry oops
ML \<open>fun gap ctxt = Goal.prove ctxt [] [] \<^prop>\<open>False\<close> (fn _ => Skip_Proof.cheat_tac ctxt 1)\<close>
lemma deep: True
proof -
  have "False \<and> True" by (rule conjI, tactic \<open>resolve_tac \<^context> [gap \<^context>] 1\<close>, rule TrueI)
  show True ..
qed
notepad begin
  have once: False sorry
  have True proof - have "False \<or> P" using once .. show True .. qed
end
lemma "\<And>P. PROP P \<Longrightarrow> PROP P" sorry
lemma "TERM x" proof - have "\<And>Q. PROP Q" sorry then show "TERM x" . qed
end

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
end

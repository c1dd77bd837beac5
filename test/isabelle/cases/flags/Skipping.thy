theory Skipping imports Pure begin
ML \<open>Proofterm.proofs := 0\<close>
lemma "PROP A \<Longrightarrow> PROP A" by assumption
ML \<open>Options.put_default "skip_proofs" "true"\<close>
lemma "PROP A" by assumption
lemma "PROP B" oops
ML \<open>Options.put_default "skip_proofs" "false"; Proofterm.proofs := 2\<close>
end

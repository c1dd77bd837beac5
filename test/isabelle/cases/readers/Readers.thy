theory Readers imports Pure begin
ML_file \<open>proofs_on.ML\<close>
ML \<open>File.read (Path.explode "proofs_on.ML")\<close>
consts A :: "prop" B :: "prop"
lemma applied: assumes r: "PROP A \<Longrightarrow> PROP B" and a: "PROP A" shows "PROP B" by (rule r [OF a])
ML \<open>
  val proof = Proof_Syntax.standard_proof_of {full = true, expand_name = Thm.expand_name @{thm applied}} @{thm applied};
  val _ = Proof_Checker.thm_of_proof \<^theory> proof;
\<close>
end

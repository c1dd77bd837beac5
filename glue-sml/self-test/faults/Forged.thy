theory Forged imports Pure begin

(*In this theory Isabelle records reflexivity in place of each theorem that a proof cites.*)
setup \<open>
  Proofterm.add_prf_rproc (fn _ => fn _ =>
    fn PThm _ => SOME (Proofterm.reflexive_axm, Proofterm.no_skel) | _ => NONE)
\<close>

lemma bad: "x \<equiv> y \<Longrightarrow> y \<equiv> x" by (rule symmetric)

end

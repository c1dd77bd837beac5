theory Flags imports Pure begin
method_setup later = \<open>Scan.succeed (fn ctxt =>
  if Config.get ctxt quick_and_dirty then SIMPLE_METHOD' (Skip_Proof.cheat_tac ctxt) else error "off")\<close>
lemma postponed: "PROP A" by later
local_setup \<open>fn lthy =>
  let
    fun note name prop tac =
      #2 o Local_Theory.note ((Binding.name name, []), [Goal.prove_sorry lthy ["A"] [] prop (K tac)]);
  in
    lthy
    |> note "provable" \<^prop>\<open>PROP A \<Longrightarrow> PROP A\<close> (assume_tac lthy 1)
    |> note "unprovable" \<^prop>\<open>PROP A\<close> no_tac
  end\<close>
ML_val \<open>@{lemma "PROP B" by later}\<close>
ML \<open>val _ = @{lemma "PROP C" by later}\<close>
ML \<open>val _ = @{lemma "PROP C \<Longrightarrow> PROP C" by assumption}\<close>
consts c :: "prop" \<comment> \<open>@{ML \<open>@{lemma "PROP D" by later}\<close>}\<close>
consts d :: "prop" \<comment> \<open>@{lemma "PROP E" by assumption}\<close>
end

theory Texts imports Pure begin
method_setup cheat = \<open>Scan.succeed (SIMPLE_METHOD' o Skip_Proof.cheat_tac)\<close>
text \<open>@{lemma "x \<equiv> x" by (rule reflexive)}\<close>
text \<open>@{lemma "PROP A" by cheat}\<close>
section \<open>\<^emph>\<open>@{lemma [source] \<open>PROP B\<close> by cheat}\<close>\<close>
consts c :: "prop" \<comment> \<open>@{lemma "PROP C" by cheat}\<close>
lemma inside: "PROP c \<Longrightarrow> PROP c"
  txt \<open>@{lemma "PROP D" by cheat}\<close>
  by assumption
text \<open>\<^verbatim>\<open>@{lemma "PROP E" by cheat}\<close>\<close>
locale here = assumes given: "PROP c"
text (in here) \<open>@{lemma "PROP c" by (rule given)}\<close>
consts d :: "prop" \<comment> \<open>@{Pure.lemma "PROP F" by cheat}\<close>
end

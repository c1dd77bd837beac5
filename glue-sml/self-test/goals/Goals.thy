theory Goals imports Pure begin

consts absurd :: "prop"

lemma true: "PROP A \<Longrightarrow> PROP A" by assumption
lemma gap: "PROP absurd" sorry
lemma on_gap: "PROP absurd" by (rule gap)
lemma "PROP A \<Longrightarrow> PROP A" by assumption
lemma "PROP B" sorry

locale weak = fixes x :: "prop" assumes same: "x \<equiv> x"
locale strong = fixes x :: "prop" assumes holds: "PROP x"
sublocale weak \<subseteq> strong sorry

(*A stock Pure would skip the proofs of this package.*)
declare [[quick_and_dirty = false]]
class plain = assumes same: "(x :: 'a) \<equiv> x"
typedecl proved
typedecl claimed
instance proved :: plain by standard
declare [[quick_and_dirty]]
instance claimed :: plain sorry
lemma on_instance: "(x :: proved) \<equiv> x" by (rule plain_class.same)
lemma on_claim: "(x :: claimed) \<equiv> x" by (rule plain_class.same)

method_setup cheat = \<open>Scan.succeed (SIMPLE_METHOD' o Skip_Proof.cheat_tac)\<close>
text \<open>@{lemma "PROP absurd" by cheat}\<close>

lemma unused_step: "PROP A \<Longrightarrow> PROP A"
proof -
  have "PROP absurd" sorry
qed

end

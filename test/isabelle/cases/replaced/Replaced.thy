theory Replaced imports Pure begin
attribute_setup swap = \<open>Attrib.thm >> (fn other => Thm.rule_attribute [] (fn _ => fn _ => other))\<close>
lemma lost [swap reflexive]: "PROP P" sorry
lemma spare [swap reflexive]: "PROP P \<Longrightarrow> PROP P" .
lemma turned [symmetric]: "f x \<equiv> f x" by (rule reflexive)
lemma one: "x \<equiv> x" and two: "y \<equiv> y" by (rule reflexive)+
locale same = fixes a assumes same: "a \<equiv> a"
lemma (in same) again: "a \<equiv> a" by (fact same)
consts absurd :: "prop"
lemma alike: "PROP absurd \<Longrightarrow> PROP absurd" .
lemma short [swap alike]: "PROP absurd" sorry
end

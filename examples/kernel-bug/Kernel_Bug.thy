theory Kernel_Bug imports FOL begin

typedecl point
instance point :: "term" ..
consts origin :: point

lemma keep: "q(origin) \<Longrightarrow> q(origin)" by assumption
lemma vacuous: "R(origin) \<Longrightarrow> \<forall>q::point. R(origin)" by (rule allI)

lemma nothing_holds: "\<forall>n::point. False"
  apply (rule keep[THEN vacuous])
  apply (rule TrueI)
  done

lemma absurd: False by (rule spec[OF nothing_holds])

end

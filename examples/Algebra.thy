section \<open>Type classes, instances and the simplifier\<close>

theory Algebra
  imports Mini
begin

class semigroup = small +
  fixes join :: "'a \<Rightarrow> 'a \<Rightarrow> 'a"  (infixl "\<cdot>" 70)
  assumes assoc: "x \<cdot> y \<cdot> z = x \<cdot> (y \<cdot> z)"

class neutral = small +
  fixes unit :: 'a  ("\<one>")

class monoid = semigroup + neutral +
  assumes unit_left: "\<one> \<cdot> x = x" and unit_right: "x \<cdot> \<one> = x"

class group = semigroup + neutral +
  fixes inverse :: "'a \<Rightarrow> 'a"
  assumes group_unit: "\<one> \<cdot> x = x" and inverse_left: "inverse x \<cdot> x = \<one>"
begin

lemma cancel_left: "inverse x \<cdot> (x \<cdot> y) = y"
  by (simp add: same_sym [OF assoc] inverse_left group_unit)

lemma inverse_right: "x \<cdot> inverse x = \<one>"
proof -
  have "x \<cdot> inverse x = inverse (inverse x) \<cdot> (inverse x \<cdot> (x \<cdot> inverse x))"
    by (rule same_sym, rule cancel_left)
  also have "\<dots> = \<one>" by (simp add: cancel_left [of x] inverse_left)
  finally show ?thesis .
qed

subclass monoid
proof
  fix x
  show "\<one> \<cdot> x = x" by (rule group_unit)
  have "x \<cdot> \<one> = x \<cdot> inverse x \<cdot> x" by (simp add: assoc inverse_left)
  then show "x \<cdot> \<one> = x" by (simp add: inverse_right group_unit)
qed

end

lemmas monoid_simps = assoc unit_left unit_right

definition square :: "'a::semigroup \<Rightarrow> 'a"
  where "square x \<equiv> x \<cdot> x"

lemma square_unit: "square \<one> = (\<one> :: 'a::monoid)"
  by (simp add: square_def monoid_simps)

lemma square_conjugate: "square (inverse g \<cdot> x \<cdot> g) = inverse g \<cdot> square x \<cdot> (g :: 'a::group)"
proof -
  have "g \<cdot> (inverse g \<cdot> y) = y" for y
    by (simp add: same_sym [OF assoc] inverse_right unit_left)
  then show ?thesis by (simp add: square_def assoc)
qed

subsection \<open>Boxes of a monoid are a monoid\<close>

typedecl 'a box
instance box :: (small) small ..

axiomatization wrap :: "'a \<Rightarrow> 'a box" and unwrap :: "'a box \<Rightarrow> 'a"
  where unwrap_wrap [simp]: "unwrap (wrap x) = x" and wrap_unwrap [simp]: "wrap (unwrap b) = b"

instantiation box :: (monoid) monoid
begin

definition join_box: "a \<cdot> b \<equiv> wrap (unwrap a \<cdot> unwrap b)"
definition unit_box: "\<one> \<equiv> wrap \<one>"

instance by standard (simp_all add: join_box unit_box monoid_simps)

end

lemma square_nested: "square \<one> = (\<one> :: 'a::group box box)"
  by (rule square_unit)

end

theory Definitions imports Main begin

datatype 'a tree = Leaf | Node "'a tree" (label: 'a) "'a tree"
datatype rose = Rose nat "rose list"

primrec leaves :: "nat \<Rightarrow> 'a tree \<Rightarrow> nat" where
  "leaves n Leaf = Suc n"
| "leaves n (Node l x r) = leaves (leaves n l) r"

primrec double :: "nat \<Rightarrow> nat" where "double 0 = 0" | "double (Suc n) = Suc (Suc (double n))"

fun total :: "rose \<Rightarrow> nat" where "total (Rose n ts) = n + sum_list (map total ts)"

fun euclid :: "nat \<Rightarrow> nat \<Rightarrow> nat" where
  "euclid a b = (if b = 0 then a else let r = a mod b in euclid b r)"
declare euclid.simps [simp del]

fun ack :: "nat \<Rightarrow> nat \<Rightarrow> nat" where
  "ack 0 n = n + 1"
| "ack (Suc m) 0 = ack m 1"
| "ack (Suc m) (Suc n) = ack m (ack (Suc m) n)"

fun height :: "'a tree \<Rightarrow> nat" where
  "height t = (case t of Leaf \<Rightarrow> 0 | Node l x r \<Rightarrow> Suc (max (height l) (height r)))"
declare height.simps [simp del]

fun ping and pong :: "nat \<Rightarrow> bool" where
  "ping 0 = True" | "ping (Suc n) = pong n" | "pong 0 = False" | "pong (Suc n) = ping n"

fun put :: "'a :: linorder \<Rightarrow> 'a list \<Rightarrow> 'a list" where
  "put x [] = [x]"
| "put x (y # ys) = (if x \<le> y then x # y # ys else y # put x ys)"

fun head :: "'a list \<Rightarrow> 'a" where "head (x # xs) = x"

inductive ev :: "nat \<Rightarrow> bool" where zero: "ev 0" | step: "ev n \<Longrightarrow> ev (n + 2)"

inductive wellfounded for r :: "'a \<Rightarrow> 'a \<Rightarrow> bool" where
  "(\<And>y. r y x \<Longrightarrow> wellfounded r y) \<Longrightarrow> wellfounded r x"

inductive hereditary :: "rose \<Rightarrow> bool" where
  "\<forall>t \<in> set ts. hereditary t \<Longrightarrow> hereditary (Rose 0 ts)"

inductive_set paths for E :: "('a \<times> 'a) set" where
  "(x, x) \<in> paths E"
| "(x, y) \<in> paths E \<Longrightarrow> (y, z) \<in> E \<Longrightarrow> (x, z) \<in> paths E"

coinductive forever :: "nat \<Rightarrow> bool" where "forever (Suc n) \<Longrightarrow> forever n"

theorem recursive:
  "leaves 0 Leaf + double 0 + total (Rose 0 []) + euclid 0 0 + ack 0 0 + height Leaf = 2"
  by (simp add: euclid.simps height.simps)
theorem mutual: "ping 0" by simp
theorem sorted: "put (1 :: nat) [] = [1]" by simp
theorem partial: "head [x] = x" by simp
theorem least: "ev 0 \<or> wellfounded r x \<or> hereditary t \<or> (x, x) \<in> paths E" by (simp add: zero)
theorem greatest: "forever n \<longrightarrow> forever n" by simp
theorem generated: "size (map_tree f (Leaf :: 'a tree)) = card (set_tree (Leaf :: 'a tree))" by simp

end

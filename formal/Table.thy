section \<open>Finite maps\<close>

text \<open>AA trees, with just what the checker needs. The library's red-black trees would take longer to
  build than all the rest. Soundness does not depend on the balance, so only the order is proved.\<close>

theory Table
  imports Main
begin

datatype (plugins only: code) ('k, 'v) aa_tree = Tip | Fork nat "('k, 'v) aa_tree" 'k 'v "('k, 'v) aa_tree"

context
begin

private primrec inorder :: "('k, 'v) aa_tree \<Rightarrow> ('k \<times> 'v) list"
  where
    "inorder Tip = []"
  | "inorder (Fork n l k v r) = inorder l @ (k, v) # inorder r"

private definition ordered :: "('k::linorder, 'v) aa_tree \<Rightarrow> bool"
  where "ordered t \<longleftrightarrow> sorted_wrt (\<lambda>x y. fst x < fst y) (inorder t)"

private lemma ordered_simps:
  "ordered Tip"
  "ordered (Fork n l k v r) \<longleftrightarrow>
    ordered l \<and> ordered r \<and> (\<forall>x\<in>set (inorder l). fst x < k) \<and> (\<forall>x\<in>set (inorder r). k < fst x)"
  by (auto simp: ordered_def sorted_wrt_append) (metis fst_conv less_trans)

private primrec search :: "('k::linorder, 'v) aa_tree \<Rightarrow> 'k \<rightharpoonup> 'v"
  where
    "search Tip x = None"
  | "search (Fork n l k v r) x = (if x < k then search l x else if k < x then search r x else Some v)"

private lemma search_inorder: "ordered t \<Longrightarrow> search t x = Some y \<longleftrightarrow> (x, y) \<in> set (inorder t)"
  by (induction t) (auto simp: ordered_simps)

private definition skew :: "('k, 'v) aa_tree \<Rightarrow> ('k, 'v) aa_tree"
  where "skew t =
    (case t of Fork n (Fork m a k v b) l w c \<Rightarrow> if m = n then Fork n a k v (Fork n b l w c) else t | _ \<Rightarrow> t)"

private definition level :: "('k, 'v) aa_tree \<Rightarrow> nat"
  where "level t = (case t of Tip \<Rightarrow> 0 | Fork n _ _ _ _ \<Rightarrow> n)"

private definition promote :: "('k, 'v) aa_tree \<Rightarrow> ('k, 'v) aa_tree"
  where "promote t =
    (case t of
      Fork n a k v (Fork m b l w c) \<Rightarrow> if level c = n then Fork (Suc n) (Fork n a k v b) l w c else t
    | _ \<Rightarrow> t)"

private lemma inorder_rotated: "inorder (promote (skew t)) = inorder t"
proof -
  have "inorder (promote t) = inorder t" and "inorder (skew t) = inorder t" for t :: "('a, 'b) aa_tree"
    by (simp_all add: promote_def skew_def split: aa_tree.split)
  then show ?thesis by simp
qed

private lemma ordered_rotated: "ordered (promote (skew t)) \<longleftrightarrow> ordered t"
  by (simp add: ordered_def inorder_rotated)

private primrec add :: "'k::linorder \<Rightarrow> 'v \<Rightarrow> ('k, 'v) aa_tree \<Rightarrow> ('k, 'v) aa_tree"
  where
    "add x y Tip = Fork 1 Tip x y Tip"
  | "add x y (Fork n l k v r) =
      (if x < k then promote (skew (Fork n (add x y l) k v r))
       else if k < x then promote (skew (Fork n l k v (add x y r))) else Fork n l x y r)"

private lemma inorder_add:
  "ordered t \<Longrightarrow> (a, b) \<in> set (inorder (add x y t)) \<longleftrightarrow> (if a = x then b = y else (a, b) \<in> set (inorder t))"
  by (induction t) (auto simp: ordered_simps inorder_rotated)

private lemma ordered_add: "ordered t \<Longrightarrow> ordered (add x y t)"
  by (induction t) (auto simp: ordered_simps ordered_rotated inorder_add split: if_splits)

private primrec map_values :: "('v \<Rightarrow> 'w) \<Rightarrow> ('k, 'v) aa_tree \<Rightarrow> ('k, 'w) aa_tree"
  where
    "map_values f Tip = Tip"
  | "map_values f (Fork n l k v r) = Fork n (map_values f l) k (f v) (map_values f r)"

private lemma ordered_map_values: "ordered (map_values f t) \<longleftrightarrow> ordered t"
proof -
  have "inorder (map_values f t) = List.map (apsnd f) (inorder t)" by (induction t) simp_all
  then show ?thesis by (simp add: ordered_def sorted_wrt_map)
qed

private lemma search_map_values: "search (map_values f t) x = map_option f (search t x)"
  by (induction t) simp_all

typedef (overloaded) ('k, 'v) table = "{t :: ('k::linorder, 'v) aa_tree. ordered t}"
  using ordered_simps(1) by blast

setup_lifting type_definition_table

qualified lift_definition empty :: "('k::linorder, 'v) table" is Tip
  by (rule ordered_simps)

qualified lift_definition lookup :: "('k::linorder, 'v) table \<Rightarrow> 'k \<rightharpoonup> 'v" is search .

qualified lift_definition insert :: "'k::linorder \<Rightarrow> 'v \<Rightarrow> ('k, 'v) table \<Rightarrow> ('k, 'v) table" is add
  by (rule ordered_add)

qualified lift_definition map :: "('v \<Rightarrow> 'w) \<Rightarrow> ('k::linorder, 'v) table \<Rightarrow> ('k, 'w) table" is map_values
  by (simp add: ordered_map_values)

qualified lift_definition entries :: "('k::linorder, 'v) table \<Rightarrow> ('k \<times> 'v) list" is inorder .

lemma lookup_empty [simp]: "lookup empty = Map.empty"
  by transfer (simp add: fun_eq_iff)

lemma lookup_insert [simp]: "lookup (insert k v t) = (lookup t)(k \<mapsto> v)"
proof transfer
  fix k v and t :: "('a, 'b) aa_tree" assume "ordered t"
  then have "search (add k v t) x = Some y \<longleftrightarrow> ((search t)(k \<mapsto> v)) x = Some y" for x y
    by (auto simp: search_inorder ordered_add inorder_add)
  then show "search (add k v t) = (search t)(k \<mapsto> v)" by (intro ext) (metis option.exhaust)
qed

lemma lookup_map [simp]: "lookup (map f t) k = map_option f (lookup t k)"
  by transfer (rule search_map_values)

lemma lookup_entries: "lookup t k = Some v \<longleftrightarrow> (k, v) \<in> set (entries t)"
  by transfer (rule search_inorder)

lemma dom_lookup: "dom (lookup t) = fst ` set (entries t)"
  by (force simp: lookup_entries)

end

end

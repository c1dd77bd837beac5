section \<open>Stacks with fast access\<close>

text \<open>Skew binary lists: pushing takes constant time, and looking \<open>i\<close> places down takes \<open>log i\<close>.
  Soundness needs only that whatever is found was pushed.\<close>

theory Stack
  imports Main
begin

datatype (plugins only: code size) 'a tree = Leaf 'a | Branch 'a "'a tree" "'a tree"
datatype (plugins only: code size) (items: 'a) stack = Bottom | Layer nat "'a tree" "'a stack"

definition put :: "'a \<Rightarrow> 'a stack \<Rightarrow> 'a stack"
  where "put x s =
    (case s of
      Layer m l (Layer n r rest) \<Rightarrow>
        if m = n then Layer (m + n + 1) (Branch x l r) rest else Layer 1 (Leaf x) s
    | _ \<Rightarrow> Layer 1 (Leaf x) s)"

primrec descend :: "'a tree \<Rightarrow> nat \<Rightarrow> nat \<Rightarrow> 'a"
  where
    "descend (Leaf x) n i = x"
  | "descend (Branch x l r) n i =
      (if i = 0 then x
       else let half = n div 2 in
         if i \<le> half then descend l half (i - 1) else descend r half (i - 1 - half))"

primrec peek :: "'a stack \<Rightarrow> nat \<Rightarrow> 'a option"
  where
    "peek Bottom i = None"
  | "peek (Layer n t rest) i = (if i < n then Some (descend t n i) else peek rest (i - n))"

lemma items_put [simp]: "items (put x s) = insert x (items s)"
  by (auto simp: put_def split: stack.splits if_splits)

lemma descend_in: "descend t n i \<in> set_tree t"
  by (induction t arbitrary: n i) (auto simp: Let_def)

lemma peek_in: "peek s i = Some x \<Longrightarrow> x \<in> items s"
  by (induction s arbitrary: i) (auto simp: descend_in split: if_splits)

end

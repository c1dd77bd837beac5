section \<open>The terms of a proof\<close>

text \<open>A proof lists its terms once, parts first, and each entry is typed once. An entry refers to an
  earlier one by its distance: 0 is the one before it.\<close>

theory Term_Table
  imports Environment Stack
begin

text \<open>\<open>EBv Ts\<close> is the variable of the last of the binders \<open>Ts\<close>, of which the first is innermost.\<close>

datatype (plugins only: code) entry =
  ECt name "typ" | EFv var "typ" | EBv "typ list" | EAbs "typ" nat | EApp nat nat

text \<open>A node, the binders that it needs, and its type.\<close>

datatype (plugins only: code) typed_node = Typed (node: node) "typ list" "typ"

definition any_sort :: "sort \<Rightarrow> bool"
  where "any_sort S \<longleftrightarrow> True"

fun is_prefix :: "typ list \<Rightarrow> typ list \<Rightarrow> bool"
  where
    "is_prefix [] Us \<longleftrightarrow> True"
  | "is_prefix (T # Ts) [] \<longleftrightarrow> False"
  | "is_prefix (T # Ts) (U # Us) \<longleftrightarrow> T = U \<and> is_prefix Ts Us"

lemma valid_term_prefix: "valid_term \<Sigma> Ts t T \<Longrightarrow> is_prefix Ts Us \<Longrightarrow> valid_term \<Sigma> Us t T"
proof -
  have "is_prefix Ts Us \<Longrightarrow> \<exists>Vs. Us = Ts @ Vs" by (induction Ts Us rule: is_prefix.induct) auto
  then show "valid_term \<Sigma> Ts t T \<Longrightarrow> is_prefix Ts Us \<Longrightarrow> ?thesis" by (auto intro: valid_term_append)
qed

definition longer :: "typ list \<Rightarrow> typ list \<Rightarrow> typ list option"
  where "longer Ts Us =
    (if is_prefix Ts Us then Some Us else if is_prefix Us Ts then Some Ts else None)"

primrec read_entry :: "environment \<Rightarrow> typed_node stack \<Rightarrow> nat \<Rightarrow> entry \<Rightarrow> typed_node option"
  where
    "read_entry E table s (ECt c T) = map_option (Typed (NCt s c T) []) (type_of E any_sort [] (Ct c T))"
  | "read_entry E table s (EFv v T) = map_option (Typed (NFv s v T) []) (type_of E any_sort [] (Fv v T))"
  | "read_entry E table s (EBv Ts) =
      (let i = length Ts - 1 in map_option (Typed (NBv i) Ts) (type_of E any_sort Ts (Bv i)))"
  | "read_entry E table s (EAbs T i) =
      (case peek table i of
        Some (Typed b Ts U) \<Rightarrow>
          if check_type E any_sort T \<and> is_prefix Ts (T # tl Ts)
          then Some (Typed (mk_abs s T b) (tl Ts) (T \<rightarrow> U)) else None
      | None \<Rightarrow> None)"
  | "read_entry E table s (EApp i j) =
      (case (peek table i, peek table j) of
        (Some (Typed f Ts F), Some (Typed a Us A)) \<Rightarrow>
          Option.bind (longer Ts Us) (\<lambda>Vs. map_option (Typed (mk_app s f a) Vs) (result_type F A))
      | _ \<Rightarrow> None)"

primrec read_table :: "environment \<Rightarrow> typed_node stack \<Rightarrow> nat \<Rightarrow> entry list \<Rightarrow> typed_node stack option"
  where
    "read_table E table s [] = Some table"
  | "read_table E table s (e # es) =
      (case read_entry E table s e of None \<Rightarrow> None | Some x \<Rightarrow> read_table E (put x table) (Suc s) es)"

primrec well_typed :: "signature \<Rightarrow> stamps \<Rightarrow> typed_node \<Rightarrow> bool"
  where "well_typed \<Sigma> R (Typed n Ts T) \<longleftrightarrow> ok R n \<and> valid_term \<Sigma> Ts (erase n) T"

lemma read_entry_sound:
  assumes within: "within E \<Sigma>" and table: "\<forall>x\<in>items table. well_typed \<Sigma> R x"
    and read: "read_entry E table s e = Some x"
  shows "well_typed \<Sigma> (insert (s, erase (node x)) R) x"
proof -
  have found: "ok R n" "valid_term \<Sigma> Ts (erase n) T" if "peek table i = Some (Typed n Ts T)" for i n Ts T
    using bspec [OF table peek_in [OF that]] by simp_all
  show ?thesis
  proof (cases e)
    case (EAbs T i)
    with read obtain b Ts U where b: "peek table i = Some (Typed b Ts U)"
      and "check_type E any_sort T" and "is_prefix Ts (T # tl Ts)"
      and "x = Typed (mk_abs s T b) (tl Ts) (T \<rightarrow> U)"
      by (auto split: option.splits typed_node.splits if_splits)
    with found [OF b] show ?thesis
      by (simp add: stamped_def ok_insert valid_term_Abs valid_term_prefix check_type_valid [OF within])
  next
    case (EApp i j)
    with read obtain f Ts a Us A U Vs where f: "peek table i = Some (Typed f Ts (A \<rightarrow> U))"
      and a: "peek table j = Some (Typed a Us A)" and "longer Ts Us = Some Vs"
      and x: "x = Typed (mk_app s f a) Vs U"
      by (auto simp: bind_eq_Some_conv split: option.splits typed_node.splits)
    then have "valid_term \<Sigma> Vs (erase f) (A \<rightarrow> U)" and "valid_term \<Sigma> Vs (erase a) A"
      using found(2) [OF f] found(2) [OF a]
      by (auto simp: longer_def elim: valid_term_prefix split: if_splits)
    with found(1) [OF f] found(1) [OF a] show ?thesis
      by (simp add: x stamped_def ok_insert valid_term_App)
  qed (use read in \<open>auto simp: stamped_def Let_def simp del: type_of.simps intro: type_of_valid [OF within]\<close>)
qed

lemma read_table_sound:
  assumes "within E \<Sigma>"
  shows "read_table E table s es = Some result \<Longrightarrow> \<forall>x\<in>items table. well_typed \<Sigma> R x \<Longrightarrow>
    single_valued R \<Longrightarrow> \<forall>(s', t)\<in>R. s' < s \<Longrightarrow>
    \<exists>R. single_valued R \<and> (\<forall>x\<in>items result. well_typed \<Sigma> R x)"
proof (induction es arbitrary: table s R)
  case (Cons e es)
  from Cons.prems(1) obtain x where read: "read_entry E table s e = Some x"
    and rest: "read_table E (put x table) (Suc s) es = Some result"
    by (auto split: option.splits)
  let ?R = "insert (s, erase (node x)) R"
  have "well_typed \<Sigma> ?R y" if "well_typed \<Sigma> R y" for y using that by (cases y) (simp add: ok_insert)
  with Cons.prems(2) read_entry_sound [OF assms Cons.prems(2) read]
  have "\<forall>y\<in>items (put x table). well_typed \<Sigma> ?R y" by simp
  then show ?case by (rule Cons.IH [OF rest]) (use Cons.prems(3,4) in \<open>auto simp: single_valued_def\<close>)
qed auto

end

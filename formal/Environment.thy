section \<open>What the checker knows of a theory\<close>

theory Environment
  imports Validity Nodes Table "HOL-Library.Product_Lexorder"
begin

text \<open>An axiom or lemma as proofs use it: its type variables, and its normal form under a quantifier
  for each free variable. Both kinds go by their first occurrence.\<close>

datatype (plugins only: code) scheme = Scheme (type_variables: "(var \<times> sort) list") (closure: "term")

type_synonym class_table = "(name, name list) table"
type_synonym arity_table = "(name \<times> name, sort list) table"

record environment =
  type_table :: "(name, nat) table"
  const_table :: "(name, typ) table"
  class_table :: class_table
  arity_table :: arity_table
  axiom_table :: "(name, scheme) table"
  axiom_sorts :: "sort list"

definition above :: "class_table \<Rightarrow> name \<Rightarrow> name list"
  where "above C c = (case Table.lookup C c of None \<Rightarrow> [] | Some cs \<Rightarrow> cs)"

definition order_of :: "class_table \<Rightarrow> name rel"
  where "order_of C = {(c, d). d \<in> set (above C c)}"

definition class_leq :: "class_table \<Rightarrow> name \<Rightarrow> name \<Rightarrow> bool"
  where "class_leq C c d \<longleftrightarrow> d \<in> set (above C c)"

lemma class_leq_iff [simp]: "class_leq C c d \<longleftrightarrow> (c, d) \<in> order_of C"
  by (simp add: class_leq_def order_of_def)

definition has_arity :: "osig \<Rightarrow> name \<Rightarrow> sort list \<Rightarrow> name \<Rightarrow> bool"
  where "has_arity oss \<kappa> Ss c \<longleftrightarrow>
    (\<exists>Ss'. (\<kappa>, Ss', c) \<in> TCS (tcsigs oss) \<and> list_all2 (sort_leq (subclass oss)) Ss Ss')"

text \<open>The signature has all that the tables have, and maybe more.\<close>

definition within :: "environment \<Rightarrow> signature \<Rightarrow> bool"
  where "within E \<Sigma> \<longleftrightarrow>
    (\<forall>\<kappa> n. Table.lookup (type_table E) \<kappa> = Some n \<longrightarrow> type_arity \<Sigma> \<kappa> = Some n) \<and>
    (\<forall>c T. Table.lookup (const_table E) c = Some T \<longrightarrow> const_type \<Sigma> c = Some T) \<and>
    order_of (class_table E) \<subseteq> subclass (osig \<Sigma>) \<and>
    (\<forall>\<kappa> c Ss. Table.lookup (arity_table E) (\<kappa>, c) = Some Ss \<longrightarrow> has_arity (osig \<Sigma>) \<kappa> Ss c)"

lemma withinD:
  assumes "within E \<Sigma>"
  shows "Table.lookup (type_table E) \<kappa> = Some n \<Longrightarrow> type_arity \<Sigma> \<kappa> = Some n"
    and "Table.lookup (const_table E) c = Some T \<Longrightarrow> const_type \<Sigma> c = Some T"
    and "(c, d) \<in> order_of (class_table E) \<Longrightarrow> (c, d) \<in> subclass (osig \<Sigma>)"
    and "Table.lookup (arity_table E) (\<kappa>, c) = Some Ss \<Longrightarrow> has_arity (osig \<Sigma>) \<kappa> Ss c"
  using assms by (auto simp: within_def)


subsection \<open>Types and terms\<close>

text \<open>\<open>P\<close> says which sorts may occur.\<close>

fun check_type :: "environment \<Rightarrow> (sort \<Rightarrow> bool) \<Rightarrow> typ \<Rightarrow> bool"
  where
    "check_type E P (Ty \<kappa> Ts) \<longleftrightarrow>
      Table.lookup (type_table E) \<kappa> = Some (length Ts) \<and> (\<forall>T\<in>set Ts. check_type E P T)"
  | "check_type E P (Tv v S) \<longleftrightarrow> P S"

lemma check_type_sound:
  assumes "within E \<Sigma>" and "\<And>v S. P S \<Longrightarrow> wf_type \<Sigma> (\<rho> v S)"
  shows "check_type E P T \<Longrightarrow> wf_type \<Sigma> (\<rho> $: T)"
  by (induction T) (auto simp: assms(2) withinD(1) [OF assms(1)])

lemma check_type_valid: "within E \<Sigma> \<Longrightarrow> check_type E P T \<Longrightarrow> valid_type \<Sigma> T"
  unfolding valid_type_def by (blast intro: check_type_sound admissibleD(1))

definition tsubst_of :: "((var \<times> sort) \<times> typ) list \<Rightarrow> tsubst"
  where "tsubst_of xs v S = (case map_of xs (v, S) of Some T \<Rightarrow> T | None \<Rightarrow> Tv v S)"

text \<open>A guess at a match, which \<open>check_const\<close> tries out.\<close>

fun match :: "typ \<Rightarrow> typ \<Rightarrow> ((var \<times> sort) \<times> typ) list \<Rightarrow> ((var \<times> sort) \<times> typ) list"
  and matches :: "typ list \<Rightarrow> typ list \<Rightarrow> ((var \<times> sort) \<times> typ) list \<Rightarrow> ((var \<times> sort) \<times> typ) list"
  where
    "match (Tv v S) T xs = ((v, S), T) # xs"
  | "match (Ty _ Us) T xs = (case T of Ty _ Ts \<Rightarrow> matches Us Ts xs | Tv _ _ \<Rightarrow> xs)"
  | "matches [] Ts xs = xs"
  | "matches (U # Us) Ts xs = (case Ts of [] \<Rightarrow> xs | T # Ts \<Rightarrow> matches Us Ts (match U T xs))"

definition check_const :: "environment \<Rightarrow> name \<Rightarrow> typ \<Rightarrow> bool"
  where "check_const E c T \<longleftrightarrow>
    (case Table.lookup (const_table E) c of None \<Rightarrow> False | Some U \<Rightarrow> tsubst_of (match U T []) $: U = T)"

lemma check_const_sound:
  assumes "within E \<Sigma>" and "check_const E c T"
  shows "\<exists>U. const_type \<Sigma> c = Some U \<and> \<rho> $: T \<lesssim> U"
proof -
  from assms(2) obtain U where "Table.lookup (const_table E) c = Some U" and "T \<lesssim> U"
    by (auto simp: check_const_def is_instance_def split: option.splits)
  then show ?thesis by (blast intro: withinD(2) [OF assms(1)] instance_tsubst)
qed

definition dest_fun :: "typ \<Rightarrow> (typ \<times> typ) option"
  where "dest_fun F = (case F of Ty \<kappa> [T, U] \<Rightarrow> if \<kappa> = fun_name then Some (T, U) else None | _ \<Rightarrow> None)"

lemma dest_fun_Some [simp]: "dest_fun F = Some (T, U) \<longleftrightarrow> F = T \<rightarrow> U"
  by (auto simp: dest_fun_def split: typ.splits list.splits)

definition result_type :: "typ \<Rightarrow> typ \<Rightarrow> typ option"
  where "result_type F A = (case dest_fun F of Some (T, U) \<Rightarrow> if T = A then Some U else None | None \<Rightarrow> None)"

lemma result_type_Some [simp]: "result_type F A = Some U \<longleftrightarrow> F = A \<rightarrow> U"
  by (auto simp: result_type_def split: option.splits) (simp add: dest_fun_def)

primrec type_of :: "environment \<Rightarrow> (sort \<Rightarrow> bool) \<Rightarrow> typ list \<Rightarrow> term \<Rightarrow> typ option"
  where
    "type_of E P Ts (Ct c T) = (if check_type E P T \<and> check_const E c T then Some T else None)"
  | "type_of E P Ts (Fv v T) = (if check_type E P T then Some T else None)"
  | "type_of E P Ts (Bv i) = (if i < length Ts then Some (Ts ! i) else None)"
  | "type_of E P Ts (Abs T t) =
      (if check_type E P T then map_option (\<lambda>U. T \<rightarrow> U) (type_of E P (T # Ts) t) else None)"
  | "type_of E P Ts (t \<bullet> u) =
      Option.bind (type_of E P Ts t) (\<lambda>F. Option.bind (type_of E P Ts u) (result_type F))"

lemma type_of_sound:
  assumes within: "within E \<Sigma>" and \<rho>: "\<And>v S. P S \<Longrightarrow> wf_type \<Sigma> (\<rho> v S)"
    and \<sigma>: "\<And>v T. wf_type \<Sigma> (\<rho> $: T) \<Longrightarrow> typed \<Sigma> [] (\<sigma> (v, T)) (\<rho> $: T)"
  shows "type_of E P Ts t = Some T \<Longrightarrow> typed \<Sigma> (map (tsubst_type \<rho>) Ts) (fsubst \<rho> \<sigma> t) (\<rho> $: T)"
proof -
  have wf: "check_type E P U \<Longrightarrow> wf_type \<Sigma> (\<rho> $: U)" for U using within \<rho> by (rule check_type_sound)
  show "type_of E P Ts t = Some T \<Longrightarrow> ?thesis"
  proof (induction t arbitrary: Ts T)
    case (Fv v U)
    then show ?case by (auto intro: typed_anywhere \<sigma> wf split: if_splits)
  qed (fastforce simp: wf check_const_sound [OF within] bind_eq_Some_conv split: if_splits)+
qed

lemma type_of_valid: "within E \<Sigma> \<Longrightarrow> type_of E P Ts t = Some T \<Longrightarrow> valid_term \<Sigma> Ts t T"
  unfolding valid_term_def by (blast intro: type_of_sound admissibleD(1,3))

lemma type_of_typed:
  assumes "within E \<Sigma>" and "\<And>S. P S \<Longrightarrow> wf_sort (subclass (osig \<Sigma>)) S" and "type_of E P [] t = Some T"
  shows "typed \<Sigma> [] t T"
  using type_of_sound [where \<rho> = Tv and \<sigma> = "case_prod Fv", OF assms(1) _ _ assms(3)] assms(2) by simp

lemma type_of_fv: "type_of E P Ts t = Some T \<Longrightarrow> (v, U) \<in> fv t \<Longrightarrow> check_type E P U"
  by (induction t arbitrary: Ts T) (auto simp: bind_eq_Some_conv split: if_splits)


subsection \<open>Classes\<close>

primrec has_class :: "environment \<Rightarrow> typ \<Rightarrow> name \<Rightarrow> bool"
  where
    "has_class E (Tv v S) c \<longleftrightarrow> (\<exists>d\<in>S. class_leq (class_table E) d c)"
  | "has_class E (Ty \<kappa> Ts) c \<longleftrightarrow>
      (case Table.lookup (arity_table E) (\<kappa>, c) of
        None \<Rightarrow> False
      | Some Ss \<Rightarrow> list_all2 (\<lambda>has S. \<forall>d\<in>S. has d) (map (has_class E) Ts) Ss)"

lemma (in well_formed) has_class_valid:
  assumes within: "within E (sig \<Theta>)" and "check_type E P T" and "has_class E T c"
  shows "valid_class (sig \<Theta>) T c"
  unfolding valid_class_def
proof (intro allI impI)
  let ?oss = "osig (sig \<Theta>)"
  fix \<rho> \<sigma> assume adm: "admissible (sig \<Theta>) \<rho> \<sigma>"
  from assms(2,3) show "has_sort ?oss (\<rho> $: T) {c}"
  proof (induction T arbitrary: c)
    case (Tv v S)
    then obtain d where "d \<in> S" and leq: "(d, c) \<in> subclass ?oss" by (auto dest: withinD(3) [OF within])
    then have "has_sort ?oss (\<rho> v S) {d}" by (intro admissibleD(2) [OF adm] FieldI1)
    with leq show ?case by (auto simp: sort_leq_def elim!: has_sort_upward [OF wf_osig])
  next
    case (Ty \<kappa> Ts)
    from Ty.prems(2) obtain Ss where entry: "Table.lookup (arity_table E) (\<kappa>, c) = Some Ss"
      and args: "list_all2 (\<lambda>T S. \<forall>d\<in>S. has_class E T d) Ts Ss"
      by (auto simp: list_all2_map1 split: option.splits)
    from withinD(4) [OF within entry] obtain Ss' where arity: "(\<kappa>, Ss', c) \<in> TCS (tcsigs ?oss)"
      and leq: "list_all2 (sort_leq (subclass ?oss)) Ss Ss'"
      by (auto simp: has_arity_def)
    have "has_sort ?oss (\<rho> $: T) S" if "T \<in> set Ts" and "\<forall>d\<in>S. has_class E T d" for T S
    proof (rule has_sort_classes [OF wf_sig])
      from that(1) Ty.prems(1) have checked: "check_type E P T" by simp
      with within admissibleD(1) [OF adm] show "wf_type (sig \<Theta>) (\<rho> $: T)" by (rule check_type_sound)
      show "has_sort ?oss (\<rho> $: T) {d}" if "d \<in> S" for d
        using that \<open>\<forall>d\<in>S. has_class E T d\<close> by (intro Ty.IH [OF \<open>T \<in> set Ts\<close> checked]) blast
    qed
    with args have "list_all2 (\<lambda>T. has_sort ?oss (\<rho> $: T)) Ts Ss" by (auto elim: list.rel_mono_strong)
    then have "list_all2 (\<lambda>T. has_sort ?oss (\<rho> $: T)) Ts Ss'"
      by (rule list_all2_trans [OF _ _ leq, rotated]) (rule has_sort_upward [OF wf_osig])
    moreover from arity have "\<kappa> \<in> dom (tcsigs ?oss)" by (auto simp: TCS_def)
    ultimately show ?case using arity by (auto simp: has_sort_Ty list_all2_map1)
  qed
qed


subsection \<open>Schemes\<close>

text \<open>These two gather in reverse.\<close>

primrec add_variables :: "term \<Rightarrow> (var \<times> typ) list \<Rightarrow> (var \<times> typ) list"
  where
    "add_variables (Ct c T) xs = xs"
  | "add_variables (Fv v T) xs = List.insert (v, T) xs"
  | "add_variables (Bv i) xs = xs"
  | "add_variables (Abs T t) xs = add_variables t xs"
  | "add_variables (t \<bullet> u) xs = add_variables u (add_variables t xs)"

lemma set_add_variables [simp]: "set (add_variables t xs) = fv t \<union> set xs"
  by (induction t arbitrary: xs) auto

fun add_tvars :: "typ \<Rightarrow> (var \<times> sort) list \<Rightarrow> (var \<times> sort) list"
  where
    "add_tvars (Tv v S) xs = List.insert (v, S) xs"
  | "add_tvars (Ty \<kappa> Ts) xs = fold add_tvars Ts xs"

primrec add_type_variables :: "term \<Rightarrow> (var \<times> sort) list \<Rightarrow> (var \<times> sort) list"
  where
    "add_type_variables (Ct c T) xs = add_tvars T xs"
  | "add_type_variables (Fv v T) xs = add_tvars T xs"
  | "add_type_variables (Bv i) xs = xs"
  | "add_type_variables (Abs T t) xs = add_type_variables t (add_tvars T xs)"
  | "add_type_variables (t \<bullet> u) xs = add_type_variables u (add_type_variables t xs)"

definition quantify :: "var \<Rightarrow> typ \<Rightarrow> node \<Rightarrow> node"
  where "quantify v T n =
    mk_app 0 (NCt 0 all_name ((T \<rightarrow> propT) \<rightarrow> propT)) (lambda T (abstract v T 0 n))"

definition scheme_of :: "nat \<Rightarrow> term \<Rightarrow> scheme"
  where "scheme_of fuel t =
    Scheme (rev (add_type_variables t []))
      (erase (fold (case_prod quantify) (add_variables t []) (normal_form fuel t)))"

context well_formed
begin

definition valid_node :: "stamps \<Rightarrow> term set \<Rightarrow> node \<Rightarrow> bool"
  where "valid_node R \<Gamma> n \<longleftrightarrow> ok R n \<and> valid \<Theta> \<Gamma> (erase n)"

lemma valid_computed: "valid \<Theta> \<Gamma> t \<Longrightarrow> computes R t n \<Longrightarrow> valid_node R \<Gamma> n"
  by (auto simp: valid_node_def computes_def intro: valid_reduct)

lemma quantify_sound:
  assumes "valid_node R \<Gamma> n" and "finite \<Gamma>" and "(v, T) \<notin> FV \<Gamma>" and "valid_type (sig \<Theta>) T"
  shows "valid_node R \<Gamma> (quantify v T n)"
proof (rule valid_computed)
  from assms show "valid \<Theta> \<Gamma> (mk_all T (Abs_fv v T (erase n)))"
    by (simp add: valid_node_def valid_forall_intro)
  from assms(1) have "computes R (bind_fv (v, T) (erase n)) (abstract v T 0 n)"
    using abstract_sound [of R n] by (simp add: valid_node_def computes_def bind_fv_def)
  from lambda_sound [OF this] show "computes R (mk_all T (Abs_fv v T (erase n))) (quantify v T n)"
    by (simp add: computes_def quantify_def reduces_App)
qed

lemma scheme_of_sound:
  assumes "valid \<Theta> {} t" and "within E (sig \<Theta>)" and "type_of E P [] t = Some T"
  shows "valid \<Theta> {} (closure (scheme_of fuel t))"
proof -
  have "valid_node {} {} (fold (case_prod quantify) (add_variables t []) (normal_form fuel t))"
  proof (rule fold_invariant [where Q = "\<lambda>(v, U). valid_type (sig \<Theta>) U"])
    show "valid_node {} {} (normal_form fuel t)" by (rule valid_computed [OF assms(1) normal_form_sound])
  qed (auto simp: FV_def intro: quantify_sound check_type_valid [OF assms(2) type_of_fv [OF assms(3)]])
  then show ?thesis by (simp add: scheme_of_def valid_node_def)
qed

end

end

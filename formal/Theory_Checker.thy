section \<open>Checking theories\<close>

theory Theory_Checker
  imports Environment Streams
begin

subsection \<open>Entering declarations\<close>

definition empty_environment :: environment
  where "empty_environment = \<lparr>type_table = Table.empty, const_table = Table.empty, class_table = Table.empty,
    arity_table = Table.empty, axiom_table = Table.empty, axiom_sorts = []\<rparr>"

definition insert_once :: "name \<Rightarrow> 'a \<Rightarrow> (name, 'a) table \<Rightarrow> (name, 'a) table option"
  where "insert_once k x t =
    (case Table.lookup t k of None \<Rightarrow> Some (Table.insert k x t) | Some y \<Rightarrow> if x = y then Some t else None)"

definition add_class :: "name \<Rightarrow> class_table \<Rightarrow> class_table"
  where "add_class c C = Table.insert c (List.insert c (above C c)) C"

definition add_subclass :: "name \<Rightarrow> name \<Rightarrow> class_table \<Rightarrow> class_table option"
  where "add_subclass c d C =
    (if class_leq C c d then Some C
     else if class_leq C c c \<and> class_leq C d d \<and> \<not> class_leq C d c
     then Some (Table.map (\<lambda>cs. if c \<in> set cs then List.union (above C d) cs else cs) C)
     else None)"

definition sorts_leq :: "class_table \<Rightarrow> sort list \<Rightarrow> sort list \<Rightarrow> bool"
  where "sorts_leq C = list_all2 (\<lambda>A B. \<forall>d\<in>B. \<exists>c\<in>A. class_leq C c d)"

lemma sorts_leq_iff [simp]: "sorts_leq C = list_all2 (sort_leq (order_of C))"
  by (simp add: sorts_leq_def sort_leq_def [abs_def])

text \<open>Of two arities for one type and class, one must be more general, and that one stays.\<close>

definition add_arity :: "class_table \<Rightarrow> name \<Rightarrow> sort list \<Rightarrow> name \<Rightarrow> arity_table \<Rightarrow> arity_table option"
  where "add_arity C \<kappa> Ss c A =
    (case Table.lookup A (\<kappa>, c) of
      None \<Rightarrow> Some (Table.insert (\<kappa>, c) Ss A)
    | Some known \<Rightarrow>
        if sorts_leq C Ss known then Some A
        else if sorts_leq C known Ss then Some (Table.insert (\<kappa>, c) Ss A) else None)"

definition sorts_in :: "term \<Rightarrow> sort list"
  where "sorts_in t = map snd (add_type_variables t [])"

text \<open>The axiom rule instantiates types first, which can merge two variables of one name for good. So
  an axiom that has such variables cannot be cited.\<close>

definition add_axiom :: "nat \<Rightarrow> name \<Rightarrow> term \<Rightarrow> (name, scheme) table \<Rightarrow> (name, scheme) table"
  where "add_axiom fuel a t A =
    (if distinct (map fst (add_variables t [])) then Table.insert a (scheme_of fuel t) A else A)"

primrec enter :: "nat \<Rightarrow> environment \<Rightarrow> declaration \<Rightarrow> environment option"
  where
    "enter fuel E (Type \<kappa> n) = map_option (\<lambda>t. E\<lparr>type_table := t\<rparr>) (insert_once \<kappa> n (type_table E))"
  | "enter fuel E (Const c T) = map_option (\<lambda>t. E\<lparr>const_table := t\<rparr>) (insert_once c T (const_table E))"
  | "enter fuel E (Axiom a t) =
      Some (E\<lparr>axiom_table := add_axiom fuel a t (axiom_table E),
        axiom_sorts := List.union (sorts_in t) (axiom_sorts E)\<rparr>)"
  | "enter fuel E (Class c) = Some (E\<lparr>class_table := add_class c (class_table E)\<rparr>)"
  | "enter fuel E (Subclass c d) = map_option (\<lambda>C. E\<lparr>class_table := C\<rparr>) (add_subclass c d (class_table E))"
  | "enter fuel E (Arity \<kappa> Ss c) =
      (if Table.lookup (type_table E) \<kappa> = Some (length Ss) \<and> (\<forall>S\<in>set Ss. \<forall>d\<in>S. class_leq (class_table E) d d)
       then map_option (\<lambda>A. E\<lparr>arity_table := A\<rparr>) (add_arity (class_table E) \<kappa> Ss c (arity_table E))
       else None)"

primrec enter_all :: "nat \<Rightarrow> environment \<Rightarrow> declaration list \<Rightarrow> environment option"
  where
    "enter_all fuel E [] = Some E"
  | "enter_all fuel E (d # ds) = (case enter fuel E d of None \<Rightarrow> None | Some E' \<Rightarrow> enter_all fuel E' ds)"


subsection \<open>Conditions on the result\<close>

definition coregular :: "class_table \<Rightarrow> arity_table \<Rightarrow> bool"
  where "coregular C A \<longleftrightarrow>
    (\<forall>((\<kappa>, c), Ss)\<in>set (Table.entries A). \<forall>d\<in>set (above C c).
      case Table.lookup A (\<kappa>, d) of None \<Rightarrow> False | Some Ss' \<Rightarrow> sorts_leq C Ss Ss')"

definition normal_sort :: "environment \<Rightarrow> sort \<Rightarrow> bool"
  where "normal_sort E S \<longleftrightarrow>
    (\<forall>c\<in>S. class_leq (class_table E) c c \<and>
      (\<forall>d\<in>S. class_leq (class_table E) d c \<longrightarrow> class_leq (class_table E) c d))"

text \<open>The signature is standard, and the sorts in axioms are well-formed. That is asked of old axioms
  too, because a new subclass relation can make one of their classes superfluous.\<close>

definition is_proper :: "environment \<Rightarrow> bool"
  where "is_proper E \<longleftrightarrow>
    is_std_sig (Signature (Table.lookup (const_table E)) (Table.lookup (type_table E)) ({}, Map.empty)) \<and>
    (\<forall>S\<in>set (axiom_sorts E). normal_sort E S)"

text \<open>Sorts in the type of a constant would have no effect, and must be left out.\<close>

definition check_declaration :: "environment \<Rightarrow> declaration \<Rightarrow> bool"
  where "check_declaration E d \<longleftrightarrow>
    (case d of
      Const c T \<Rightarrow> check_type E (\<lambda>S. S = {}) T
    | Axiom a t \<Rightarrow> type_of E (\<lambda>S. S \<in> set (sorts_in t)) [] t = Some propT
    | _ \<Rightarrow> True)"

definition is_arity :: "declaration \<Rightarrow> bool"
  where "is_arity d \<longleftrightarrow> (case d of Arity _ _ _ \<Rightarrow> True | _ \<Rightarrow> False)"

definition concerns_sorts :: "declaration \<Rightarrow> bool"
  where "concerns_sorts d \<longleftrightarrow> (case d of Class _ \<Rightarrow> True | Subclass _ _ \<Rightarrow> True | Arity _ _ _ \<Rightarrow> True | _ \<Rightarrow> False)"

text \<open>\<open>inherited\<close> was checked in other theories. Arities come last, when the order is complete.\<close>

definition extend :: "nat \<Rightarrow> environment \<Rightarrow> declaration list \<Rightarrow> declaration list \<Rightarrow> environment option"
  where "extend fuel E inherited own =
    (let ds = inherited @ own in
      case enter_all fuel E (filter (\<lambda>d. \<not> is_arity d) ds @ filter is_arity ds) of
        None \<Rightarrow> None
      | Some E' \<Rightarrow>
          if is_proper E' \<and> (\<forall>d\<in>set own. check_declaration E' d) \<and>
            ((\<exists>d\<in>set ds. concerns_sorts d) \<longrightarrow> coregular (class_table E') (arity_table E'))
          then Some E' else None)"


subsection \<open>The tables represent the declarations\<close>

definition order_agrees :: "name rel \<Rightarrow> declaration set \<Rightarrow> bool"
  where "order_agrees sub D \<longleftrightarrow>
    wf_subclass sub \<and> Field sub = {c. Class c \<in> D} \<and> subclasses D \<subseteq> sub \<and> sub \<subseteq> (subclasses D)\<^sup>*"

definition arities_agree :: "arity_table \<Rightarrow> name rel \<Rightarrow> declaration set \<Rightarrow> bool"
  where "arities_agree A sub D \<longleftrightarrow>
    (\<forall>\<kappa> c Ss. Table.lookup A (\<kappa>, c) = Some Ss \<longrightarrow> Arity \<kappa> Ss c \<in> D) \<and>
    (\<forall>\<kappa> c Ss. Arity \<kappa> Ss c \<in> D \<longrightarrow>
      Type \<kappa> (length Ss) \<in> D \<and> (\<forall>S\<in>set Ss. S \<subseteq> Field sub) \<and>
      (\<exists>Ss'. Table.lookup A (\<kappa>, c) = Some Ss' \<and> list_all2 (sort_leq sub) Ss Ss'))"

definition is_axiom_scheme :: "declaration set \<Rightarrow> scheme \<Rightarrow> bool"
  where "is_axiom_scheme D s \<longleftrightarrow> (\<exists>a t fuel. Axiom a t \<in> D \<and> inj_on fst (fv t) \<and> s = scheme_of fuel t)"

lemma is_axiom_scheme_insert [simp]: "is_axiom_scheme D s \<Longrightarrow> is_axiom_scheme (insert d D) s"
  unfolding is_axiom_scheme_def by blast

definition represents :: "environment \<Rightarrow> declaration set \<Rightarrow> bool"
  where "represents E D \<longleftrightarrow>
    (\<forall>\<kappa> n. Table.lookup (type_table E) \<kappa> = Some n \<longleftrightarrow> Type \<kappa> n \<in> D) \<and>
    (\<forall>c T. Table.lookup (const_table E) c = Some T \<longleftrightarrow> Const c T \<in> D) \<and>
    (\<forall>a s. Table.lookup (axiom_table E) a = Some s \<longrightarrow> is_axiom_scheme D s) \<and>
    (\<forall>a t. Axiom a t \<in> D \<longrightarrow> set (sorts_in t) \<subseteq> set (axiom_sorts E)) \<and>
    order_agrees (order_of (class_table E)) D \<and>
    arities_agree (arity_table E) (order_of (class_table E)) D"

lemma representsD:
  assumes "represents E D"
  shows "Table.lookup (type_table E) \<kappa> = Some n \<longleftrightarrow> Type \<kappa> n \<in> D"
    and "Table.lookup (const_table E) c = Some T \<longleftrightarrow> Const c T \<in> D"
    and "Table.lookup (axiom_table E) a = Some s \<Longrightarrow> is_axiom_scheme D s"
    and "order_agrees (order_of (class_table E)) D"
    and "arities_agree (arity_table E) (order_of (class_table E)) D"
    and "Axiom a t \<in> D \<Longrightarrow> S \<in> set (sorts_in t) \<Longrightarrow> S \<in> set (axiom_sorts E)"
  using assms by (simp_all add: represents_def) blast

lemma represents_empty: "represents empty_environment {}"
  by (simp add: represents_def empty_environment_def order_agrees_def arities_agree_def order_of_def
      above_def wf_subclass_def subclasses_def)

lemma insert_once_Some:
  "insert_once k x t = Some t' \<Longrightarrow> Table.lookup t' l = Some y \<longleftrightarrow> l = k \<and> y = x \<or> Table.lookup t l = Some y"
  by (auto simp: insert_once_def split: option.splits if_splits)

lemma order_of_add_class: "order_of (add_class c C) = insert (c, c) (order_of C)"
proof -
  have "above (add_class c C) d = (if d = c then List.insert c (above C c) else above C d)" for d
    by (simp add: add_class_def above_def)
  then show ?thesis by (auto simp: order_of_def split: if_splits)
qed

lemma order_agrees_class: "order_agrees sub D \<Longrightarrow> order_agrees (insert (c, c) sub) (insert (Class c) D)"
proof -
  have "trans sub \<Longrightarrow> trans (insert (c, c) sub)" by (rule transI) (blast dest: transD)
  moreover have "antisym sub \<Longrightarrow> antisym (insert (c, c) sub)" by (rule antisymI) (blast dest: antisymD)
  moreover have "subclasses (insert (Class c) D) = subclasses D" by (simp add: subclasses_def)
  ultimately show "order_agrees sub D \<Longrightarrow> ?thesis" by (auto simp: order_agrees_def wf_subclass_def)
qed

lemma add_subclass_agrees:
  assumes added: "add_subclass c d C = Some C'" and agrees: "order_agrees (order_of C) D"
  shows "order_of C \<subseteq> order_of C' \<and> order_agrees (order_of C') (insert (Subclass c d) D)"
proof -
  let ?sub = "order_of C" and ?new = "insert (c, d) (subclasses D)"
  have declared: "subclasses (insert (Subclass c d) D) = ?new" by (auto simp: subclasses_def)
  from agrees have refl: "\<And>c. c \<in> Field ?sub \<Longrightarrow> (c, c) \<in> ?sub" and trans: "trans ?sub"
    and antisym: "antisym ?sub"
    by (simp_all add: order_agrees_def wf_subclass_def)
  from agrees have old: "?sub \<subseteq> ?new\<^sup>*"
    using rtrancl_mono [OF subset_insertI] unfolding order_agrees_def by blast
  show ?thesis
  proof (cases "(c, d) \<in> ?sub")
    case True
    with added agrees old show ?thesis by (simp add: add_subclass_def order_agrees_def declared)
  next
    case False
    with added have c: "(c, c) \<in> ?sub" and d: "(d, d) \<in> ?sub" and acyclic: "(d, c) \<notin> ?sub"
      and C': "C' = Table.map (\<lambda>cs. if c \<in> set cs then List.union (above C d) cs else cs) C"
      by (simp_all add: add_subclass_def split: if_splits)
    have "set (above C' x) = set (above C x) \<union> (if c \<in> set (above C x) then set (above C d) else {})" for x
      unfolding above_def [of _ x] C' by (auto split: option.split)
    then have new: "(x, y) \<in> order_of C' \<longleftrightarrow> (x, y) \<in> ?sub \<or> (x, c) \<in> ?sub \<and> (d, y) \<in> ?sub" for x y
      by (simp add: order_of_def)
    have field: "Field (order_of C') = Field ?sub" by (auto simp: Field_def new Domain_iff Range_iff)
    have "trans (order_of C')" by (rule transI) (unfold new, meson trans transD)
    moreover have "antisym (order_of C')"
      by (rule antisymI) (unfold new, meson trans transD antisym antisymD acyclic)
    moreover have "order_of C' \<subseteq> ?new\<^sup>*"
      by (rule subrelI) (unfold new, meson old subsetD insertI1 rtrancl_into_rtrancl rtrancl_trans)
    moreover have "?sub \<subseteq> order_of C'" and "(c, d) \<in> order_of C'" using c d by (auto simp: new)
    ultimately show ?thesis
      using agrees unfolding order_agrees_def wf_subclass_def declared field by auto
  qed
qed

lemma order_agrees_other:
  assumes "\<And>c. x \<noteq> Class c" and "\<And>c d. x \<noteq> Subclass c d"
  shows "order_agrees sub (insert x D) \<longleftrightarrow> order_agrees sub D"
  using assms [THEN not_sym] by (simp add: order_agrees_def subclasses_def)

lemma arities_agree_other:
  assumes agree: "arities_agree A sub D" and "\<not> is_arity x" and "sub \<subseteq> sub'"
  shows "arities_agree A sub' (insert x D)"
proof -
  have "list_all2 (sort_leq sub') Ss Ss'" if "list_all2 (sort_leq sub) Ss Ss'" for Ss Ss'
    using that by (rule list_all2_mono) (use assms(3) in \<open>unfold sort_leq_def, blast\<close>)
  moreover have "Arity \<kappa> Ss c \<in> insert x D \<longleftrightarrow> Arity \<kappa> Ss c \<in> D" for \<kappa> Ss c
    using assms(2) by (auto simp: is_arity_def)
  ultimately show ?thesis
    using agree mono_Field [OF assms(3)] unfolding arities_agree_def by (meson insertI2 subset_trans)
qed

lemma add_arity_agrees:
  assumes added: "add_arity C \<kappa> Ss c A = Some A'" and agree: "arities_agree A (order_of C) D"
    and order: "wf_subclass (order_of C)"
    and type: "Type \<kappa> (length Ss) \<in> D" and sorts: "\<forall>S\<in>set Ss. S \<subseteq> Field (order_of C)"
  shows "arities_agree A' (order_of C) (insert (Arity \<kappa> Ss c) D)"
proof -
  let ?leq = "list_all2 (sort_leq (order_of C))"
  have refl: "?leq Ss Ss" using sorts by (auto simp: list_all2_same intro: sort_leq_subset [OF order])
  have trans: "?leq As Bs \<Longrightarrow> ?leq Bs Cs \<Longrightarrow> ?leq As Cs" for As Bs Cs
    using order by (auto simp: wf_subclass_def intro: sorts_leq_trans)
  have origin: "Table.lookup A' key = Some Us \<Longrightarrow> key = (\<kappa>, c) \<and> Us = Ss \<or> Table.lookup A key = Some Us" for key Us
    using added by (auto simp: add_arity_def split: option.splits if_splits)
  have new: "\<exists>Us. Table.lookup A' (\<kappa>, c) = Some Us \<and> ?leq Ss Us"
    using added refl by (auto simp: add_arity_def split: option.splits if_splits)
  have old: "\<exists>Vs. Table.lookup A' key = Some Vs \<and> ?leq Ts Vs"
    if "Table.lookup A key = Some Us" and "?leq Ts Us" for key Ts Us
    using added that trans [OF that(2), of Ss] by (auto simp: add_arity_def split: option.splits if_splits)
  show ?thesis
    unfolding arities_agree_def
  proof (rule conjI; intro allI impI)
    show "Arity k Us d \<in> insert (Arity \<kappa> Ss c) D" if "Table.lookup A' (k, d) = Some Us" for k d Us
      using origin [OF that] agree by (auto simp: arities_agree_def)
    show "Type k (length Us) \<in> insert (Arity \<kappa> Ss c) D \<and> (\<forall>S\<in>set Us. S \<subseteq> Field (order_of C)) \<and>
        (\<exists>Vs. Table.lookup A' (k, d) = Some Vs \<and> ?leq Us Vs)"
      if "Arity k Us d \<in> insert (Arity \<kappa> Ss c) D" for k d Us
      using that type sorts new old agree [unfolded arities_agree_def, THEN conjunct2, rule_format, of k Us d]
      by auto
  qed
qed

lemma enter_represents:
  assumes entered: "enter fuel E x = Some E'" and rep: "represents E D"
  shows "represents E' (insert x D)"
proof -
  note other = order_agrees_other arities_agree_other [OF representsD(5) [OF rep]] is_arity_def
  note old = representsD [OF rep]
  show ?thesis
  proof (cases x)
    case Type
    with entered show ?thesis by (auto simp: represents_def other old insert_once_Some)
  next
    case Const
    with entered show ?thesis by (auto simp: represents_def other old insert_once_Some)
  next
    case (Axiom a t)
    have "is_axiom_scheme (insert x D) (scheme_of fuel t)" if "inj_on fst (fv t)"
      using that unfolding is_axiom_scheme_def Axiom by blast
    then have "is_axiom_scheme (insert x D) s" if "Table.lookup (add_axiom fuel a t (axiom_table E)) b = Some s" for b s
      using that by (auto simp: add_axiom_def distinct_map old(3) split: if_splits)
    with entered show ?thesis by (auto simp: Axiom represents_def other old(1,2,4) dest: old(6))
  next
    case Class
    with entered show ?thesis
      by (auto simp: represents_def other old order_of_add_class order_agrees_class subset_insertI)
  next
    case Subclass
    with entered show ?thesis
      by (auto simp: represents_def other old dest!: add_subclass_agrees [OF _ old(4)])
  next
    case (Arity \<kappa> Ss c)
    with entered obtain A where A: "add_arity (class_table E) \<kappa> Ss c (arity_table E) = Some A"
      and E': "E' = E\<lparr>arity_table := A\<rparr>" and "Type \<kappa> (length Ss) \<in> D"
      and "\<forall>S\<in>set Ss. \<forall>d\<in>S. (d, d) \<in> order_of (class_table E)"
      by (auto simp: old split: if_splits)
    with old(4) have "arities_agree A (order_of (class_table E)) (insert x D)"
      unfolding Arity by (intro add_arity_agrees [OF A old(5)]) (auto simp only: order_agrees_def intro: FieldI1)
    then show ?thesis by (auto simp: Arity E' represents_def other old)
  qed
qed

lemma enter_all_represents: "enter_all fuel E ds = Some E' \<Longrightarrow> represents E D \<Longrightarrow> represents E' (D \<union> set ds)"
proof (induction ds arbitrary: E D)
  case (Cons d ds)
  then obtain E1 where "enter fuel E d = Some E1" and "enter_all fuel E1 ds = Some E'"
    by (auto split: option.splits)
  from Cons.IH [OF this(2) enter_represents [OF this(1) Cons.prems(2)]] show ?case by simp
qed simp

lemma enter_all_keeps_sorts:
  "enter_all fuel E ds = Some E' \<Longrightarrow> \<forall>d\<in>set ds. \<not> concerns_sorts d \<Longrightarrow>
    class_table E' = class_table E \<and> arity_table E' = arity_table E"
proof (induction ds arbitrary: E)
  case (Cons d ds)
  then obtain E1 where first: "enter fuel E d = Some E1" and rest: "enter_all fuel E1 ds = Some E'"
    by (auto split: option.splits)
  from first Cons.prems(2) have "class_table E1 = class_table E \<and> arity_table E1 = arity_table E"
    by (cases d) (auto simp: concerns_sorts_def)
  with Cons.IH [OF rest] Cons.prems(2) show ?case by simp
qed simp

text \<open>Each declaration was checked against some of the others.\<close>

definition checked :: "declaration set \<Rightarrow> declaration \<Rightarrow> bool"
  where "checked D d \<longleftrightarrow> (\<exists>E D'. D' \<subseteq> D \<and> represents E D' \<and> check_declaration E d)"

lemma checked_mono: "checked D d \<Longrightarrow> D \<subseteq> D' \<Longrightarrow> checked D' d"
  unfolding checked_def by (meson subset_trans)

definition consistent :: "environment \<Rightarrow> declaration set \<Rightarrow> bool"
  where "consistent E D \<longleftrightarrow> represents E D \<and> coregular (class_table E) (arity_table E) \<and> (\<forall>d\<in>D. checked D d)"

lemma consistent_empty: "consistent empty_environment {}"
  using represents_empty
  by (simp add: consistent_def) (auto simp: coregular_def empty_environment_def lookup_entries [symmetric])

lemma extend_consistent:
  assumes extended: "extend fuel E inherited own = Some E'" and "consistent E D"
    and D': "D' = D \<union> set inherited \<union> set own" and "\<forall>d\<in>set inherited. checked D' d"
  shows "consistent E' D' \<and> is_proper E'"
proof -
  from extended obtain ds where entered: "enter_all fuel E ds = Some E'"
    and ds: "set ds = set inherited \<union> set own" and "is_proper E'"
    and own: "\<forall>d\<in>set own. check_declaration E' d"
    and sorts: "(\<exists>d\<in>set inherited \<union> set own. concerns_sorts d) \<longrightarrow> coregular (class_table E') (arity_table E')"
    unfolding extend_def Let_def set_append [symmetric]
    by (simp del: set_append filter_append split: option.splits if_splits) fastforce
  from assms(2) enter_all_represents [OF entered, of D] have rep: "represents E' D'"
    by (simp add: consistent_def D' ds Un_assoc)
  have "coregular (class_table E') (arity_table E')"
    using sorts assms(2) enter_all_keeps_sorts [OF entered] unfolding ds consistent_def by metis
  moreover have "checked D' d" if "d \<in> set own" for d using own that rep unfolding checked_def by blast
  moreover have "checked D' d" if "d \<in> D" for d
    using assms(2) that by (auto simp: consistent_def D' elim: checked_mono [of D])
  ultimately show ?thesis using rep \<open>is_proper E'\<close> assms(4) by (auto simp: consistent_def D')
qed


subsection \<open>Theories that contain the declarations\<close>

primrec holds :: "theory \<Rightarrow> declaration \<Rightarrow> bool"
  where
    "holds \<Theta> (Type \<kappa> n) \<longleftrightarrow> type_arity (sig \<Theta>) \<kappa> = Some n"
  | "holds \<Theta> (Const c T) \<longleftrightarrow> const_type (sig \<Theta>) c = Some T"
  | "holds \<Theta> (Axiom a t) \<longleftrightarrow> t \<in> axioms \<Theta>"
  | "holds \<Theta> (Class c) \<longleftrightarrow> (c, c) \<in> subclass (osig (sig \<Theta>))"
  | "holds \<Theta> (Subclass c d) \<longleftrightarrow> (c, d) \<in> subclass (osig (sig \<Theta>))"
  | "holds \<Theta> (Arity \<kappa> Ss c) \<longleftrightarrow> has_arity (osig (sig \<Theta>)) \<kappa> Ss c"

definition contains :: "theory \<Rightarrow> declaration set \<Rightarrow> bool"
  where "contains \<Theta> D \<longleftrightarrow> trans (subclass (osig (sig \<Theta>))) \<and> (\<forall>d\<in>D. holds \<Theta> d)"

lemma contains_mono: "contains \<Theta> D \<Longrightarrow> D' \<subseteq> D \<Longrightarrow> contains \<Theta> D'"
  by (auto simp: contains_def)

lemma closure_least: "(c, d) \<in> r\<^sup>* \<Longrightarrow> (c, c) \<in> sub \<Longrightarrow> r \<subseteq> sub \<Longrightarrow> trans sub \<Longrightarrow> (c, d) \<in> sub"
  by (induction rule: rtrancl_induct) (blast dest: transD)+

lemma represents_within:
  assumes rep: "represents E D" and "contains \<Theta> D"
  shows "within E (sig \<Theta>)"
proof -
  from assms(2) have trans: "trans (subclass (osig (sig \<Theta>)))" and holds: "\<And>d. d \<in> D \<Longrightarrow> holds \<Theta> d"
    by (simp_all add: contains_def)
  have "(c, d) \<in> subclass (osig (sig \<Theta>))" if "(c, d) \<in> order_of (class_table E)" for c d
  proof (rule closure_least [OF _ _ _ trans])
    from representsD(4) [OF rep] that FieldI1 [OF that]
    have "(c, d) \<in> (subclasses D)\<^sup>*" and "Class c \<in> D" by (auto simp: order_agrees_def)
    then show "(c, d) \<in> (subclasses D)\<^sup>*" and "(c, c) \<in> subclass (osig (sig \<Theta>))" by (auto dest: holds)
    show "subclasses D \<subseteq> subclass (osig (sig \<Theta>))" by (auto simp: subclasses_def dest: holds)
  qed
  moreover have "Table.lookup (arity_table E) (\<kappa>, c) = Some Ss \<Longrightarrow> Arity \<kappa> Ss c \<in> D" for \<kappa> c Ss
    using representsD(5) [OF rep] by (simp add: arities_agree_def)
  ultimately show ?thesis by (fastforce simp: within_def representsD(1,2) [OF rep] dest: holds)
qed

lemma checked_within:
  assumes "consistent E D" and "contains \<Theta> D" and "d \<in> D"
  obtains E' where "within E' (sig \<Theta>)" and "check_declaration E' d"
  using assms unfolding consistent_def checked_def by (meson contains_mono represents_within)

lemma (in well_formed) axiom_table_valid:
  assumes consistent: "consistent E D" and contains: "contains \<Theta> D"
    and found: "Table.lookup (axiom_table E) a = Some s"
  shows "valid \<Theta> {} (closure s)"
proof -
  from consistent have "represents E D" by (simp add: consistent_def)
  from representsD(3) [OF this found] obtain a t fuel
    where t: "Axiom a t \<in> D" and "inj_on fst (fv t)" and s: "s = scheme_of fuel t"
    unfolding is_axiom_scheme_def by blast
  obtain E' where within: "within E' (sig \<Theta>)" and "check_declaration E' (Axiom a t)"
    using consistent contains t by (rule checked_within)
  then have typed: "type_of E' (\<lambda>S. S \<in> set (sorts_in t)) [] t = Some propT"
    by (simp add: check_declaration_def)
  from \<open>inj_on fst (fv t)\<close> contains t have "valid \<Theta> {} t" by (intro valid_axiom) (auto simp: contains_def)
  then show ?thesis unfolding s using within typed by (rule scheme_of_sound)
qed


subsection \<open>The theory that has just the declarations\<close>

locale checked_theory =
  fixes E :: environment and D :: "declaration set"
  assumes consistent: "consistent E D" and standard: "is_proper E"
begin

abbreviation sub :: "name rel" where "sub \<equiv> order_of (class_table E)"

definition tcs :: tcsigs
  where "tcs \<kappa> =
    map_option (\<lambda>_ c. map_option (map (normalize_sort sub)) (Table.lookup (arity_table E) (\<kappa>, c)))
      (Table.lookup (type_table E) \<kappa>)"

definition exact :: "theory"
  where "exact = Theory (Signature (Table.lookup (const_table E)) (Table.lookup (type_table E)) (sub, tcs))
    (eq_axs \<union> {t. \<exists>a. Axiom a t \<in> D})"

lemma exact_simps [simp]:
  "const_type (sig exact) = Table.lookup (const_table E)"
  "type_arity (sig exact) = Table.lookup (type_table E)"
  "osig (sig exact) = (sub, tcs)"
  "axioms exact = eq_axs \<union> {t. \<exists>a. Axiom a t \<in> D}"
  by (simp_all add: exact_def)

lemma rep: "represents E D"
  using consistent by (simp add: consistent_def)

lemma order: "wf_subclass sub" "Field sub = {c. Class c \<in> D}" "subclasses D \<subseteq> sub" "sub \<subseteq> (subclasses D)\<^sup>*"
  using representsD(4) [OF rep] by (simp_all add: order_agrees_def)

lemma trans_sub: "trans sub" and refl_sub: "Class c \<in> D \<Longrightarrow> (c, c) \<in> sub"
  using order(1,2) by (simp_all add: wf_subclass_def)

lemma finite_classes: "finite (Field sub)"
proof (rule rev_finite_subset [OF _ subsetI])
  show "finite (dom (Table.lookup (class_table E)))" by (simp add: dom_lookup)
  fix c assume "c \<in> Field sub"
  with order(1) have "(c, c) \<in> sub" by (simp add: wf_subclass_def)
  then show "c \<in> dom (Table.lookup (class_table E))"
    by (cases "Table.lookup (class_table E) c") (auto simp: order_of_def above_def)
qed

lemma entry_declared: "Table.lookup (arity_table E) (\<kappa>, c) = Some Ss \<Longrightarrow> Arity \<kappa> Ss c \<in> D"
  using representsD(5) [OF rep] by (simp add: arities_agree_def)

lemma declared_arity:
  assumes "Arity \<kappa> Ss c \<in> D"
  shows "Table.lookup (type_table E) \<kappa> = Some (length Ss)" and "\<forall>S\<in>set Ss. S \<subseteq> Field sub"
    and "\<exists>Ss'. Table.lookup (arity_table E) (\<kappa>, c) = Some Ss' \<and> list_all2 (sort_leq sub) Ss Ss'"
  using representsD(5) [OF rep, unfolded arities_agree_def, THEN conjunct2, rule_format, OF assms]
  by (simp_all add: representsD(1) [OF rep])

lemmas entry_arity = declared_arity(1,2) [OF entry_declared]

lemma TCS_tcs:
  "(\<kappa>, Ss, c) \<in> TCS tcs \<longleftrightarrow>
    (\<exists>Ss'. Table.lookup (arity_table E) (\<kappa>, c) = Some Ss' \<and> Ss = map (normalize_sort sub) Ss')"
  by (auto simp: TCS_def tcs_def entry_arity(1))

lemma normalized_entry:
  assumes "Table.lookup (arity_table E) (\<kappa>, c) = Some Ss"
  shows "list_all2 (sort_leq sub) Ss (map (normalize_sort sub) Ss)"
    and "list_all2 (sort_leq sub) (map (normalize_sort sub) Ss) Ss"
  using entry_arity(2) [OF assms]
  by (simp_all add: list_all2_map1 list_all2_map2 list_all2_same normalize_sort_subset
      sort_leq_subset [OF order(1)] normalize_sort_leq [OF order(1) finite_classes])

lemma has_declared_arity: "Arity \<kappa> Ss c \<in> D \<Longrightarrow> has_arity (sub, tcs) \<kappa> Ss c"
  unfolding has_arity_def prod.sel TCS_tcs
  by (blast dest: declared_arity(3) intro: sorts_leq_trans [OF trans_sub] normalized_entry(1))

lemma exact_contains: "contains exact D"
proof -
  have "holds exact d" if "d \<in> D" for d
    using that order(3)
    by (cases d) (auto simp: representsD(1,2) [OF rep] refl_sub has_declared_arity subclasses_def)
  then show ?thesis by (simp add: contains_def trans_sub)
qed

lemma exact_declared: "declares D exact"
proof -
  have "(c, d) \<in> sub \<longleftrightarrow> Class c \<in> D \<and> (c, d) \<in> (subclasses D)\<^sup>*" for c d
    using order(2,4) FieldI1 [of c d sub] closure_least [OF _ refl_sub order(3) trans_sub] by blast
  moreover have "(\<kappa>, Ss, c) \<in> TCS tcs \<Longrightarrow> \<exists>Ss'. Arity \<kappa> Ss' c \<in> D \<and> Ss = map (normalize_sort sub) Ss'"
    for \<kappa> Ss c
    unfolding TCS_tcs by (blast dest: entry_declared)
  ultimately show ?thesis
    using has_declared_arity
    by (simp add: declares_def Let_def has_arity_def representsD(1,2) [OF rep])
qed

lemma wf_tcs: "wf_tcsigs sub tcs"
proof -
  have "\<exists>Ss'. (\<kappa>, Ss', d) \<in> TCS tcs \<and> list_all2 (sort_leq sub) (map (normalize_sort sub) Ss) Ss'"
    if entry: "Table.lookup (arity_table E) (\<kappa>, c) = Some Ss" and "(c, d) \<in> sub" for \<kappa> c d Ss
  proof -
    from that have "((\<kappa>, c), Ss) \<in> set (Table.entries (arity_table E))" and "d \<in> set (above (class_table E) c)"
      by (simp_all add: lookup_entries order_of_def)
    with consistent obtain Ss' where higher: "Table.lookup (arity_table E) (\<kappa>, d) = Some Ss'"
      and "list_all2 (sort_leq sub) Ss Ss'"
      unfolding consistent_def coregular_def by (fastforce split: option.splits)
    with normalized_entry(2) [OF entry] normalized_entry(1) [OF higher] show ?thesis
      unfolding TCS_tcs by (blast intro: sorts_leq_trans [OF trans_sub])
  qed
  moreover have "(\<kappa>, Ss, c) \<in> TCS tcs \<Longrightarrow> length Ss = the (Table.lookup (type_table E) \<kappa>)" for \<kappa> Ss c
    by (auto simp: TCS_tcs entry_arity(1))
  moreover have "(\<kappa>, Ss, c) \<in> TCS tcs \<Longrightarrow> S \<in> set Ss \<Longrightarrow> wf_sort sub S" for \<kappa> Ss c S
    by (auto simp: TCS_tcs wf_sort_normalize entry_arity(2))
  ultimately show ?thesis
    unfolding wf_tcsigs_def by (intro conjI; clarify) (metis TCS_tcs, metis, blast)
qed

lemma normal_sort_wf: "normal_sort E S \<Longrightarrow> wf_sort sub S"
  by (auto simp: normal_sort_def wf_sort_def normalized_sort_def normalize_sort_def intro: FieldI1)

lemma wf_exact: "wf_theory exact"
proof -
  have std: "is_std_sig (sig exact)" using standard by (simp add: is_proper_def is_std_sig_def)
  have "wf_type (sig exact) T" if "Const c T \<in> D" for c T
  proof -
    obtain E' where "within E' (sig exact)" and "check_declaration E' (Const c T)"
      using consistent exact_contains \<open>Const c T \<in> D\<close> by (rule checked_within)
    then show ?thesis
      using check_type_sound [of E' "sig exact" "\<lambda>S. S = {}" Tv T]
      by (simp add: check_declaration_def)
  qed
  then have "wf_sig (sig exact)"
    unfolding wf_sig_def
    by (intro conjI) (auto simp: ran_def representsD(2) [OF rep] order(1) wf_tcs tcs_def dest: entry_arity(1))
  moreover have "typed (sig exact) [] t propT" if "Axiom a t \<in> D" for a t
  proof -
    obtain E' where "within E' (sig exact)" and "check_declaration E' (Axiom a t)"
      using consistent exact_contains \<open>Axiom a t \<in> D\<close> by (rule checked_within)
    moreover have "wf_sort sub S" if "S \<in> set (sorts_in t)" for S
      using that representsD(6) [OF rep \<open>Axiom a t \<in> D\<close>] standard
      by (intro normal_sort_wf) (auto simp: is_proper_def)
    ultimately show ?thesis
      by (intro type_of_typed [of E' _ "\<lambda>S. S \<in> set (sorts_in t)"]) (simp_all add: check_declaration_def)
  qed
  ultimately show ?thesis
    using std typed_eq_axs [OF std] by (auto simp: wf_theory_def wt_term_def typed_iff)
qed

theorem exact_derivable:
  assumes "valid exact (set hyps) prop"
    and "\<forall>t\<in>set (prop # hyps). type_of E (normal_sort E) [] t = Some propT"
  shows "exact,set hyps \<tturnstile> prop"
proof (rule well_formed.valid_derivable [OF well_formed.intro [OF wf_exact] assms(1)])
  show "finite (Field (subclass (osig (sig exact))))" by (simp add: finite_classes)
  show "typed (sig exact) [] t propT" if "t \<in> insert prop (set hyps)" for t
    by (rule type_of_typed [OF represents_within [OF rep exact_contains], of "normal_sort E"])
      (use that assms(2) normal_sort_wf in auto)
qed

end

end

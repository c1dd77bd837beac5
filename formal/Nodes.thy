section \<open>The checker's terms\<close>

text \<open>A node is a term that knows its loose bound variables and its highest \<open>Fresh\<close> variable, so that
  substitution passes over the parts that it cannot change. A node from a proof's table also has a
  stamp. Equal stamps mean equal terms, so shared parts are compared at once. Stamp 0 says nothing.\<close>

theory Nodes
  imports Terms
begin

datatype (plugins only: code size) node =
    NCt nat name "typ"
  | NFv nat var "typ"
  | NBv nat
  | NAbs nat nat nat "typ" node
  | NApp nat nat nat node node

primrec erase :: "node \<Rightarrow> term"
  where
    "erase (NCt s c T) = Ct c T"
  | "erase (NFv s v T) = Fv v T"
  | "erase (NBv i) = Bv i"
  | "erase (NAbs s l r T b) = Abs T (erase b)"
  | "erase (NApp s l r f a) = erase f \<bullet> erase a"

primrec stamp_of :: "node \<Rightarrow> nat"
  where
    "stamp_of (NCt s c T) = s"
  | "stamp_of (NFv s v T) = s"
  | "stamp_of (NBv i) = 0"
  | "stamp_of (NAbs s l r T b) = s"
  | "stamp_of (NApp s l r f a) = s"

primrec loose_of :: "node \<Rightarrow> nat"
  where
    "loose_of (NCt s c T) = 0"
  | "loose_of (NFv s v T) = 0"
  | "loose_of (NBv i) = Suc i"
  | "loose_of (NAbs s l r T b) = l"
  | "loose_of (NApp s l r f a) = l"

definition rank :: "var \<Rightarrow> nat"
  where "rank v = (case v of Fresh n \<Rightarrow> Suc n | _ \<Rightarrow> 0)"

primrec rank_of :: "node \<Rightarrow> nat"
  where
    "rank_of (NCt s c T) = 0"
  | "rank_of (NFv s v T) = rank v"
  | "rank_of (NBv i) = 0"
  | "rank_of (NAbs s l r T b) = r"
  | "rank_of (NApp s l r f a) = r"

text \<open>The generated code for \<^const>\<open>max\<close> goes through a dictionary.\<close>

definition larger :: "nat \<Rightarrow> nat \<Rightarrow> nat"
  where "larger m n = (if m \<le> n then n else m)"

lemma larger_max [simp]: "larger = max"
  by (simp add: fun_eq_iff larger_def max_def)

definition mk_abs :: "nat \<Rightarrow> typ \<Rightarrow> node \<Rightarrow> node"
  where "mk_abs s T b = NAbs s (loose_of b - 1) (rank_of b) T b"

definition mk_app :: "nat \<Rightarrow> node \<Rightarrow> node \<Rightarrow> node"
  where "mk_app s f a = NApp s (larger (loose_of f) (loose_of a)) (larger (rank_of f) (rank_of a)) f a"


subsection \<open>The invariant\<close>

type_synonym stamps = "(nat \<times> term) set"

definition stamped :: "stamps \<Rightarrow> nat \<Rightarrow> term \<Rightarrow> bool"
  where "stamped R s t \<longleftrightarrow> s = 0 \<or> (s, t) \<in> R"

lemma stamped_0 [simp]: "stamped R 0 t"
  by (simp add: stamped_def)

primrec ok :: "stamps \<Rightarrow> node \<Rightarrow> bool"
  where
    "ok R (NCt s c T) \<longleftrightarrow> stamped R s (Ct c T)"
  | "ok R (NFv s v T) \<longleftrightarrow> stamped R s (Fv v T)"
  | "ok R (NBv i) \<longleftrightarrow> True"
  | "ok R (NAbs s l r T b) \<longleftrightarrow>
      stamped R s (Abs T (erase b)) \<and> l = loose_of b - 1 \<and> r = rank_of b \<and> ok R b"
  | "ok R (NApp s l r f a) \<longleftrightarrow>
      stamped R s (erase f \<bullet> erase a) \<and> l = max (loose_of f) (loose_of a) \<and>
      r = max (rank_of f) (rank_of a) \<and> ok R f \<and> ok R a"

lemma mk_simps [simp]:
  "erase (mk_abs s T b) = Abs T (erase b)"
  "erase (mk_app s f a) = erase f \<bullet> erase a"
  "ok R (mk_abs s T b) \<longleftrightarrow> stamped R s (Abs T (erase b)) \<and> ok R b"
  "ok R (mk_app s f a) \<longleftrightarrow> stamped R s (erase f \<bullet> erase a) \<and> ok R f \<and> ok R a"
  by (simp_all add: mk_abs_def mk_app_def)

lemma ok_insert: "ok R n \<Longrightarrow> ok (insert x R) n"
  by (induction n) (auto simp: stamped_def)

lemma ok_loose: "ok R n \<Longrightarrow> loose_of n = loose (erase n)"
  by (induction n) auto

lemma ok_rank: "ok R n \<Longrightarrow> rank_of n < rank v \<Longrightarrow> (v, T) \<notin> fv (erase n)"
  by (induction n) auto


subsection \<open>Equality\<close>

definition same_stamp :: "nat \<Rightarrow> nat \<Rightarrow> bool"
  where "same_stamp s s' \<longleftrightarrow> s = s' \<and> s \<noteq> 0"

primrec same :: "node \<Rightarrow> node \<Rightarrow> bool"
  where
    "same (NCt s c T) n = (case n of NCt s' d U \<Rightarrow> same_stamp s s' \<or> c = d \<and> T = U | _ \<Rightarrow> False)"
  | "same (NFv s v T) n = (case n of NFv s' w U \<Rightarrow> same_stamp s s' \<or> v = w \<and> T = U | _ \<Rightarrow> False)"
  | "same (NBv i) n = (case n of NBv j \<Rightarrow> i = j | _ \<Rightarrow> False)"
  | "same (NAbs s l r T b) n =
      (case n of NAbs s' _ _ U c \<Rightarrow> same_stamp s s' \<or> T = U \<and> same b c | _ \<Rightarrow> False)"
  | "same (NApp s l r f a) n =
      (case n of NApp s' _ _ g b \<Rightarrow> same_stamp s s' \<or> same f g \<and> same a b | _ \<Rightarrow> False)"

lemma same_sound:
  assumes "single_valued R"
  shows "same m n \<Longrightarrow> ok R m \<Longrightarrow> ok R n \<Longrightarrow> erase m = erase n"
proof -
  have stamp: "t = u" if "same_stamp s s'" "stamped R s t" "stamped R s' u" for s s' t u
    using assms that by (auto simp: same_stamp_def stamped_def dest: single_valuedD)
  show "same m n \<Longrightarrow> ok R m \<Longrightarrow> ok R n \<Longrightarrow> erase m = erase n"
    by (induction m arbitrary: n) (simp split: node.splits; blast dest: stamp)+
qed


subsection \<open>Free variables\<close>

primrec occurs :: "var \<Rightarrow> typ \<Rightarrow> node \<Rightarrow> bool"
  where
    "occurs v T (NCt s c U) \<longleftrightarrow> False"
  | "occurs v T (NFv s w U) \<longleftrightarrow> v = w \<and> T = U"
  | "occurs v T (NBv i) \<longleftrightarrow> False"
  | "occurs v T (NAbs s l r U b) \<longleftrightarrow> rank v \<le> r \<and> occurs v T b"
  | "occurs v T (NApp s l r f a) \<longleftrightarrow> rank v \<le> r \<and> (occurs v T f \<or> occurs v T a)"

lemma occurs_complete: "ok R n \<Longrightarrow> (v, T) \<in> fv (erase n) \<Longrightarrow> occurs v T n"
proof (induction n)
  case (NAbs s l r U b)
  then show ?case using ok_rank [OF NAbs.prems(1), of v T] by (auto simp flip: not_less)
next
  case (NApp s l r f a)
  then show ?case using ok_rank [OF NApp.prems(1), of v T] by (auto simp flip: not_less)
qed auto

primrec abstract :: "var \<Rightarrow> typ \<Rightarrow> nat \<Rightarrow> node \<Rightarrow> node"
  where
    "abstract v T d (NCt s c U) = NCt s c U"
  | "abstract v T d (NFv s w U) = (if v = w \<and> T = U then NBv d else NFv s w U)"
  | "abstract v T d (NBv i) = NBv i"
  | "abstract v T d (NAbs s l r U b) =
      (if r < rank v then NAbs s l r U b else mk_abs 0 U (abstract v T (Suc d) b))"
  | "abstract v T d (NApp s l r f a) =
      (if r < rank v then NApp s l r f a else mk_app 0 (abstract v T d f) (abstract v T d a))"

lemma abstract_sound:
  "ok R n \<Longrightarrow> ok R (abstract v T d n) \<and> erase (abstract v T d n) = bind_fv2 (v, T) d (erase n)"
  by (induction n arbitrary: d) (auto simp: bind_fv2_absent ok_rank)


subsection \<open>Bound variables\<close>

text \<open>\<open>under d e\<close> is \<open>e\<close> as it is seen below \<open>d\<close> binders.\<close>

definition under :: "nat \<Rightarrow> (nat \<Rightarrow> term) \<Rightarrow> nat \<Rightarrow> term"
  where "under d e i = (if i < d then Bv i else bsubst (\<lambda>j. Bv (j + d)) (e (i - d)))"

lemma under_0 [simp]: "under 0 e = e"
  by (simp add: fun_eq_iff under_def)

lemma up_under [simp]: "up (under d e) = under (Suc d) e"
  by (auto simp: fun_eq_iff under_def up_def lift_bsubst)

lemma bsubst_under: "ok R n \<Longrightarrow> loose_of n \<le> d \<Longrightarrow> bsubst (under d e) (erase n) = erase n"
  by (rule bsubst_unchanged) (simp add: ok_loose under_def)

primrec shift :: "nat \<Rightarrow> nat \<Rightarrow> node \<Rightarrow> node"
  where
    "shift k d (NCt s c T) = NCt s c T"
  | "shift k d (NFv s v T) = NFv s v T"
  | "shift k d (NBv i) = NBv (if i < d then i else i + k)"
  | "shift k d (NAbs s l r T b) = (if l \<le> d then NAbs s l r T b else mk_abs 0 T (shift k (Suc d) b))"
  | "shift k d (NApp s l r f a) =
      (if l \<le> d then NApp s l r f a else mk_app 0 (shift k d f) (shift k d a))"

lemma shift_sound:
  "ok R n \<Longrightarrow> ok R (shift k d n) \<and> erase (shift k d n) = bsubst (under d (\<lambda>j. Bv (j + k))) (erase n)"
proof (induction n arbitrary: d)
  case (NBv i)
  show ?case by (simp add: under_def)
qed (auto simp: bsubst_under)

text \<open>Removes the bound variable \<open>d\<close>, unless it occurs.\<close>

primrec lower :: "nat \<Rightarrow> node \<Rightarrow> node option"
  where
    "lower d (NCt s c T) = Some (NCt s c T)"
  | "lower d (NFv s v T) = Some (NFv s v T)"
  | "lower d (NBv i) = (if i < d then Some (NBv i) else if i = d then None else Some (NBv (i - 1)))"
  | "lower d (NAbs s l r T b) =
      (if l \<le> d then Some (NAbs s l r T b) else map_option (mk_abs 0 T) (lower (Suc d) b))"
  | "lower d (NApp s l r f a) =
      (if l \<le> d then Some (NApp s l r f a)
       else if l = Suc d then None
       else case lower d f of None \<Rightarrow> None | Some g \<Rightarrow> map_option (mk_app 0 g) (lower d a))"

lemma lower_sound: "lower d n = Some m \<Longrightarrow> ok R n \<Longrightarrow> ok R m \<and> lift (erase m) d = erase n"
proof (induction n arbitrary: d m)
  case (NAbs s l r T b)
  show ?case
  proof (cases "l \<le> d")
    case True
    with NAbs.prems show ?thesis by (auto simp: lift_closed ok_loose)
  next
    case False
    with NAbs show ?thesis by auto
  qed
next
  case (NApp s l r f a)
  show ?case
  proof (cases "l \<le> d")
    case True
    with NApp.prems show ?thesis by (auto simp: lift_closed ok_loose)
  next
    case False
    with NApp.prems(1) obtain g b where "lower d f = Some g" "lower d a = Some b" "m = mk_app 0 g b"
      by (auto split: if_splits option.splits)
    with NApp.IH NApp.prems(2) show ?thesis by simp
  qed
qed (auto split: if_splits)


subsection \<open>Substitution that keeps terms normal\<close>

definition computes :: "stamps \<Rightarrow> term \<Rightarrow> node \<Rightarrow> bool"
  where "computes R t n \<longleftrightarrow> ok R n \<and> t \<leadsto> erase n"

lemma computes_erase: "ok R n \<Longrightarrow> computes R (erase n) n"
  by (simp add: computes_def)

lemma computes_redex: "s \<leadsto> t \<Longrightarrow> computes R t n \<Longrightarrow> computes R s n"
  unfolding computes_def by (blast intro: reduces_trans)

definition eta_contract :: "node \<Rightarrow> node option"
  where "eta_contract b = (case b of NApp _ _ _ f (NBv i) \<Rightarrow> if i = 0 then lower 0 f else None | _ \<Rightarrow> None)"

definition lambda :: "typ \<Rightarrow> node \<Rightarrow> node"
  where "lambda T b = (case eta_contract b of Some f \<Rightarrow> f | None \<Rightarrow> mk_abs 0 T b)"

lemma lambda_sound:
  assumes "computes R t b"
  shows "computes R (Abs T t) (lambda T b)"
proof (rule computes_redex)
  from assms show "Abs T t \<leadsto> Abs T (erase b)" by (simp add: computes_def reduces_Abs)
  from assms have "ok R b" by (simp add: computes_def)
  then have "ok R f \<and> erase b = lift (erase f) 0 \<bullet> Bv 0" if "eta_contract b = Some f" for f
    using that by (auto simp: eta_contract_def split: node.splits if_splits dest: lower_sound)
  with \<open>ok R b\<close> show "computes R (Abs T (erase b)) (lambda T b)"
    by (auto simp: lambda_def computes_def reduces_eta split: option.splits)
qed

primrec argument :: "node list \<Rightarrow> nat \<Rightarrow> node"
  where
    "argument [] i = NBv i"
  | "argument (a # args) i = (if i = 0 then a else argument args (i - 1))"

definition arguments :: "node list \<Rightarrow> nat \<Rightarrow> term"
  where "arguments args i = erase (argument args i)"

lemma arguments_simps [simp]:
  "arguments [] = Bv" "arguments (a # args) = push (erase a) (arguments args)"
  by (simp_all add: fun_eq_iff arguments_def push_def)

lemma ok_argument: "\<forall>a\<in>set args. ok R a \<Longrightarrow> ok R (argument args i)"
  by (induction args arbitrary: i) auto

text \<open>The head of \<open>args\<close> replaces the variable \<open>d\<close>, and so on. \<open>ap\<close> builds the applications.\<close>

primrec subst_bvs :: "(node \<Rightarrow> node \<Rightarrow> node) \<Rightarrow> node list \<Rightarrow> nat \<Rightarrow> node \<Rightarrow> node"
  where
    "subst_bvs ap args d (NCt s c T) = NCt s c T"
  | "subst_bvs ap args d (NFv s v T) = NFv s v T"
  | "subst_bvs ap args d (NBv i) =
      (if i < d then NBv i else if d = 0 then argument args i else shift d 0 (argument args (i - d)))"
  | "subst_bvs ap args d (NAbs s l r T b) =
      (if l \<le> d then NAbs s l r T b else lambda T (subst_bvs ap args (Suc d) b))"
  | "subst_bvs ap args d (NApp s l r f a) =
      (if l \<le> d then NApp s l r f a else ap (subst_bvs ap args d f) (subst_bvs ap args d a))"

lemma subst_bvs_computes:
  assumes ap: "\<And>t u f a. computes R t f \<Longrightarrow> computes R u a \<Longrightarrow> computes R (t \<bullet> u) (ap f a)"
    and args: "\<forall>a\<in>set args. ok R a"
  shows "ok R n \<Longrightarrow> computes R (bsubst (under d (arguments args)) (erase n)) (subst_bvs ap args d n)"
proof (induction n arbitrary: d)
  case (NBv i)
  show ?case
    using ok_argument [OF args] shift_sound [OF ok_argument [OF args]]
    by (simp add: computes_def under_def arguments_def)
next
  case (NAbs s l r T b)
  then show ?case
    using bsubst_under [OF NAbs.prems, of d] computes_erase [OF NAbs.prems] by (simp add: lambda_sound)
next
  case (NApp s l r f a)
  then show ?case
    using bsubst_under [OF NApp.prems, of d] computes_erase [OF NApp.prems] by (auto intro: ap)
qed (simp_all add: computes_def)

text \<open>The fuel bounds how deeply one \<open>\<beta>\<close> step may cause others. Without fuel the redex stays.\<close>

primrec apply_node :: "nat \<Rightarrow> node \<Rightarrow> node \<Rightarrow> node"
  where
    "apply_node 0 f a = mk_app 0 f a"
  | "apply_node (Suc fuel) f a =
      (case f of NAbs _ _ _ _ b \<Rightarrow> subst_bvs (apply_node fuel) [a] 0 b | _ \<Rightarrow> mk_app 0 f a)"

lemma apply_node_sound:
  "computes R t f \<Longrightarrow> computes R u a \<Longrightarrow> computes R (t \<bullet> u) (apply_node fuel f a)"
proof (induction fuel arbitrary: t u f a)
  case 0
  then show ?case by (simp add: computes_def reduces_App)
next
  case (Suc fuel)
  from Suc.prems have ok: "ok R f" "ok R a" and parts: "t \<bullet> u \<leadsto> erase f \<bullet> erase a"
    by (simp_all add: computes_def reduces_App)
  have "computes R (erase f \<bullet> erase a) (apply_node (Suc fuel) f a)"
  proof (cases f)
    case (NAbs s l r T b)
    with ok subst_bvs_computes [where ap = "apply_node fuel" and args = "[a]" and n = b and d = 0, OF Suc.IH]
    show ?thesis by (auto simp: subst_bv_bsubst intro: computes_redex [OF reduces_beta])
  qed (use ok in \<open>simp_all add: computes_def\<close>)
  with parts show ?case by (rule computes_redex)
qed

lemma subst_bvs_sound:
  "\<forall>a\<in>set args. ok R a \<Longrightarrow> ok R n \<Longrightarrow>
    computes R (bsubst (arguments args) (erase n)) (subst_bvs (apply_node fuel) args 0 n)"
  using subst_bvs_computes [where ap = "apply_node fuel" and d = 0, OF apply_node_sound] by simp

primrec normal_form :: "nat \<Rightarrow> term \<Rightarrow> node"
  where
    "normal_form fuel (Ct c T) = NCt 0 c T"
  | "normal_form fuel (Fv v T) = NFv 0 v T"
  | "normal_form fuel (Bv i) = NBv i"
  | "normal_form fuel (Abs T t) = lambda T (normal_form fuel t)"
  | "normal_form fuel (t \<bullet> u) = apply_node fuel (normal_form fuel t) (normal_form fuel u)"

lemma normal_form_sound: "computes R t (normal_form fuel t)"
  by (induction t) (simp_all add: lambda_sound apply_node_sound, simp_all add: computes_def)

primrec has_redex :: "node \<Rightarrow> bool"
  where
    "has_redex (NCt s c T) \<longleftrightarrow> False"
  | "has_redex (NFv s v T) \<longleftrightarrow> False"
  | "has_redex (NBv i) \<longleftrightarrow> False"
  | "has_redex (NAbs s l r T b) \<longleftrightarrow> has_redex b"
  | "has_redex (NApp s l r f a) \<longleftrightarrow>
      (case f of NAbs _ _ _ _ _ \<Rightarrow> True | _ \<Rightarrow> False) \<or> has_redex f \<or> has_redex a"

text \<open>A term as a node, with \<open>f\<close> applied to its types.\<close>

primrec node_of :: "(typ \<Rightarrow> typ) \<Rightarrow> term \<Rightarrow> node"
  where
    "node_of f (Ct c T) = NCt 0 c (f T)"
  | "node_of f (Fv v T) = NFv 0 v (f T)"
  | "node_of f (Bv i) = NBv i"
  | "node_of f (Abs T t) = mk_abs 0 (f T) (node_of f t)"
  | "node_of f (t \<bullet> u) = mk_app 0 (node_of f t) (node_of f u)"

lemma node_of_sound [simp]:
  "ok R (node_of f t)" "erase (node_of id t) = t" "erase (node_of (tsubst_type \<rho>) t) = \<rho> $$ t"
  by (induction t) simp_all

end

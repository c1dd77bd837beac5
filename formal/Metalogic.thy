section \<open>Isabelle's metalogic\<close>

text \<open>The logic of Nipkow and Rosskopf, \<^emph>\<open>Isabelle's Metalogic: Formalization and Proof Checker\<close>,
  rule for rule and with the paper's names. A reader must believe these definitions.\<close>

theory Metalogic
  imports Main
begin

subsection \<open>Types and terms\<close>

type_synonym name = String.literal
type_synonym sort = "name set"

text \<open>The rules never look inside a variable's name.\<close>

datatype (plugins only: code size) var = Free name | Var name nat | Fresh nat

datatype (plugins only: code size) "typ" = Ty name "typ list" | Tv var sort

datatype (plugins only: code size) "term" =
  Ct name "typ" | Fv var "typ" | Bv nat | Abs "typ" "term" | App "term" "term" (infixl "\<bullet>" 100)

definition "fun_name = STR ''fun''"

abbreviation funT :: "typ \<Rightarrow> typ \<Rightarrow> typ" (infixr "\<rightarrow>" 60)
  where "T \<rightarrow> U \<equiv> Ty fun_name [T, U]"

inductive has_type :: "typ list \<Rightarrow> term \<Rightarrow> typ \<Rightarrow> bool" ("_ \<turnstile>\<^sub>\<tau> _ : _" [51, 51, 51] 50)
  where
    "Ts \<turnstile>\<^sub>\<tau> Ct c T : T"
  | "Ts \<turnstile>\<^sub>\<tau> Fv v T : T"
  | "i < length Ts \<Longrightarrow> Ts \<turnstile>\<^sub>\<tau> Bv i : Ts ! i"
  | "T # Ts \<turnstile>\<^sub>\<tau> t : T' \<Longrightarrow> Ts \<turnstile>\<^sub>\<tau> Abs T t : T \<rightarrow> T'"
  | "Ts \<turnstile>\<^sub>\<tau> u : U \<Longrightarrow> Ts \<turnstile>\<^sub>\<tau> t : U \<rightarrow> T \<Longrightarrow> Ts \<turnstile>\<^sub>\<tau> t \<bullet> u : T"

primrec fv :: "term \<Rightarrow> (var \<times> typ) set"
  where
    "fv (Ct c T) = {}"
  | "fv (Fv v T) = {(v, T)}"
  | "fv (Bv i) = {}"
  | "fv (Abs T t) = fv t"
  | "fv (t \<bullet> u) = fv t \<union> fv u"

definition FV :: "term set \<Rightarrow> (var \<times> typ) set"
  where "FV \<Gamma> = (\<Union>t\<in>\<Gamma>. fv t)"

type_synonym tsubst = "var \<Rightarrow> sort \<Rightarrow> typ"

text \<open>The paper writes \<open>$$\<close> for both of these.\<close>

primrec tsubst_type :: "tsubst \<Rightarrow> typ \<Rightarrow> typ" (infixr "$:" 90)
  where
    "\<rho> $: Ty \<kappa> Ts = Ty \<kappa> (map (tsubst_type \<rho>) Ts)"
  | "\<rho> $: Tv a S = \<rho> a S"

primrec tsubst_term :: "tsubst \<Rightarrow> term \<Rightarrow> term" (infixr "$$" 90)
  where
    "\<rho> $$ Ct c T = Ct c (\<rho> $: T)"
  | "\<rho> $$ Fv v T = Fv v (\<rho> $: T)"
  | "\<rho> $$ Bv i = Bv i"
  | "\<rho> $$ Abs T t = Abs (\<rho> $: T) (\<rho> $$ t)"
  | "\<rho> $$ (t \<bullet> u) = (\<rho> $$ t) \<bullet> (\<rho> $$ u)"

definition is_instance :: "typ \<Rightarrow> typ \<Rightarrow> bool" (infix "\<lesssim>" 50)
  where "T\<^sub>1 \<lesssim> T\<^sub>2 \<longleftrightarrow> (\<exists>\<rho>. \<rho> $: T\<^sub>2 = T\<^sub>1)"

fun lift :: "term \<Rightarrow> nat \<Rightarrow> term"
  where
    "lift (Bv i) n = (if n \<le> i then Bv (i + 1) else Bv i)"
  | "lift (Abs T t) n = Abs T (lift t (n + 1))"
  | "lift (f \<bullet> t) n = lift f n \<bullet> lift t n"
  | "lift t _ = t"

fun subst_bv2 :: "term \<Rightarrow> nat \<Rightarrow> term \<Rightarrow> term"
  where
    "subst_bv2 (Bv i) n u = (if i < n then Bv i else if i = n then u else Bv (i - 1))"
  | "subst_bv2 (Abs T t) n u = Abs T (subst_bv2 t (n + 1) (lift u 0))"
  | "subst_bv2 (f \<bullet> t) n u = subst_bv2 f n u \<bullet> subst_bv2 t n u"
  | "subst_bv2 t _ _ = t"

definition subst_bv :: "term \<Rightarrow> term \<Rightarrow> term"
  where "subst_bv u t = subst_bv2 t 0 u"

fun bind_fv2 :: "var \<times> typ \<Rightarrow> nat \<Rightarrow> term \<Rightarrow> term"
  where
    "bind_fv2 x n (Fv v T) = (if x = (v, T) then Bv n else Fv v T)"
  | "bind_fv2 x n (Abs T t) = Abs T (bind_fv2 x (n + 1) t)"
  | "bind_fv2 x n (f \<bullet> u) = bind_fv2 x n f \<bullet> bind_fv2 x n u"
  | "bind_fv2 _ _ t = t"

definition bind_fv :: "var \<times> typ \<Rightarrow> term \<Rightarrow> term"
  where "bind_fv x t = bind_fv2 x 0 t"

abbreviation Abs_fv :: "var \<Rightarrow> typ \<Rightarrow> term \<Rightarrow> term"
  where "Abs_fv v T t \<equiv> Abs T (bind_fv (v, T) t)"


subsection \<open>Classes and sorts\<close>

type_synonym tcsigs = "name \<rightharpoonup> (name \<rightharpoonup> sort list)"
type_synonym osig = "name rel \<times> tcsigs"

definition TCS :: "tcsigs \<Rightarrow> (name \<times> sort list \<times> name) set"
  where "TCS tcs = {(\<kappa>, Ss, c). \<exists>dm. tcs \<kappa> = Some dm \<and> dm c = Some Ss}"

definition sort_leq :: "name rel \<Rightarrow> sort \<Rightarrow> sort \<Rightarrow> bool"
  where "sort_leq sub S\<^sub>1 S\<^sub>2 \<longleftrightarrow> (\<forall>c\<^sub>2\<in>S\<^sub>2. \<exists>c\<^sub>1\<in>S\<^sub>1. (c\<^sub>1, c\<^sub>2) \<in> sub)"

inductive has_sort :: "osig \<Rightarrow> typ \<Rightarrow> sort \<Rightarrow> bool"
  where
    "sort_leq sub S S' \<Longrightarrow> has_sort (sub, tcs) (Tv a S) S'"
  | "tcs \<kappa> = Some dm \<Longrightarrow> \<forall>c\<in>S. \<exists>Ss. dm c = Some Ss \<and> list_all2 (has_sort (sub, tcs)) Ts Ss \<Longrightarrow>
      has_sort (sub, tcs) (Ty \<kappa> Ts) S"
  monos list.rel_mono

definition normalize_sort :: "name rel \<Rightarrow> sort \<Rightarrow> sort"
  where "normalize_sort sub S = {c \<in> S. \<not> (\<exists>c'\<in>S. (c', c) \<in> sub \<and> (c, c') \<notin> sub)}"

definition normalized_sort :: "name rel \<Rightarrow> sort \<Rightarrow> bool"
  where "normalized_sort sub S \<longleftrightarrow> normalize_sort sub S = S"

definition wf_sort :: "name rel \<Rightarrow> sort \<Rightarrow> bool"
  where "wf_sort sub S \<longleftrightarrow> normalized_sort sub S \<and> S \<subseteq> Field sub"

definition wf_subclass :: "name rel \<Rightarrow> bool"
  where "wf_subclass sub \<longleftrightarrow> (\<forall>c\<in>Field sub. (c, c) \<in> sub) \<and> trans sub \<and> antisym sub"

definition wf_tcsigs :: "name rel \<Rightarrow> tcsigs \<Rightarrow> bool"
  where "wf_tcsigs sub tcs \<longleftrightarrow>
    (\<forall>(\<kappa>, Ss\<^sub>1, c\<^sub>1)\<in>TCS tcs. \<forall>c\<^sub>2. (c\<^sub>1, c\<^sub>2) \<in> sub \<longrightarrow>
      (\<exists>Ss\<^sub>2. (\<kappa>, Ss\<^sub>2, c\<^sub>2) \<in> TCS tcs \<and> list_all2 (sort_leq sub) Ss\<^sub>1 Ss\<^sub>2)) \<and>
    (\<forall>\<kappa> Ss\<^sub>1 c\<^sub>1 Ss\<^sub>2 c\<^sub>2. (\<kappa>, Ss\<^sub>1, c\<^sub>1) \<in> TCS tcs \<and> (\<kappa>, Ss\<^sub>2, c\<^sub>2) \<in> TCS tcs \<longrightarrow>
      length Ss\<^sub>1 = length Ss\<^sub>2) \<and>
    (\<forall>(\<kappa>, Ss, c)\<in>TCS tcs. \<forall>S\<in>set Ss. wf_sort sub S)"

fun wf_osig :: "osig \<Rightarrow> bool"
  where "wf_osig (sub, tcs) \<longleftrightarrow> wf_subclass sub \<and> wf_tcsigs sub tcs"


subsection \<open>Signatures\<close>

datatype (plugins only: code size) signature =
  Signature (const_type: "name \<rightharpoonup> typ") (type_arity: "name \<rightharpoonup> nat") (osig: osig)

abbreviation "subclass" :: "osig \<Rightarrow> name rel" where "subclass \<equiv> fst"
abbreviation tcsigs :: "osig \<Rightarrow> tcsigs" where "tcsigs \<equiv> snd"

inductive wf_type :: "signature \<Rightarrow> typ \<Rightarrow> bool" for \<Sigma>
  where
    "type_arity \<Sigma> \<kappa> = Some (length Ts) \<Longrightarrow> \<forall>T\<in>set Ts. wf_type \<Sigma> T \<Longrightarrow> wf_type \<Sigma> (Ty \<kappa> Ts)"
  | "wf_sort (subclass (osig \<Sigma>)) S \<Longrightarrow> wf_type \<Sigma> (Tv a S)"

inductive wf_term :: "signature \<Rightarrow> term \<Rightarrow> bool" for \<Sigma>
  where
    "wf_type \<Sigma> T \<Longrightarrow> wf_term \<Sigma> (Fv v T)"
  | "wf_term \<Sigma> (Bv n)"
  | "const_type \<Sigma> s = Some T \<Longrightarrow> wf_type \<Sigma> T' \<Longrightarrow> T' \<lesssim> T \<Longrightarrow> wf_term \<Sigma> (Ct s T')"
  | "wf_term \<Sigma> t \<Longrightarrow> wf_term \<Sigma> u \<Longrightarrow> wf_term \<Sigma> (t \<bullet> u)"
  | "wf_type \<Sigma> T \<Longrightarrow> wf_term \<Sigma> t \<Longrightarrow> wf_term \<Sigma> (Abs T t)"

definition wt_term :: "signature \<Rightarrow> term \<Rightarrow> bool"
  where "wt_term \<Sigma> t \<longleftrightarrow> wf_term \<Sigma> t \<and> (\<exists>T. [] \<turnstile>\<^sub>\<tau> t : T)"

definition wf_sig :: "signature \<Rightarrow> bool"
  where "wf_sig \<Sigma> \<longleftrightarrow>
    (\<forall>T\<in>ran (const_type \<Sigma>). wf_type \<Sigma> T) \<and> wf_osig (osig \<Sigma>) \<and>
    dom (tcsigs (osig \<Sigma>)) = dom (type_arity \<Sigma>) \<and>
    (\<forall>\<kappa> dm. tcsigs (osig \<Sigma>) \<kappa> = Some dm \<longrightarrow> (\<forall>Ss\<in>ran dm. type_arity \<Sigma> \<kappa> = Some (length Ss)))"


subsection \<open>Theories\<close>

text \<open>The types and constants have the names that Isabelle gives them.\<close>

definition "prop_name = STR ''prop''"
definition "itself_name = STR ''itself''"
definition "imp_name = STR ''Pure.imp''"
definition "all_name = STR ''Pure.all''"
definition "eq_name = STR ''Pure.eq''"
definition "type_name = STR ''Pure.type''"

abbreviation propT :: "typ" where "propT \<equiv> Ty prop_name []"
abbreviation itselfT :: "typ \<Rightarrow> typ" where "itselfT T \<equiv> Ty itself_name [T]"

abbreviation mk_imp :: "term \<Rightarrow> term \<Rightarrow> term" (infixr "\<^bold>\<Longrightarrow>" 52)
  where "t \<^bold>\<Longrightarrow> u \<equiv> Ct imp_name (propT \<rightarrow> propT \<rightarrow> propT) \<bullet> t \<bullet> u"

abbreviation mk_all :: "typ \<Rightarrow> term \<Rightarrow> term"
  where "mk_all T f \<equiv> Ct all_name ((T \<rightarrow> propT) \<rightarrow> propT) \<bullet> f"

abbreviation mk_eq :: "typ \<Rightarrow> term \<Rightarrow> term \<Rightarrow> term"
  where "mk_eq T t u \<equiv> Ct eq_name (T \<rightarrow> T \<rightarrow> propT) \<bullet> t \<bullet> u"

definition const_of_class :: "name \<Rightarrow> name"
  where "const_of_class c = c + STR ''_class''"

abbreviation mk_of_class :: "typ \<Rightarrow> name \<Rightarrow> term"
  where "mk_of_class T c \<equiv>
    Ct (const_of_class c) (itselfT T \<rightarrow> propT) \<bullet> Ct type_name (itselfT T)"

definition aT :: "typ" where "aT = Tv (Var (STR '''a'') 0) {}"
definition bT :: "typ" where "bT = Tv (Var (STR '''b'') 0) {}"

definition is_std_sig :: "signature \<Rightarrow> bool"
  where "is_std_sig \<Sigma> \<longleftrightarrow>
    type_arity \<Sigma> fun_name = Some 2 \<and>
    type_arity \<Sigma> prop_name = Some 0 \<and>
    type_arity \<Sigma> itself_name = Some 1 \<and>
    const_type \<Sigma> imp_name = Some (propT \<rightarrow> propT \<rightarrow> propT) \<and>
    const_type \<Sigma> all_name = Some ((aT \<rightarrow> propT) \<rightarrow> propT) \<and>
    const_type \<Sigma> eq_name = Some (aT \<rightarrow> aT \<rightarrow> propT) \<and>
    const_type \<Sigma> type_name = Some (itselfT aT)"

definition eq_axs :: "term set"
  where "eq_axs =
   (let x = Fv (Var (STR ''x'') 0) aT; y = Fv (Var (STR ''y'') 0) aT; z = Fv (Var (STR ''z'') 0) aT;
      A = Fv (Var (STR ''A'') 0) propT; B = Fv (Var (STR ''B'') 0) propT;
      f = Fv (Var (STR ''f'') 0) (aT \<rightarrow> bT); g = Fv (Var (STR ''g'') 0) (aT \<rightarrow> bT)
    in {mk_eq aT x x,
        mk_eq aT x y \<^bold>\<Longrightarrow> mk_eq aT y x,
        mk_eq aT x y \<^bold>\<Longrightarrow> mk_eq aT y z \<^bold>\<Longrightarrow> mk_eq aT x z,
        mk_eq propT A B \<^bold>\<Longrightarrow> A \<^bold>\<Longrightarrow> B,
        (A \<^bold>\<Longrightarrow> B) \<^bold>\<Longrightarrow> (B \<^bold>\<Longrightarrow> A) \<^bold>\<Longrightarrow> mk_eq propT A B,
        mk_eq (aT \<rightarrow> bT) f g \<^bold>\<Longrightarrow> mk_eq aT x y \<^bold>\<Longrightarrow> mk_eq bT (f \<bullet> x) (g \<bullet> y),
        mk_all aT (Abs aT (mk_eq bT (f \<bullet> Bv 0) (g \<bullet> Bv 0))) \<^bold>\<Longrightarrow>
          mk_eq (aT \<rightarrow> bT) (Abs aT (f \<bullet> Bv 0)) (Abs aT (g \<bullet> Bv 0))})"

datatype (plugins only: code size) "theory" = Theory (sig: signature) (axioms: "term set")

definition wf_theory :: "theory \<Rightarrow> bool"
  where "wf_theory \<Theta> \<longleftrightarrow>
    wf_sig (sig \<Theta>) \<and> (\<forall>p\<in>axioms \<Theta>. wt_term (sig \<Theta>) p \<and> [] \<turnstile>\<^sub>\<tau> p : propT) \<and>
    is_std_sig (sig \<Theta>) \<and> eq_axs \<subseteq> axioms \<Theta>"


subsection \<open>The rules of inference\<close>

definition wf_inst :: "theory \<Rightarrow> tsubst \<Rightarrow> bool"
  where "wf_inst \<Theta> \<rho> \<longleftrightarrow>
    (\<forall>v S. \<rho> v S \<noteq> Tv v S \<longrightarrow> has_sort (osig (sig \<Theta>)) (\<rho> v S) S \<and> wf_type (sig \<Theta>) (\<rho> v S))"

inductive proves :: "theory \<Rightarrow> term set \<Rightarrow> term \<Rightarrow> bool" ("_,_ \<turnstile> _" [1000, 51, 51] 50) for \<Theta>
  where
    axiom: "wf_theory \<Theta> \<Longrightarrow> t \<in> axioms \<Theta> \<Longrightarrow> wf_inst \<Theta> \<rho> \<Longrightarrow> \<Theta>,\<Gamma> \<turnstile> \<rho> $$ t"
  | assumption: "wf_term (sig \<Theta>) t \<Longrightarrow> [] \<turnstile>\<^sub>\<tau> t : propT \<Longrightarrow> t \<in> \<Gamma> \<Longrightarrow> \<Theta>,\<Gamma> \<turnstile> t"
  | forall_intro: "wf_theory \<Theta> \<Longrightarrow> \<Theta>,\<Gamma> \<turnstile> t \<Longrightarrow> (x, T) \<notin> FV \<Gamma> \<Longrightarrow> wf_type (sig \<Theta>) T \<Longrightarrow>
      \<Theta>,\<Gamma> \<turnstile> mk_all T (Abs_fv x T t)"
  | forall_elim: "\<Theta>,\<Gamma> \<turnstile> mk_all T (Abs T t) \<Longrightarrow> [] \<turnstile>\<^sub>\<tau> u : T \<Longrightarrow> wf_term (sig \<Theta>) u \<Longrightarrow>
      \<Theta>,\<Gamma> \<turnstile> subst_bv u t"
  | implies_intro: "wf_theory \<Theta> \<Longrightarrow> \<Theta>,\<Gamma> \<turnstile> u \<Longrightarrow> wf_term (sig \<Theta>) t \<Longrightarrow> [] \<turnstile>\<^sub>\<tau> t : propT \<Longrightarrow>
      \<Theta>,\<Gamma> - {t} \<turnstile> t \<^bold>\<Longrightarrow> u"
  | implies_elim: "\<Theta>,\<Gamma>\<^sub>1 \<turnstile> t \<^bold>\<Longrightarrow> u \<Longrightarrow> \<Theta>,\<Gamma>\<^sub>2 \<turnstile> t \<Longrightarrow> \<Theta>,\<Gamma>\<^sub>1 \<union> \<Gamma>\<^sub>2 \<turnstile> u"
  | beta: "wf_theory \<Theta> \<Longrightarrow> wf_term (sig \<Theta>) (Abs T t) \<Longrightarrow> [] \<turnstile>\<^sub>\<tau> Abs T t : T \<rightarrow> T' \<Longrightarrow>
      wf_term (sig \<Theta>) u \<Longrightarrow> [] \<turnstile>\<^sub>\<tau> u : T \<Longrightarrow> \<Theta>,\<Gamma> \<turnstile> mk_eq T' (Abs T t \<bullet> u) (subst_bv u t)"
  | eta: "wf_theory \<Theta> \<Longrightarrow> wf_term (sig \<Theta>) t \<Longrightarrow> [] \<turnstile>\<^sub>\<tau> t : T \<rightarrow> T' \<Longrightarrow>
      \<Theta>,\<Gamma> \<turnstile> mk_eq (T \<rightarrow> T') (Abs T (t \<bullet> Bv 0)) t"
  | of_class: "wf_theory \<Theta> \<Longrightarrow>
      const_type (sig \<Theta>) (const_of_class c) = Some (itselfT aT \<rightarrow> propT) \<Longrightarrow>
      wf_type (sig \<Theta>) T \<Longrightarrow> has_sort (osig (sig \<Theta>)) T {c} \<Longrightarrow> \<Theta>,\<Gamma> \<turnstile> mk_of_class T c"

definition derivable :: "theory \<Rightarrow> term set \<Rightarrow> term \<Rightarrow> bool" ("_,_ \<tturnstile> _" [1000, 51, 51] 50)
  where "\<Theta>,\<Gamma> \<tturnstile> t \<longleftrightarrow>
    wf_theory \<Theta> \<and> (\<forall>h\<in>\<Gamma>. wf_term (sig \<Theta>) h \<and> [] \<turnstile>\<^sub>\<tau> h : propT) \<and> \<Theta>,\<Gamma> \<turnstile> t"

end

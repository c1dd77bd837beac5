section \<open>What a stream says\<close>

text \<open>With the logic, this is what a reader must believe: which theory a stream declares, and what it
  means that one of its claims is true.\<close>

theory Streams
  imports Metalogic
begin

datatype (plugins only: code size) "declaration" =
    Type name nat
  | Class name
  | Subclass name name
  | Arity name "sort list" name
  | Const name "typ"
  | Axiom name "term"

text \<open>A theory has parents and adds declarations. A claim has a theory, hypotheses and a proposition.
  Messages refer to each other by their numbers.\<close>

datatype (plugins only: code size) message = New_Theory "nat list" "declaration list" | Claim nat "term list" "term"

type_synonym stream = "nat \<rightharpoonup> message"

definition parent :: "stream \<Rightarrow> nat rel"
  where "parent S = {(i, j). \<exists>parents ds. S i = Some (New_Theory parents ds) \<and> j \<in> set parents}"

definition declarations :: "stream \<Rightarrow> nat \<Rightarrow> declaration set"
  where "declarations S i =
    {d. \<exists>j parents ds. (i, j) \<in> (parent S)\<^sup>* \<and> S j = Some (New_Theory parents ds) \<and> d \<in> set ds}"

definition subclasses :: "declaration set \<Rightarrow> name rel"
  where "subclasses D = {(c, d). Subclass c d \<in> D}"

text \<open>\<open>\<Theta>\<close> has what \<open>D\<close> declares and nothing else, but for the equality axioms that every theory has.
  Of the arities for one type and class it has the most general, with normalised sorts.\<close>

definition declares :: "declaration set \<Rightarrow> theory \<Rightarrow> bool"
  where "declares D \<Theta> \<longleftrightarrow>
   (let \<Sigma> = sig \<Theta>; sub = subclass (osig \<Sigma>); arities = TCS (tcsigs (osig \<Sigma>)) in
    (\<forall>\<kappa> n. type_arity \<Sigma> \<kappa> = Some n \<longleftrightarrow> Type \<kappa> n \<in> D) \<and>
    (\<forall>c T. const_type \<Sigma> c = Some T \<longleftrightarrow> Const c T \<in> D) \<and>
    (\<forall>c d. (c, d) \<in> sub \<longleftrightarrow> Class c \<in> D \<and> (c, d) \<in> (subclasses D)\<^sup>*) \<and>
    (\<forall>\<kappa> Ss c. (\<kappa>, Ss, c) \<in> arities \<longrightarrow> (\<exists>Ss'. Arity \<kappa> Ss' c \<in> D \<and> Ss = map (normalize_sort sub) Ss')) \<and>
    (\<forall>\<kappa> Ss c. Arity \<kappa> Ss c \<in> D \<longrightarrow> (\<exists>Ss'. (\<kappa>, Ss', c) \<in> arities \<and> list_all2 (sort_leq sub) Ss Ss')) \<and>
    axioms \<Theta> = eq_axs \<union> {t. \<exists>a. Axiom a t \<in> D})"

text \<open>Message \<open>k\<close> is a claim that is derivable from the axioms of its theory alone.\<close>

definition true_claim :: "stream \<Rightarrow> nat \<Rightarrow> bool"
  where "true_claim S k \<longleftrightarrow>
    (\<exists>i hyps prop \<Theta>. S k = Some (Claim i hyps prop) \<and> declares (declarations S i) \<Theta> \<and> \<Theta>,set hyps \<tturnstile> prop)"

end

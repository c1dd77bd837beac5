theory Wide imports FOL begin
text \<open>Many premises that the simplifier changes, under many binders, as for a wide record.\<close>
ML \<open>
  val xs = map (fn i => "x" ^ string_of_int i) (1 upto 40);
  val big = "f(" ^ commas xs ^ ")";
  val premises = map (fn x => "P(" ^ x ^ ", " ^ big ^ ") & True ==> ") xs;
  val goal = "!!" ^ space_implode " " xs ^ ". " ^ implode premises ^ "P(x1, " ^ big ^ ")";
\<close>
local_setup \<open>fn lthy =>
  let
    val prop = Syntax.read_prop lthy goal;
    val thm = Goal.prove lthy (Term.add_free_names prop []) [] prop (fn {context, ...} => asm_full_simp_tac context 1);
  in #2 (Local_Theory.note ((\<^binding>\<open>wide\<close>, []), [thm]) lthy) end\<close>
text \<open>Many subgoals, each rewritten in its turn, as for a datatype with many constructors.\<close>
local_setup \<open>fn lthy =>
  let
    val part = \<^dest_judgment> (Syntax.read_prop lthy ("P(" ^ big ^ ") | True"));
    val prop = \<^make_judgment> (foldr1 (fn (a, b) => \<^Const>\<open>conj for a b\<close>) (replicate 150 part));
    fun tactic ctxt = REPEAT_ALL_NEW (resolve_tac ctxt @{thms conjI}) 1 THEN ALLGOALS (simp_tac ctxt);
    val thm = Goal.prove lthy (Term.add_free_names prop []) [] prop (tactic o #context);
  in #2 (Local_Theory.note ((\<^binding>\<open>many\<close>, []), [thm]) lthy) end\<close>
end

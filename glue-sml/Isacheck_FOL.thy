theory Isacheck_FOL
  imports Isacheck
begin

text \<open>
  The hook for FOL, ZF and the other logics that write \<^verbatim>\<open>f(x, y)\<close>:
  Isabelle merges only theories that agree on the syntax of application.
\<close>

setup Pure_Thy.old_appl_syntax_setup

end

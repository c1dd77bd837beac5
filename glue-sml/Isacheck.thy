theory Isacheck
  imports Isacheck_Export
  keywords "check_proof" :: diag
begin

text \<open>
  Each theory that imports this one is checked at its end by \<^verbatim>\<open>isacheck serve\<close>.
  The command \<^verbatim>\<open>check_proof\<close> checks some theorems on the spot.
\<close>

ML_file \<open>live/link.ML\<close>
ML_file \<open>live/live.ML\<close>
ML_file \<open>live/commands.ML\<close>

end

theory Isacheck_Export
  imports Pure
begin

ML_file \<open>wire/msgpack.ML\<close>
ML_file \<open>wire/handshake.ML\<close>
ML_file \<open>wire/websocket.ML\<close>
ML_file \<open>wire/connection.ML\<close>
ML_file \<open>wire/lock.ML\<close>
ML_file \<open>releases/compat.ML\<close>
ML_file \<open>releases/private.ML\<close>
ML_file \<open>export/records.ML\<close>
ML_file \<open>export/block.ML\<close>
ML_file \<open>export/delta.ML\<close>
ML_file \<open>reprove/reprove.ML\<close>
ML \<open>Isacheck_Reprove.set_home \<^theory>\<close>
ML_file \<open>export/export.ML\<close>
ML_file \<open>goals/rerun.ML\<close>
ML_file \<open>goals/parts.ML\<close>
ML_file \<open>goals/holes.ML\<close>
ML_file \<open>goals/support.ML\<close>
ML_file \<open>goals/finished.ML\<close>
ML_file \<open>goals/embedded.ML\<close>
ML_file \<open>goals/tracker.ML\<close>
ML_file \<open>goals/goals.ML\<close>

end

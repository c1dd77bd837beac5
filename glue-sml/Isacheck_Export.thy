theory Isacheck_Export
  imports Pure
begin

ML_file \<open>msgpack.ML\<close>
ML_file \<open>handshake.ML\<close>
ML_file \<open>websocket.ML\<close>
ML_file \<open>connection.ML\<close>
ML_file \<open>lock.ML\<close>
ML_file \<open>compat.ML\<close>
ML_file \<open>private.ML\<close>
ML_file \<open>records.ML\<close>
ML_file \<open>block.ML\<close>
ML_file \<open>delta.ML\<close>
ML_file \<open>reprove.ML\<close>
ML \<open>Isacheck_Reprove.set_home \<^theory>\<close>
ML_file \<open>export.ML\<close>
ML_file \<open>rerun.ML\<close>
ML_file \<open>parts.ML\<close>
ML_file \<open>holes.ML\<close>
ML_file \<open>support.ML\<close>
ML_file \<open>goals.ML\<close>

end

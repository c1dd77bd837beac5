theory Isacheck_Export
  imports Pure
begin

ML_file \<open>msgpack.ML\<close>
ML_file \<open>handshake.ML\<close>
ML_file \<open>websocket.ML\<close>
ML_file \<open>connection.ML\<close>
ML_file \<open>compat.ML\<close>
ML_file \<open>block.ML\<close>
ML_file \<open>delta.ML\<close>
ML_file \<open>export.ML\<close>

end

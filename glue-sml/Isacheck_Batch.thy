theory Isacheck_Batch
  imports Isacheck_Export
begin

ML_file \<open>batch/batch.ML\<close>

text \<open>Followers import one theory and not this one, which saves a merge each.\<close>

declare [[ML_write_global = true]]
ML \<open>val isacheck_follow = Isacheck_Batch.follow\<close>
declare [[ML_write_global = false]]

end

theory Noisy imports Pure begin
ML \<open>File.append (Path.explode "$RUNS_FILE") "run\n"; error "it fails"\<close>
end

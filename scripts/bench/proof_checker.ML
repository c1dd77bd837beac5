(*  Title:      scripts/bench/proof_checker.ML

Times Isabelle's own proof checker on a sample of the facts of a theory and its ancestors.
Only thm_of_proof is timed, and not the reconstruction that it needs first.
*)

fun time_proof_checker thy sample_size file =
  let
    val start = Time.now ();
    val check = Proof_Checker.thm_of_proof thy;
    val facts = Global_Theory.dest_thms true [] thy;
    val stride = Int.max (1, length facts div sample_size);
    val sample = map_index I facts |> map_filter (fn (i, fact) => if i mod stride = 0 then SOME fact else NONE);
    fun seconds thm =
      let
        val proof = Thm.reconstruct_proof_of thm |> Proofterm.expand_proof thy (Thm.expand_name thm);
        val ({elapsed, gc, ...}, _) = Timing.timing check proof;
      in Real.max (Time.toReal elapsed - Time.toReal gc, 0.0) end;
    fun line (name, thm) =
      Thm_Name.print name ^ "\t" ^
        (case Exn.result (Timeout.apply_physical (Time.fromSeconds 1) seconds) (Thm.transfer thy thm) of
          Exn.Res time => Real.fmt (StringCvt.FIX (SOME 6)) time
        | Exn.Exn _ => "");
    val lines = map line sample;
  in File.write file (cat_lines (Time.toString (Time.now () - start) :: lines)) end;

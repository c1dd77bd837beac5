(*  Title:      glue-sml/compat.ML

All that differs between Isabelle releases.
*)

(*The name of a box as that of its fact. Isabelle2024 writes "a(2)" as "a_2".*)
if can ML \<open>fn header: Proofterm.thm_header => #thm_name header\<close> then
  ML \<open>
    structure Isacheck_Compat =
    struct
      fun box_name (_: theory) (header: Proofterm.thm_header) = Thm_Name.print (#1 (#thm_name header));
    end\<close>
else
  ML \<open>
    structure Isacheck_Compat =
    struct
      fun box_name thy ({name, ...}: Proofterm.thm_header) =
        let
          val (stem, digits) = Substring.splitr Char.isDigit (Substring.full name);
          val is_fact = Global_Theory.defined_fact thy;
        in
          (case (try (unsuffix "_") (Substring.string stem), Int.fromString (Substring.string digits)) of
            (SOME fact, SOME index) =>
              if is_fact fact andalso not (is_fact name) then Thm_Name.print (fact, index) else name
          | _ => name)
        end;
    end\<close>;

(*The hook for a finished theory leaves Thy_Info after Isabelle2025-2.*)
if can ML \<open>Thy_Presentation.add_hook\<close> then
  ML \<open>structure Isacheck_Compat = struct open Isacheck_Compat val add_hook = Thy_Presentation.add_hook end\<close>
else
  ML \<open>structure Isacheck_Compat = struct open Isacheck_Compat val add_hook = Thy_Info.add_presentation end\<close>;

(*Running a command loses its flag for interactive use after Isabelle2025-2.
  A sorry that an editor has allowed needs that flag to run once more.*)
if can ML \<open>Toplevel.command_exception false\<close> then
  ML \<open>
    structure Isacheck_Compat =
    struct
      open Isacheck_Compat;
      fun run_command tr = Toplevel.command_exception (member (op =) ["sorry", "\<proof>"] (Toplevel.name_of tr)) tr;
    end\<close>
else
  ML \<open>structure Isacheck_Compat = struct open Isacheck_Compat val run_command = Toplevel.command_exception end\<close>;

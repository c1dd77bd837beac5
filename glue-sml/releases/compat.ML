(*  Title:      glue-sml/releases/compat.ML

All that differs between Isabelle releases.
*)

(*The name of a box as that of its fact. Isabelle2024 writes "a(2)" as "a_2".*)
if can ML \<open>fn header: Proofterm.thm_header => #thm_name header\<close> then
  ML \<open>
    structure Isacheck_Compat =
    struct
      fun box_name (_: theory) (header: Proofterm.thm_header) = Thm_Name.print (#1 (#thm_name header));
      val is_anonymous = Thm_Name.is_empty o Proofterm.thm_node_name;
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
      fun is_anonymous node = Proofterm.thm_node_name node = "";
    end\<close>;

(*The hook for a finished theory leaves Thy_Info after Isabelle2025-2.*)
if can ML \<open>Thy_Presentation.add_hook\<close> then
  ML \<open>structure Isacheck_Compat = struct open Isacheck_Compat val add_hook = Thy_Presentation.add_hook end\<close>
else
  ML \<open>structure Isacheck_Compat = struct open Isacheck_Compat val add_hook = Thy_Info.add_presentation end\<close>;

(*After Isabelle2025-2 an entry of a name space has a history of positions, and a function gives its own.*)
if can ML \<open>Name_Space.entry_pos\<close> then
  ML \<open>
    structure Isacheck_Compat =
    struct
      open Isacheck_Compat;
      fun the_entry space name =
        let val entry = Name_Space.the_entry space name
        in {serial = #serial entry, theory_long_name = #theory_long_name entry, pos = Name_Space.entry_pos entry} end;
    end\<close>
else
  ML \<open>structure Isacheck_Compat = struct open Isacheck_Compat val the_entry = Name_Space.the_entry end\<close>;

(*A sorry that an editor has allowed runs once more only in interactive mode.
  That is a flag of each call up to Isabelle2025-2, and later a state of the thread.*)
structure Isacheck_Compat =
struct
  open Isacheck_Compat;
  val is_sorry = member (op =) ["sorry", "\<proof>"] o Toplevel.name_of;
end;

if can ML \<open>Toplevel.command_exception false\<close> then
  ML \<open>
    structure Isacheck_Compat =
    struct
      open Isacheck_Compat;
      fun run_command tr = Toplevel.command_exception (is_sorry tr) tr;
    end\<close>
else
  ML \<open>
    structure Isacheck_Compat =
    struct
      open Isacheck_Compat;
      fun run_command tr = Interactive.setmp (is_sorry tr) (Toplevel.command_exception tr);
    end\<close>;

(*Whether a command is like "oops". After Isabelle2025-2 a command knows its own kind.*)
if can ML \<open>Keyword.is_qed_global\<close> then
  ML \<open>
    structure Isacheck_Compat =
    struct
      open Isacheck_Compat;
      fun abandons_goal state =
        Keyword.is_qed_global (Thy_Header.get_keywords (Toplevel.theory_of state)) o Toplevel.name_of;
    end\<close>
else
  ML \<open>
    structure Isacheck_Compat =
    struct
      open Isacheck_Compat;
      fun abandons_goal (_: Toplevel.state) = Symset.member Keyword.qed_global_kinds o Toplevel.kind_of;
    end\<close>;

(*The loader is part of Build after Isabelle2025-2.*)
if can ML \<open>Build.all_theories\<close> then
  ML \<open>
    structure Isacheck_Compat =
    struct
      open Isacheck_Compat;
      fun loaded_theories () = map Build.get_theory (Build.all_theories ());
    end\<close>
else
  ML \<open>
    structure Isacheck_Compat =
    struct
      open Isacheck_Compat;
      fun loaded_theories () = map Thy_Info.get_theory (Thy_Info.get_names ());
    end\<close>;

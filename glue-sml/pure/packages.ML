(*  Title:      glue-sml/pure/packages.ML

Part of the private Pure, with sorry.ML: in the ML files of the distribution, the name
quick_and_dirty stands for a flag that stays off.
*)

structure ML_Context =
struct

open ML_Context;

local

fun reads_flag source =
  exists (String.isPrefix "~~/src/") (the_list (Position.file_of (Input.pos_of source))) andalso
    String.isSubstring "quick_and_dirty" (Input.text_of source);

fun bind flag =
  ML_Context.eval_source ML_Compiler.flags (Input.string ("val quick_and_dirty = Isacheck_Sorry." ^ flag));

in

fun eval_source flags source =
  if reads_flag source then (bind "never"; ML_Context.eval_source flags source; bind "flag")
  else ML_Context.eval_source flags source;

end;

end;

(*  Title:      glue-sml/goals/embedded.ML

A text or a comment may state a lemma and prove it, as @{lemma "P" by method}. Isabelle drops
the theorem, and runs those of comments only for presentation. So each is proved once more here.
*)

signature ISACHECK_EMBEDDED =
sig
  val lemmas: Document_Output.segment -> Isacheck_Parts.results list
end;

structure Isacheck_Embedded: ISACHECK_EMBEDDED =
struct

val document_commands =
  ["chapter", "section", "subsection", "subsubsection", "paragraph", "subparagraph", "text", "txt", "text_raw"];

(*what a reader sees as text: outside a document command, that begins at a comment*)
fun text_of command token =
  let val source = Token.input_of token in
    if not (String.isSubstring "lemma" (Input.text_of source)) then []
    else if member (op =) document_commands (Toplevel.name_of command) then Input.source_explode source
    else drop_prefix (fn (symbol, _) => symbol <> "\<comment>") (Input.source_explode source)
  end;

(*at any depth of nesting*)
fun antiquotations [] = []
  | antiquotations (symbols as ("@", _) :: rest) =
      the_list (Option.map #1 (try (Scan.finite Symbol_Pos.stopper Antiquote.scan_antiq) symbols)) @
        antiquotations rest
  | antiquotations (_ :: rest) = antiquotations rest;

val options = Scan.option (Parse.$$$ "[" |-- Scan.many (not o Token.keyword_with (equal "]")) --| Parse.$$$ "]");
val lemma = Args.$$$ "lemma" |-- options |-- Parse.embedded_inner_syntax -- Method.parse_by;

fun prove ctxt ({body, ...}: Antiquote.antiq) =
  let
    val (text, (methods, _)) = Parse.read_antiq (Thy_Header.get_keywords' ctxt) lemma (body, Position.none);
    val found = Unsynchronized.ref [];
    fun after_qed thmss = (found := flat thmss; I);
  in
    Proof.theorem NONE after_qed [[(Syntax.read_prop ctxt text, [])]] ctxt
    |> Proof.global_terminal_proof methods;
    (ctxt, ! found)
  end;

(*What cannot be proved is no lemma: it stands in a verbatim text, or Isabelle fails on it too.*)
fun lemmas ({span, command, state, ...}: Document_Output.segment) =
  maps (antiquotations o text_of command) (Command_Span.content span)
  |> map_filter (fn antiquotation =>
      let val ctxt = Context_Position.set_visible false (Toplevel.presentation_context state)
      in try (Toplevel.setmp_thread_position command (prove ctxt)) antiquotation end);

end;

(*  Title:      glue-sml/goals/embedded.ML

A text or a comment may state a lemma and prove it, as @{lemma "P" by method}. Isabelle drops
the theorem, and runs those of comments only for presentation. So each is proved once more here.
*)

signature ISACHECK_EMBEDDED =
sig
  val lemmas: Document_Output.segment -> Isacheck_Parts.results list
  val check_comments: Document_Output.segment -> unit  (*it raises what the presentation would*)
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

(*Isabelle runs nothing in the cartouche after one of these.*)
val quoting = ["\<^verbatim>", "\<^cancel>", "\<^latex>", "\<^text>", "\<^theory_text>"];

fun after_cartouche symbols =
  perhaps (try (#2 o Scan.finite Symbol_Pos.stopper (Symbol_Pos.scan_cartouche ""))) symbols;

(*at any depth of nesting*)
fun antiquotations [] = []
  | antiquotations (symbols as ("@", _) :: rest) =
      the_list (Option.map #1 (try (Scan.finite Symbol_Pos.stopper Antiquote.scan_antiq) symbols)) @
        antiquotations rest
  | antiquotations ((symbol, _) :: rest) =
      antiquotations (if member (op =) quoting symbol then after_cartouche rest else rest);

val options = Scan.option (Parse.$$$ "[" |-- Scan.many (not o Token.keyword_with (equal "]")) --| Parse.$$$ "]");
val lemma = Scan.one (member (op =) ["lemma", "Pure.lemma"] o Token.content_of) |-- options |-- Parse.embedded_inner_syntax -- Method.parse_by;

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

fun in_context ({command, state, ...}: Document_Output.segment) f =
  Toplevel.setmp_thread_position command (f (Context_Position.set_visible false (Toplevel.presentation_context state)));

(*Where one cannot be proved, Isabelle's own run of the text fails, or check_comments does.*)
fun lemmas (segment as {span, command, ...}: Document_Output.segment) =
  maps (antiquotations o text_of command) (Command_Span.content span)
  |> map_filter (fn antiquotation => try (in_context segment prove) antiquotation);

fun check_comments (segment as {span, ...}: Document_Output.segment) =
  map Token.input_of (Command_Span.content span)
  |> filter (fn source => forall (fn word => String.isSubstring word (Input.text_of source)) ["\<comment>", "lemma"])
  |> List.app (fn source => in_context segment Document_Output.check_comments (Input.source_explode source));

end;

(*  Title:      glue-sml/pure/heap.ML

Part of the private Pure: the stream that was sent when a heap was built, for the editor's hook.
*)

structure Isacheck_Heap =
struct

type stream =
 {session: string,
  nodes: {thy: theory, number: int, lemmas: int Inttab.table} list,
  theories: int, lemmas: int, facts: int};

val stream = Unsynchronized.ref (NONE: stream option);

end;

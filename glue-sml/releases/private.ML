(*  Title:      glue-sml/releases/private.ML

The features of the private Pure (glue-sml/pure). For each one that this Pure lacks, something
stands in that is never called or never set.
*)

if can ML \<open>Isacheck_Box.packer\<close> then ()
else
  ML \<open>
    structure Isacheck_Box =
    struct
      datatype content =
        Whole | Packed of {block: string list, cites: proof list} | Held of theory * proof |
        Lost of string | Sent of int;
      val packer = Unsynchronized.ref (NONE: (theory -> proof -> content) option);
      fun content_of (_: Proofterm.thm_body) = Unsynchronized.ref Whole;
    end\<close>;

if can ML \<open>Isacheck_Heap.stream\<close> then ()
else
  ML \<open>
    structure Isacheck_Heap =
    struct
      type stream =
       {session: string,
        nodes: {thy: theory, number: int, lemmas: int Inttab.table} list,
        theories: int, lemmas: int, facts: int};
      val stream = Unsynchronized.ref (NONE: stream option);
    end\<close>;

if can ML \<open>Isacheck_Loader.new_observer\<close> then ()
else
  ML \<open>
    structure Isacheck_Loader =
    struct
      type observer = {command: Document_Output.segment -> unit, finish: theory -> unit};
      val new_observer = Unsynchronized.ref (fn () => NONE: observer option);
    end\<close>;

if can ML \<open>Isacheck_Qed.hook\<close> then ML \<open>val isacheck_shows_goals = true\<close>
else
  ML \<open>
    val isacheck_shows_goals = false;
    structure Isacheck_Qed =
    struct
      val hook = Unsynchronized.ref (fn (_: Position.T) => fn (_: Proof.context) => fn (_: thm list) => ());
    end\<close>;

if can ML \<open>Isacheck_Sorry.was_used\<close> then ()
else ML \<open>structure Isacheck_Sorry = struct val was_used = Unsynchronized.ref false end\<close>;

// Projects of one session S in the directory s, beside a sound session Fine.
const theory = (name, imports = 'Pure', body = '') =>
  `theory ${name} imports ${imports} begin ${body} end`;

/** `entry` is what follows `session S in s = Pure +`, unless it is a whole entry. */
export function project(entry, files = {}) {
  const whole = /^session\b/.test(entry) ? entry : `session S in s = Pure + ${entry}`;
  return {
    ROOT: `session Fine in fine = Pure + theories F\n${whole}`,
    'fine/F.thy': theory('F'),
    's/A.thy': theory('A'),
    ...files,
  };
}

const withA = text => ['theories A', { 's/A.thy': text }];

/** [title, entry, files]: Isabelle2024 takes each. */
export const SOUND = [
  ['a comment glued to a name', String.raw`theories A\<comment> \<open>why\<close>`],
  ['comments in Unicode', 'theories A⌦‹B›― ‹C ‹D››✐‹E›'],
  ['mixed brackets', String.raw`theories A \<^cancel>‹B\<close>\<^latex>\<open>(*›`],
  ['a comment that opens with (*)', 'theories(*) " ‹ *)A'],
  ['no blanks', 'session"S"(g)in"s"=Pure+options[timeout=3]theories[threads=1]A'],
  [
    'a path in a cartouche',
    'session S in ‹s› = Pure + directories ‹d› theories A',
    { 's/d/x': '' },
  ],
  ['escapes', String.raw`description "\\ \" \<alpha>" theories "\065"`],
  ['numbers', 'options [timeout = 1.5, threads = -1, ML_print_depth = - 2, timeout_scale = -0.5]'],
  ['options that stand alone', 'options [quick_and_dirty, document] theories A'],
  ['Greek letters', 'theories Aα', { 's/Aα.thy': theory('Aα') }],
  ['a description of signs', "description ?'a.1 theories A"],
  [
    'documents and exports',
    'sessions Fine theories A document_theories Pure document_files a document_files (in d) ‹b› export_files (in ".") [1] "*:**" export_files x export_classpath',
    { 's/document/a': '', 's/d/b': '' },
  ],
  ['Latin-1 in a comment', ...withA(Buffer.from(`(* é *) ${theory('A')}`, 'latin1'))],
  [
    'a full header',
    ...withA(
      'section %x ‹imports No› text "theory" theory %y ✐‹m› A imports Pure keywords "a" "b" :: thy_decl % "z" and "c" abbrevs x = "y" and p q = ‹r› begin end',
    ),
  ],
  ['a body that cannot be read', ...withA(theory('A', 'Pure', 'ML_file_x "y" text ‹ML_file "z"'))],
  [
    'a theory of a listed session',
    'sessions Fine theories A Fine.F',
    { 's/A.thy': theory('A', 'Fine.Unlisted'), 'fine/Unlisted.thy': theory('Unlisted', 'F') },
  ],
  [
    'a path out of the directories of another session',
    'sessions Fine theories Fine.G',
    { 'fine/G.thy': theory('G', '"sub/H"'), 'fine/sub/H.thy': theory('H') },
  ],
  [
    'a cycle that a condition keeps from being loaded',
    'theories [condition = NOT_SET] A',
    { 's/A.thy': theory('A', 'A') },
  ],
  ['a wrong path to a theory that is found by its name', 'theories "no/A"'],
  [
    'files that are loaded',
    'theories A',
    {
      's/A.thy': theory(
        'A',
        'Pure',
        'ML_file %t ‹a.ML› (* ML_file "b" *) external_file "~~/ROOTS"',
      ),
      's/a.ML': '',
    },
  ],
];

/** [a part of the message, entry, files]: Isabelle2024 cannot build S, nor Fine but for the cycle. */
export const FAULTY = [
  ['ROOT:2: "+" is expected', 'session S in s = Pure theories A'],
  ['a path is expected, but "."', 'session S in ../s = Pure +'],
  ['a path without any of', 'session S in "s:t" = Pure +'],
  ['with a stray backslash', String.raw`description "a\b"`],
  ['the cartouche ‹A›', 'theories ‹A›'],
  ['"`A`" is found', 'theories `A`'],
  ['the character U+00A0', 'theories\u00a0A'],
  ['on Windows too', 'theories Aux'],
  ['"session" is expected, but "options"', 'theories A options [timeout = 1]'],
  ['there is no session Nope, the parent of S', 'session S in s = Nope +'],
  ['there is no session fine, an import of S. Did you mean Fine?', 'sessions fine'],
  ['S has no parent session', 'session S in s = theories A'],
  ['S is its own ancestor', 'session S in s = S +'],
  ['S is its own ancestor or import', 'sessions S'],
  ['S is defined twice', 'theories A session S in t = Pure +', { 't/x': '' }],
  ['Isabelle has no option nope', 'options [nope]'],
  ['the option timeout needs a value', 'theories [timeout] A'],
  ['of type bool, which "1" is not', 'options [quick_and_dirty = 1]'],
  ['of type int, which "1.5" is not', 'options [threads = 1.5]'],
  ['there is no directory', 'session S in nope = Pure +'],
  ['there is no directory', 'directories "$NOPE"'],
  ['is that of session Fine', 'session S in fine = Pure +'],
  ['is given twice', 'directories "."'],
  ['without ".thy"', 'theories A.thy'],
  ['already a global theory of session Pure', 'theories Pure (global)'],
  ['has a dot', 'sessions Fine theories Fine.F (global)'],
  ['ROOT:2: there is no file for the theory S.B', 'theories A B'],
  ['A.thy:1: there is no file for the theory S.B', ...withA(theory('A', 'B'))],
  ['there is no session Nope for Nope.B', ...withA(theory('A', 'Nope.B'))],
  ['must list Fine under "sessions"', ...withA(theory('A', 'Fine.F'))],
  ['cannot be imported by a path', 'sessions Fine theories "../fine/Fine.F"'],
  ['under "directories"', 'theories "d/B"', { 's/d/B.thy': theory('B') }],
  ['the theory is called B', ...withA(theory('B'))],
  ['A.thy:1: "begin" is expected', ...withA('theory A imports Pure lemma x: "y" end')],
  ['A.thy:1: a string is expected', ...withA(theory('A', 'Pure keywords k'))],
  ['without a byte-order mark', ...withA(`\ufeff${theory('A')}`)],
  ['S.A → S.B → S.A', 'theories A', { 's/A.thy': theory('A', 'B'), 's/B.thy': theory('B', 'A') }],
  ['s/a.ML', ...withA(theory('A', 'Pure', 'ML_file ‹a.ML›'))],
  ['document/root.tex', 'theories A document_files "root.tex"'],
];

theory Strings imports Main begin
lemma joined: "STR ''ab'' + STR ''c'' = STR ''abc''" by eval
lemma nested: "foldr (+) [STR ''a'', STR ''b'', STR ''c''] 0 = STR ''abc''" by eval
lemma sized: "size (STR ''ab'' + STR ''c'') = 3" by eval
lemma ordered: "STR ''ab'' < STR ''b'' \<and> STR ''a'' \<le> STR ''a''" by eval
lemma sorted: "sort [STR ''b'', STR ''a'' + STR ''c'', STR ''a''] = [STR ''a'', STR ''ac'', STR ''b'']" by eval
lemma differ: "STR ''a'' + STR ''b'' \<noteq> STR ''b''" by eval
lemma exploded: "String.explode (STR ''a'' + STR ''b'') = ''ab''" by eval
end

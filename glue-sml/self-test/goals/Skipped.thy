theory Skipped imports Pure begin

lemma unseen: "PROP A" sorry

end

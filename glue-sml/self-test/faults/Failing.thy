theory Failing imports Pure begin

lemma unproved: "PROP A" by assumption

end

theory Bystander imports Pure begin lemmas same = reflexive end

Proofterm.proofs := 2;

section \<open>The checker as Standard ML\<close>

text \<open>Natural numbers become the compiler's integers by the library's proved code equations. Nothing
  here adapts the code generator.\<close>

theory Export
  imports Stream_Checker "HOL-Library.Code_Target_Nat"
begin

export_code
  initial receive prove check_stream nat_of_integer integer_of_nat set
  Free Var Fresh Ty Tv Ct Fv Bv Abs App
  Type Class Subclass Arity Const Axiom New_Theory Claim
  ECt EFv EBv EAbs EApp PAxm PLemma PBound Hyp OfClass Abst AbsP Appt AppP Proof
  Accepted Refuted Out_Of_Fuel Bad_Claim Bad_Citation Bad_Table Bad_Step Other_Conclusion Open_Assumption
  in SML module_name Verified file_prefix verified

end

(** * The paper's theorem, by running the checker *)

From Coq Require Import ZArith List.
From Pellsweep Require Import Statement Checker Ranges.

Definition run := check 2 10000.
Definition paper_piece : piece := ltac:(piece_from run).

Theorem the_paper_theorem : paper_theorem.
Proof. exact (pieces_settle 2 10000 (paper_piece :: nil) eq_refl). Qed.

(** * The checker says no when it must, and yes beside that *)

From Coq Require Import ZArith List.
From Bignums Require Import BigZ.
From Pellsweep Require Import Statement Balls Logarithms Candidates Reference Checker Ranges.
Import ListNotations.
Local Open Scope Z_scope.

Example too_few_bits : check_with [100%N] 24 24 = Undecided 24 10 49.
Proof. now vm_compute. Qed.

Example more_bits_follow : check_with [100; 200]%N 24 24 = Passed (8, 507614520).
Proof. now vm_compute. Qed.

(** The form of (24, 10, 49), with j·A − k·Γ in the place of log √b, so that (j, k) solves it. *)
Definition planted_form_reduces (j k : bigZ) bits :=
  let table := table_for bits in
  let A := log_surd table 49 2400 in let Gamma := log_surd table 10 99 in
  if reduce (scale table) (BigZ.of_Z narrow_k_end) A Gamma (subtract (times j A) (times k Gamma))
  then true else false.

Example planted_solution :
  existsb (planted_form_reduces 653 1000) usual_precisions = false /\
  existsb (planted_form_reduces (2 ^ 57) (2 ^ 57 - 1)) usual_precisions = false.
Proof. now vm_compute. Qed.

Example planted_solution_past_the_limit : planted_form_reduces (2 ^ 58) (2 ^ 58) 264 = true.
Proof. now vm_compute. Qed.

(** T₃(3) = 99 and 24·99² + 1 = 485², so j = k = 3 solves the form of γ(3), 5 + √24 and √24.
    The reduction succeeds, and the exact tests must find it. *)
Example real_solution :
  reduced_limit (table_for 132) 24 3 5 <> None /\ left_open usual_precisions [(24, 3, 5)%bigZ] <> [].
Proof. now vm_compute. Qed.

(** For b = n² + 1 the least x is 2n. *)
Example last_x :
  check (134217727 ^ 2 + 1) (134217727 ^ 2 + 1) = Passed (1, 2 * 134217727 ^ 2 + 1) /\
  check (134217728 ^ 2 + 1) (134217728 ^ 2 + 1) = Passed (0, 0).
Proof. now vm_compute. Qed.

Definition run_low := check 2 3.
Definition run_high := check 5 6.
Definition low : piece := ltac:(piece_from run_low).
Definition high : piece := ltac:(piece_from run_high).

Example missing_piece :
  tile 2 3 [low] = true /\ tile 2 6 [low; high] = false /\ tile 2 4 [low] = false /\ tile 4 6 [high] = false.
Proof. now vm_compute. Qed.

(** * The numerical facts that the theorem needs, by interval arithmetic *)

From Coq Require Import ZArith Reals.
From Pellsweep Require Import Statement Intervals.
Local Open Scope R_scope.

Definition c_Mat := 45 * 4 ^ 9 * exp 1 ^ 4 * (26.25 + ln (16 * ln (exp 1 * 4))).
Definition w_Mat := 6 * exp 1 * ln (6 * exp 1).

Ltac compute_bounds := cbv [c_Mat w_Mat]; with_40_bits.

Lemma ln_3_7 : 1.3 <= ln 3.7.
Proof. compute_bounds. Qed.

Lemma constants_size : 0 < c_Mat /\ 1 <= w_Mat.
Proof. compute_bounds. Qed.

(** Inequality (2) fails at k = K, with A for log E and B for b. *)
Definition fails_at (A B K : R) :=
  let W := ln (w_Mat * (K + ln B)) in 2 <= A /\ 2 <= W /\ 64 * c_Mat * A * ln B * W + 0.195 <= K.

(** The same where A is ½·log(2K·(B + 1)), as Lemma 3 allows. *)
Definition gap_fails_at (B K : R) := fails_at ((ln (B + 1) + ln (2 * K)) / 2) B K.

Lemma fails_wide : gap_fails_at max_b wide_k_end.
Proof. cbv [gap_fails_at fails_at]; compute_bounds. Qed.

Lemma fails_narrow : gap_fails_at max_narrow_b narrow_k_end.
Proof. cbv [gap_fails_at fails_at]; compute_bounds. Qed.

Lemma slope_size : 64 * c_Mat * ln (w_Mat * (wide_k_end + ln max_b)) <= 5.4249e13.
Proof. compute_bounds. Qed.

Lemma logarithms_at_the_limits : ln max_b <= 69.08 /\ ln (max_b + 1) <= 69.08 /\ ln (2 * x_end) <= 20.11.
Proof. compute_bounds. Qed.

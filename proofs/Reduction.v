(** * The Baker–Davenport reduction, and the reference path *)

From Coq Require Import ZArith Reals Lia Lra.
From Pellsweep Require Import Statement Chebyshev Pell Gap Powers LinearForm Distance.
Local Open Scope R_scope.

Theorem reduction (mu tau c r e0 N : R) (n m q : Z) :
  0 < r -> 0 <= n <= N -> Rabs (n * mu + tau - m) < c * exp (- r * n) ->
  (1 <= q)%Z -> 0 < e0 <= distance (q * tau) - N * distance (q * mu) ->
  n < ln (q * c / e0) / r.
Proof.
  intros Hr Hn near Hq%IZR_le He.
  assert (margin : e0 < q * c * exp (- r * n)).
  { pose proof (distance_sub (q * (n * mu + tau)) (n * (q * mu))) as split.
    replace (_ - _) with (q * tau) in split by ring.
    pose proof (distance_multiple q (n * mu + tau)) as first; rewrite Rabs_pos_eq in first by lra.
    pose proof (distance_multiple n (q * mu)) as second; rewrite Rabs_pos_eq in second by lra.
    pose proof (distance_least (n * mu + tau) m); pose proof (distance_positive (q * mu)). nra. }
  apply lt_divide; [easy|]. rewrite <- (ln_exp (n * r)). apply ln_increasing; [apply exp_pos|].
  apply lt_divide; [easy|]. apply (Rmult_lt_compat_l _ _ _ (exp_pos (n * r))) in margin.
  replace (- r * n) with (- (n * r)) in margin by ring. rewrite exp_Ropp in margin.
  apply Rlt_le_trans with (1 := margin); right; field. apply Rgt_not_eq, exp_pos.
Qed.

(** The same for a form n·l1 − m·l2 + l3 that is below 1.5·e^(−2n·l1). *)
Lemma reduced_form (l1 l2 l3 e0 : R) (N n m q bound : Z) : 0 < l1 -> 0 < l2 -> (0 <= n <= N)%Z ->
  Rabs (n * l1 - m * l2 + l3) < 1.5 * exp (- 2 * n * l1) ->
  (1 <= q)%Z -> 0 < e0 <= distance (q * (l3 / l2)) - N * distance (q * (l1 / l2)) ->
  ln (q * (1.5 / l2) / e0) / (2 * l1) < bound + 1 -> (n <= bound)%Z.
Proof.
  intros H1 H2 Hn near Hq He Hbound. enough (n < bound + 1)%Z by lia. apply lt_IZR; rewrite plus_IZR.
  apply Rlt_trans with (2 := Hbound), reduction with (m := m) (5 := He); [lra | split; apply IZR_le; lia | | easy].
  replace (_ + _ - _) with ((n * l1 - m * l2 + l3) * / l2) by (field; lra).
  rewrite Rabs_mult, (Rabs_pos_eq (/ l2)) by (left; now apply Rinv_0_lt_compat).
  apply divide_lt, Rlt_le_trans with (1 := near); [easy|].
  replace (- (2 * l1) * n) with (- 2 * n * l1) by ring. right; field; lra.
Qed.

Theorem reference_test_is_sound b x z j k :
  exception b x z j k -> (k < k_end b)%Z -> ~ reference_test b x z.
Proof.
  intros [Hb Hx P _ E Hj _ _ _] Hk (q & bound & e0 & Hq & He & Hbound & exact_tests).
  destruct (sizes b x z Hb Hx P) as [HL _], (log_gamma_size x Hx) as [HG _].
  destruct (inequality_1_plain b x z j k Hb Hx P E) as [lower upper].
  apply (exact_tests k).
  - split; [lia|]. apply reduced_form with (m := j) (n := k) (6 := He) (7 := Hbound); [lra | lra | lia | | easy].
    unfold Lambda in *; by_sign.
  - rewrite <- T_chebyshev, E by lia. destruct (pell_power b z x j) as (_ & _ & N); [lia | easy | lia |].
    exists (T z j); lia.
Qed.

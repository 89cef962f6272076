(** * Inequality (2), from the premise *)

From Coq Require Import ZArith Reals Lia Lra.
From Pellsweep Require Import Statement Pell Gap Powers LinearForm Independence Numbers.
Local Open Scope R_scope.

Lemma Lambda_small b x z j k : exception b x z j k -> 0 < Lambda b x z j k < 1 / 4.
Proof.
  intros [Hb Hx P _ E Hj _ _ _]. pose proof (inequality_1_plain b x z j k Hb Hx P E) as [? upper].
  destruct (log_gamma_size x Hx) as [HG _]. assert (5 <= k) by (apply IZR_le; lia).
  assert (/ exp (2 * k * log_gamma x) <= / 6).
  { apply Rinv_le_contravar; [lra|]. pose proof (exp_ineq1_le (2 * k * log_gamma x)); nra. }
  replace (- 2 * k * log_gamma x) with (- (2 * k * log_gamma x)) in upper by ring.
  rewrite exp_Ropp in upper; lra.
Qed.

Lemma log_gamma_least (x : Z) : (2 <= x)%Z -> 1.3 <= log_gamma x.
Proof.
  intro Hx. destruct (root_facts x Hx) as [Es Hs]. apply IZR_le in Hx.
  apply Rle_trans with (1 := ln_3_7), ln_le; nra.
Qed.

(** The first coefficient n of a form that is below 1.5·e^(−2n·l1). *)
Lemma coefficient_bound (l1 l2 l3 L n : R) (b1 b2 b3 : Z) :
  matveev_bound l1 l2 l3 (2 * l1) (2 * l2) (2 * L) b1 b2 b3 (n + L) -> independent l1 l2 l3 ->
  (b1 <> 0 /\ b2 <> 0 /\ b3 <> 0)%Z -> 1.3 <= l1 -> 0 < L ->
  Rabs b1 = n -> Rabs b2 * l2 <= (n + L) * l1 -> Rabs b3 = 1 ->
  0 < b1 * l1 + b2 * l2 + b3 * l3 < 1.5 * exp (- 2 * n * l1) ->
  n < 64 * c_Mat * l2 * L * ln (w_Mat * (n + L)) + 0.195.
Proof.
  cbv [matveev_bound]; intros premise free nonzero Hl HL E1 H2 E3 [lower upper]. pose proof (Rabs_pos b1) as Hn.
  set (form := _ + b3 * l3) in *. rewrite (Rabs_pos_eq form), E1, E3 in * by lra.
  apply (ln_increasing _ _ lower) in upper. rewrite ln_mult, ln_exp in upper by (lra || apply exp_pos).
  assert (bound : ln form > - 128 * c_Mat * l1 * l2 * L * ln (w_Mat * (n + L))).
  { replace (1.5 * exp 1 * 4) with (6 * exp 1) in premise by lra.
    replace (4 ^ 2) with 16 in premise by ring. fold w_Mat in premise.
    eapply Rgt_ge_trans; [apply premise; try easy | right; unfold c_Mat; field].
    clear - Hl HL H2 Hn. split; [lra | split]; apply divide_le; nra. }
  pose proof (ln_below 1.5). apply Rmult_lt_reg_r with l1; lra.
Qed.

Theorem inequality_2 b x z j k : matveev -> exception b x z j k ->
  k < 64 * c_Mat * log_E b x z * ln b * ln (w_Mat * (k + ln b)) + 0.195.
Proof.
  intros premise Ex. pose proof (Lambda_small b x z j k Ex) as small.
  destruct Ex as [Hb Hx P N E Hj _ _ _]. pose proof (inequality_1_plain b x z j k Hb Hx P E) as tiny.
  pose proof (log_gamma_least x Hx) as HG. destruct (sizes b x z Hb Hx P) as [[HL _] _].
  assert (0 < j /\ 0 < k) as [Hj' Hk] by (split; apply IZR_lt; lia). unfold Lambda in small, tiny.
  apply (coefficient_bound (log_gamma x) _ (ln (sqrt b)) _ _ (- k) j (- 1)); rewrite ?opp_IZR;
    [apply premise; unfold pell in P; tauto | now apply logarithms_independent | lia | easy | lra | | | | lra].
  - rewrite Rabs_Ropp, Rabs_pos_eq; lra.
  - rewrite ln_root in small by (apply IZR_lt; lia). rewrite Rabs_pos_eq by lra. clear - small HG HL; nra.
  - rewrite Rabs_left; lra.
Qed.

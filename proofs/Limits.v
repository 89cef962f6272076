(** * The limits on k and x *)

From Coq Require Import ZArith Reals Lia Lra.
From Pellsweep Require Import Statement Gap Powers LinearForm Numbers Matveev.
Local Open Scope R_scope.

(** Along k = K·eᵘ the right side of (2) grows at most like (1 + u/2)², which is below eᵘ. *)
Lemma growth A W u : 2 <= A -> 2 <= W -> 0 <= u -> (A + u) * (W + u) <= A * W * exp u.
Proof.
  intros HA HW Hu. replace u with (2 * (u / 2)) at 3 by field. rewrite exp_double.
  pose proof (exp_ineq1_le (u / 2)).
  replace (A * W * exp (u / 2) ^ 2) with (A * exp (u / 2) * (W * exp (u / 2))) by ring.
  apply Rmult_le_compat; nra.
Qed.

Lemma log_factor_size k L K L' : 1 <= k <= K -> 0 <= L <= L' ->
  0 <= ln (w_Mat * (k + L)) <= ln (w_Mat * (K + L')).
Proof.
  intros Hk HL. destruct constants_size as [_ Hw]. split; [rewrite <- ln_1|]; apply ln_le; nra.
Qed.

(** Once (2) fails it fails for good, if A grows no faster than log k. *)
Lemma below_failure k A L A0 B K : 1 <= K -> 0 < L <= ln B -> 0 <= A -> fails_at A0 B K ->
  (K <= k -> A <= A0 + (ln k - ln K)) -> k < 64 * c_Mat * A * L * ln (w_Mat * (k + L)) + 0.195 -> k < K.
Proof.
  intros HK HL A_positive (HA & HW & fails) A_grows two. apply Rnot_le_lt; intro large.
  specialize (A_grows large). destruct constants_size as [Hc Hw].
  set (W0 := ln (w_Mat * (K + _))) in *; set (u := ln k - ln K) in *.
  assert (Hu : 0 <= u) by (pose proof (ln_le K k); unfold u; lra).
  assert (Ek : k = K * exp u) by (unfold u, Rminus; rewrite exp_plus, exp_Ropp, !exp_ln by lra; field; lra).
  clearbody u. pose proof (exp_ineq1_le u) as Hexp.
  destruct (log_factor_size k L k (ln B)) as [W_positive W_grows]; [lra ..|].
  assert (ln (w_Mat * (k + ln B)) <= W0 + u).
  { assert (0 < ln B) by lra. unfold W0; rewrite <- (ln_exp u), <- ln_mult by (clear - H Hw HK Hexp Hu; nra).
    apply ln_le; [clear - H Hw HK large; nra|].
    rewrite Rmult_assoc; apply Rmult_le_compat_l; [lra | clear - H Ek Hexp Hu; nra]. }
  set (W := ln (w_Mat * (k + L))) in *.
  assert (product : 64 * c_Mat * (L * (A * W)) <= 64 * c_Mat * (ln B * (A0 * W0 * exp u))).
  { apply Rmult_le_compat_l; [lra|]. apply Rmult_le_compat; [lra | apply Rmult_le_pos; lra | easy |].
    apply Rle_trans with (2 := growth A0 W0 u HA HW Hu), Rmult_le_compat; lra. }
  apply (Rmult_le_compat_r (exp u)) in fails; lra.
Qed.

(** Below a limit K, (2) is linear in A·L. *)
Lemma linear_bound k A L B K slope : 1 <= k <= K -> 0 <= L <= ln B -> 0 <= A ->
  64 * c_Mat * ln (w_Mat * (K + ln B)) <= slope ->
  k < 64 * c_Mat * A * L * ln (w_Mat * (k + L)) + 0.195 -> k < slope * (A * L) + 0.195.
Proof.
  intros Hk HL HA size two. destruct constants_size as [Hc _], (log_factor_size k L K (ln B) Hk HL) as [_ HW].
  apply (Rmult_le_compat_l (64 * c_Mat)) in HW; [|lra]. pose proof (Rle_trans _ _ _ HW size) as H.
  apply (Rmult_le_compat_r (A * L)) in H; [lra | now apply Rmult_le_pos].
Qed.

Section Exception.
  Variables b x z j k : Z.
  Hypothesis premise : matveev.
  Hypothesis Ex : exception b x z j k.

  Let A := log_E b x z.
  Let Gamma := log_gamma x.

  Lemma facts : 2 <= b /\ 2 <= x /\ 2 * x ^ 2 < k /\ 5 <= j /\ 1 <= Gamma <= ln (2 * x) /\
    1 / 2 < ln b < 2 * (A - Gamma) /\ A <= ln (b + 1) / 2 + ln (2 * x).
  Proof using Ex.
    destruct Ex as [Hb Hx P _ _ [Hj _] Hk%IZR_lt _ _]. autorewrite with cast in Hk.
    pose proof (sizes b x z Hb Hx P); pose proof (log_gamma_size x Hx).
    apply IZR_le in Hb, Hx, Hj. tauto.
  Qed.

  Lemma k_below B K : b <= B -> 1 <= K -> gap_fails_at B K -> k < K.
  Proof.
    intros HB HK fails. destruct facts as (Hb & Hx & Hk & _ & HG & HL & A_size).
    pose proof (ln_le b B); pose proof (ln_le (b + 1) (B + 1)).
    apply (below_failure k A (ln b)) with (4 := fails); [lra .. | | exact (inequality_2 b x z j k premise Ex)].
    intro large. pose proof (ln_le K k).
    assert (doubled : ln (2 * x * (2 * x)) <= ln (2 * k)) by (apply ln_le; clear - Hx Hk; nra).
    rewrite (ln_mult (2 * x)), (ln_mult 2 k) in doubled by lra. rewrite (ln_mult 2 K); lra.
  Qed.

  Hypothesis in_range : (b <= max_b)%Z.

  Lemma k_wide : k < wide_k_end.
  Proof. apply (k_below max_b); [apply IZR_le, in_range | apply IZR_le; discriminate | exact fails_wide]. Qed.

  Theorem k_limit : (k < k_end b)%Z.
  Proof.
    apply lt_IZR. unfold k_end; destruct (Z.leb_spec b max_narrow_b) as [narrow | _]; [|exact k_wide].
    apply (k_below max_narrow_b); [apply IZR_le, narrow | apply IZR_le; discriminate | exact fails_narrow].
  Qed.

  Lemma k_linear : k < 5.425e13 * A * ln b.
  Proof.
    destruct facts as (Hb & Hx & Hk & _ & HG & HL & _). assert (1 <= k) by (clear - Hx Hk; nra).
    assert (1 / 2 < A * ln b) by (clear - HG HL; nra). pose proof k_wide.
    pose proof (ln_le b max_b ltac:(lra) (IZR_le _ _ in_range)).
    enough (k < 5.4249e13 * (A * ln b) + 0.195) by lra.
    apply linear_bound with (4 := slope_size); [lra .. | exact (inequality_2 b x z j k premise Ex)].
  Qed.

  Lemma step_limit sign : sign = 1 \/ sign = -1 ->
    k - sign * j < 5.425e13 * ln b * (A - sign * Gamma) + 1.
  Proof.
    intro Hs. destruct facts as (Hb & _ & _ & _ & HG & HL & _).
    pose proof (Lambda_small b x z j k Ex) as small.
    unfold Lambda in small; rewrite ln_root in small by lra; fold A Gamma in small.
    pose proof k_linear as linear.
    apply (Rmult_lt_compat_r (A - sign * Gamma)) in linear; [|destruct Hs; subst sign; lra].
    apply Rmult_lt_reg_r with A; destruct Hs; subst sign; lra.
  Qed.

  Theorem x_limit : (x < x_end)%Z.
  Proof.
    apply lt_IZR, Rnot_le_lt; intro large.
    destruct facts as (Hb & Hx & _ & _ & HG & HL & A_size).
    assert (steps : 4 * x ^ 2 <= k + j).
    { replace (4 * x ^ 2) with (IZR (4 * x ^ 2)) by now autorewrite with cast.
      rewrite <- plus_IZR; apply IZR_le.
      destruct Ex as [_ _ _ _ _ Hj _ _ (sign & t & [-> | ->] & Ht & ->)]; clear - Hj Ht; nia. }
    pose proof (step_limit (-1) (or_intror eq_refl)) as limit.
    destruct logarithms_at_the_limits as (Lb & Lb1 & Lx). pose proof (IZR_le _ _ in_range).
    pose proof (ln_le b max_b); pose proof (ln_le (b + 1) (max_b + 1)).
    let value := eval vm_compute in x_end in change x_end with value in *.
    pose proof (ln_tangent (2 * x) (2 * 268435456)).
    assert (ln b * (A + Gamma) <= 69.08 * (72.76 + x / 134217728)) by (apply Rmult_le_compat; lra).
    assert (268435456 * x <= x ^ 2) by (clear - large; nra). lra.
  Qed.
End Exception.

(** * The three logarithms are independent, as Matveev's bound demands *)

From Coq Require Import ZArith Reals Lia Lra.
From Pellsweep Require Import Statement Squares Chebyshev Pell Powers.
Local Open Scope R_scope.

Lemma irrational (d u w : Z) : (0 <= d)%Z -> ~ square d -> u * sqrt d = w -> u = 0%Z.
Proof.
  intros Hd%IZR_le N E. destruct (Z.eq_dec u 0) as [| Hu]; [easy|].
  destruct N; apply (square_cancel d u Hu); exists w.
  apply eq_IZR; autorewrite with cast. rewrite <- E, Rpow_mult_distr, pow2_sqrt by easy; ring.
Qed.

Lemma two_roots (b d u v w : Z) : (0 <= b)%Z -> (0 <= d)%Z ->
  ~ square b -> ~ square d -> ~ square (b * d) ->
  u * sqrt d + v * sqrt b = w -> (u = 0 /\ v = 0)%Z.
Proof.
  intros Hb Hd Nb Nd Nbd E. assert (2 * u * v = 0)%Z as product.
  { apply (irrational (b * d) _ (w ^ 2 - u ^ 2 * d - v ^ 2 * b)); [nia | easy |].
    apply IZR_le in Hb, Hd. autorewrite with cast. rewrite sqrt_mult, <- E by easy.
    rewrite <- (sqrt_sqrt b Hb) at 3. rewrite <- (sqrt_sqrt d Hd) at 3. ring. }
  assert (u = 0 \/ v = 0)%Z as [-> | ->] by lia; split; try easy;
    [apply (irrational b v w) | apply (irrational d u w)]; try easy; lra.
Qed.

Lemma integer_power (b n : Z) : (0 < b)%Z -> (0 <= n)%Z -> exp (n * ln b) = IZR (b ^ n).
Proof.
  intros Hb%IZR_lt; revert n; apply induction_from; [now rewrite Rmult_0_l, exp_0|].
  intros n Hn IH. rewrite Z.pow_add_r, Z.pow_1_r, mult_IZR, plus_IZR by lia.
  now rewrite Rmult_plus_distr_r, exp_plus, IH, Rmult_1_l, exp_ln.
Qed.

Theorem units_and_ratio_independent (x y m n : Z) : (2 <= x)%Z -> (2 <= y)%Z -> (0 < n < m)%Z ->
  ~ square ((y ^ 2 - 1) * (x ^ 2 - 1)) -> independent (log_gamma x) (log_gamma y) ((ln m - ln n) / 2).
Proof.
  intros Hx Hy Hmn N. assert (positive : forall n1 n2 n3 : Z, (0 <= n3)%Z ->
    n1 * log_gamma x + n2 * log_gamma y + n3 * ((ln m - ln n) / 2) = 0 -> (n1 = 0 /\ n2 = 0)%Z).
  { intros n1 n2 n3 Hn E. set (p := (2 * n1)%Z); set (q := (- 2 * n2)%Z).
    assert (R : exp (n3 * ln m) * exp (p * log_gamma x) = exp (n3 * ln n) * exp (q * log_gamma y)).
    { unfold p, q; rewrite <- !exp_plus, !mult_IZR; f_equal; lra. }
    rewrite !integer_power, !gamma_power in R by (easy || lia).
    assert (0 < m ^ n3 /\ 0 < n ^ n3)%Z by (split; apply Z.pow_pos_nonneg; lia).
    set (u := (m ^ n3)%Z) in *; set (v := (n ^ n3)%Z) in *; clearbody u v.
    destruct (two_roots (y ^ 2 - 1) (x ^ 2 - 1) (u * X x p) (- 1 * v * X y q) (v * T y q - u * T x p)) as [U V];
      [nia | nia | apply (pell_no_square _ y 1); unfold pell; nia | apply (pell_no_square _ x 1); unfold pell; nia |
       easy | autorewrite with cast; lra |].
    assert (p = 0 /\ q = 0)%Z; [|lia]. split; [apply (X_zero x) | apply (X_zero y)]; lia. }
  intros n1 n2 n3 E. assert (n1 = 0 /\ n2 = 0)%Z as [-> ->].
  { destruct (Z.le_ge_cases 0 n3); [now apply (positive n1 n2 n3)|].
    destruct (positive (- n1) (- n2) (- n3))%Z; [lia | rewrite !opp_IZR; lra | lia]. }
  repeat split. apply eq_IZR. assert (ln n < ln m) by (apply ln_increasing; apply IZR_lt; lia). nra.
Qed.

Theorem logarithms_independent (b x z : Z) : (2 <= b)%Z -> (2 <= x)%Z -> pell b z x ->
  ~ square (b * (x ^ 2 - 1)) -> independent (log_gamma x) (log_E b x z) (ln (sqrt b)).
Proof.
  intros Hb Hx P N. destruct (pell_size b z x) as [Hz _]; [lia | easy |].
  rewrite (log_E_gamma b x z), ln_root by (easy || apply IZR_lt; lia).
  replace (ln b) with (ln b - ln 1) by (rewrite ln_1; ring).
  apply units_and_ratio_independent; [lia ..|]. intro S; apply N, (square_cancel _ x); [lia|].
  destruct P as (_ & _ & E). replace (z ^ 2 - 1)%Z with (b * x ^ 2)%Z in S by lia.
  destruct S as [w S]; exists w; lia.
Qed.

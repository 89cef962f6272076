(** * Inequality (1): a solution makes Λ tiny *)

From Coq Require Import ZArith Reals Lia Lra.
From Pellsweep Require Import Statement Chebyshev Pell Powers.
Local Open Scope R_scope.

Lemma close_ratio P G r : 0 < P -> 0 < G -> 0 < r -> P - / P = r * (G + / G) ->
  0 < ln P - ln G - ln r < (1 + 1 / (r * r)) * / G ^ 2.
Proof.
  intros HP HG Hr E. pose proof (Rinv_0_lt_compat P HP) as IP. pose proof (Rinv_0_lt_compat G HG) as IG.
  assert (HrG : 0 < r * G) by nra. pose proof (Rinv_0_lt_compat _ HrG) as IrG.
  assert (above : r * G < P) by nra.
  replace (ln P - ln G - ln r) with (ln P - ln (r * G)) by (rewrite ln_mult; lra).
  split; [pose proof (ln_increasing _ _ HrG above); lra|].
  unfold Rminus; rewrite <- ln_Rinv, <- ln_mult by easy.
  eapply Rle_lt_trans; [apply ln_below; now apply Rmult_lt_0_compat|].
  assert (/ P < / (r * G)) by (apply Rinv_lt_contravar; [now apply Rmult_lt_0_compat | easy]).
  apply Rlt_le_trans with ((r * (G + / G) + / (r * G)) * / (r * G) - 1); [|right; field; lra].
  apply Rplus_lt_compat_r, Rmult_lt_compat_r; lra.
Qed.

Theorem inequality_1 (b x z j k : Z) : (2 <= b)%Z -> (2 <= x)%Z -> pell b z x ->
  T x k = (x * X z j)%Z ->
  0 < Lambda b x z j k < (1 + 1 / b) * exp (- 2 * k * log_gamma x).
Proof.
  intros Hb Hx P E. destruct (pell_size b z x) as [Hz _]; [lia | easy |].
  unfold Lambda; rewrite (log_E_gamma b x z) by easy. pose proof (IZR_le _ _ Hb).
  replace (- 2 * k * log_gamma x) with (- (2 * (k * log_gamma x))) by ring.
  rewrite exp_Ropp, exp_double.
  pose proof (close_ratio (exp (j * log_gamma z)) (exp (k * log_gamma x)) (sqrt b)) as C.
  rewrite !ln_exp, sqrt_sqrt in C by lra.
  apply C; [apply exp_pos | apply exp_pos | apply sqrt_lt_R0; lra |].
  rewrite !gamma_inverse_power, !gamma_power, E, mult_IZR, (root_of_b b x z) by easy. ring.
Qed.

Lemma inequality_1_plain (b x z j k : Z) : (2 <= b)%Z -> (2 <= x)%Z -> pell b z x ->
  T x k = (x * X z j)%Z -> 0 < Lambda b x z j k < 1.5 * exp (- 2 * k * log_gamma x).
Proof.
  intros Hb Hx P E. pose proof (inequality_1 b x z j k Hb Hx P E). apply IZR_le in Hb.
  assert (/ b <= / 2) by (apply Rinv_le_contravar; lra).
  pose proof (exp_pos (- 2 * k * log_gamma x)). nra.
Qed.

Lemma unit_size (b x z : Z) : (2 <= b)%Z -> pell b z x -> log_gamma z <= ln (b + 1) / 2 + ln (2 * x).
Proof.
  intros Hb P. destruct (pell_size b z x) as [Hz _]; [lia | easy |]. destruct (log_gamma_size z Hz) as [_ upper].
  destruct P as (_ & Hx & E%(f_equal IZR)); autorewrite with cast in E.
  assert (1 <= x) by (apply IZR_le; lia). apply IZR_le in Hb, Hz.
  assert (H2 : ln (2 * z * (2 * z)) <= ln ((b + 1) * (2 * x * (2 * x)))) by (apply ln_le; nra).
  rewrite (ln_mult (2 * z)), (ln_mult (b + 1)), (ln_mult (2 * x)) in H2; nra.
Qed.

(** The sizes of A, Γ and log b, for any solution (x, z) of the second equation. *)
Lemma sizes (b x z : Z) : (2 <= b)%Z -> (2 <= x)%Z -> pell b z x ->
  1 / 2 < ln b < 2 * (log_E b x z - log_gamma x) /\
  log_E b x z <= ln (b + 1) / 2 + ln (2 * x).
Proof.
  intros Hb Hx P. split; [|rewrite log_E_gamma by easy; now apply unit_size].
  destruct (inequality_1 b x z 1 1) as [first _]; try easy; [rewrite T_1, X_1; ring|].
  apply IZR_le in Hb. unfold Lambda in first; rewrite ln_root in first by lra.
  pose proof ln_lt_2; pose proof (ln_le 2 b); lra.
Qed.

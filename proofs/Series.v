(** * The series of artanh, and a ball for the logarithm of a ratio from 1 to 2 *)

From Coq Require Import ZArith Reals Lia Lra.
From Bignums Require Import BigZ.
From Pellsweep Require Import Statement Powers Balls.
Local Open Scope R_scope.

(** artanh u, less the first k terms of its series. *)
Fixpoint remainder k u :=
  match k with
  | O => / 2 * (ln (1 + u) - ln (1 - u))
  | S k => remainder k u - / INR (S (2 * k)) * u ^ S (2 * k)
  end.

Lemma remainder_derivative k u : 0 <= u < 1 -> derivable_pt_lim (remainder k) u (u ^ (2 * k) / (1 - u * u)).
Proof.
  intro Hu. induction k as [|k IH].
  - replace (_ / _) with (/ 2 * (/ (1 + u) * (0 + 1) - / (1 - u) * (0 - 1))) by (cbn; field; nra).
    apply (derivable_pt_lim_scal (comp ln (fct_cte 1 + id) - comp ln (fct_cte 1 - id))%F), derivable_pt_lim_minus;
      (apply derivable_pt_lim_comp; [|apply derivable_pt_lim_ln; lra]);
      [apply derivable_pt_lim_plus | apply derivable_pt_lim_minus];
      auto using derivable_pt_lim_const, derivable_pt_lim_id.
  - replace (_ / _) with (u ^ (2 * k) / (1 - u * u) - / INR (S (2 * k)) * (INR (S (2 * k)) * u ^ (2 * k))).
    + exact (derivable_pt_lim_minus _ _ _ _ _ IH (derivable_pt_lim_scal _ _ _ _ (derivable_pt_lim_pow u (S (2 * k))))).
    + rewrite !pow_mult, <- (tech_pow_Rmult (u ^ 2)). field. split; [nra | now apply not_0_INR].
Qed.

Lemma remainder_size k u : 0 <= u <= 1 / 3 -> 0 <= remainder k u <= 2 * u ^ S (2 * k).
Proof.
  assert (at_0 : remainder k 0 = 0).
  { induction k as [|k IH]; cbn [remainder pow]; [rewrite Rplus_0_r, Rminus_0_r | rewrite IH]; ring. }
  intros [[Hu | <-] small]; [|rewrite at_0; cbn [pow]; lra].
  destruct (MVT_cor2 (remainder k) (fun c => c ^ (2 * k) / (1 - c * c)) 0 u Hu) as (c & E & Hc).
  { intros; apply remainder_derivative; lra. }
  assert (0 < c ^ (2 * k) <= u ^ (2 * k)) by (split; [apply pow_lt | apply pow_incr]; lra).
  assert (c * c <= 1 / 2) by nra.
  assert (0 < c ^ (2 * k) / (1 - c * c) <= 2 * u ^ (2 * k)).
  { split; [apply lt_divide | apply divide_le]; nra. }
  cbn [pow]; nra.
Qed.

Local Open Scope bigZ_scope.

(** A remainder of the series, from its first power of u, the exponent of that, and u².
    The ball is right for any fuel, and narrow if the fuel lasts. *)
Fixpoint series (fuel : nat) scale u2 power exponent :=
  match fuel, power =? 0 with
  | S fuel, false =>
      add (Ball (power / exponent) 3) (series fuel scale u2 (power * u2 / scale) (exponent + 2))
  | _, _ => Ball 0 (2 * (power + 2))
  end.

Definition log_ratio scale n d :=
  let u := scale * (n - d) / (n + d) in times 2 (series 1000 scale (u * u / scale) u 1).

Local Open Scope R_scope.

Lemma product_below (scale m n : Z) r s e f : 0 < scale -> (0 <= m)%Z -> (0 <= n)%Z -> 0 <= s ->
  m <= r * scale <= m + e -> n <= s * scale <= n + f ->
  (0 <= m * n / scale)%Z /\ (m * n / scale)%Z <= r * s * scale <= (m * n / scale)%Z + 1 + e * s + f * r.
Proof.
  intros Hs Hm Hn Hs' Hr Hf. split; [apply lt_IZR in Hs; apply Z.div_pos; nia|].
  pose proof (floor_bounds (m * n) scale Hs) as floor; rewrite mult_IZR in floor. apply IZR_le in Hm, Hn.
  assert (m * n <= r * scale * (s * scale)) by (apply Rmult_le_compat; lra).
  assert ((r * scale - m) * (s * scale) <= e * (s * scale)) by (apply Rmult_le_compat_r; lra).
  assert (m * (s * scale - n) <= r * scale * f) by (apply Rmult_le_compat; lra).
  split; apply Rmult_le_reg_r with scale; lra.
Qed.

Lemma series_encloses (scale u2 : bigZ) u : 0 < scale -> 0 <= u <= 1 / 3 ->
  (0 <= u2)%Z -> u2 <= u * u * scale <= u2 + 2 ->
  forall fuel k (power exponent : bigZ), IZR exponent = INR (S (2 * k)) ->
  (0 <= power)%Z -> power <= u ^ S (2 * k) * scale <= power + 2 ->
  encloses scale (series fuel scale u2 power exponent) (remainder k u).
Proof.
  intros Hs Hu Hu2 near_u2.
  assert (stop : forall k (power : bigZ), u ^ S (2 * k) * scale <= power + 2 ->
    encloses scale (Ball 0 (2 * (power + 2))) (remainder k u)).
  { intros k power H. pose proof (remainder_size k u Hu). unfold encloses; cbn [centre radius]; to_reals; nra. }
  induction fuel as [|fuel IH]; intros k power exponent E Hp near; cbn [series]; [now apply stop|].
  destruct BigZ.eqb; [now apply stop|].
  replace (remainder k u) with (u ^ S (2 * k) / exponent + remainder (S k) u) by (cbn [remainder]; rewrite E; lra).
  assert (He : 1 <= exponent) by (rewrite E; apply (le_INR 1); lia).
  assert (small : u ^ S (2 * k) <= 1 / 3).
  { pose proof (pow_incr u 1 (2 * k)) as H; rewrite pow1 in H. cbn [pow]; nra. }
  apply add_encloses.
  - unfold encloses; cbn [centre radius]; to_reals. pose proof (floor_bounds power exponent).
    replace (_ / exponent * scale) with (u ^ S (2 * k) * scale / exponent) by (field; lra).
    split; left; [apply lt_divide | apply divide_lt]; lra.
  - destruct (product_below scale power u2 (u ^ S (2 * k)) (u * u) 2 2) as [? next]; [easy || nra ..|].
    apply IH; replace (2 * S k)%nat with (S (S (2 * k))) by lia; to_reals;
      [rewrite E, !S_INR; ring | easy | cbn [pow] in *; clear - next small Hu; nra].
Qed.

Theorem log_ratio_encloses (scale n d : bigZ) : 0 < scale -> 0 < d -> d <= n <= 2 * d ->
  encloses scale (log_ratio scale n d) (ln (n / d)).
Proof.
  intros Hs Hd Hn. unfold log_ratio. set (u := (n - d) / (n + d)). set (first := (scale * _ / _)%bigZ).
  assert (Eu : u * (n + d) = n - d) by (unfold u; field; lra). assert (Hu : 0 <= u <= 1 / 3) by nra.
  replace (ln (n / d)) with (2 * remainder 0 u).
  2: { cbn [remainder].
       replace (1 + u) with (n / d * (1 - u)) by (unfold u; field; lra).
       rewrite ln_mult; [field | apply lt_divide |]; lra. }
  assert (near : first <= u * scale < first + 1).
  { unfold first; to_integers. pose proof (floor_bounds (scale * (n - d)) (n + d)) as floor.
    rewrite mult_IZR, minus_IZR, plus_IZR, <- Eu in floor.
    split; [apply Rmult_le_reg_r with (n + d) | apply Rmult_lt_reg_r with (n + d)]; lra. }
  clearbody first u. assert (0 < first + 1)%Z by (apply lt_IZR; rewrite plus_IZR; clear - near Hu Hs; nra).
  destruct (product_below scale first first u u 1 1); [lia || lra ..|].
  apply (times_encloses 2), series_encloses; to_integers; cbn [Nat.mul Nat.add pow INR]; lia || lra.
Qed.

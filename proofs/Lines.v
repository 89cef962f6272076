(** * Lemmas 8 and 9: where t·θ + φ comes near an integer *)

From Coq Require Import ZArith Reals Lia Lra.
From Pellsweep Require Import Statement Distance.
Local Open Scope R_scope.

Lemma Rabs_sub u v : Rabs (u - v) <= Rabs u + Rabs v.
Proof. by_sign. Qed.

Lemma per_t_sign theta phi s : follows theta phi s -> 0 <= per_t s.
Proof. intros (q & H & _). exact (Rle_trans _ _ _ (distance_positive _) H). Qed.

Lemma at_0_sign theta phi s : follows theta phi s -> 0 <= at_0 s.
Proof.
  intros (q & _ & H). pose proof (distance_positive (q * phi - offset s)). pose proof (Rabs_pos q).
  unfold inverse_nearness in H. lra.
Qed.

(** Approximations of θ and φ, within e and e0 − 2⁻⁸⁹, give a segment for every q. *)
Lemma segment_of_approximations theta phi theta' phi' e e0 (q p n : Z) :
  distance (theta - theta') <= e -> distance (phi - phi') + / inverse_nearness <= e0 ->
  follows theta phi (Build_segment (q * theta' - p) (q * phi' - n) (Rabs q * e) (Rabs q * e0)).
Proof.
  assert (scaled : forall r r' (m : Z), distance (q * r - (q * r' - m)) <= Rabs q * distance (r - r')).
  { intros r r' m. destruct (distance_attained (r - r')) as [i ->]. rewrite <- Rabs_mult.
    apply Rle_trans with (1 := distance_least _ (q * i + m)).
    rewrite plus_IZR, mult_IZR; right; f_equal; ring. }
  intros He He0. exists q; cbn [slope offset per_t at_0].
  pose proof (scaled theta theta' p); pose proof (scaled phi phi' n).
  apply (Rmult_le_compat_l _ _ _ (Rabs_pos q)) in He, He0. lra.
Qed.

(** Two segments that are both at 0 at one t. The first bound eliminates t, and the second limits it. *)
Lemma both_at_0 t s s' : 0 <= t -> 0 <= per_t s -> 0 <= per_t s' ->
  Rabs (t * slope s + offset s) <= t * per_t s + at_0 s ->
  Rabs (t * slope s' + offset s') <= t * per_t s' + at_0 s' -> ~ meet_apart s s'.
Proof.
  destruct s as [s f a c], s' as [s' f' a' c']; unfold meet_apart; cbn [slope offset per_t at_0].
  intros Ht Ha Ha' H H'. set (blur := a * Rabs s' + a' * Rabs s).
  set (apart := _ - c' * _); set (speed := blur - _); set (way := _ + _ * a). intros [Hspeed test].
  assert (first : apart <= t * blur).
  { pose proof (Rabs_sub ((t * s + f) * s') ((t * s' + f') * s)) as cross. rewrite !Rabs_mult in cross.
    replace (_ - _) with (f * s' - f' * s) in cross by ring.
    apply (Rmult_le_compat_r _ _ _ (Rabs_pos s')) in H. apply (Rmult_le_compat_r _ _ _ (Rabs_pos s)) in H'.
    unfold apart, blur; lra. }
  assert (second : t * speed <= way).
  { assert (run : forall u v, t * Rabs u <= Rabs (t * u + v) + Rabs v).
    { intros u v. rewrite <- (Rabs_pos_eq t Ht) at 1. rewrite <- Rabs_mult. clear; by_sign. }
    pose proof (Rmult_le_compat_r _ _ _ Ha' (run s f)); pose proof (Rmult_le_compat_r _ _ _ Ha (run s' f')).
    apply (Rmult_le_compat_r _ _ _ Ha') in H. apply (Rmult_le_compat_r _ _ _ Ha) in H'.
    unfold speed, way, blur; lra. }
  assert (0 <= blur) by (unfold speed in Hspeed; clear - Hspeed Ha Ha'; nra).
  apply (Rmult_le_compat_r speed) in first; [|lra]. apply (Rmult_le_compat_l blur) in second; lra.
Qed.

Section Hit.
  Variables (theta phi T : R) (t : Z).
  Hypothesis within : 1 <= t <= T.
  Hypothesis hit : distance (t * theta + phi) < / inverse_nearness.

  Lemma meets_an_integer s : follows theta phi s -> exists n : Z,
    Rabs (t * slope s + offset s - n) <= t * per_t s + at_0 s /\
    Rabs (offset s + slope s * T / 2 - n) <= half_length T s.
  Proof.
    intro F. pose proof (per_t_sign _ _ _ F) as Ha. destruct F as (q & Hs & Hf).
    assert (close : distance (t * slope s + offset s) <= t * per_t s + at_0 s).
    { replace (t * slope s + offset s)
        with (q * (t * theta + phi) - (t * (q * theta - slope s) + (q * phi - offset s))) by ring.
      apply Rle_trans with (1 := distance_sub _ _).
      pose proof (distance_add (t * (q * theta - slope s)) (q * phi - offset s)).
      pose proof (distance_multiple q (t * theta + phi)).
      pose proof (distance_multiple t (q * theta - slope s)) as M; rewrite Rabs_pos_eq in M by lra.
      pose proof (Rmult_le_compat_l _ _ _ (Rabs_pos q) (Rlt_le _ _ hit)).
      apply (Rmult_le_compat_l t) in Hs; lra. }
    destruct (distance_attained (t * slope s + offset s)) as [n E]; rewrite E in close.
    exists n; split; [easy|]. unfold half_length.
    replace (_ - n) with (t * slope s + offset s - n - slope s * (t - T / 2)) by field.
    apply Rle_trans with (1 := Rabs_sub _ _); rewrite Rabs_mult.
    assert (half : Rabs (t - T / 2) <= T / 2) by (clear - within; by_sign).
    apply (Rmult_le_compat_l _ _ _ (Rabs_pos (slope s))) in half.
    pose proof (Rmult_le_compat_r _ _ _ Ha (proj2 within)). lra.
  Qed.

  Lemma integer_cases (n : Z) : n <= -1 \/ IZR n = 0 \/ 1 <= n.
  Proof. assert (n <= -1 \/ n = 0 \/ 1 <= n)%Z as [H%IZR_le | [-> | H%IZR_le]] by lia; auto. Qed.

  Lemma one_segment s : ~ meets_no_integer theta phi T s.
  Proof.
    intros [(n & _ & near)%meets_an_integer test]. pose proof (integer_cases n).
    unfold middle in test; by_sign.
  Qed.

  Lemma is_at_0 s : meets_only_0 theta phi T s -> Rabs (t * slope s + offset s) <= t * per_t s + at_0 s.
  Proof.
    intros [(n & close & near)%meets_an_integer test]. pose proof (integer_cases n).
    unfold middle in test; by_sign.
  Qed.

  Lemma evenly_at_0 s s' : meets_only_0 theta phi T s -> meets_only_0 theta phi T s' -> ~ meet_evenly_apart T s s'.
  Proof.
    assert (widest : forall r, meets_only_0 theta phi T r -> Rabs (t * slope r + offset r) <= T * per_t r + at_0 r).
    { intros r M. pose proof (is_at_0 r M).
      pose proof (Rmult_le_compat_r _ _ _ (per_t_sign _ _ _ (proj1 M)) (proj2 within)). lra. }
    intros H%widest H'%widest. unfold meet_evenly_apart.
    pose proof (Rabs_sub ((t * slope s + offset s) * slope s') ((t * slope s' + offset s') * slope s)) as cross.
    rewrite !Rabs_mult in cross.
    replace (_ - _) with ((offset s + slope s * T / 2) * slope s' - (offset s' + slope s' * T / 2) * slope s)
      in cross by field.
    apply (Rmult_le_compat_r _ _ _ (Rabs_pos (slope s'))) in H.
    apply (Rmult_le_compat_r _ _ _ (Rabs_pos (slope s))) in H'. lra.
  Qed.

  Lemma from_0 s : ~ leaves_0 theta phi T s.
  Proof.
    intros (F & zero & fast & short). pose proof (per_t_sign _ _ _ F) as Ha. pose proof (at_0_sign _ _ _ F) as Hc.
    destruct (meets_an_integer s F) as (n & close & _). rewrite zero, Rplus_0_r in close.
    assert (run : Rabs (t * slope s) = t * Rabs (slope s)) by (rewrite Rabs_mult, (Rabs_pos_eq t); lra).
    pose proof (Rabs_pos (slope s)).
    assert (left_0 : t * per_t s + at_0 s < Rabs (t * slope s)) by (rewrite run; clear close run; nra).
    assert (before_1 : Rabs (t * slope s) + (t * per_t s + at_0 s) < 1).
    { assert ((Rabs (slope s) + per_t s + at_0 s) * t <= (Rabs (slope s) + per_t s + at_0 s) * T)
        by (apply Rmult_le_compat_l; lra).
      rewrite run; clear close run left_0; nra. }
    pose proof (integer_cases n) as cases. clear - close left_0 before_1 cases. by_sign.
  Qed.
End Hit.

Theorem lemma_8 theta phi T (t : Z) : line_test theta phi T -> 1 <= t <= T ->
  / inverse_nearness <= distance (t * theta + phi).
Proof.
  intros test within. apply Rnot_lt_le; intro hit.
  destruct test as [short | [[s test] | [(s & s' & M & M' & [test | test]) | [s test]]]]; [lra | ..].
  - exact (one_segment theta phi T t within hit s test).
  - apply (both_at_0 t s s'); [lra | apply (per_t_sign theta phi), M | apply (per_t_sign theta phi), M' | ..];
      [apply (is_at_0 theta phi T) .. |]; assumption.
  - exact (evenly_at_0 theta phi T t within hit s s' M M' test).
  - exact (from_0 theta phi T t within hit s test).
Qed.

(** The listing of near misses uses this. No verdict rests on it. *)
Theorem lemma_9 theta phi w (p q t i : Z) : 0 <= q -> Rabs (t * theta + phi - i) <= w ->
  Rabs (t * (q * theta - p) + q * phi - (i * q - t * p)) <= q * w.
Proof.
  intros Hq near. replace (_ - (i * q - t * p)) with (q * (t * theta + phi - i)) by ring.
  rewrite Rabs_mult, Rabs_pos_eq by easy. now apply Rmult_le_compat_l.
Qed.

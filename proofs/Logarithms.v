(** * A ball for log(c + √d)

    A number is a power of 2, times a fraction t/64 from a table, times a ratio below 1 + 1/64.
    Each term of that ratio's series gives 14 bits. *)

From Coq Require Import ZArith Reals List Lia Lra.
From Bignums Require Import BigZ.
From Pellsweep Require Import Statement Powers Independence Balls Series.
Local Open Scope bigZ_scope.

Record table := { scale : bigZ; log_2 : ball; log_fractions : list ball }.

Definition table_for (bits : N) :=
  let scale := BigZ.of_Z (2 ^ Z.of_N bits) in
  {| scale := scale; log_2 := log_ratio scale 2 1;
     log_fractions := map (fun i => log_ratio scale (BigZ.of_Z (64 + Z.of_nat i)) 64) (seq 0 64) |}.

(** log(y/scale), for y ≥ scale. *)
Definition log_fixed table y :=
  let e := BigZ.log2 (y / scale table) in
  let power := 2 ^ e * scale table in
  let t := 64 * y / power in
  add (add (times e (log_2 table)) (nth (Z.to_nat (t - 64)%bigZ) (log_fractions table) (Ball 0 0)))
      (log_ratio (scale table) (64 * y) (t * power)).

Definition log_surd table c d :=
  let s := scale table in add (log_fixed table (c * s + BigZ.sqrt (d * (s * s)))) (Ball 0 1).

Local Open Scope R_scope.

Lemma scaled_root (d s : Z) : (0 <= d)%Z -> (0 <= s)%Z ->
  Z.sqrt (d * (s * s)) <= sqrt d * s <= Z.sqrt (d * (s * s)) + 1.
Proof.
  intros Hd Hs. pose proof (IZR_le _ _ (Z.sqrt_nonneg (d * (s * s)))).
  destruct (Z.sqrt_spec (d * (s * s))) as [below%IZR_le above%IZR_lt]; [nia|]. apply IZR_le in Hd, Hs.
  rewrite !mult_IZR in below, above; rewrite succ_IZR in above.
  pose proof (sqrt_sqrt d Hd) as E; pose proof (sqrt_pos d).
  replace (d * (s * s)) with (sqrt d * s * (sqrt d * s)) in below, above by (rewrite <- E at 3; ring).
  split; apply Rsqr_incr_0_var; unfold Rsqr; try lra. now apply Rmult_le_pos.
Qed.

Section Sound.
  Variable bits : N.
  Let table := table_for bits.

  Lemma scale_positive : (0 < scale table)%Z.
  Proof. cbn [table table_for scale]; to_integers; apply Z.pow_pos_nonneg; lia. Qed.

  Lemma log_2_encloses : encloses (scale table) (log_2 table) (ln 2).
  Proof.
    replace 2 with (2%bigZ / 1%bigZ) by (to_integers; field). cbn [table table_for scale log_2].
    apply log_ratio_encloses; [apply IZR_lt, scale_positive | to_integers; lra ..].
  Qed.

  Lemma fraction_encloses t : (64 <= t < 128)%Z ->
    encloses (scale table) (nth (Z.to_nat (t - 64)) (log_fractions table) (Ball 0 0)) (ln (t / 64)).
  Proof.
    intro Ht. erewrite nth_indep by (cbn [table table_for log_fractions]; rewrite map_length, seq_length; lia).
    unfold table at 2, table_for, log_fractions; rewrite (map_nth _ _ O), seq_nth by lia.
    replace (64 + _)%Z with t by lia. rewrite <- (BigZ.spec_of_Z t) at 2.
    apply (log_ratio_encloses _ _ 64); [apply IZR_lt, scale_positive | to_integers; lra |].
    to_integers; rewrite <- mult_IZR; split; apply IZR_le; lia.
  Qed.

  Lemma log_fixed_encloses (y : bigZ) : (scale table <= y)%Z ->
    encloses (scale table) (log_fixed table y) (ln (y / scale table)).
  Proof.
    intro Hy. pose proof scale_positive as Hs. unfold log_fixed.
    set (e := BigZ.log2 _). set (power := (2 ^ e * _)%bigZ). set (t := (_ / power)%bigZ).
    assert (He : (0 <= e)%Z) by (unfold e; to_integers; apply Z.log2_nonneg).
    assert (Ep : (power = 2 ^ e * scale table :> Z)%Z) by (unfold power; now to_integers).
    assert (Hp : (power <= y < 2 * power)%Z).
    { pose proof (Z.log2_spec (y / scale table)) as L. rewrite <- BigZ.spec_div, <- BigZ.spec_log2 in L.
      fold e in L; rewrite BigZ.spec_div, Z.pow_succ_r in L by easy.
      specialize (L ltac:(apply Z.div_str_pos; lia)). rewrite Ep. clear - L Hs. Z.div_mod_to_equations; nia. }
    assert (Ht : (64 <= t < 128 /\ t * power <= 64 * y <= 2 * (t * power))%Z).
    { unfold t; to_integers. clear - Hp. Z.div_mod_to_equations; nia. }
    clearbody t power e. assert (0 < t /\ 0 < y /\ 0 < power /\ 0 < scale table) as (? & ? & ? & ?)
      by (repeat split; apply IZR_lt; lia).
    replace (ln (y / scale table)) with (e * ln 2 + ln (t / 64) + ln ((64 * y)%bigZ / (t * power)%bigZ)).
    - apply add_encloses; [apply add_encloses | apply log_ratio_encloses].
      + apply times_encloses, log_2_encloses.
      + to_integers; now apply fraction_encloses.
      + easy.
      + to_reals; nra.
      + to_integers; rewrite <- mult_IZR; split; apply IZR_le, Ht.
    - pose proof (exp_pos (e * ln 2)). apply exp_inv; to_reals.
      rewrite !exp_plus, !(exp_ln (_ / _)) by (apply lt_divide; nra).
      rewrite Ep, mult_IZR, <- integer_power by easy. field; lra.
  Qed.

  Theorem log_surd_encloses (c d : bigZ) : (0 <= c)%Z -> (1 <= d)%Z ->
    encloses (scale table) (log_surd table c d) (ln (c + sqrt d)).
  Proof.
    intros Hc Hd. pose proof scale_positive as Hs. unfold log_surd. set (y := (c * _ + _)%bigZ).
    pose proof (log_fixed_encloses y) as enclosed. set (s := scale table) in *; clearbody s.
    assert (Hy : (s <= y)%Z).
    { unfold y; to_integers. pose proof (Z.sqrt_le_square (d * (s * s)) s). nia. }
    assert (near : y <= (c + sqrt d) * s <= y + 1).
    { unfold y; to_reals. pose proof (scaled_root d s ltac:(lia) ltac:(lia)); lra. }
    specialize (enclosed Hy). apply IZR_le in Hy; apply IZR_lt in Hs. set (r := c + sqrt d) in *; clearbody y r.
    replace (ln r) with (ln (y / s) + (ln r - ln (y / s))) by ring. apply add_encloses; [easy|].
    assert (Ey : IZR y = y / s * s) by (field; lra). set (f := y / s) in *; clearbody f.
    assert (1 <= f <= r) by nra. pose proof (ln_le f r); pose proof (ln_tangent r f).
    assert (r / f <= r - f + 1) by (apply divide_le; nra).
    assert (0 <= ln r - ln f <= r - f) as close by lra.
    unfold encloses; cbn [centre radius]; to_integers. clear - close near Ey Hs; nra.
  Qed.
End Sound.

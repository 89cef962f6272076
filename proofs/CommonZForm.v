(** * A common z: the linear form, the limit on j, and both tests *)

From Coq Require Import ZArith Reals Lia Lra.
From Pellsweep Require Import Statement CommonZ Squares Chebyshev Pell Powers LinearForm Independence Numbers
  Matveev Limits Distance Reduction Lines CommonZGap.
Local Open Scope R_scope.

Lemma j_fails : fails_at (ln (max_common_b + 1) / 2 + ln (2 * j_end)) max_common_b j_end.
Proof. cbv [fails_at]; compute_bounds. Qed.

Lemma j_slope : 64 * c_Mat * ln (w_Mat * (j_end + ln max_common_b)) <= 5.3399e13.
Proof. compute_bounds. Qed.

Lemma close_sinh P G r : 2 <= P -> 0 < G -> 1 < r -> r * (P - / P) = G - / G ->
  P < G /\ 0 < ln P - ln G + ln r < - ln (1 - / P ^ 2).
Proof.
  intros HP HG Hr E. assert (IP : 0 < / P <= / 2) by (split; [apply Rinv_0_lt_compat | apply Rinv_le_contravar]; lra).
  pose proof (Rinv_0_lt_compat G HG) as IG. assert (PG : P < G).
  { apply Rnot_le_lt; intro H. pose proof (Rinv_le_contravar G P HG H). nra. }
  split; [easy|]. assert (/ G < / P) by (apply Rinv_lt_contravar; nra). rewrite <- pow_inv.
  assert (0 < 1 - (/ P) ^ 2 < 1 - (/ G) ^ 2 /\ 1 - (/ G) ^ 2 < 1) as [[H1 H2] H3] by (clear E; nra).
  assert (F : r * P * (1 - (/ P) ^ 2) = G * (1 - (/ G) ^ 2)).
  { transitivity (r * (P - / P)); [|rewrite E]; field; lra. }
  apply (f_equal ln) in F. rewrite !ln_mult in F by (lra || apply Rmult_lt_0_compat; lra).
  apply ln_increasing in H3; [|lra]. apply (ln_increasing _ _ H1) in H2. rewrite ln_1 in H3; lra.
Qed.

Lemma log_of_one_less u : 0 < u <= 1 / 4 -> - ln (1 - u) < 1.5 * u.
Proof.
  intro Hu. pose proof (ln_tangent 1 (1 - u)) as H; rewrite ln_1 in H.
  assert (1 / (1 - u) < 1 + 1.5 * u) by (apply divide_lt; nra). lra.
Qed.

Section Exception.
  Variables a b x y z j k : Z.
  Hypothesis Ex : common_exception a b x y z j k.

  Let A := log_gamma x.
  Let B := log_gamma y.
  Let Lambda := common_Lambda a b x y j k.

  Lemma common_facts : 2 <= a < b /\ 2 <= k /\ k + 2 <= j /\ 1.3 <= A /\ 1 <= B /\ 1 / 2 < ln a < ln b.
  Proof.
    destruct Ex as [[[Ha%IZR_le Hb%IZR_lt] Hx] _ _ _ Hj [[t Et] _]].
    assert (2 <= k /\ k + 2 <= j) by (rewrite <- plus_IZR; split; apply IZR_le; lia).
    pose proof (log_gamma_least x ltac:(lia)); pose proof (log_gamma_size y ltac:(lia)).
    pose proof ln_lt_2; pose proof (ln_le 2 a); pose proof (ln_increasing a b). unfold A, B; lra.
  Qed.

  Lemma decay : exp (- 2 * j * A) = / exp (j * A) ^ 2.
  Proof. rewrite <- exp_double, <- exp_Ropp; f_equal; ring. Qed.

  Theorem common_form : j * A < k * B /\ 0 < Lambda < - ln (1 - exp (- 2 * j * A)).
  Proof.
    destruct common_facts as (Hab & Hk & Hj & HA & _), Ex as [[Zab Hx] [P Q] _ E _ _].
    assert (0 < sqrt a < sqrt b) by (split; [apply sqrt_lt_R0 | apply sqrt_lt_1]; lra).
    destruct (close_sinh (exp (j * A)) (exp (k * B)) (sqrt b / sqrt a)) as [order%exp_lt_inv close].
    - pose proof (exp_ineq1_le (j * A)); nra.
    - apply exp_pos.
    - apply lt_divide; lra.
    - unfold A, B. rewrite !gamma_inverse_power, !gamma_power, E, (root_of_b a z x), (root_of_b b z y)
        by (easy || lia). field; lra.
    - unfold Rdiv in close; rewrite ln_mult, ln_Rinv, !ln_exp, !ln_root in close by (try apply Rinv_0_lt_compat; lra).
      rewrite decay. unfold Lambda, common_Lambda, log_root_ratio; fold A B; lra.
  Qed.

  Lemma common_form_plain : 0 < Lambda < 1.5 * exp (- 2 * j * A).
  Proof.
    destruct common_form as (_ & lower & upper), common_facts as (_ & Hk & Hj & HA & _).
    split; [easy|]. apply Rlt_trans with (1 := upper), log_of_one_less. split; [apply exp_pos|].
    assert (2 <= exp (j * A)) by (pose proof (exp_ineq1_le (j * A)); clear - H Hk Hj HA; nra).
    rewrite decay. replace (1 / 4) with (/ 4) by lra. apply Rinv_le_contravar; clear - H; nra.
  Qed.

  Hypothesis premise : common_matveev.
  Hypothesis in_range : (b <= max_common_b)%Z.

  Lemma common_inequality_2 : j < 64 * c_Mat * B * ln b * ln (w_Mat * (j + ln b)) + 0.195.
  Proof using Ex premise.
    pose proof common_form_plain as tiny. unfold Lambda, common_Lambda in tiny; fold A B in tiny.
    destruct common_facts as (_ & Hk & Hj & HA & _ & HL), Ex as [[Hab Hx] PQ N _ Hjk _].
    apply (coefficient_bound A _ (log_root_ratio a b) _ _ j (- k) 1); rewrite ?opp_IZR;
      [apply (premise a b x y z); [| apply common_solution_pell |]; easy | | lia | easy | lra | | | apply Rabs_R1 | lra].
    - apply units_and_ratio_independent; [lia ..|]. destruct PQ as [(_ & Hz & Ea) (_ & _ & Eb)].
      replace (x ^ 2 - 1)%Z with (a * z ^ 2)%Z by lia. replace (y ^ 2 - 1)%Z with (b * z ^ 2)%Z by lia.
      intros [w S]; apply N, (square_cancel _ (z * z)); [lia | exists w; lia].
    - apply Rabs_pos_eq; lra.
    - rewrite Rabs_Ropp, Rabs_pos_eq by lra. destruct tiny as [lower _].
      unfold log_root_ratio in lower. clear - lower HA HL; nra.
  Qed.

  Theorem j_limit : (j < j_end)%Z.
  Proof.
    apply lt_IZR. destruct common_facts as (Hab & Hk & Hj & _ & HB & HL). pose proof (IZR_le _ _ in_range).
    destruct Ex as [[Zab Hx] [P Q] _ _ [_ Hzj%IZR_lt] _].
    assert (HK : 1 <= j_end) by (apply IZR_le; discriminate).
    pose proof (ln_le b max_common_b); pose proof (ln_le (b + 1) (max_common_b + 1)).
    apply (below_failure j B (ln b)) with (4 := j_fails); [lra .. | intros _ | exact common_inequality_2].
    pose proof (unit_size b z y ltac:(lia) Q) as size; fold B in size.
    assert (0 < z) by apply IZR_lt, Q. pose proof (ln_le z j). rewrite ln_mult in * by lra. lra.
  Qed.

  Theorem common_reference_test_is_sound : common_reference_test a b x y -> (T x j <= small_x)%Z.
  Proof.
    intros (q & bound & e0 & Hq & He & Hbound & exact_tests). apply Z.nlt_ge; intro large.
    pose proof j_limit; pose proof common_form_plain as tiny.
    destruct common_facts as (_ & _ & _ & HA & HB & _), Ex as [[Hab Hx] [P Q] _ E Hjk [[t Et] _]].
    apply (exact_tests j (T y k) (z * X y k)%Z); rewrite <- T_chebyshev by lia.
    - repeat split; [lia | | easy]. unfold Lambda, common_Lambda, A, B in *.
      apply reduced_form with (m := k) (n := j) (6 := He) (7 := Hbound); [lra | lra | lia | by_sign | easy].
    - apply common_solution_pell; split; [rewrite <- E|]; apply pell_power; easy || lia.
  Qed.

  (** With P = e^(jA) ≥ 2⁴⁷, Λ/(B − A) is below 1.5·log P/(2A²·P²). *)
  Lemma near_enough : (small_x < T x j)%Z -> Lambda * j < 2 * A / inverse_nearness.
  Proof using Ex.
    intros large%Z.le_succ_l%IZR_le. destruct common_facts as (_ & Hk & Hj & HA & _), common_form_plain as [lower upper].
    rewrite decay in upper. assert (Hx : (2 <= x)%Z) by apply Ex.
    pose proof (gamma_power x j Hx) as plus; pose proof (gamma_inverse_power x j Hx) as minus. fold A in plus, minus.
    pose proof (exp_ineq1_le (j * A)) as above. pose proof (ln_exp (j * A)) as logarithm.
    set (P := exp (j * A)) in *; clearbody P. assert (1 <= P) by (clear - above Hk Hj HA; nra).
    assert (/ P <= / 1) by (apply Rinv_le_contravar; lra).
    change (Z.succ small_x) with 70368744177665%Z in large. assert (HP : 140737488355328 <= P) by lra.
    assert (ln 140737488355328 <= 33) by compute_bounds. pose proof (ln_tangent P 140737488355328).
    assert (size : j * A <= 33 * (P / 140737488355328) ^ 2).
    { apply Rle_trans with (33 * (P / 140737488355328)); [lra | clear - HP; nra]. }
    assert (product : Lambda * (j * A) <= 1.5 * / P ^ 2 * (33 * (P / 140737488355328) ^ 2)).
    { apply Rmult_le_compat; [lra | clear - Hk Hj HA; nra | lra | easy]. }
    replace (1.5 * _ * _) with (1.5 * 33 / 140737488355328 ^ 2) in product by (field; lra).
    let value := eval vm_compute in inverse_nearness in change inverse_nearness with value.
    assert (1.69 <= A * A) by (clear - HA; nra). apply Rmult_lt_reg_r with A; lra.
  Qed.

  Theorem common_fast_test_is_sound : common_fast_test a b x y -> (T x j <= small_x)%Z.
  Proof.
    intros (last & Hlast & test). fold A B in Hlast, test. apply Z.nlt_ge; intros near%near_enough.
    destruct common_facts as (Hab & Hk & Hj & HA & HB & HL), common_form as (order & lower & _).
    destruct (residues _ _ _ _ _ _ _ Ex) as [[t Et%(f_equal IZR)] _]. autorewrite with cast in Et.
    assert (wide : 2 * t * B < j * (B - A)) by (replace (IZR k) with (j - t * 2) in order; lra).
    assert (Ht : 1 <= t) by lra. assert (HD : 0 < B - A) by (clear - wide Ht HB Hk Hj; nra).
    apply lemma_8 with (t := t) in test.
    - apply (Rle_not_lt _ _ test), Rle_lt_trans with (1 := distance_least _ (k - 1)).
      replace (_ - IZR (k - 1)) with (Lambda / (B - A)).
      2: { unfold Lambda, common_Lambda; fold A B. rewrite minus_IZR. replace (IZR j) with (k + t * 2) by lra.
           field; lra. }
      rewrite Rabs_pos_eq by (left; now apply Rdiv_lt_0_compat). apply divide_lt; [easy|].
      assert (B <= t * B) by (clear - Ht HB; nra). revert near.
      let value := eval vm_compute in inverse_nearness in change inverse_nearness with value.
      intro near; apply Rmult_lt_reg_r with j; lra.
    - split; [easy|]. apply Rle_trans with (2 := Hlast). change common_limit_factor with 26700000000000%Z.
      pose proof (IZR_lt _ _ j_limit); pose proof (ln_le b max_common_b ltac:(lra) (IZR_le _ _ in_range)).
      assert (1 / 2 < B * ln b) by (clear - HB HL; nra).
      assert (j < 5.3399e13 * (B * ln b) + 0.195).
      { apply linear_bound with (4 := j_slope); [lra .. | exact common_inequality_2]. }
      assert (j * (B - A) <= 5.34e13 * (B * ln b) * (B - A)) by (apply Rmult_le_compat_r; lra).
      apply Rmult_le_reg_r with B; lra.
  Qed.
End Exception.

(** * The reference test as a program *)

From Coq Require Import ZArith Reals Lia Lra.
From Bignums Require Import BigZ.
From Pellsweep Require Import Statement Squares Chebyshev Pell Powers LinearForm Distance Balls Logarithms.
Local Open Scope bigZ_scope.

(** For balls around A, Γ and L, a lower bound of A·(‖q·L/A‖ − N·‖q·Γ/A‖). *)
Definition margin N A Gamma L q :=
  let p := (2 * q * centre Gamma + centre A) / (2 * centre A) in
  let n := q * centre L / centre A in
  BigZ.min (lower (subtract (times q L) (times n A))) (lower (subtract (times (n + 1) A) (times q L)))
  - N * magnitude (subtract (times q Gamma) (times p A)).

(** Euclid's algorithm on r and r'. Gives the first denominator that is [good], of those with a [small] remainder. *)
Fixpoint first_denominator (fuel : nat) (good : bigZ -> bool) small r r' q q' :=
  match fuel with
  | O => None
  | S fuel =>
      if (if r' <? small then good q' else false) then Some q' else
      if r' =? 0 then None else
      let (quotient, r'') := BigZ.div_eucl r r' in
      first_denominator fuel good small r' r'' q' (q + quotient * q')
  end.

(** A bound of γ^(2k) for every k ≤ N that solves the form, if some multiplier gives one. *)
Definition reduce scale N A Gamma L :=
  let good q := ((1 <=? q) && (0 <? margin N A Gamma L q))%bool in
  option_map (fun q => 2 * q * scale / margin N A Gamma L q + 1)
    (first_denominator 1000 good (centre A / (2 * N)) (centre A) (centre Gamma) 0 1).

Definition is_square n := let root := BigZ.sqrt n in root * root =? n.

(** Whether b·t² + 1 is no square, for t = T_k(x) and each later term with t² ≤ limit. *)
Fixpoint no_solution_up_to (fuel : nat) limit b x previous t :=
  match fuel with
  | O => false
  | S fuel =>
      if limit <? t * t then true else
      if is_square (b * (t * t) + 1) then false else
      no_solution_up_to fuel limit b x t (2 * x * t - previous)
  end.

Definition reduced_limit table b x z :=
  reduce (scale table) (BigZ.of_Z (k_end (BigZ.to_Z b)))
    (log_surd table z (z * z - 1)) (log_surd table x (x * x - 1)) (log_surd table 0 b).

Definition rules_out table b x z :=
  match reduced_limit table b x z with
  | Some limit => no_solution_up_to 1000 limit b x x (2 * x * x - 1)
  | None => false
  end.

Local Open Scope R_scope.

Lemma margin_is_sound (N q : bigZ) scale a g l A Gamma L : 0 < scale -> 0 < A -> 0 <= N ->
  encloses scale a A -> encloses scale g Gamma -> encloses scale l L ->
  margin N a g l q / (A * scale) <= distance (q * (L / A)) - N * distance (q * (Gamma / A)).
Proof.
  intros Hs HA HN Ea Eg El. unfold margin. set (n := (q * _ / _)%bigZ); set (p := (_ / (2 * _))%bigZ).
  clearbody n p. apply (times_encloses q) in Eg, El.
  pose proof (lower_bound (subtract_encloses El (times_encloses n Ea))) as above.
  pose proof (lower_bound (subtract_encloses (times_encloses (n + 1) Ea) El)) as below.
  pose proof (magnitude_bound (subtract_encloses Eg (times_encloses p Ea))) as near.
  revert above below near. generalize (lower (subtract (times q l) (times n a))) as e1,
    (lower (subtract (times (n + 1) a) (times q l))) as e2, (magnitude (subtract (times q g) (times p a))) as e3.
  intros e1 e2 e3; to_reals; intros above below near. assert (HD : 0 < A * scale) by nra.
  pose proof (IZR_le _ _ (Z.le_min_l e1 e2)); pose proof (IZR_le _ _ (Z.le_min_r e1 e2)).
  assert (far : Z.min e1 e2 / (A * scale) <= distance (q * (L / A))).
  { apply (distance_at_least _ n).
    split; apply Rmult_le_reg_r with (A * scale); try easy; field_simplify; lra. }
  replace ((q * Gamma - p * A) * scale) with ((q * (Gamma / A) - p) * (A * scale)) in near by (field; lra).
  rewrite Rabs_mult, (Rabs_pos_eq (A * scale)) in near by lra. pose proof (distance_least (q * (Gamma / A)) p).
  assert (close : distance (q * (Gamma / A)) * (A * scale) <= e3) by (clear far above below; nra).
  apply (Rmult_le_compat_l N) in close; [|easy]. apply (Rmult_le_compat_r (A * scale)) in far; [|lra].
  replace (_ / (A * scale) * (A * scale)) with (IZR (Z.min e1 e2)) in far by (field; lra).
  apply divide_le; lra.
Qed.

Lemma first_denominator_is_good good small found : forall fuel r r' q q',
  first_denominator fuel good small r r' q q' = Some found -> good found = true.
Proof.
  induction fuel as [|fuel IH]; intros r r' q q'; [easy|]. cbn [first_denominator].
  destruct (BigZ.div_eucl r r'), (r' <? small)%bigZ, (good q') eqn:?, (r' =? 0)%bigZ;
    first [discriminate | apply IH | now intros [= <-]].
Qed.

Lemma reduce_is_sound (scale N limit : bigZ) a g l A Gamma L : 0 < scale -> 0 < A -> 0 <= N ->
  encloses scale a A -> encloses scale g Gamma -> encloses scale l L -> reduce scale N a g l = Some limit ->
  exists (q : Z) e0, (1 <= q)%Z /\ 0 < e0 <= distance (q * (L / A)) - N * distance (q * (Gamma / A)) /\
    0 < q * (1.5 / A) / e0 <= limit.
Proof.
  intros Hs HA HN Ea Eg El. unfold reduce. generalize 1000%nat; intro fuel.
  destruct (first_denominator fuel) as [q|] eqn:F; [|discriminate].
  apply first_denominator_is_good in F. pose proof (margin_is_sound N q scale a g l A Gamma L Hs HA HN Ea Eg El).
  cbn [option_map]. set (m := margin N a g l q) in *; clearbody m. intros [= <-].
  assert (1 <= q /\ 0 < m)%Z as [Hq Hm%IZR_lt] by (revert F; to_integers; lia).
  exists q, (m / (A * scale)); split; [easy|]. split; [split; [apply lt_divide; nra | easy]|].
  replace (q * _ / _) with (1.5 * q * scale / m) by (field; lra). apply IZR_le in Hq. to_reals.
  pose proof (floor_bounds (2 * q * scale) m Hm) as floor; rewrite !mult_IZR in floor.
  assert (0 < q * scale) by (clear - Hq Hs; nra). split; [apply lt_divide | apply divide_le]; lra.
Qed.

Lemma no_solution_is_sound (limit b x : bigZ) : forall fuel k (previous t : bigZ),
  T x (k - 1) = previous -> T x k = t -> no_solution_up_to fuel limit b x previous t = true ->
  exists bound, (k <= bound + 1 /\ limit < T x (bound + 1) ^ 2 /\
    forall i, k <= i <= bound -> ~ square (b * T x i ^ 2 + 1))%Z.
Proof.
  induction fuel as [|fuel IH]; intros k previous t Ep Et; [easy|]. cbn [no_solution_up_to].
  destruct BigZ.ltb eqn:past.
  { exists (k - 1)%Z; rewrite Z.sub_add, Et. revert past; to_integers; repeat split; lia. }
  destruct is_square eqn:N; [easy|]. intro later.
  apply (IH (k + 1)%Z) in later as (bound & Hk & Hlimit & tests).
  - exists bound; repeat split; [lia | easy |]. intros i Hi.
    destruct (Z.eq_dec i k) as [-> |]; [|apply tests; lia].
    intros S%square_by_sqrt. rewrite Et, !Z.pow_2_r in S. revert N; unfold is_square; to_integers; lia.
  - now rewrite Z.add_simpl_r.
  - to_integers; rewrite <- Ep, <- Et, T_succ, T_pred; ring.
Qed.

Lemma log_gamma_encloses bits (c : bigZ) : (2 <= c)%Z ->
  encloses (scale (table_for bits)) (log_surd (table_for bits) c (c * c - 1)) (log_gamma c).
Proof.
  intro Hc. unfold log_gamma. replace (c ^ 2 - 1) with (IZR (c * c - 1)%bigZ) by (to_reals; ring).
  apply log_surd_encloses; to_integers; nia.
Qed.

Lemma below_square_of_T (x k : Z) r : (2 <= x)%Z -> (0 <= k)%Z -> 0 < r < T x k ^ 2 -> ln r / (2 * log_gamma x) < k.
Proof.
  intros Hx Hk Hr. destruct (log_gamma_size x Hx) as [HG _], (root_facts x Hx) as [_ Hs].
  destruct (signs x k Hx Hk) as [HT%IZR_le HX%IZR_le]. apply divide_lt; [lra|].
  apply exp_lt_inv. replace (k * (2 * log_gamma x)) with (2 * (k * log_gamma x)) by ring.
  rewrite exp_ln, exp_double, gamma_power by easy. assert (0 <= X x k * sqrt (x ^ 2 - 1)) by nra. nra.
Qed.

Theorem rules_out_is_sound bits (b x z : bigZ) : (2 <= b)%Z -> candidate b x z ->
  rules_out (table_for bits) b x z = true -> reference_test b x z.
Proof.
  intros Hb ([Hx _] & Hz & E). assert (P : pell b z x) by (unfold pell; lia).
  destruct (pell_size b z x) as [Hz2 _]; [lia | easy |].
  unfold rules_out, reduced_limit. generalize 1000%nat; intro fuel.
  destruct reduce as [limit|] eqn:reduced; [|discriminate].
  apply reduce_is_sound with (A := log_gamma z) (Gamma := log_gamma x) (L := ln (sqrt b)) in reduced.
  - destruct reduced as (q & e0 & Hq & He & Hlimit). rewrite BigZ.spec_of_Z in He. intro exact_tests.
    apply no_solution_is_sound with (k := 2%Z) in exact_tests as (bound & Hk & past%IZR_lt & tests);
      [|apply T_1 | rewrite T_2; to_integers; ring].
    exists q, bound, e0; cbv zeta; rewrite (log_E_gamma b x z) by easy. do 2 (split; [easy|]). split.
    + rewrite square_IZR in past. rewrite <- plus_IZR. apply below_square_of_T; [easy | lia | lra].
    + intros k Hi; rewrite <- T_chebyshev by lia. now apply tests.
  - apply IZR_lt, scale_positive.
  - pose proof (log_gamma_size z Hz2); lra.
  - to_integers; apply IZR_le; unfold k_end; now destruct Z.leb.
  - now apply log_gamma_encloses.
  - now apply log_gamma_encloses.
  - rewrite <- (Rplus_0_l (sqrt b)). apply (log_surd_encloses bits 0 b); to_integers; lia.
Qed.

(** * The definitions of Statement.v are not empty

    They are met by real solutions and real candidates, and the corollary settles b = 24. *)

From Coq Require Import ZArith Reals List Lia Lra.
From Pellsweep Require Import Statement Squares Chebyshev Pell Independence Intervals Numbers Distance Main.
From Pellsweep Require Import CommonZ.
Import ListNotations.
Local Open Scope R_scope.

Ltac by_intervals := cbv [Lambda log_E log_gamma log_root_ratio]; with_160_bits.

Ltac no_square := intros S%square_by_sqrt; vm_compute in S; discriminate S.

(** ** Solutions and candidates *)

Example solutions_for_24 : solution 2 24 99 70 485 /\ solution 11 24 10 3 49.
Proof. unfold solution; lia. Qed.

Example candidates_for_24 x z : candidate 24 x z <-> In (x, z)
  [(10, 49); (99, 485); (980, 4801); (9701, 47525); (96030, 470449); (950599, 4656965);
   (9409960, 46099201); (93149001, 456335045)]%Z.
Proof.
  unfold candidate, x_end; split; [|intro H; repeat destruct H as [[= <- <-] | H]; [lia .. | destruct H]].
  intros (Hx & Hz & E). assert (first : pell 24 5 1) by (unfold pell; lia).
  destruct (pell_structure 24 5 1) as (t & u & (Ht & Hu & Et) & powers); [lia | exact first |].
  destruct (powers _ _ first) as (m & _ & _ & Eu).
  symmetry in Eu; apply Z.eq_mul_1_nonneg in Eu as [-> _]; [|lia].
  assert (t = 5%Z) as -> by (clear - Ht Et; nia).
  destruct (powers z x) as (n & Hn & -> & ->); [unfold pell; lia|]. rewrite Z.mul_1_l in *.
  pose proof (nondecreasing 5 10 n) as large. assert (X 5 10 = 922080050%Z) by now vm_compute.
  assert (n <> 1%Z) by (intros ->; rewrite X_1 in Hx; lia).
  assert (n = 2 \/ n = 3 \/ n = 4 \/ n = 5 \/ n = 6 \/ n = 7 \/ n = 8 \/ n = 9)%Z as cases by (clear E; lia).
  clear - cases. repeat destruct cases as [-> | cases]; try subst n; vm_compute; auto 9.
Qed.

Example one_field : candidate 32 3 17 /\ passes 32 3 17.
Proof. split; [unfold candidate, x_end; lia | left; now exists 16%Z]. Qed.

(** ** The reference path *)

(** The integer p is near q·μ, and n is just below q·τ. *)
Lemma margin_by (p n : Z) N e0 q_mu q_tau : let e := e0 + N * Rabs (q_mu - p) in
  0 <= N -> e <= q_tau - n -> e <= n + 1 - q_tau -> e0 <= distance q_tau - N * distance q_mu.
Proof.
  intros e HN above below. pose proof (distance_at_least q_tau n e).
  pose proof (Rmult_le_compat_l N _ _ HN (distance_least q_mu p)). unfold e in *; lra.
Qed.

Lemma reference_test_by (q p n bound : Z) (e0 : R) (b x z : Z) :
  let A := log_E b x z in let e := e0 + k_end b * Rabs (q * (log_gamma x / A) - p) in
  (1 <= q)%Z ->
  0 < e0 /\ e <= q * (ln (sqrt b) / A) - n /\ e <= n + 1 - q * (ln (sqrt b) / A) /\
    ln (q * (1.5 / A) / e0) / (2 * log_gamma x) < bound + 1 ->
  (forall k, (2 <= k <= bound)%Z -> ~ square (b * chebyshev x (Z.to_nat k) ^ 2 + 1)) ->
  reference_test b x z.
Proof.
  intros A e Hq (He & above & below & Hbound) tests. exists q, bound, e0; cbv zeta; fold A.
  repeat apply conj; try assumption. apply (margin_by p n); try assumption.
  apply IZR_le; unfold k_end; destruct Z.leb; discriminate.
Qed.

Ltac reduce_by q p n bound e0 :=
  apply (reference_test_by q p n bound e0); [discriminate | by_intervals |];
  intros k Hk; assert (k = 2 \/ k = 3 \/ k = 4 \/ k = 5 \/ k = 6 \/ k = 7)%Z as cases by lia;
  repeat destruct cases as [-> | cases]; try subst k; no_square.

Example reference_for_24 x z : candidate 24 x z -> reference_test 24 x z.
Proof.
  intros C%candidates_for_24. repeat destruct C as [[= <- <-] | C]; [.. | destruct C].
  - reduce_by 872361215110764425%Z 569520032770256242%Z 302343897305830495%Z 7%Z 0.1459.
  - reduce_by 826820471855660435%Z 635777052617765602%Z 191040224701221134%Z 4%Z 0.0535.
  - reduce_by 343808260337921572%Z 284229530051728771%Z 59578720119570188%Z 2%Z 0.0813.
  - reduce_by 1113902311991935078%Z 959479322533681901%Z 154422989189337284%Z 2%Z 0.1733.
  - reduce_by 329559961765973515%Z 291486878616426627%Z 38073083148870272%Z 1%Z 0.1082.
  - reduce_by 258966913002518485%Z 233323189018783754%Z 25643723983730080%Z 1%Z 0.1801.
  - reduce_by 776045899402834491%Z 708805191755180080%Z 67240707647654286%Z 1%Z 0.3380.
  - reduce_by 4285096372272256238%Z 3955066737992233083%Z 330029634280023148%Z 1%Z 0.2093.
Qed.

Example settled_24 : matveev -> settled 24.
Proof.
  intro premise. apply (the_corollary premise 24 24)%Z; [discriminate | discriminate | | lia].
  intros b x z Hb C. assert (b = 24%Z) as -> by lia. right; right; left. exact (reference_for_24 x z C).
Qed.

(** ** The fast path *)

Definition near slope offset := Build_segment slope offset 1e-19 1e-12.

Ltac on_segments :=
  cbv [meet_apart half_length middle near slope offset per_t at_0]; by_intervals.

(** The integers p and n are near q·θ and q·φ. *)
Ltac follows_by q p n :=
  exists q; split;
  [apply Rle_trans with (1 := distance_least _ p) |
   eapply Rle_trans; [apply Rplus_le_compat_r, (distance_least _ n)|]]; on_segments.

(** One line passes by two segments, which both meet an integer. The other passes by one. *)
Example fast_for_24 : fast_test 24 980 4801.
Proof.
  split; [discriminate|]. intros sign [-> | ->]; cbv zeta.
  - exists 71380624; split; [by_intervals | right; right; left].
    exists (near (5.554292201414e-9) (-0.1514579007271)), (near (8.431076738014e-9) (-0.5002270773258)).
    split; [|split; [|left; on_segments]]; (split; [|on_segments]).
    + follows_by 120754879%Z 553267031571523%Z (-5)%Z.
    + follows_by 363339482%Z 1664725751237553%Z (-15)%Z.
  - exists 752445192; split; [by_intervals | right; left].
    exists (near (6.677530976613e-11) (-0.4133681186639)); split; [|on_segments].
    follows_by 1973428683%Z 857742654660874%Z (-446554909)%Z.
Qed.

(** ** The premise *)

(** The constants in the premise are no smaller than Matveev's own C(n)·C₀ and 1.5·e·D·log eD,
    for n = 3, a real field and D = 4. *)
Example constants_as_matveev_has_them :
  let n := 3 in let D := 4 in let e := exp 1 in
  let C := 16 / 6 * e ^ 3 * (2 * n + 3) * (n + 2) * (4 * n + 4) ^ 4 * (e * n / 2) in
  let C0 := 4.4 * n + 7 + 5.5 * ln n + ln (D ^ 2 * ln (e * D)) in
  0.999 * c_Mat <= C * C0 <= c_Mat /\ 1.5 * e * D * ln (e * D) <= w_Mat.
Proof. compute_bounds. Qed.

(** Its conditions can be met, and it holds for a near miss of the fast path, where Λ is tiny. *)
Example premise_at_a_near_miss :
  let b := 126017463%Z in let x := 359224%Z in let z := 4032558817%Z in
  let j := 11380355610003845%Z in let k := 19250878087682437%Z in
  independent (log_gamma x) (log_E b x z) (ln (sqrt b)) /\ Rabs (Lambda b x z j k) < 1e-10 /\
  matveev_for b x z (- k) j (- 1) 2e16.
Proof.
  cbv zeta; split; [|split; [|intros _ l1 l2 l3; cbv [matveev_bound]; intros _ _ _; unfold l1, l2, l3]]; [|by_intervals ..].
  apply logarithms_independent; [lia | lia | unfold pell; lia | no_square].
Qed.

(** ** A common z *)

(** The least pair of Bennett's family has two solutions, and its least candidate passes both tests. *)
Example bennett_3_783 :
  common_solution 3 783 2 28 1 /\ common_solution 3 783 97 1567 56 /\
  common_reference_test 3 783 2 28 /\ common_fast_test 3 783 2 28.
Proof.
  do 2 (split; [unfold common_solution; lia|]). split.
  - exists 1219937442408783123%Z, 15%Z, 0.448; cbv zeta.
    repeat apply conj; [discriminate | lra | | by_intervals |].
    + apply (margin_by 399153593033038981 843268535491883715); by_intervals.
    + intros j y z [Hj large]. rewrite <- T_chebyshev in large by lia.
      pose proof (nondecreasing 2 j 15). assert (T 2 15 < small_x)%Z by now vm_compute. lia.
  - exists 481781782068939; split; [by_intervals | right; left].
    exists (Build_segment 8.528769501e-17 (-0.320287499555) 1e-25 1e-11); split; [|on_segments].
    follows_by 2673319575458091%Z 2600112355235116%Z 73233350763448%Z.
Qed.

(** * The claims of CommonZ.v *)

From Coq Require Import ZArith Lia.
From Pellsweep Require Import Statement CommonZ Chebyshev CommonZGap CommonZSmall CommonZForm.
Local Open Scope Z_scope.

Theorem the_common_z_theorem : common_z_theorem.
Proof.
  intros premise a b x1 y1 z1 x2 y2 z2 [Hab Hmax] S1 S2 Hz.
  destruct (common_solutions a b x1 y1 z1 Hab S1) as (x & y & z & S & powers).
  assert (z <= z1) by (destruct (powers _ _ _ S1) as [[=] | [? _]]; lia).
  destruct (powers _ _ _ S2) as [[=] | (_ & j & k & Ex & -> & -> & _)]; [lia|].
  pose proof (j_limit a b x y z j k Ex premise Hmax). destruct (common_form a b x y z j k Ex) as [_ form].
  destruct Ex as [_ _ N _ Hjk [even D]]. exists x, y, z, j, k. rewrite <- !T_chebyshev by lia.
  split; [split; [exact S | lia]|]. do 3 (split; [easy|]). split; [|exact form]. repeat split; assumption || lia.
Qed.

Theorem the_common_z_corollary : common_z_corollary.
Proof.
  intros premise a b [Hab Hmax] tests x1 y1 z1 x2 y2 z2 S1 S2 Hz.
  destruct (common_solutions a b x1 y1 z1 Hab S1) as (x & y & z & S & powers).
  assert (bennett : forall j k, common_exception a b x y z j k -> k = 2).
  { intros j k Ex. pose proof (j_limit a b x y z j k Ex premise Hmax). pose proof Ex as [[_ Hx] _ N E Hjk _].
    apply (small_j x y j k); try lia.
    destruct (tests x y z) as [one_field | [reference | fast]]; [split; [exact S | lia] | contradiction | |].
    - exact (common_reference_test_is_sound a b x y z j k Ex premise Hmax reference).
    - exact (common_fast_test_is_sound a b x y z j k Ex premise Hmax fast). }
  assert (z <= z1) by (destruct (powers _ _ _ S1) as [[=] | [? _]]; lia).
  destruct (powers _ _ _ S2) as [[=] | (_ & j & k & Ex & -> & _ & ->)]; [lia|].
  pose proof (bennett j k Ex) as ->.
  destruct (powers _ _ _ S1) as [[= -> -> ->] | (_ & j' & k' & ->%bennett & _ & _ & ->)]; [|lia].
  split; [rewrite X_2; ring|]. destruct Ex as [_ _ _ _ Hj [[t Et] _]].
  exists (t + 1). rewrite <- T_chebyshev by lia. f_equal; lia.
Qed.

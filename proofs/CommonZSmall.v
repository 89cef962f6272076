(** * A common z: the search of small j

    While T_j(x) ≤ 2⁴⁶, Uⱼ₋₁(x) is no Uₖ₋₁(y) with 3 ≤ k < j. That leaves k = 2, which is Bennett's family. *)

From Coq Require Import ZArith List Lia.
From Pellsweep Require Import CommonZ Chebyshev.
Local Open Scope Z_scope.

(** T c n and X c n, in n steps. *)
Fixpoint terms c (n : nat) :=
  match n with
  | O => (1, 0)
  | S m => let (t, u) := terms c m in (c * t + (c ^ 2 - 1) * u, t + c * u)
  end.

Lemma terms_are_right c n : terms c n = (T c (Z.of_nat n), X c (Z.of_nat n)).
Proof.
  induction n as [|n IH]; [easy|]. cbn [terms]; rewrite IH, Nat2Z.inj_succ.
  unfold Z.succ; now rewrite T_succ, X_succ.
Qed.

Fixpoint bisect (bits : nat) k target y :=
  match bits with
  | O => y
  | S bit => let y' := y + 2 ^ Z.of_nat bit in bisect bit k target (if snd (terms y' k) <=? target then y' else y)
  end.

Definition misses target k :=
  let y := bisect 24 k target 2 in
  ((2 <=? y) && (snd (terms y k) <? target) && (target <? snd (terms (y + 1) k)))%bool.

Fixpoint none_from (fuel : nat) j x :=
  match fuel with
  | O => false
  | S fuel =>
      if small_x <? fst (terms x j) then true
      else (forallb (misses (snd (terms x j))) (seq 3 (j - 3)) && none_from fuel j (x + 1))%bool
  end.

Lemma search : forallb (fun j => none_from 2000 j 2) (seq 4 21) = true.
Proof. vm_cast_no_check (eq_refl true). Qed.

(** U₂(6) = 143. *)
Example planted : misses 143 3 = false /\ misses 144 3 = true.
Proof. now vm_compute. Qed.

Lemma misses_is_sound target k y : misses target k = true -> 2 <= y -> X y (Z.of_nat k) <> target.
Proof.
  unfold misses. generalize (bisect 24 k target 2); intro near. rewrite !terms_are_right; cbn [snd].
  pose proof (larger_argument y near (Z.of_nat k)); pose proof (larger_argument (near + 1) y (Z.of_nat k)); lia.
Qed.

Lemma none_from_is_sound j x : T x (Z.of_nat j) <= small_x -> forall fuel first, 2 <= first <= x ->
  none_from fuel j first = true -> forallb (misses (X x (Z.of_nat j))) (seq 3 (j - 3)) = true.
Proof.
  intro small; induction fuel as [|fuel IH]; intros first Hx; [discriminate|].
  cbn [none_from]; rewrite terms_are_right; cbn [fst snd]. destruct Z.ltb eqn:past.
  - pose proof (larger_argument first x (Z.of_nat j)); lia.
  - intros [here later]%andb_prop. destruct (Z.eq_dec first x) as [-> |]; [exact here|].
    apply (IH (first + 1)); [lia | exact later].
Qed.

Theorem small_j x y j k : 2 <= x -> 2 <= y -> 2 <= k < j -> T x j <= small_x -> X x j = X y k -> k = 2.
Proof.
  intros Hx Hy Hk small E. destruct (Z.eq_dec k 2); [easy | exfalso].
  assert (j < 25).
  { assert (small_x < T 2 25).
    { change 25 with (Z.of_nat 25). change (T 2 _) with (fst (T 2 (Z.of_nat 25), X 2 (Z.of_nat 25))).
      rewrite <- terms_are_right. now vm_compute. }
    pose proof (nondecreasing 2 25 j); pose proof (larger_argument 2 x j); lia. }
  rewrite <- (Z2Nat.id j) in small, E by lia. rewrite <- (Z2Nat.id k) in E by lia.
  apply (misses_is_sound (X x (Z.of_nat (Z.to_nat j))) (Z.to_nat k) y); [|lia ..].
  apply (forallb_forall _ (seq 3 (Z.to_nat j - 3))); [|apply in_seq; lia].
  apply (none_from_is_sound _ _ small 2000 2); [lia|].
  apply (proj1 (forallb_forall _ _) search), in_seq; lia.
Qed.

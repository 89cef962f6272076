(** * What is proved of the system with a common z

    x² − a·z² = 1 and y² − b·z² = 1, with 2 ≤ a < b. This file holds definitions only, and takes the
    rest from Statement.v. CommonZMain.v proves [common_z_theorem] and [common_z_corollary]. *)

From Coq Require Import ZArith Reals.
From Pellsweep Require Import Statement.
Local Open Scope Z_scope.

Definition max_common_b := 10 ^ 16.
Definition j_end := 2 ^ 57.
Definition small_x := 2 ^ 46.
Definition common_limit_factor := 267 * 10 ^ 11.

Definition common_solution a b x y z :=
  0 < x /\ 0 < y /\ 0 < z /\ x ^ 2 - a * z ^ 2 = 1 /\ y ^ 2 - b * z ^ 2 = 1.

Definition common_candidate a b x y z := common_solution a b x y z /\ z < j_end.

(** Yuan's conjecture for one pair: any two solutions are as in Bennett's family. So there is no third. *)
Definition only_bennett a b := forall x y z x' y' z',
  common_solution a b x y z -> common_solution a b x' y' z' -> z < z' ->
  z' = 2 * y * z /\ exists i, x' = chebyshev x (Z.to_nat (2 * i)).

Local Open Scope R_scope.

(** log √(b/a), and Λ. Here A = log(x + z√a) is [log_gamma x], and B = log(y + z√b) is [log_gamma y]. *)
Definition log_root_ratio (a b : Z) := (ln b - ln a) / 2.
Definition common_Lambda (a b x y j k : Z) := j * log_gamma x - k * log_gamma y + log_root_ratio a b.

(** ** The premise

    Matveev's bound again, for α1 = x + z√a, α2 = y + z√b and α3 = √(b/a). None of a, b and a·b is a
    square, so the degree is 4. With g = gcd(a, b), α3 has the minimal polynomial (a/g)·X² − b/g, and
    the height ½·log(b/g). So 2·log b is at least D·h(α3), which is all that the theorem asks of A3. *)

Definition common_matveev := forall a b x y z b1 b2 b3 B,
  (2 <= a < b)%Z -> common_solution a b x y z -> ~ square (a * b) ->
  let l1 := log_gamma x in let l2 := log_gamma y in
  matveev_bound l1 l2 (log_root_ratio a b) (2 * l1) (2 * l2) (2 * ln b) b1 b2 b3 B.

(** ** The theorem *)

Definition common_z_theorem := common_matveev -> forall a b x1 y1 z1 x2 y2 z2 : Z,
  (2 <= a < b /\ b <= max_common_b)%Z ->
  common_solution a b x1 y1 z1 -> common_solution a b x2 y2 z2 -> (z1 < z2)%Z ->
  exists x y z j k : Z,
    common_candidate a b x y z /\ ~ square (a * b) /\
    x2 = chebyshev x (Z.to_nat j) /\ y2 = chebyshev y (Z.to_nat k) /\
    (2 <= k < j /\ z < j < j_end /\ (2 | j - k) /\ (z ^ 2 | j ^ 2 - k ^ 2))%Z /\
    0 < common_Lambda a b x y j k < - ln (1 - exp (- 2 * j * log_gamma x)).

(** ** The tests

    Neither has to rule out a second solution whose x is at most [small_x], where e^(jA) < 2⁴⁷.
    Coq searches those itself, for every a and b at once. *)

(** A reduction by some q, then an exact test of each j up to its bound. *)
Definition common_reference_test (a b x y : Z) := exists (q bound : Z) (e0 : R),
  let B := log_gamma y in let mu := log_gamma x / B in let tau := log_root_ratio a b / B in
  (1 <= q)%Z /\ 0 < e0 <= distance (q * tau) - j_end * distance (q * mu) /\
  ln (q * (1.5 / B) / e0) / (2 * log_gamma x) < bound + 1 /\
  forall j y' z', let x' := chebyshev x (Z.to_nat j) in
    (4 <= j <= bound /\ small_x < x')%Z -> ~ common_solution a b x' y' z'.

(** One line passes Lemma 8. *)
Definition common_fast_test (a b x y : Z) :=
  let A := log_gamma x in let D := log_gamma y - A in
  exists T, common_limit_factor * D * ln b <= T /\ line_test (2 * A / D) ((log_root_ratio a b - D) / D) T.

Definition common_passes a b x y :=
  square (a * b) \/ common_reference_test a b x y \/ common_fast_test a b x y.

(** ** The corollary *)

Definition common_z_corollary := common_matveev -> forall a b, (2 <= a < b /\ b <= max_common_b)%Z ->
  (forall x y z, common_candidate a b x y z -> common_passes a b x y) -> only_bennett a b.

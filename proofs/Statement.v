(** * What is proved

    This file is all that a reader has to read. It holds definitions only, and takes nothing but
    integers and reals from Coq's library. Main.v proves [gap_theorem], [gap_corollary] and
    [enumeration_is_complete], and Paper.v proves [paper_theorem]. The symbols are those of
    docs/mathematics.md and docs/fast-path.md. CommonZ.v adds the claims for another system. *)

From Coq Require Import ZArith Reals.

(** An integer may stand where a real is wanted. *)
Coercion IZR : Z >-> R.

Local Open Scope Z_scope.

(** ** The limits, which a test compares with the solver's *)

Definition max_b := 10 ^ 30.
Definition max_narrow_b := 9 * 10 ^ 18.
Definition x_end := 2 ^ 28.
Definition wide_k_end := 2 ^ 58.
Definition narrow_k_end := 2 ^ 57.
Definition least_z := 2 ^ 10.
Definition limit_factor := 2715 * 10 ^ 10.
Definition inverse_nearness := 2 ^ 89.

Definition k_end b := if b <=? max_narrow_b then narrow_k_end else wide_k_end.

(** ** The problem *)

Definition solution a b x y z :=
  0 < x /\ 0 < y /\ 0 < z /\ x ^ 2 - a * y ^ 2 = 1 /\ z ^ 2 - b * x ^ 2 = 1.

Definition settled b := forall a x y z x' y' z',
  2 <= a -> solution a b x y z -> solution a b x' y' z' -> (x, y, z) = (x', y', z').

Definition candidate b x z := 2 <= x < x_end /\ 0 < z /\ z ^ 2 - b * x ^ 2 = 1.

Definition square n := exists r, n = r ^ 2.

(** T_k(x). *)
Fixpoint chebyshev x (k : nat) :=
  match k with
  | O => 1
  | S O => x
  | S (S k2 as k1) => 2 * x * chebyshev x k1 - chebyshev x k2
  end.

Local Open Scope R_scope.

(** Γ, A and Λ. *)
Definition log_gamma (x : Z) := ln (x + sqrt (x ^ 2 - 1)).
Definition log_E (b x z : Z) := ln (z + x * sqrt b).
Definition Lambda (b x z j k : Z) := j * log_E b x z - k * log_gamma x - ln (sqrt b).

(** ** The premise

    Matveev, Izv. Math. 64 (2000), Theorem 2.1, for three real logarithms, here those of
    α1 = x + √(x² − 1), α2 = z + x√b and α3 = √b.

    The degree. None of x² − 1, b and b·(x² − 1) is a square, so ℚ(α1, α2, α3) has degree D = 4.

    The heights. The minimal polynomials are X² − 2xX + 1, X² − 2zX + 1 and X² − b. So the absolute
    logarithmic heights are ½·log α1, ½·log α2 and ½·log b, and each Ai below is D·h(αi), which
    exceeds log αi.

    The theorem wants the logarithms independent and a coefficient not 0. Both are conditions here,
    so they are proved and not assumed. *)

Definition independent (l1 l2 l3 : R) := forall n1 n2 n3 : Z,
  n1 * l1 + n2 * l2 + n3 * l3 = 0 -> (n1 = 0 /\ n2 = 0 /\ n3 = 0)%Z.

Definition matveev_bound (l1 l2 l3 A1 A2 A3 : R) (b1 b2 b3 : Z) (B : R) :=
  let D := 4 in let e := exp 1 in
  let c := 45 * 16 ^ 5 / 4 * e ^ 4 * (26.25 + ln (D ^ 2 * ln (e * D))) in
  independent l1 l2 l3 ->
  (b1 <> 0 /\ b2 <> 0 /\ b3 <> 0)%Z ->
  Rabs b1 <= B /\ Rabs b2 * A2 / A1 <= B /\ Rabs b3 * A3 / A1 <= B ->
  ln (Rabs (b1 * l1 + b2 * l2 + b3 * l3))
    > - c * D ^ 2 * A1 * A2 * A3 * ln (1.5 * e * D * ln (1.5 * e * D) * B).

Definition matveev_for (b x z b1 b2 b3 : Z) (B : R) :=
  (2 <= b /\ 2 <= x /\ 0 < z /\ z ^ 2 - b * x ^ 2 = 1 /\ ~ square (b * (x ^ 2 - 1)))%Z ->
  let l1 := log_gamma x in let l2 := log_E b x z in let l3 := ln (sqrt b) in
  let A1 := 2 * l1 in let A2 := 2 * l2 in let A3 := 2 * ln b in
  matveev_bound l1 l2 l3 A1 A2 A3 b1 b2 b3 B.

Definition matveev := forall b x z b1 b2 b3 B, matveev_for b x z b1 b2 b3 B.

(** ** The paper's theorem

    Theorem 1.2 of Hilgart and Ziegler, for every a ≥ 2. Coq computes the whole proof. *)

Definition paper_theorem := matveev -> forall b : Z, (2 <= b <= 10000)%Z -> settled b.

(** ** The theorem of the gap method *)

Definition gap_theorem := matveev -> forall a b x1 y1 z1 x2 y2 z2 : Z,
  (2 <= a /\ 2 <= b <= max_b)%Z ->
  solution a b x1 y1 z1 -> solution a b x2 y2 z2 -> (x1, y1, z1) <> (x2, y2, z2) ->
  exists x y z j k : Z,
    solution a b x y z /\ candidate b x z /\ ~ square (b * (x ^ 2 - 1)) /\
    (5 <= j < k /\ 2 * x ^ 2 < k < k_end b)%Z /\
    (j mod 4 = 1 /\ ((4 * x ^ 2 | k - j) \/ (4 * x ^ 2 | k + j)))%Z /\
    0 < Lambda b x z j k < (1 + 1 / b) * exp (- 2 * k * log_gamma x).

(** ** The tests *)

(** ‖r‖, the distance to the nearest integer. *)
Definition distance r := Rmin (frac_part r) (1 - frac_part r).

(** The reference path: a reduction by some q, then an exact test of each k up to its bound. *)
Definition reference_test (b x z : Z) := exists (q bound : Z) (e0 : R),
  let A := log_E b x z in let mu := log_gamma x / A in let tau := ln (sqrt b) / A in
  (1 <= q)%Z /\ 0 < e0 <= distance (q * tau) - k_end b * distance (q * mu) /\
  ln (q * (1.5 / A) / e0) / (2 * log_gamma x) < bound + 1 /\
  forall k, (2 <= k <= bound)%Z -> ~ square (b * chebyshev x (Z.to_nat k) ^ 2 + 1).

(** Lemma 8. Modulo 1, q·(t·θ + φ) is about t·slope + offset. The tolerance t·per_t + at_0 takes in
    the errors of both, and how near to an integer a second solution comes. *)
Record segment := { slope : R; offset : R; per_t : R; at_0 : R }.

Section Line.
  Variables theta phi T : R.

  Definition follows s := exists q : Z, distance (q * theta - slope s) <= per_t s /\
    distance (q * phi - offset s) + Rabs q / inverse_nearness <= at_0 s.

  Definition middle s := Rabs (offset s + slope s * T / 2).
  Definition half_length s := Rabs (slope s) * T / 2 + T * per_t s + at_0 s.

  Definition meets_no_integer s := follows s /\ half_length s < middle s <= 1 / 2.
  Definition meets_only_0 s := follows s /\ half_length s + middle s < 1.

  Definition meet_apart s s' :=
    let apart := Rabs (offset s * slope s' - offset s' * slope s)
                 - at_0 s * Rabs (slope s') - at_0 s' * Rabs (slope s) in
    let blur := per_t s * Rabs (slope s') + per_t s' * Rabs (slope s) in
    let speed := blur - 2 * per_t s * per_t s' in
    let way := (Rabs (offset s) + at_0 s) * per_t s' + (Rabs (offset s') + at_0 s') * per_t s in
    0 < speed /\ blur * way < apart * speed.

  (** The same with the tolerance of the last t for every t. *)
  Definition meet_evenly_apart s s' :=
    let width s := T * per_t s + at_0 s in
    let centre s := offset s + slope s * T / 2 in
    width s * Rabs (slope s') + width s' * Rabs (slope s) < Rabs (centre s * slope s' - centre s' * slope s).

  Definition leaves_0 s := follows s /\ offset s = 0 /\
    per_t s + at_0 s < Rabs (slope s) /\ (Rabs (slope s) + per_t s + at_0 s) * T < 1.

  Definition line_test := T < 1 \/ (exists s, meets_no_integer s) \/
    (exists s s', meets_only_0 s /\ meets_only_0 s' /\ (meet_apart s s' \/ meet_evenly_apart s s')) \/
    (exists s, leaves_0 s).
End Line.

(** The fast path: both lines pass, up to the limit of Lemma 7 or beyond. *)
Definition fast_test (b x z : Z) :=
  (least_z <= z)%Z /\ forall sign : Z, (sign = 1 \/ sign = -1)%Z ->
  let A := log_E b x z in let Gamma := log_gamma x in let D := A - sign * Gamma in
  let theta := x ^ 2 * Gamma / D in let phi := (ln (sqrt b) - D) / (4 * D) in
  exists T, limit_factor * (A - Gamma) * D / x ^ 2 <= T /\ line_test theta phi T.

Local Open Scope Z_scope.

Definition passes b x z :=
  square (b * (x ^ 2 - 1)) \/ z = 2 * x ^ 2 - 1 \/ reference_test b x z \/ fast_test b x z.

(** ** The corollary *)

Definition gap_corollary := matveev -> forall from to, 2 <= from -> to <= max_b ->
  (forall b x z, from <= b <= to -> candidate b x z -> passes b x z) ->
  forall b, from <= b <= to -> settled b.

(** Lemma 5: each candidate is in a progression of the enumeration, whichever inverse p it takes. *)
Definition enumeration_is_complete := forall b x z, candidate b x z ->
  let m := if Z.even x then 2 else 1 in
  exists u v sign, x = m * u * v /\ 1 <= u <= v /\ Z.gcd u v = 1 /\ (sign = 1 \/ sign = -1) /\
    forall p, (u | p * v - 1) ->
      let c := 2 / m * (3 * p ^ 2 - 2 * p ^ 3 * v) in
      (m * u ^ 2 * v ^ 2 | z - sign * (m * v ^ 2 * c - 1)).

(** * A common z: what two solutions look like, in integers *)

From Coq Require Import ZArith Znumtheory Lia.
From Pellsweep Require Import Statement CommonZ Squares Chebyshev Congruences Pell GcdLaws.
Local Open Scope Z_scope.

Lemma common_solution_pell a b x y z : common_solution a b x y z <-> pell a x z /\ pell b y z.
Proof. unfold common_solution, pell; tauto. Qed.

(** The gcd of two values of u is one too, and if that is the first, the second is a power of it. *)
Lemma pell_gcd d t u t' u' : 1 <= d -> pell d t u -> pell d t' u' ->
  (exists t'', pell d t'' (Z.gcd u u')) /\
  (Z.gcd u u' = u -> exists n, 1 <= n /\ t' = T t n /\ u' = u * X t n).
Proof.
  intros Hd P P'. destruct (pell_structure d t u Hd P) as (c & v & Pc & powers).
  destruct (pell_size d c v Hd Pc) as [Hc _]. assert (Hv : 0 < v) by apply Pc.
  destruct (powers t u P) as (m & Hm & -> & ->), (powers t' u' P') as (m' & Hm' & -> & ->).
  rewrite Z.gcd_mul_mono_l_nonneg, gcd_law_X by lia.
  destruct (gcd_split m m') as (i & n & Hg & Em & Em' & _); [lia|].
  set (g := Z.gcd m m') in *; clearbody g; clear P P' powers. split.
  - exists (T c g); apply pell_power; easy || lia.
  - intros E%Z.mul_reg_l; [|lia]. assert (1 <= i /\ 1 <= n) as [Hi Hn] by (clear E; split; nia).
    assert (g <= m) by (clear - Em Hi Hg; nia).
    assert (g = m) as -> by (pose proof (increasing c g m); lia).
    exists n; rewrite Em', T_mul, X_mul. repeat split; [easy | ring].
Qed.

(** With a = g·s² and b = g·t², (tx − sy)(tx + sy) = t² − s². *)
Lemma one_field_is_small a b x y z : 2 <= a < b -> common_solution a b x y z -> square (a * b) -> y < b.
Proof.
  intros Hab (Hx & Hy & _ & Ex & Ey) S. destruct (gcd_split a b) as (a' & b' & Hg & Ea & Eb & C); [lia|].
  set (g := Z.gcd a b) in *; clearbody g. assert (0 < a' < b') by (clear - Hab Hg Ea Eb; nia).
  destruct (coprime_factors_square a' b') as [(s & Hs & ->)%square_root (t & Ht & ->)%square_root];
    [lia | lia | easy | |].
  { apply (square_cancel _ g); [lia|]. destruct S as [w S]; exists w; subst a b; lia. }
  assert (E : (t * x - s * y) * (t * x + s * y) = t ^ 2 - s ^ 2).
  { transitivity (t ^ 2 * x ^ 2 - s ^ 2 * y ^ 2); [ring|].
    replace (x ^ 2) with (1 + a * z ^ 2) by lia. replace (y ^ 2) with (1 + b * z ^ 2) by lia. subst a b; ring. }
  clear Ex Ey S C Ea. assert (y <= s * y /\ 0 <= t * x /\ t ^ 2 <= b) by (clear E; nia).
  enough (t * x + s * y <= t ^ 2 - s ^ 2) by lia. apply Z.divide_pos_le; [lia|]. now exists (t * x - s * y).
Qed.

Lemma X_parity c n : (2 | X c n - n).
Proof.
  destruct (Z.Even_or_Odd n) as [[i ->] | [i ->]]; [rewrite X_double; exists (T c i * X c i - i); ring|].
  destruct (X_odd c i) as [u ->]. exists (2 * u * (c ^ 2 - 1)); ring.
Qed.

Lemma X_square c n : (c ^ 2 - 1 | X c n ^ 2 - n ^ 2).
Proof.
  (* X c n ^ 2 is the sum of X at the first n odd indices. *)
  assert (step : forall i, X c (i + 1) ^ 2 - X c i ^ 2 = X c (2 * i + 1)).
  { intro i. pose proof (norm c i). rewrite !X_succ, T_double, X_double. lia. }
  induction n as [|n [v IH]|n [v IH]] using integer_induction; [rewrite X_0; now exists 0 | |].
  - destruct (X_odd c n) as [u Eu]. specialize (step n). exists (v + 4 * u); rewrite !Z.pow_2_r in *; lia.
  - destruct (X_odd c (n - 1)) as [u Eu]. specialize (step (n - 1)). rewrite Z.sub_add in step.
    exists (v - 4 * u); rewrite !Z.pow_2_r in *; lia.
Qed.

(** (x, y, z) is a solution, and so is (T_j(x), T_k(y), z·Uⱼ₋₁(x)). *)
Record common_exception a b x y z j k : Prop := {
  in_order : 2 <= a < b /\ 2 <= x < y;
  solves_both : pell a x z /\ pell b y z;
  distinct_fields : ~ square (a * b);
  same_z : X x j = X y k;
  indices : 2 <= k < j /\ z < j;
  residues : (2 | j - k) /\ (z ^ 2 | j ^ 2 - k ^ 2);
}.

Lemma common_gap a b x y z j k : 2 <= a < b -> pell a x z -> pell b y z -> 1 <= j -> 2 <= k -> X x j = X y k ->
  common_exception a b x y z j k.
Proof.
  intros Hab P Q Hj Hk E. pose proof P as (Hx0 & Hz & Ex); pose proof Q as (Hy & _ & Ey).
  destruct (pell_size a x z) as [Hx _]; [lia | easy |].
  assert (Hxy : x < y /\ b < y ^ 2).
  { assert (a * z ^ 2 < b * z ^ 2 /\ b <= b * z ^ 2) by (clear - Hab Hz; nia).
    split; [apply Z.square_lt_simpl_nonneg|]; lia. }
  assert (Hjk : k < j).
  { destruct (larger_argument x y (k - 1)) as [HT HX], (positive_index x (k - 1)) as [_ H1]; try lia.
    assert (X x k < X y k) by (rewrite <- (Z.sub_add 1 k), !X_succ; clear - HT HX H1 Hxy Hx; nia).
    pose proof (nondecreasing x j k); lia. }
  assert (D : (z ^ 2 | j ^ 2 - k ^ 2)).
  { destruct (X_square x j) as [u Eu], (X_square y k) as [v Ev]. rewrite E in Eu.
    replace (x ^ 2 - 1) with (a * z ^ 2) in Eu by lia. replace (y ^ 2 - 1) with (b * z ^ 2) in Ev by lia.
    exists (v * b - u * a); lia. }
  split; try easy.
  - intro S. apply (one_field_is_small a b (T x j) (T y k) (z * X y k)) in S; [|easy|].
    + pose proof (nondecreasing y 2 k) as H; rewrite T_2 in H; lia.
    + apply common_solution_pell; split; [rewrite <- E|]; apply pell_power; easy || lia.
  - split; [easy|]. apply Z.divide_pos_le in D; clear - D Hjk Hk Hz; nia.
  - split; [|easy]. destruct (X_parity x j) as [u Eu], (X_parity y k) as [v Ev]. exists (v - u); lia.
Qed.

(** Each solution but the least is a power of the least. *)
Theorem common_solutions a b x1 y1 z1 : 2 <= a < b -> common_solution a b x1 y1 z1 ->
  exists x y z, common_solution a b x y z /\ forall x' y' z', common_solution a b x' y' z' ->
    (x', y', z') = (x, y, z) \/ z < z' /\
    exists j k, common_exception a b x y z j k /\ x' = T x j /\ y' = T y k /\ z' = z * X y k.
Proof.
  intros Hab S1.
  destruct (least_element (fun z => exists x y, common_solution a b x y z) z1) as (z & _ & (x & y & S) & least);
    [unfold common_solution in S1; lia | eauto |].
  exists x, y, z; split; [easy|]. intros x' y' z' [P' Q']%common_solution_pell.
  apply common_solution_pell in S as [P Q]. assert (Hz : 0 < z) by apply P.
  destruct (pell_gcd a x z x' z') as [[x'' P''] first], (pell_gcd b y z y' z') as [[y'' Q''] second];
    try easy; try lia.
  assert (G : Z.gcd z z' = z).
  { apply Z.le_antisymm; [apply Z.divide_pos_le, Z.gcd_divide_l; easy|].
    apply least; [apply Z.gcd_nonneg | exists x'', y''; now apply common_solution_pell]. }
  destruct (first G) as (j & Hj & -> & Ej), (second G) as (k & Hk & -> & ->). apply Z.mul_reg_l in Ej; [|lia].
  destruct (pell_size a x z) as [Hx _], (pell_size b y z) as [Hy _]; try easy; try lia.
  destruct (Z.eq_dec k 1) as [-> | later].
  - left. rewrite X_1 in Ej. pose proof (increasing x 1 j) as H; rewrite X_1 in H.
    replace j with 1 by lia. now rewrite !T_1, X_1, Z.mul_1_r.
  - right; split; [|exists j, k; split; [apply common_gap|]; easy || lia].
    destruct (increasing y 1 k) as [_ H]; [lia ..|]. rewrite X_1 in H. clear - H Hz; nia.
Qed.

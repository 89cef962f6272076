(** * Interval arithmetic in fixed point, on big integers

    A ball [encloses] a real r at a scale if r·scale is within its radius of its centre. *)

From Coq Require Import ZArith Reals Lia Lra.
From Bignums Require Import BigZ.
From Pellsweep Require Import Statement Distance.

Coercion BigZ.to_Z : BigZ.t_ >-> Z.

(** A tactic that unfolds one of these takes minutes. *)
Global Opaque BigZ.add BigZ.sub BigZ.mul BigZ.div BigZ.sqrt BigZ.ltb BigZ.leb BigZ.eqb.

(** Turns the operations of big integers into those of Z. *)
Ltac to_integers :=
  repeat progress rewrite ?BigZ.spec_add, ?BigZ.spec_sub, ?BigZ.spec_mul, ?BigZ.spec_div, ?BigZ.spec_sqrt,
    ?BigZ.spec_abs, ?BigZ.spec_min, ?BigZ.spec_pow, ?BigZ.spec_log2, ?BigZ.spec_of_Z,
    ?BigZ.spec_leb, ?BigZ.spec_ltb, ?BigZ.spec_eqb;
  repeat match goal with |- context [BigZ.to_Z (BigZ.Pos ?n)] =>
    let value := eval vm_compute in (BigZ.to_Z (BigZ.Pos n)) in change (BigZ.to_Z (BigZ.Pos n)) with value end.

Ltac to_reals := to_integers; repeat progress rewrite ?plus_IZR, ?minus_IZR, ?mult_IZR, ?abs_IZR.

Record ball := Ball { centre : bigZ; radius : bigZ }.

Local Open Scope bigZ_scope.

Definition add u v := Ball (centre u + centre v) (radius u + radius v).
Definition subtract u v := Ball (centre u - centre v) (radius u + radius v).
Definition times n u := Ball (n * centre u) (BigZ.abs n * radius u).
Definition lower u := centre u - radius u.
Definition magnitude u := BigZ.abs (centre u) + radius u.

Local Open Scope R_scope.

Definition encloses (scale : R) u r := centre u - radius u <= r * scale <= centre u + radius u.

Section Laws.
  Context {scale : R}.

  Lemma add_encloses {u v r s} : encloses scale u r -> encloses scale v s -> encloses scale (add u v) (r + s).
  Proof. unfold encloses; cbn [add centre radius]; to_reals; lra. Qed.

  Lemma subtract_encloses {u v r s} :
    encloses scale u r -> encloses scale v s -> encloses scale (subtract u v) (r - s).
  Proof. unfold encloses; cbn [subtract centre radius]; to_reals; lra. Qed.

  Lemma times_encloses (n : bigZ) {u r} : encloses scale u r -> encloses scale (times n u) (n * r).
  Proof. unfold encloses; cbn [times centre radius]; to_reals. unfold Rabs; destruct Rcase_abs; nra. Qed.

  Lemma lower_bound {u r} : encloses scale u r -> lower u <= r * scale.
  Proof. unfold encloses, lower; to_reals; lra. Qed.

  Lemma magnitude_bound {u r} : encloses scale u r -> Rabs (r * scale) <= magnitude u.
  Proof. unfold encloses, magnitude; to_reals; intro; by_sign. Qed.
End Laws.

Lemma floor_bounds (n d : Z) : 0 < d -> (n / d)%Z * d <= n < ((n / d)%Z + 1) * d.
Proof.
  intros Hd%lt_IZR. rewrite <- plus_IZR, <- !mult_IZR.
  split; [apply IZR_le | apply IZR_lt]; Z.div_mod_to_equations; lia.
Qed.

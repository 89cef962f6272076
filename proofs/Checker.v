(** * The checker: it lists the candidates of a range, and each must pass *)

From Coq Require Import ZArith List Lia.
From Bignums Require Import BigZ.
From Pellsweep Require Import Statement Balls Logarithms Candidates Reference.
Import ListNotations.
Local Open Scope Z_scope.

(** The number of candidates, and the sum of their z modulo 2⁶³. *)
Definition tally : Set := Z * Z.

Inductive verdict := Passed (_ : tally) | Undecided (b x z : Z) | Unlisted.

Definition stays_open table (c : triple) :=
  let '(b, x, z) := c in if is_square (b * (x * x - 1)) then false else negb (rules_out table b x z).

(** Each precision, in bits, takes the candidates that those before it left open. *)
Fixpoint left_open (precisions : list N) open :=
  match precisions, open with
  | bits :: higher, _ :: _ => left_open higher (filter (stays_open (table_for bits)) open)
  | _, _ => open
  end.

Definition tally_of (found : list triple) : tally :=
  (Z.of_nat (length found), fold_left (fun sum c => sum + snd c)%bigZ found 0%bigZ mod 2 ^ 63).

Definition check_with precisions from to :=
  match candidates_from (BigZ.of_Z from) (Z.to_N (to - from + 1)) with
  | None => Unlisted
  | Some found =>
      match left_open precisions found with
      | [] => Passed (tally_of found)
      | (b, x, z) :: _ => Undecided b x z
      end
  end.

(** The first is enough for 99 candidates in 100. *)
Definition usual_precisions := [132; 264; 528; 1056]%N.

Definition check := check_with usual_precisions.

Lemma left_open_is_sound (b x z : bigZ) : 2 <= b -> candidate b x z ->
  forall precisions open, In (b, x, z) open -> left_open precisions open = [] -> passes b x z.
Proof.
  intros Hb C. induction precisions as [|bits higher IH]; intros [|first rest] listed; try easy.
  cbn [left_open]. destruct (stays_open (table_for bits) (b, x, z)) eqn:O; [now apply IH, filter_In | intros _].
  unfold stays_open in O. destruct is_square eqn:S.
  - left; exists (Z.sqrt (b * (x * x - 1))). revert S; unfold is_square; to_integers; lia.
  - right; right; left. now apply (rules_out_is_sound bits), Bool.negb_false_iff.
Qed.

Theorem check_is_sound precisions from to counted : check_with precisions from to = Passed counted ->
  forall b x z, 2 <= from <= b -> b <= to -> candidate b x z -> passes b x z.
Proof.
  unfold check_with. destruct candidates_from as [found|] eqn:F; [|easy].
  destruct left_open as [|[[]]] eqn:O; [|easy]. intros _ b x z Hfrom Hto C.
  apply (candidates_from_is_complete _ b x z) in F as (b' & x' & z' & listed & -> & -> & ->);
    [|to_integers; easy || lia ..].
  apply left_open_is_sound with precisions found; easy || lia.
Qed.

(** A range that has passed. *)
Record piece := { first : Z; last : Z; counted : tally; passed : check first last = Passed counted }.

(** Makes a piece from a constant defined as [check from to]. Coq remembers the value of a constant,
    so the kernel's check does not cost a second run. *)
Ltac piece_from run :=
  let answer := eval vm_compute in run in
  lazymatch eval cbv delta [run] in run with check ?from ?to =>
    lazymatch answer with
    | Passed ?counted => exact_no_check (Build_piece from to counted (eq_refl answer <: run = answer))
    | _ => fail 0 "the checker answers" answer
    end
  end.

(** To see that the constant is [check from to], the kernel must unfold the constant, and not run [check]. *)
Global Strategy 1000 [check].

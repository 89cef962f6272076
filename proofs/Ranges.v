(** * Pieces that the checker has passed settle the range that they tile *)

From Coq Require Import ZArith List Lia.
From Pellsweep Require Import Statement Main Checker.
Import ListNotations.
Local Open Scope Z_scope.

Fixpoint tile from to pieces :=
  match pieces with
  | [] => from =? to + 1
  | piece :: rest => (first piece =? from) && (from <=? last piece) && tile (last piece + 1) to rest
  end%bool.

Definition total pieces : tally :=
  fold_left (fun '(count, sum) piece => (count + fst (counted piece), (sum + snd (counted piece)) mod 2 ^ 63))
    pieces (0, 0).

Theorem pieces_settle from to pieces : ((2 <=? from) && (to <=? max_b) && tile from to pieces)%bool = true ->
  matveev -> forall b, from <= b <= to -> settled b.
Proof.
  intros [[Hfrom%Z.leb_le Hto%Z.leb_le]%andb_prop tiled]%andb_prop premise.
  apply the_corollary; try easy. intros b x z. revert from Hfrom tiled.
  induction pieces as [|piece rest IH]; cbn [tile]; intros from Hfrom tiled Hb; [lia|].
  apply andb_prop in tiled as [ends tiled]. destruct (Z_le_gt_dec b (last piece)).
  - apply (check_is_sound _ _ _ _ (passed piece)); lia.
  - apply (IH (last piece + 1)); easy || lia.
Qed.

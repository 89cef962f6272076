(** * Every candidate of a range, by the continued fraction of √b

    Take a basis of the pairs (x, z) in which z² − b·x² is γ·n² + 2β·mn − α·m², with α, γ > 0.
    Every solution not yet listed has m, n ≥ 1. A step adds a multiple of one basis vector to the other.
    The proof needs nothing of that multiple, only that α and γ stay positive, which is checked. *)

From Coq Require Import ZArith List Lia.
From Bignums Require Import BigZ.
From Pellsweep Require Import Statement Squares Pell Balls.
Import ListNotations.
Local Open Scope bigZ_scope.

Definition big_x_end := BigZ.of_Z x_end.

(** The x of each solution up to [x_end], and perhaps of one more. The basis vectors have x = q and x = s. *)
Fixpoint walk (fuel : nat) root alpha beta gamma q s : option (list bigZ) :=
  match fuel with
  | O => None
  | S fuel =>
      if big_x_end <=? q + s then if (0 <=? q) && (0 <=? s) then Some [] else None else
      let i := (root - beta) / gamma in
      let beta1 := beta + i * gamma in
      let alpha1 := alpha - i * (beta + beta1) in
      let q1 := q + i * s in
      let j := (root + beta1) / alpha1 in
      let beta2 := beta1 - j * alpha1 in
      let gamma2 := gamma + j * (beta1 + beta2) in
      let s2 := s + j * q1 in
      if (0 <? alpha1) && (0 <? gamma2) then
        let later := walk fuel root alpha1 beta2 gamma2 q1 s2 in
        if gamma2 =? 1 then option_map (cons s2) later else later
      else None
  end%bool.

Definition triple : Set := bigZ * bigZ * bigZ.

Definition candidates_for b : option (list triple) :=
  let root := BigZ.sqrt b in
  if root * root =? b then Some [] else
  option_map (fun xs => map (fun x => (b, x, BigZ.sqrt (b * x * x + 1)))
                            (filter (fun x => (2 <=? x) && (x <? big_x_end))%bool xs))
             (walk 32 root b 0 1 1 0).

Definition candidates_from first (count : N) : option (list triple) :=
  N.recursion (Some []) (fun i earlier =>
    match candidates_for (first + BigZ.of_Z (Z.of_N i)), earlier with
    | Some new, Some old => Some (new ++ old)
    | _, _ => None
    end) count.

Local Open Scope Z_scope.

Definition value alpha beta gamma m n := gamma * n * n + 2 * beta * m * n - alpha * m * m.

Lemma no_solution_below alpha beta gamma i m n : 0 < alpha -> 0 < gamma -> value alpha beta gamma 1 i < 0 ->
  1 <= m -> 1 <= n -> value alpha beta gamma m n = 1 -> i * m < n.
Proof.
  intros Ha Hg Hi Hm Hn E. apply Z.nle_gt; intro. assert (0 < i) by (clear Hi E; nia).
  assert (convex : i * value alpha beta gamma m n =
    m * n * value alpha beta gamma 1 i - (i * m - n) * (m * alpha + gamma * i * n)) by (unfold value; ring).
  rewrite E in convex. clear E. assert (0 < m * n /\ 0 < m * alpha + gamma * i * n) by (clear convex Hi; nia). nia.
Qed.

Lemma one_solution_above alpha beta gamma j m n : 0 < alpha -> 0 < gamma -> 0 < value alpha beta gamma j 1 ->
  1 <= m -> 1 <= n -> value alpha beta gamma m n = 1 ->
  j * n < m \/ (m = j /\ n = 1 /\ value alpha beta gamma j 1 = 1).
Proof.
  intros Ha Hg Hj Hm Hn E. destruct (Z.lt_trichotomy (j * n) m) as [| [<- | above]]; [now left | right | exfalso].
  - assert (F : n * n * value alpha beta gamma j 1 = 1) by (rewrite <- E at 2; unfold value; ring).
    apply Z.eq_mul_1_nonneg in F as [F ->]; [|apply Z.square_nonneg]. clear - F Hn. nia.
  - assert (0 < j) by (clear Hj E; nia).
    assert (concave : j * value alpha beta gamma m n =
      m * n * value alpha beta gamma j 1 + (j * n - m) * (n * gamma + alpha * m * j)) by (unfold value; ring).
    rewrite E in concave. clear E. assert (0 < m * n /\ 0 < n * gamma /\ 0 < alpha * m) by (clear concave Hj; nia).
    assert (j < n * gamma + alpha * m * j) by (clear concave Hj; nia). nia.
Qed.

Lemma walk_is_complete root x : x < x_end -> forall fuel (alpha beta gamma q s : bigZ) m n xs,
  0 < alpha -> 0 < gamma -> 1 <= m -> 1 <= n -> value alpha beta gamma m n = 1 -> x = m * q + n * s ->
  walk fuel root alpha beta gamma q s = Some xs -> exists x', In x' xs /\ BigZ.to_Z x' = x.
Proof.
  intro Hx; induction fuel as [|fuel IH]; intros alpha beta gamma q s m n xs Ha Hg Hm Hn E Ex; [easy|].
  cbn [walk]. destruct (big_x_end <=? _)%bigZ eqn:far.
  { destruct andb eqn:signs; [|easy]. revert far signs; unfold big_x_end; to_integers. clear E IH; nia. }
  generalize ((root - beta) / gamma)%bigZ; intro i.
  set (beta1 := (beta + i * gamma)%bigZ). set (alpha1 := (alpha - _)%bigZ).
  generalize ((root + beta1) / alpha1)%bigZ; intro j.
  set (beta2 := (beta1 - _)%bigZ). set (gamma2 := (gamma + _)%bigZ).
  destruct andb eqn:signs; [|easy].
  assert (0 < alpha1 /\ 0 < gamma2) as [Ha1 Hg2] by (revert signs; to_integers; lia).
  assert (Ea : value alpha beta gamma 1 i = - alpha1) by (unfold value, alpha1, beta1; to_integers; ring).
  assert (Eg : value alpha1 beta1 gamma j 1 = gamma2) by (unfold value, gamma2, beta2; to_integers; ring).
  assert (i * m < n) by (apply (no_solution_below alpha beta gamma); lia).
  assert (E1 : value alpha1 beta1 gamma m (n - i * m) = 1).
  { rewrite <- E; unfold value, alpha1, beta1; to_integers; ring. }
  destruct (one_solution_above alpha1 beta1 gamma j m (n - i * m)) as [later | (-> & En & one)]; [lia .. | |].
  - destruct (walk fuel) as [rest|] eqn:W; [|now destruct BigZ.eqb].
    apply IH with (m := m - j * (n - i * m)) (n := n - i * m) in W as (x' & ? & ?); [|lia .. | |].
    + destruct BigZ.eqb; intros [= <-]; exists x'; cbn [In]; auto.
    + rewrite <- E1; unfold value, gamma2, beta2; to_integers; ring.
    + rewrite Ex; to_integers; ring.
  - rewrite BigZ.spec_eqb, <- Eg, one. destruct (walk fuel); [|easy]. intros [= <-].
    eexists; split; [now left|]. to_integers. replace n with (1 + i * j) in Ex by lia. lia.
Qed.

Definition lists (found : list triple) (b x z : Z) :=
  exists b' x' z' : bigZ, In (b', x', z') found /\ b = b' /\ x = x' /\ z = z'.

Lemma candidates_for_is_complete (b : bigZ) found x z :
  1 <= b -> candidates_for b = Some found -> candidate b x z -> lists found b x z.
Proof.
  intros Hb F (Hx & Hz & E). revert F; unfold candidates_for. destruct BigZ.eqb eqn:root.
  { destruct (pell_no_square b z x); [easy | unfold pell; lia |].
    exists (Z.sqrt b); revert root; to_integers; lia. }
  generalize 32%nat; intro fuel. destruct (walk fuel) as [xs|] eqn:W; [|easy]. intros [= <-].
  apply (walk_is_complete _ x) with (m := x) (n := z) in W as (x' & listed & <-);
    [|unfold value; to_integers; lia ..].
  exists b, x', (BigZ.sqrt (b * x' * x' + 1)); repeat split.
  - apply in_map_iff; exists x'; split; [easy|]. apply filter_In; split; [easy|].
    unfold big_x_end; to_integers; lia.
  - to_integers. replace (b * x' * x' + 1) with (z * z) by lia. rewrite Z.sqrt_square; lia.
Qed.

Theorem candidates_from_is_complete (first : bigZ) b x z : 1 <= first -> candidate b x z ->
  forall count found, candidates_from first count = Some found -> first <= b < first + Z.of_N count ->
  lists found b x z.
Proof.
  intros Hfirst C count; induction count as [|i IH] using N.peano_ind; intros found; [lia|].
  unfold candidates_from, N.recursion in *; rewrite N.peano_rect_succ.
  destruct (candidates_for (first + BigZ.of_Z (Z.of_N i))) as [new|] eqn:F; [|easy].
  destruct N.peano_rect as [old|]; [|easy]. intros [= <-] Hb.
  enough (lists new b x z \/ lists old b x z) as [(b' & x' & z' & ? & ?) | (b' & x' & z' & ? & ?)]
    by (exists b', x', z'; auto using in_or_app).
  destruct (Z.eq_dec b (first + Z.of_N i)) as [-> |]; [left | right; apply IH; [easy | lia]].
  apply candidates_for_is_complete with (x := x) (z := z) in F; revert F; to_integers; easy || lia.
Qed.

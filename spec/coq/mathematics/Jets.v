(** * Polynomials to second order

    The lemma of Ahlfors.v takes the Laplacian of a logarithm. This file has a finite form of that:
    it compares the product of a function at four neighbours of z with its fourth power at z. Each
    error is bounded at once for all z of a disc, so no limit and no compactness is needed. *)

From Coq Require Import Reals Lra Psatz.
From Mandelcert Require Import Statement Plane.
Local Open Scope R_scope.

(** A polynomial, as an expression. *)
Inductive term := Constant (a : C) | Unknown_z | Plus (F G : term) | Times (F G : term).

Fixpoint at_point G (z : C) : C :=
  match G with
  | Constant a => a
  | Unknown_z => z
  | Plus F G => (at_point F z + at_point G z)%C
  | Times F G => (at_point F z * at_point G z)%C
  end.

Fixpoint derived G : term :=
  match G with
  | Constant _ => Constant (real 0)
  | Unknown_z => Constant (real 1)
  | Plus F G => Plus (derived F) (derived G)
  | Times F G => Plus (Times (derived F) G) (Times F (derived G))
  end.

Definition squared_norm (z : C) : R := fst z * fst z + snd z * snd z.

(** a + s |G|^2 *)
Definition weight (a s : R) G (z : C) : R := a + s * squared_norm (at_point G z).

Definition moved (z e : C) (t : R) : C := (z + real t * e)%C.

Definition at_neighbours (f : C -> R) z t : R :=
  (f (moved z (1, 0) t) * f (moved z (-1, 0) t)) * (f (moved z (0, 1) t) * f (moved z (0, -1) t)).

(** It holds for every t > 0 that is small enough. *)
Definition for_small (P : R -> Prop) := exists most, 0 < most /\ forall t, 0 < t <= most -> P t.

(** ** Proofs *)

Lemma for_small_both (P Q : R -> Prop) :
  for_small P -> for_small Q -> for_small (fun t => P t /\ Q t).
Proof.
  intros (a & ? & on_P) (b & ? & on_Q). exists (Rmin a b). split; [now apply Rmin_pos|].
  generalize (Rmin_l a b) (Rmin_r a b). intros. split; [apply on_P|apply on_Q]; lra.
Qed.

Lemma for_small_weaken (P Q : R -> Prop) :
  for_small P -> (forall t, 0 < t -> P t -> Q t) -> for_small Q.
Proof.
  intros (a & ? & on_P) implies. exists a. split; [easy|]. intros t ?. apply implies, on_P; lra.
Qed.

Lemma for_small_product L e : 0 < e -> for_small (fun t => t <= 1 /\ t * L <= e).
Proof.
  intros. generalize (Rabs_pos L) (Rle_abs L). intros.
  assert (0 < e / (Rabs L + e)) by (apply Rdiv_lt_0_compat; lra).
  assert (e / (Rabs L + e) * (Rabs L + e) = e) by (field; lra).
  exists (e / (Rabs L + e)). split; [easy|]. intros t ?. split; nra.
Qed.

Section On_a_disc.
Variable reach : R.

Definition tame (f : C -> R -> R) :=
  exists L, forall z t, norm z <= reach -> 0 <= t <= 1 -> Rabs (f z t) <= L.

Lemma tame_constant a : tame (fun _ _ => a).
Proof. now exists (Rabs a); right. Qed.

Lemma tame_time : tame (fun _ t => t).
Proof. exists 1. intros. split_Rabs; lra. Qed.

Lemma tame_plus f g : tame f -> tame g -> tame (fun z t => f z t + g z t).
Proof.
  intros [a on_f] [b on_g]. exists (a + b). intros z t near short.
  generalize (on_f z t near short) (on_g z t near short) (Rabs_triang (f z t) (g z t)). lra.
Qed.

Lemma tame_times f g : tame f -> tame g -> tame (fun z t => f z t * g z t).
Proof.
  intros [a on_f] [b on_g]. exists (a * b). intros. rewrite Rabs_mult.
  apply Rmult_le_compat; auto using Rabs_pos.
Qed.

Lemma tame_equal f g : tame f -> (forall z t, f z t = g z t) -> tame g.
Proof. intros [a on_f] E. exists a. intros. rewrite <- E. auto. Qed.

Ltac tamely :=
  repeat first
    [assumption | apply tame_constant | apply tame_time | apply tame_plus | apply tame_times].

(** f is a + b t + c t^2, up to a bounded multiple of t^3. *)
Definition jet (f : C -> R -> R) (a b c : C -> R) :=
  tame (fun z _ => a z) /\ tame (fun z _ => b z) /\ tame (fun z _ => c z) /\
  exists r, tame r /\ forall z t, f z t = a z + t * (b z + t * (c z + t * r z t)).

Lemma jet_equal f a b c f' a' b' c' : jet f a b c -> (forall z t, f z t = f' z t) ->
  (forall z, a z = a' z /\ b z = b' z /\ c z = c' z) -> jet f' a' b' c'.
Proof.
  intros (on_a & on_b & on_c & r & on_r & E) same_f same. repeat split.
  1-3: eapply tame_equal; [|intros z t; apply (same z)]; easy.
  exists r. split; [easy|]. intros z t. destruct (same z) as (<- & <- & <-). now rewrite <- same_f.
Qed.

Lemma jet_as f a b c a' b' c' : jet f a b c ->
  (forall z, a z = a' z /\ b z = b' z /\ c z = c' z) -> jet f a' b' c'.
Proof. intros given. now apply (jet_equal _ _ _ _ _ _ _ _ given). Qed.

Lemma jet_linear a b :
  tame (fun z _ => a z) -> jet (fun z t => a z + t * b) a (fun _ => b) (fun _ => 0).
Proof. repeat split; tamely. exists (fun _ _ => 0). split; [tamely|intros; ring]. Qed.

Lemma jet_constant a : jet (fun _ _ => a) (fun _ => a) (fun _ => 0) (fun _ => 0).
Proof. repeat split; tamely. exists (fun _ _ => 0). split; [tamely|intros; ring]. Qed.

Lemma jet_plus f a b c g a' b' c' : jet f a b c -> jet g a' b' c' ->
  jet (fun z t => f z t + g z t) (fun z => a z + a' z) (fun z => b z + b' z) (fun z => c z + c' z).
Proof.
  intros (? & ? & ? & r & ? & E) (? & ? & ? & r' & ? & E'). repeat split; tamely.
  exists (fun z t => r z t + r' z t). split; [tamely|]. intros. rewrite E, E'. ring.
Qed.

Lemma jet_times f a b c g a' b' c' : jet f a b c -> jet g a' b' c' ->
  jet (fun z t => f z t * g z t) (fun z => a z * a' z) (fun z => a z * b' z + b z * a' z)
    (fun z => a z * c' z + b z * b' z + c z * a' z).
Proof.
  intros (? & ? & ? & r & ? & E) (? & ? & ? & r' & ? & E'). repeat split; tamely.
  exists (fun z t => a z * r' z t + b z * (c' z + t * r' z t)
    + c z * (b' z + t * (c' z + t * r' z t))
    + r z t * (a' z + t * (b' z + t * (c' z + t * r' z t)))).
  split; [tamely|]. intros. rewrite E, E'. ring.
Qed.

Ltac by_jets :=
  repeat first [eassumption | apply jet_constant | eapply jet_plus | eapply jet_times].

(** Half of the second derivative. *)
Let bend G z := (real (1 / 2) * at_point (derived (derived G)) z)%C.

Let part_jet (part : C -> R) G e :=
  jet (fun z t => part (at_point G (moved z e t))) (fun z => part (at_point G z))
    (fun z => part (at_point (derived G) z * e)%C) (fun z => part (bend G z * (e * e))%C).

Lemma term_jet G e : part_jet fst G e /\ part_jet snd G e.
Proof.
  unfold part_jet, bend. induction G as [a| |F [] G []|F [] G []].
  - cbn [at_point].
    split; (eapply jet_as; [apply jet_constant|intros; cbn; repeat split; lra]).
  - assert (tame (fun z _ => fst z) /\ tame (fun z _ => snd z)) as [].
    { split; exists reach; intros z t ? _; generalize (norm_parts z); lra. }
    split; eapply jet_equal;
      [now apply (jet_linear fst (fst e))| | |now apply (jet_linear snd (snd e))| |];
      intros; cbn; repeat split; lra.
  - cbn [at_point Cadd fst snd]. split; (eapply jet_as; [by_jets|intros; cbn; repeat split; lra]).
  - split.
    + eapply (jet_equal (fun z t =>
        fst (at_point F (moved z e t)) * fst (at_point G (moved z e t))
        + -1 * (snd (at_point F (moved z e t)) * snd (at_point G (moved z e t)))));
        [by_jets|intros; cbn; ring|intros; cbn; repeat split; field].
    + cbn [at_point Cmul snd]. eapply jet_as; [by_jets|intros; cbn; repeat split; field].
Qed.

Lemma weight_jet a s G e :
  let dot u v := fst u * fst v + snd u * snd v in
  jet (fun z t => weight a s G (moved z e t)) (weight a s G)
    (fun z => 2 * s * dot (at_point G z) (at_point (derived G) z * e)%C)
    (fun z => s * (squared_norm (at_point (derived G) z * e)%C
                   + 2 * dot (at_point G z) (bend G z * (e * e))%C)).
Proof.
  destruct (term_jet G e). unfold part_jet, weight, squared_norm in *.
  eapply jet_as; [by_jets|]. intros. cbv beta. repeat split; ring.
Qed.

Lemma neighbours_jet a s G :
  jet (at_neighbours (weight a s G)) (fun z => weight a s G z ^ 4) (fun _ => 0)
    (fun z => 4 * a * s * squared_norm (at_point (derived G) z) * weight a s G z ^ 2).
Proof.
  eapply jet_as.
  - unfold at_neighbours. eapply jet_times; eapply jet_times; apply weight_jet.
  - intros. cbv beta. unfold weight, squared_norm. generalize (bend G z). intros.
    cbn [Cmul fst snd]. repeat split; ring.
Qed.

(** Where a weight is not small, it stays positive nearby. *)
Theorem stays_positive a s G e least : 0 < least -> for_small (fun t =>
  forall z, norm z <= reach -> least <= weight a s G z -> 0 < weight a s G (moved z e t)).
Proof.
  intros. destruct (weight_jet a s G e) as (_ & on_b & on_c & r & on_r & E).
  edestruct (tame_plus _ _ on_b (tame_times _ _ tame_time
    (tame_plus _ _ on_c (tame_times _ _ tame_time on_r)))) as [L bounded].
  apply (for_small_weaken _ _ (for_small_product L (least / 2) ltac:(lra))).
  intros t ? [] z near ?. rewrite E. generalize (bounded z t near ltac:(lra)). cbv beta.
  set (change := _ + t * _). intros. assert (- L <= change) by (split_Rabs; lra). nra.
Qed.

(** The Laplacian of the logarithm of a + s |G|^2 is 4 a s |G'|^2 / (a + s |G|^2)^2. *)
Theorem log_laplacian a s G least e : 0 < least -> 0 < e -> for_small (fun t =>
  forall z, norm z <= reach -> least <= weight a s G z ->
    let w := weight a s G z in
    let laplacian := 4 * a * s * squared_norm (at_point (derived G) z) / (w * w) in
    exists error, - e <= error <= e /\
      at_neighbours (weight a s G) z t = w ^ 4 * (1 + (laplacian + error) * (t * t))).
Proof.
  intros. destruct (neighbours_jet a s G) as (_ & _ & _ & r & [L bounded] & E).
  assert (0 < least ^ 4) by now apply pow_lt.
  apply (for_small_weaken _ _ (for_small_product L (e * least ^ 4) ltac:(nra))).
  intros t ? [] z near large w laplacian. exists (t * r z t / w ^ 4). fold w in large.
  split; [|rewrite E; unfold laplacian; fold w; field; lra].
  assert (least ^ 4 <= w ^ 4) by (apply pow_incr; lra).
  assert (- L <= r z t <= L) by (generalize (bounded z t near ltac:(lra)); split_Rabs; lra).
  assert (t * r z t / w ^ 4 * w ^ 4 = t * r z t) by (field; lra).
  assert (- (e * w ^ 4) <= t * r z t <= e * w ^ 4) by nra.
  split; apply Rmult_le_reg_r with (w ^ 4); lra.
Qed.
End On_a_disc.

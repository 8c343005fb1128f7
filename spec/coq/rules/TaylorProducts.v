(** * Products, distances and values of Taylor models *)

From Coq Require Import ZArith Reals Lra Lia Psatz List Bool.
From Mandelcert Require Import Statement Plane Numbers Balls Discs TaylorModels.
Import ListNotations.

Local Open Scope Z_scope.

(** A + P Q, without the terms that A has no room for. *)
Fixpoint add_product P Q A :=
  match P with
  | Zero => A
  | Term x y P =>
    match add_multiple x y Q A with Zero => Zero | Term a b A => Term a b (add_product P Q A) end
  end.

(** A bound on what [add_product] drops, from the sizes of P and Q. *)
Fixpoint dropped_products (ms ns : list Z) A :=
  match ms with [] => 0 | m :: ms => m * sum_beyond A ns + dropped_products ms ns (tail A) end.

(** A bound on what is lost if each term is rounded once. *)
Fixpoint rounding P := match P with Zero => 0 | Term _ _ P => rounding P + 2 end.

(** A model of (u + v) d, where (P, r) holds u and v, and (D, s) holds d. The sizes of P are ms, and
    [blank] is as many zeros as the result has terms. *)
Definition doubled_product p blank P ms r D s : poly * Z :=
  let (ns, half) := (rough_sizes D, p - 1) in
  (shift_right half (add_product P D blank),
   ((sum ms + r) * s + sum ns * r + dropped_products ms ns blank) >> half + rounding blank + 1).

(** A bound on |P(t) - Q(t)|. *)
Fixpoint distance P Q :=
  match P, Q with
  | Term x y P, Term u v Q => size (x - u) (y - v) + distance P Q
  | _, _ => sum (rough_sizes P) + sum (rough_sizes Q)
  end.

(** A bound on |P'(t)|. *)
Fixpoint lipschitz P := match P with Zero => 0 | Term _ _ P => sum (sizes P) + lipschitz P end.

(** About P(u + vi), by Horner's scheme. *)
Fixpoint value_at p P u v : Z * Z :=
  match P with
  | Zero => (0, 0)
  | Term x y P =>
    let (a, b) := value_at p P u v in (x + (u * a - v * b) >> p, y + (u * b + v * a) >> p)
  end.

(** Whether |x + yi| < r. *)
Definition shorter x y r := (0 <? r) && (x * x + y * y <? r * r).

(** ** Proofs *)

Local Open Scope R_scope.

Lemma shorter_true x y r : shorter x y r = true -> norm (point x y) < IZR r.
Proof.
  intros [?%ltb_real ?%ltb_real]%andb_prop. push_IZR.
  generalize (norm_squared (point x y)). cbn [point fst snd]. nra.
Qed.

Lemma shorter_false x y r : shorter x y r = false -> IZR r <= norm (point x y).
Proof.
  intros [?%Z.ltb_ge%IZR_le|?%Z.ltb_ge%IZR_le]%andb_false_iff.
  - generalize (norm_nonneg (point x y)). lra.
  - push_IZR. now apply norm_ge.
Qed.

Lemma rounding_eq P : IZR (rounding P) = 2 * INR (terms P).
Proof. induction P; cbn [rounding terms]; [cbn|rewrite plus_IZR, S_INR]; lra. Qed.

Lemma terms_add_product P Q : forall A, terms (add_product P Q A) = terms A.
Proof.
  induction P as [|x y P IH]; intros A; cbn [add_product]; [easy|].
  rewrite <- (terms_add_multiple x y Q A). destruct add_multiple; cbn; auto.
Qed.

Section At_one_point.
Variable t : C.
Hypothesis in_disc : norm t <= 1.

Lemma add_product_ok P ms Q ns : sized P ms -> sized Q ns -> forall A A', terms A = terms A' ->
  exists rest, eval (add_product P Q A) t = (eval A t + eval P t * eval Q t - rest)%C /\
    norm rest <= IZR (dropped_products ms ns A').
Proof.
  intros on_P on_Q. induction on_P as [|x y m P ms ? _ IH]; intros A A' alike.
  - exists (real 0). split; [cbn; ring|apply real_bound, Rle_refl].
  - destruct (add_multiple_ok t in_disc x y Q ns on_Q A A' alike) as (cross & E & small_cross).
    rewrite <- (terms_add_multiple x y Q A) in alike. cbn [add_product dropped_products].
    set (B := add_multiple x y Q A) in *.
    destruct (IH (tail B) (tail A')) as (rest & E' & small_rest);
      [destruct B, A'; cbn in *; congruence|].
    exists (point x y * cross + t * rest)%C.
    split; [|eapply bound_as; [reflexivity|by_pieces|push_IZR; lra]].
    transitivity (eval B t + t * (eval (add_product P Q (tail B)) t - eval (tail B) t))%C.
    + destruct B; cbn [tail eval]; [|ring]. replace (add_product P Q Zero) with Zero; [cbn; ring|].
      generalize (terms_add_product P Q Zero). now destruct add_product.
    + rewrite E', E. cbn [eval]. ring.
Qed.

Theorem doubled_product_ok p blank P r D s : eval blank t = real 0 ->
  let (D', s') := doubled_product p blank P (sizes P) r D s in
  forall u v d, in_model p P r t u -> in_model p P r t v -> in_model p D s t d ->
    in_model p D' s' t ((u + v) * d).
Proof.
  unfold doubled_product, in_model. intros is_blank u v d near_u near_v near_d.
  destruct (add_product_ok _ _ _ _ (sizes_ok P) (rough_sizes_ok D) blank _ eq_refl)
    as (rest & E & small).
  generalize (shift_right_ok t in_disc (p - 1) (add_product P D blank)).
  rewrite terms_add_product, <- rounding_eq, E, is_blank.
  generalize (eval (shift_right (p - 1) (add_product P D blank)) t). intros next rounded.
  generalize (eval_bound t in_disc _ _ (sizes_ok P)) (eval_bound t in_disc _ _ (rough_sizes_ok D))
    (one_pos (p - 1)) (Rinv_0_lt_compat _ (one_pos (p - 1))). intros.
  assert (twice : one p = one (p - 1) * 2).
  { replace p with (p - 1 + 1)%Z at 1 by ring. now rewrite one_add, (one_whole 1). }
  set (e := (real (1 / 2) * ((real (one p) * u - eval P t) + (real (one p) * v - eval P t)))%C).
  assert (norm e <= IZR r) by (eapply bound_as; [reflexivity|unfold e; by_pieces|lra]).
  set (lost := (real (/ one (p - 1)) * _ - next)%C) in rounded.
  estimate (real (/ one (p - 1))
            * ((eval P t + e) * (real (one p) * d - eval D t) + eval D t * e + rest) + lost)%C.
  - unfold lost, e. rewrite twice. by_parts; field; lra.
  - rewrite !plus_IZR. edestruct shiftr_loss as (f & ? & ->). push_IZR. lra.
Qed.

Lemma distance_ok P : forall Q, norm (eval P t - eval Q t) <= IZR (distance P Q).
Proof.
  assert (rough : forall P Q,
    norm (eval P t - eval Q t) <= IZR (sum (rough_sizes P) + sum (rough_sizes Q))).
  { intros. rewrite plus_IZR.
    apply sum_bound; [|apply opposite_bound]; now apply eval_bound, rough_sizes_ok. }
  induction P as [|x y P IH]; intros [|u v Q]; try apply rough. cbn [distance eval].
  generalize (size_ok (x - u) (y - v)) (IH Q). intros.
  estimate (point (x - u) (y - v) + t * (eval P t - eval Q t))%C;
    [compare_parts; ring|push_IZR; lra].
Qed.

Lemma value_at_ok p u v step : let s := (real (/ one p) * point u v)%C in
  norm s <= 1 -> norm (t - s) <= step -> forall P a b, value_at p P u v = (a, b) ->
  norm (eval P t - point a b) <= IZR (lipschitz P) * step + IZR (rounding P).
Proof.
  intros s ? ?. induction P as [|x y P IH]; intros a' b'; cbn [value_at eval lipschitz rounding].
  - intros [= <- <-]. estimate (real 0); [compare_parts; ring|lra].
  - destruct (value_at p P u v) as [a b]. specialize (IH a b eq_refl).
    intros [<- <-]%pair_equal_spec. generalize (eval_bound t in_disc _ _ (sizes_ok P)). intros.
    destruct (shiftr_loss (u * a - v * b) p) as (e & ? & Ex),
      (shiftr_loss (u * b + v * a) p) as (f & ? & Ey).
    assert (norm (e, f) <= 2) by (apply norm_le; cbn; nra).
    estimate ((t - s) * eval P t + s * (eval P t - point a b) + (e, f))%C; [|push_IZR; lra].
    unfold s, point. rewrite !plus_IZR, Ex, Ey. by_parts; push_IZR; unfold Rdiv; ring.
Qed.
End At_one_point.

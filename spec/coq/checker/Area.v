(** * Bounds on the area of M, from trees of tiles

    Both bounds cover what the proved tiles leave of the upper half of [-2, 2]^2. The trees are
    only hints: a quadtree cannot overlap itself, and a tile counts only if it is proved here. *)

From Coq Require Import ZArith QArith Qreals Reals Lra Lia Psatz List.
From Mandelcert Require Import Statement Plane Dynamics Covers Numbers Boxes Discs Regions Search.
Import ListNotations.

Local Open Scope Z_scope.

Inductive tree (A : Type) := Unknown | Leaf (a : A) | Split (a b c d : tree A).
Arguments Unknown {A}. Arguments Leaf {A}. Arguments Split {A}.

(** A tile is proved as a whole by its orbits, or in part by the regions that cycles give. *)
Inductive leaf := ByOrbits (plan : strategy) | ByCycles (hints : cycles).

(** A job loads its piece of the tree when its turn comes, so the whole is never in memory. *)
Definition job : Type := unit -> tree leaf.

(** Corners of tiles are in units of 2^-58, which holds level 60 exactly. *)
Definition tile_precision := 58.

Definition box_area '(Box X Y) := Z.max 0 (hi X - lo X) * Z.max 0 (hi Y - lo Y).

(** The area of the pieces of T that lie in none of the regions, in squared units. *)
Fixpoint uncovered p (depth : nat) regions T : Z :=
  match straddled tile_precision p regions T, depth with
  | None, _ => 0
  | Some ((_ :: _) as rest), S depth =>
    let '(A, B, C, D) := quarters T in
    (uncovered p depth rest A + uncovered p depth rest B)
    + (uncovered p depth rest C + uncovered p depth rest D)
  | Some _, _ => box_area T
  end.

(** The area of T that is not proved. *)
Fixpoint unproved g (hints : tree leaf) T : Z :=
  match hints with
  | Unknown => box_area T
  | Leaf (ByOrbits plan) => if search Mandelbrot g tile_precision plan T then 0 else box_area T
  | Leaf (ByCycles h) =>
    match g with
    | Inside => uncovered (cycle_precision h) (depth h) (regions h) T
    | Outside => box_area T
    end
  | Split a b c d =>
    let '(A, B, C, D) := quarters T in
    (unproved g a A + unproved g b B) + (unproved g c C + unproved g d D)
  end.

Fixpoint jobs (t : tree job) T : list (job * box) :=
  match t with
  | Unknown => [(fun _ => Unknown, T)]
  | Leaf load => [(load, T)]
  | Split a b c d =>
    let '(A, B, C, D) := quarters T in (jobs a A ++ jobs b B) ++ (jobs c C ++ jobs d D)
  end.

Definition run_job g '((load, T) : job * box) := unproved g (load tt) T.
Definition total (l : list Z) := fold_left Z.add l 0.

(** The area of [-2, 2]^2 that is not proved, if the lower half mirrors the upper one. *)
Definition remainder g (root : tree job) : Q :=
  let '(_, _, C, D) := quarters (centred_box (2 << tile_precision)) in
  let (c, d) := match root with Split _ _ c d => (c, d) | _ => (Unknown, Unknown) end in
  2 * total (parallel_map (run_job g) (jobs c C ++ jobs d D))
  # Z.to_pos (1 << (2 * tile_precision)).

Definition upper_bound (root : tree job) : Q := remainder Outside root.
Definition lower_bound (root : tree job) : Q := 16 - remainder Inside root.

(** ** Proofs *)

Lemma total_app l k : total (l ++ k) = total l + total k.
Proof.
  unfold total. rewrite fold_left_app. generalize (fold_left Z.add l 0).
  induction k as [|x k IH]; intros a; cbn [fold_left]; [|rewrite IH, (IH (0 + x))]; ring.
Qed.

Local Open Scope R_scope.
Local Notation q := tile_precision.

Definition covered g (T : box) (n : Z) :=
  area_at_most (fun z => in_box q T z /\ ~ achieves Mandelbrot g z) (IZR n / (one q * one q)).

Lemma box_area_ok g T : covered g T (box_area T).
Proof.
  destruct T as [X Y]. generalize (one_pos q) (Rinv_0_lt_compat _ (one_pos q)). intros.
  set (at_unit n := IZR n / one q).
  assert (side :
    forall X, Rmax 0 (at_unit (hi X) - at_unit (lo X)) = IZR (Z.max 0 (hi X - lo X)) / one q).
  { intros. rewrite IZR_max, minus_IZR. unfold at_unit, Rdiv, Rmax. repeat destruct Rle_dec; nra. }
  assert (holds : forall X x, in_interval q X x -> at_unit (lo X) <= x <= at_unit (hi X)).
  { intros W x []. replace x with (one q * x / one q) by (field; lra).
    split; apply Rmult_le_compat_r; lra. }
  eapply cover_weaken.
  - apply (cover_rect (Rect (at_unit (lo X)) (at_unit (hi X)) (at_unit (lo Y)) (at_unit (hi Y)))).
  - unfold area. cbn [x0 x1 y0 y1 box_area]. rewrite !side, mult_IZR. right. field. lra.
  - intros z [[] _]. split; now apply holds.
Qed.

Lemma covered_quarters g T a b c d :
  (let '(A, B, C, D) := quarters T in
   covered g A a /\ covered g B b /\ covered g C c /\ covered g D d) ->
  covered g T ((a + b) + (c + d)).
Proof.
  generalize (quarters_cover q T). destruct (quarters T) as [[[A B] C] D].
  intros cover (on_A & on_B & on_C & on_D). eapply cover_weaken.
  - exact (cover_union _ _ _ _ (cover_union _ _ _ _ on_A on_B) (cover_union _ _ _ _ on_C on_D)).
  - push_IZR. lra.
  - intros z [?%cover ?]. tauto.
Qed.

Lemma covered_if_proved g T : (forall z, in_box q T z -> achieves Mandelbrot g z) -> covered g T 0.
Proof.
  intros proved. unfold covered, Rdiv. rewrite Rmult_0_l. apply cover_empty. intros z [? []]. auto.
Qed.

Lemma uncovered_ok p depth : forall regions T,
  Forall (true_region p) regions -> covered Inside T (uncovered p depth regions T).
Proof.
  induction depth as [|depth IH]; intros regions T H%(straddled_ok q p _ T); cbn [uncovered];
    destruct straddled as [[|]|]; try apply box_area_ok; try now apply covered_if_proved.
  generalize (covered_quarters Inside T). destruct (quarters T) as [[[A B] C] D]. auto 7.
Qed.

Lemma unproved_ok g hints : forall T, covered g T (unproved g hints T).
Proof.
  induction hints as [|[plan|h]|]; intros T; cbn [unproved].
  - apply box_area_ok.
  - destruct search eqn:proved; [|apply box_area_ok].
    apply covered_if_proved, (search_sound _ _ _ _ _ proved).
  - destruct g; [apply uncovered_ok, regions_ok|apply box_area_ok].
  - generalize (covered_quarters g T). destruct (quarters T) as [[[A B] C] D]. auto 6.
Qed.

Lemma jobs_ok g t : forall T, covered g T (total (map (run_job g) (jobs t T))).
Proof.
  induction t as [|load|]; intros T; cbn [jobs].
  - apply box_area_ok.
  - apply unproved_ok.
  - generalize (covered_quarters g T). destruct (quarters T) as [[[A B] C] D].
    rewrite !map_app, !total_app. auto 6.
Qed.

Definition square := Rect (-2) 2 (-2) 2.

Lemma achieves_symmetric g z : achieves Mandelbrot g (conjugate z) -> achieves Mandelbrot g z.
Proof.
  destruct g; cbn; [rewrite <- (conjugate_twice z) at 2|]; auto using M_symmetric.
Qed.

Lemma remainder_ok g root :
  area_at_most (fun z => in_rect square z /\ ~ achieves Mandelbrot g z) (Q2R (remainder g root)).
Proof.
  unfold remainder, parallel_map. set (w := (2 << q)%Z).
  change (quarters (centred_box w)) with
    (Box (Interval (- w) 0) (Interval (- w) 0), Box (Interval 0 w) (Interval (- w) 0),
     Box (Interval (- w) 0) (Interval 0 w), Box (Interval 0 w) (Interval 0 w)).
  cbv iota beta. destruct (match root with Split _ _ c d => (c, d) | _ => _ end) as [c d].
  rewrite map_app, total_app. set (C := Box (Interval (- w) 0) _). set (D := Box (Interval 0 w) _).
  generalize (cover_union _ _ _ _ (jobs_ok g c C) (jobs_ok g d D)) (one_pos q).
  generalize (total (map (run_job g) (jobs c C))) (total (map (run_job g) (jobs d D))).
  intros m n half positive.
  replace (Q2R _) with (2 * (IZR m / (one q * one q) + IZR n / (one q * one q))).
  - apply cover_symmetric.
    + intros z [in_square failed].
      split; [unfold in_rect in *; cbn in *; lra|auto using achieves_symmetric].
    + apply (cover_weaken _ _ _ _ half); [lra|]. intros z [[[in_x in_y] failed] upper].
      assert (IZR w = 2 * one q) by now apply shiftl_exact.
      unfold in_box, in_interval, C, D. cbn [re_side im_side lo hi square x0 x1 y0 y1] in *.
      push_IZR.
      destruct (Rle_or_lt (fst z) 0); [left|right]; repeat split; auto; nra.
  - unfold Q2R. cbn [Qnum Qden]. rewrite Z2Pos.id, shiftl_exact by easy.
    change (2 * q)%Z with (q + q)%Z. rewrite one_add. push_IZR. field. lra.
Qed.

Theorem upper_bound_sound root : area_at_most M (Q2R (upper_bound root)).
Proof.
  apply (cover_weaken _ _ _ _ (remainder_ok Outside root)); [now right|]. intros c in_M.
  split; [|cbn; tauto]. generalize (M_in_disc c in_M) (norm_parts c). unfold in_rect. cbn.
  intros ? []. split_Rabs; lra.
Qed.

Theorem lower_bound_sound root : area_at_least M (Q2R (lower_bound root)).
Proof.
  exists square. apply (cover_weaken _ _ _ _ (remainder_ok Inside root)); [|easy].
  unfold lower_bound. rewrite Q2R_minus. replace (Q2R 16) with 16 by (unfold Q2R; cbn; lra).
  unfold area. cbn [square x0 x1 y0 y1]. rewrite Rmax_right; lra.
Qed.

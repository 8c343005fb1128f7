(** * The black and white pixels of a picture

    The picture is its own hint: each pixel's colour says which rule to try on it. *)

From Coq Require Import ZArith QArith Qreals Reals Lra Lia Psatz List Bool.
From Mandelcert Require Import Statement Plane Covers Numbers Boxes Discs Search.
Import ListNotations.

Local Open Scope Z_scope.

(** A pixel gets a quick try, then an attempt to refute it at its centre, and then a long try.
    A black pixel of M first gets a try by cycles. *)
Inductive stage := Quick | Refuting | Thorough.
Record pixel_hints :=
  { pixel_precision : Z; pixel_strategy : stage -> goal -> strategy; pixel_cycles : box -> cycles }.

Inductive status := ProvedBlack | ProvedWhite | Refuted | Unconfirmed | Silent.

Definition proves pic hints st g (r : rect Q) : bool :=
  let q := pixel_precision hints in
  let T := enclose q r in
  (0 <=? q) &&
  (match st, g, shows pic with
   | Quick, Inside, Mandelbrot =>
     let h := pixel_cycles hints T in within q (cycle_precision h) (depth h) (regions h) T
   | _, _, _ => false
   end || search (shows pic) g q (pixel_strategy hints st g) T).

Definition centre_of (r : rect Q) :=
  let x := ((x0 r + x1 r) * (1 # 2))%Q in
  let y := ((y0 r + y1 r) * (1 # 2))%Q in
  Rect x x y y.

Definition status_of pic hints (p : place) : status :=
  let judge g opposite success :=
    let r := pixel pic p in
    if proves pic hints Quick g r then success
    else if proves pic hints Refuting opposite (centre_of r) then Refuted
    else if proves pic hints Thorough g r then success
    else Unconfirmed in
  match paint pic p with
  | Black => judge Inside Outside ProvedBlack
  | White => judge Outside Inside ProvedWhite
  | Other => Silent
  end.

(** ** Counting *)

Fixpoint range (first : Z) (n : nat) :=
  match n with O => [] | S n => first :: range (first + 1) n end.
Definition indices (n : positive) := range 0 (Pos.to_nat n).

Definition same (a b : status) :=
  match a, b with
  | ProvedBlack, ProvedBlack | ProvedWhite, ProvedWhite | Refuted, Refuted
  | Unconfirmed, Unconfirmed | Silent, Silent => true
  | _, _ => false
  end.

Record tally := Tally { black : Z; white : Z; refuted : Z; unconfirmed : Z }.

Definition tally_of (l : list status) :=
  let count s := Z.of_nat (length (filter (same s) l)) in
  Tally (count ProvedBlack) (count ProvedWhite) (count Refuted) (count Unconfirmed).

Definition add_tally '(Tally a b c d) '(Tally a' b' c' d') :=
  Tally (a + a') (b + b') (c + c') (d + d').

Definition tally_picture pic hints : tally :=
  let all_columns := indices (columns pic) in
  let tally_row row :=
    tally_of (map (fun column => status_of pic hints (row, column)) all_columns) in
  fold_right add_tally (Tally 0 0 0 0) (parallel_map tally_row (indices (rows pic))).

(** ** The numbers that follow *)

Definition ordered (r : rect Q) := Qle_bool (x0 r) (x1 r) && Qle_bool (y0 r) (y1 r).

(** Nothing is said about an empty view, or for an empty rectangle of parameters. *)
Definition proper pic :=
  ordered (view pic) && match shows pic with Mandelbrot => true | Julia r => ordered r end.

Definition pixel_area pic : Q :=
  let v := view pic in ((x1 v - x0 v) * (1 # columns pic)) * ((y1 v - y0 v) * (1 # rows pic)).

Definition picture_bound pic (t : tally) (k : kind) : option Q :=
  if negb (proper pic) then None else
  match k, shows pic with
  | CorrectBlack, _ => Some (inject_Z (black t))
  | CorrectWhite, _ => Some (inject_Z (white t))
  | Incorrect, _ => Some (inject_Z (refuted t))
  | CorrectAllBut, _ => Some (inject_Z (refuted t + unconfirmed t))
  | AreaAtLeast, Mandelbrot => Some (inject_Z (black t) * pixel_area pic)%Q
  | AreaAtMost, Mandelbrot =>
    Some (inject_Z (Zpos (rows pic) * Zpos (columns pic) - white t) * pixel_area pic)%Q
  | _, Julia _ => None
  end.

(** ** Proofs about lists of places *)

Lemma in_range n : forall first k, In k (range first n) <-> first <= k < first + Z.of_nat n.
Proof. induction n as [|n IH]; intros; cbn [range In]; rewrite ?IH; lia. Qed.

Lemma range_distinct n : forall first, NoDup (range first n).
Proof. induction n; constructor; [rewrite in_range; lia|easy]. Qed.

Lemma range_length n : forall first, length (range first n) = n.
Proof. induction n; cbn; auto. Qed.

Lemma pairs_distinct (l k : list Z) : NoDup l -> NoDup k -> NoDup (list_prod l k).
Proof.
  intros distinct_l distinct_k. induction distinct_l as [|a l new _ IH]; cbn; [constructor|].
  assert (fresh : forall b, ~ In (a, b) (list_prod l k)) by (intros b []%in_prod_iff; auto).
  revert IH fresh. generalize (list_prod l k). intros rest IH fresh.
  induction distinct_k as [|b k new_b _ IH_k]; cbn; [easy|]. constructor; [|easy].
  intros [(b' & [= ->] & ?)%in_map_iff|?%fresh]%in_app_iff; auto.
Qed.

Section One_picture.
Variables (pic : picture) (hints : pixel_hints).

Let places : list place := list_prod (indices (rows pic)) (indices (columns pic)).
Let having s := filter (fun p => same s (status_of pic hints p)) places.
Let lacking s := filter (fun p => negb (same s (status_of pic hints p))) places.
Let count s := Z.of_nat (length (having s)).

Lemma in_places p : In p places <-> in_picture pic p.
Proof.
  destruct p. unfold places, indices. rewrite (@in_prod_iff Z Z), !in_range. cbn [in_picture]. lia.
Qed.

Lemma same_eq a b : same a b = true <-> a = b.
Proof. now destruct a, b. Qed.

Lemma in_having s p : In p (having s) <-> in_picture pic p /\ status_of pic hints p = s.
Proof. unfold having. rewrite filter_In, in_places, same_eq. intuition. Qed.

Lemma lacking_length s :
  Z.of_nat (length (lacking s)) = Zpos (rows pic) * Zpos (columns pic) - count s.
Proof.
  assert (length (lacking s) + length (having s) = length places)%nat as H.
  { unfold lacking, having. generalize places. intros l.
    induction l as [|p l IH]; cbn [filter]; [easy|].
    destruct (same s (status_of pic hints p)); cbn [negb length]; lia. }
  unfold places, indices in H. rewrite (@prod_length Z Z), !range_length in H. unfold count. nia.
Qed.

Lemma tally_counts :
  tally_picture pic hints =
  Tally (count ProvedBlack) (count ProvedWhite) (count Refuted) (count Unconfirmed).
Proof.
  unfold tally_picture, parallel_map, count, having, places.
  assert (row_count : forall s row l,
    length (filter (same s) (map (fun column => status_of pic hints (row, column)) l)) =
    length (filter (fun p => same s (status_of pic hints p))
                   (map (fun column => (row, column)) l))).
  { induction l; cbn [map filter]; [|destruct same]; cbn [length]; auto. }
  induction (indices (rows pic)) as [|row l IH]; [easy|]. cbn [map fold_right list_prod].
  rewrite IH.
  unfold tally_of, add_tally. now rewrite !filter_app, !app_length, !Nat2Z.inj_add, !row_count.
Qed.

(** ** Proofs about pixels *)

Local Open Scope R_scope.
Hypothesis is_proper : proper pic = true.

Lemma ordered_real r : ordered r = true -> Q2R (x0 r) <= Q2R (x1 r) /\ Q2R (y0 r) <= Q2R (y1 r).
Proof. now intros [?%Qle_bool_iff%Qle_Rle ?%Qle_bool_iff%Qle_Rle]%andb_prop. Qed.

Let left := Q2R (x0 (view pic)).
Let top := Q2R (y1 (view pic)).
Let width := (Q2R (x1 (view pic)) - left) / IZR (Zpos (columns pic)).
Let height := (top - Q2R (y0 (view pic))) / IZR (Zpos (rows pic)).

Let real_pixel '((row, column) : place) :=
  Rect (left + IZR column * width) (left + (IZR column + 1) * width)
       (top - (IZR row + 1) * height) (top - IZR row * height).

Lemma pixel_sides : 0 <= width /\ 0 <= height.
Proof.
  apply andb_prop in is_proper as [[]%ordered_real _].
  split; (apply Rmult_le_pos; [unfold left, top; lra|left; now apply Rinv_0_lt_compat, IZR_lt]).
Qed.

Lemma Q2R_fraction n d : Q2R (n # d) = IZR n / IZR (Zpos d).
Proof. easy. Qed.

Lemma pixel_real p : in_rational_rect (pixel pic p) = in_rect (real_pixel p).
Proof.
  destruct p. unfold in_rational_rect, pixel, real_pixel, width, height, left, top.
  cbn [x0 x1 y0 y1].
  f_equal. f_equal; repeat rewrite ?Q2R_plus, ?Q2R_minus, ?Q2R_mult, ?Q2R_fraction, ?plus_IZR; lra.
Qed.

Lemma proves_ok {st g r} z :
  proves pic hints st g r = true -> in_rational_rect r z -> achieves (shows pic) g z.
Proof.
  intros [precise%Z.leb_le [proved|proved]%orb_prop]%andb_prop in_r.
  - clear is_proper. destruct st, g, (shows pic); try discriminate.
    now apply (within_sound _ _ _ _ _ (regions_ok _) proved), enclose_ok.
  - now apply (search_sound _ _ _ _ _ proved), enclose_ok.
Qed.

Lemma pixel_has_centre p :
  exists z, in_rational_rect (pixel pic p) z /\ in_rational_rect (centre_of (pixel pic p)) z.
Proof.
  assert (H : exists z, in_rational_rect (pixel pic p) z).
  { rewrite pixel_real. exists (x0 (real_pixel p), y0 (real_pixel p)). generalize pixel_sides.
    destruct p. unfold in_rect. cbn. lra. }
  destruct H as [z H]. set (r := pixel pic p) in *. clearbody r.
  exists (Q2R (x0 (centre_of r)), Q2R (y0 (centre_of r))). unfold in_rational_rect, in_rect in *.
  cbn [centre_of x0 x1 y0 y1 fst snd] in *. rewrite !Q2R_mult, !Q2R_plus, Q2R_fraction. lra.
Qed.

Lemma not_both z : inside (shows pic) z -> outside (shows pic) z -> False.
Proof.
  apply andb_prop in is_proper as [_ H]. destruct (shows pic) as [|r]; cbn; [tauto|].
  apply ordered_real in H. assert (corner : in_rational_rect r (Q2R (x0 r), Q2R (y0 r))).
  { unfold in_rational_rect, in_rect. cbn. lra. }
  intros bounded unbounded. exact (unbounded _ corner (bounded _ corner)).
Qed.

Definition status_means s p :=
  match s with
  | ProvedBlack => paint pic p = Black /\ correct pic p
  | ProvedWhite => paint pic p = White /\ correct pic p
  | Refuted => ~ correct pic p
  | Unconfirmed => True
  | Silent => correct pic p
  end.

Lemma status_ok s p : status_of pic hints p = s -> status_means s p.
Proof.
  intros <-. unfold status_of, status_means, correct.
  destruct (pixel_has_centre p) as (z & in_pixel & at_centre).
  destruct (paint pic p); [| |easy].
  all: destruct (proves pic hints Quick) eqn:quick;
    [split; [easy|]; intros w; apply (proves_ok w quick)|].
  all: destruct (proves pic hints Refuting) eqn:opposite.
  1, 3: intros H; generalize (proves_ok z opposite at_centre) (H _ in_pixel) (not_both z); cbn;
    tauto.
  all: destruct (proves pic hints Thorough) eqn:long;
    [split; [easy|]; intros w; apply (proves_ok w long)|easy].
Qed.

Lemma Q2R_whole n : Q2R (inject_Z n) = IZR n.
Proof. unfold Q2R. cbn. lra. Qed.

Lemma count_at_least s (such : place -> Prop) : (forall p, status_of pic hints p = s -> such p) ->
  pixels_at_least pic such (Q2R (inject_Z (count s))).
Proof.
  intros H. exists (having s). split; [|split].
  - apply NoDup_filter, pairs_distinct; apply range_distinct.
  - unfold count. rewrite Q2R_whole, INR_IZR_INZ. now right.
  - intros p []%in_having. auto.
Qed.

(** ** Proofs about the area of M in the view *)

Lemma in_some_step (a w x : R) n : a <= x <= a + IZR (Zpos n) * w ->
  exists k, (0 <= k < Zpos n)%Z /\ a + IZR k * w <= x <= a + (IZR k + 1) * w.
Proof.
  induction n as [|n IH] using Pos.peano_ind; [exists 0%Z; split; [lia|lra]|].
  rewrite Pos2Z.inj_succ, succ_IZR. intros H. destruct (Rle_or_lt x (a + IZR (Zpos n) * w)).
  - destruct IH as (k & ? & ?); [lra|]. exists k. split; [lia|easy].
  - exists (Zpos n). split; [lia|lra].
Qed.

Lemma view_sides : IZR (Zpos (columns pic)) * width = Q2R (x1 (view pic)) - left /\
                   IZR (Zpos (rows pic)) * height = top - Q2R (y0 (view pic)).
Proof. unfold width, height. split; field; now apply not_0_IZR. Qed.

Lemma in_some_pixel z :
  in_rational_rect (view pic) z -> exists p, in_picture pic p /\ in_rect (real_pixel p) z.
Proof.
  intros [in_x in_y]. cbn in in_x, in_y. destruct view_sides. fold left in in_x. fold top in in_y.
  destruct (in_some_step left width (fst z) (columns pic)) as (column & ? & ?); [lra|].
  destruct (in_some_step (- top) height (- snd z) (rows pic)) as (row & ? & ?); [lra|].
  exists (row, column). split; [easy|]. unfold in_rect. cbn. lra.
Qed.

Lemma pixel_area_real : Q2R (pixel_area pic) = width * height.
Proof.
  unfold pixel_area, width, height, left, top. rewrite !Q2R_mult, !Q2R_minus, !Q2R_fraction. lra.
Qed.

(** If a set misses every pixel of one status, the other pixels cover it. *)
Lemma other_pixels_cover s (A : C -> Prop) :
  (forall p z, status_of pic hints p = s -> in_rational_rect (pixel pic p) z ->
     in_rational_rect (view pic) z -> ~ A z) ->
  area_at_most (fun z => in_rational_rect (view pic) z /\ A z)
    (IZR (Zpos (rows pic) * Zpos (columns pic) - count s) * (width * height)).
Proof.
  intros misses. exists (map real_pixel (lacking s)). split.
  - rewrite <- lacking_length, <- INR_IZR_INZ. destruct pixel_sides. unfold total_area.
    induction (lacking s) as [|[row column] l IH]; [cbn; lra|].
    cbn [map fold_right length]. rewrite S_INR. unfold area at 1. cbn [real_pixel x0 x1 y0 y1].
    rewrite !Rmax_right; lra.
  - intros z [in_view in_A]. destruct (in_some_pixel z in_view) as (p & ?%in_places & in_pixel).
    exists (real_pixel p). split; [|easy]. apply in_map, filter_In. split; [easy|].
    apply negb_true_iff, not_true_iff_false. intros E%same_eq. apply (misses p z); auto.
    now rewrite pixel_real.
Qed.

Lemma proper_picture_bound k q :
  picture_bound pic (tally_picture pic hints) k = Some q -> claim (Picture pic) k (Q2R q).
Proof.
  unfold picture_bound. rewrite is_proper, tally_counts. cbn [negb black white refuted unconfirmed].
  destruct k; cbn [claim].
  - destruct (shows pic) eqn:of_M; [intros <-%some_eq|easy].
    rewrite Q2R_mult, Q2R_whole, pixel_area_real. apply other_pixels_cover.
    intros p z [colour is_correct]%status_ok ?%is_correct _. now rewrite colour, of_M in *.
  - destruct (shows pic) eqn:of_M; [intros <-%some_eq|easy].
    eexists. eapply cover_weaken.
    + apply (other_pixels_cover ProvedBlack (fun z => ~ M z)).
      intros p z [colour is_correct]%status_ok ?%is_correct _. rewrite colour, of_M in *. tauto.
    + instantiate (1 := Rect left (Q2R (x1 (view pic))) (Q2R (y0 (view pic))) top).
      rewrite Q2R_mult, Q2R_whole, pixel_area_real, minus_IZR, mult_IZR. unfold area.
      cbn [x0 x1 y0 y1].
      apply andb_prop in is_proper as [[]%ordered_real _].
      rewrite !Rmax_right by (unfold left, top; lra).
      destruct view_sides as [<- <-]. lra.
    + intros z [in_view missed]. split; [exact in_view|]. intros in_M. now apply missed.
  - intros <-%some_eq. apply count_at_least, status_ok.
  - intros <-%some_eq. apply count_at_least, status_ok.
  - intros <-%some_eq. apply count_at_least, status_ok.
  - intros <-%some_eq. exists (having Refuted ++ having Unconfirmed). split.
    + unfold count. rewrite Q2R_whole, app_length, INR_IZR_INZ, Nat2Z.inj_add. now right.
    + intros p listed. rewrite in_app_iff, !in_having. generalize (status_ok _ p eq_refl).
      destruct status_of; cbn; tauto.
Qed.
End One_picture.

Theorem picture_bound_sound pic hints k q :
  picture_bound pic (tally_picture pic hints) k = Some q -> claim (Picture pic) k (Q2R q).
Proof.
  destruct (proper pic) eqn:is_proper; [now apply proper_picture_bound|].
  unfold picture_bound. now rewrite is_proper.
Qed.

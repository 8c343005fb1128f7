(** * Proving a tile, by splitting it where that helps *)

From Coq Require Import ZArith Reals Lra List Bool.
From Mandelcert Require Import Statement Plane Numbers Boxes Balls Discs.
From Mandelcert Require Import TaylorEscape TaylorReturn Regions.
Import ListNotations.

Local Open Scope Z_scope.

(** How to try a tile. [extra_terms] is the degree of the return rule's models, less one. *)
Record effort := Effort { effort_precision : Z; extra_terms : nat; effort_steps : nat }.

(** T is at the effort's precision. *)
Definition taylor s g '(Effort p extra steps) (T : box) : bool :=
  (0 <=? p) &&
  match g with
  | Outside => taylor_escape p steps (start p s T)
  | Inside => taylor_return p extra steps (start p s T)
  end.

(** The efforts to try on a tile, then those for its quarters, and so on. It is only a hint. *)
Definition strategy : Type := list (list effort).

(** Drops k binary places of a box, rounding outward. *)
Definition coarsen k '(Box X Y) :=
  let side X := Interval (lo X >> k) (- ((- hi X) >> k)) in Box (side X) (side Y).

(** Lower left, lower right, upper left, upper right. *)
Definition quarters '(Box X Y) :=
  let (x, y) := (middle X, middle Y) in
  let (left, right) := (Interval (lo X) x, Interval x (hi X)) in
  let (lower, upper) := (Interval (lo Y) y, Interval y (hi Y)) in
  (Box left lower, Box right lower, Box left upper, Box right upper).

(** T is at precision q. The search gives up at the first piece that it cannot prove. *)
Fixpoint search s g (q : Z) (plan : strategy) (T : box) : bool :=
  match plan with
  | [] => false
  | efforts :: deeper =>
    existsb (fun e => taylor s g e (coarsen (q - effort_precision e) T)) efforts ||
    let '(A, B, C, D) := quarters T in
    search s g q deeper A && search s g q deeper B && search s g q deeper C && search s g q deeper D
  end.

(** Cycles that may put a tile in M, their precision, and how often the tile may be quartered. *)
Record cycles := Cycles { cycle_precision : Z; cycle_hints : list region_hint; depth : nat }.

Definition regions (h : cycles) : list region :=
  if 2 <=? cycle_precision h then regions_of (cycle_precision h) (cycle_hints h) else [].

(** T is at precision q, and the regions at p. *)
Definition straddled q p regions T := straddling p regions (around (coarsen (q - p) T)).

(** Whether each piece of T lies in one of the regions. *)
Fixpoint within q p (depth : nat) regions T : bool :=
  match straddled q p regions T, depth with
  | None, _ => true
  | Some ((_ :: _) as rest), S depth =>
    let '(A, B, C, D) := quarters T in
    within q p depth rest A && within q p depth rest B
    && within q p depth rest C && within q p depth rest D
  | Some _, _ => false
  end.

(** The same as [map]. The program runs it on all cores: see extraction/Extract.v. *)
Definition parallel_map {A B : Type} (f : A -> B) (l : list A) : list B := map f l.

Local Open Scope R_scope.

Lemma taylor_sound s g e T :
  taylor s g e T = true -> forall z, in_box (effort_precision e) T z -> achieves s g z.
Proof.
  destruct e. intros [precise%Z.leb_le proved]%andb_prop. apply start_ok; [easy|].
  destruct g; eauto using taylor_escape_sound, taylor_return_sound.
Qed.

Lemma coarsen_ok q p T z : in_box q T z -> in_box p (coarsen (q - p) T) z.
Proof.
  assert (side : forall X x, in_interval q X x ->
      in_interval p (Interval (lo X >> (q - p)) (- ((- hi X) >> (q - p)))) x).
  { unfold in_interval. cbn [lo hi]. intros X x H. rewrite opp_IZR.
    destruct (shiftr_loss (lo X) (q - p)) as (e & ? & ->),
      (shiftr_loss (- hi X) (q - p)) as (f & ? & ->).
    generalize (one_pos (q - p)) (Rinv_0_lt_compat _ (one_pos (q - p))). intros.
    replace (one p * x) with (one q * x / one (q - p)).
    - rewrite opp_IZR. unfold Rdiv. set (v := one q * x) in *. nra.
    - replace q with (q - p + p)%Z at 1 by ring. rewrite one_add. field. lra. }
  destruct T. intros []. split; now apply side.
Qed.

Lemma quarters_cover q T z : in_box q T z ->
  let '(A, B, C, D) := quarters T in
  (in_box q A z \/ in_box q B z) \/ (in_box q C z \/ in_box q D z).
Proof. destruct T as [X Y]. unfold in_box, in_interval. cbn -[middle]. lra. Qed.

Theorem search_sound s g q plan : forall T,
  search s g q plan T = true -> forall z, in_box q T z -> achieves s g z.
Proof.
  induction plan as [|efforts deeper IH]; intros T; cbn [search]; [easy|].
  intros [(e & _ & proved)%existsb_exists|split]%orb_prop z in_T.
  - now apply (taylor_sound _ _ _ _ proved), coarsen_ok.
  - apply quarters_cover in in_T. destruct (quarters T) as [[[A B] C] D].
    rewrite !andb_true_iff in split. destruct split as [[[] ?] ?], in_T as [[]|[]]; eauto.
Qed.

Lemma regions_ok h : Forall (true_region (cycle_precision h)) (regions h).
Proof. unfold regions. destruct (Z.leb_spec 2 (cycle_precision h)); auto using regions_of_ok. Qed.

Lemma straddled_ok q p regions T : Forall (true_region p) regions ->
  match straddled q p regions T with
  | None => forall c, in_box q T c -> M c
  | Some rest => Forall (true_region p) rest
  end.
Proof.
  intros H%(straddling_ok p _ (around (coarsen (q - p) T))). unfold straddled.
  destruct straddling; auto using around_ok, coarsen_ok.
Qed.

Theorem within_sound q p depth : forall regions T, Forall (true_region p) regions ->
  within q p depth regions T = true -> forall c, in_box q T c -> M c.
Proof.
  induction depth as [|depth IH]; intros regions T H%(straddled_ok q p _ T); cbn [within];
    destruct straddled as [[|]|]; try easy.
  intros split c in_T%quarters_cover. destruct (quarters T) as [[[A B] C] D].
  rewrite !andb_true_iff in split. destruct split as [[[] ?] ?], in_T as [[]|[]]; eauto.
Qed.

(** * The multiplier rule: part of a disc of parameters is in M

    The parameters are c = centre + t / zoom with |t| <= 1. The hint is a period and a polynomial
    w(t), which should be close to a point of a cycle. The rule carries w once round the cycle as a
    Taylor model, and with it every point within a small distance of w, the _reach_. That gives a
    polynomial for the multiplier. Wherever its value is a little inside the unit disc, and not too
    near 1, the theorem [nearly_periodic] puts c in M. *)

From Coq Require Import ZArith Reals Lra Lia Psatz List Bool.
From Mandelcert Require Import Statement Plane AttractingCycles Numbers Balls Discs.
From Mandelcert Require Import TaylorModels TaylorProducts.

Local Open Scope Z_scope.

(** The centre, the polynomial and the reach are in units. *)
Record cycle_hint :=
  { centre_re : Z; centre_im : Z; zoom : Z; period : nat; cycle_point : poly; reach : Z }.

(** The models after some steps. (orbit_poly, thin) holds the image of w, (orbit_poly, wide) that of
    each point within reach, and (slope_poly, spread) the slope between any two of those. *)
Record turning := Turning { orbit_poly : poly; thin : Z; wide : Z; slope_poly : poly; spread : Z }.

Fixpoint turn F (blank : poly) (n : nat) (now : turning) : option turning :=
  match n with
  | O => Some now
  | S n =>
    let '(Turning P thin wide D spread) := now in
    if 0 <? wide >> precision F then None else
    let ms := sizes P in
    let (most, lost) := (sum ms, dropped ms (accumulator F)) in
    let (D, spread) := doubled_product (precision F) blank P ms wide D spread in
    turn F blank n (Turning (next_poly F P)
      (next_radius F most lost thin) (next_radius F most lost wide) D spread)
  end.

(** It stands for the parameters within [extent] of the centre at which the polynomial [multiplier]
    has a modulus below [limit], and is further than [gap] from 1. *)
Record patch := Patch {
  patch_re : Z; patch_im : Z; patch_zoom : Z; extent : Z;
  multiplier : poly; steepness : Z; limit : Z; gap : Z
}.

Definition patch_of p (h : cycle_hint) : option patch :=
  let W := cycle_point h in
  if (0 <? zoom h) && (0 <? reach h) && match period h with O => false | S _ => true end then
    let extent := 1 << p / zoom h in
    let c := Term (centre_re h) (centre_im h) (Term extent 0 (zeros (terms (tail (tail W))))) in
    let first := Turning W 0 (reach h) (Term (1 << p) 0 Zero) 0 in
    match turn (stepper_for p c 1) (zeros (terms W)) (period h) first with
    | Some (Turning P thin _ D spread) =>
      Some (Patch (centre_re h) (centre_im h) (zoom h) extent D (lipschitz D) (1 << p - spread)
        (spread + (distance P W + thin) << p / reach h + 1))
    | None => None
    end
  else None.

(** Only [Holds] is a claim. The others say whether a smaller ball is worth a try. *)
Inductive placing := Holds | Misses | Straddles.

Definition in_patch p (K : patch) '(Ball u v r) : placing :=
  let (x, y) := (u - patch_re K, v - patch_im K) in
  let (most, room) := (extent K + r, extent K - r) in
  let far := x * x + y * y in
  if most * most <? far then Misses else if room <? 0 then Straddles else
  let (a, b) := value_at p (multiplier K) (patch_zoom K * x) (patch_zoom K * y) in
  let error := (steepness K * (patch_zoom K * r)) >> p + 1 + rounding (multiplier K) in
  if negb (shorter a b (limit K + error)) then Misses
  else if shorter (1 << p - a) b (gap K - error) then Misses
  else if (far <=? room * room) && shorter a b (limit K - error)
          && negb (shorter (1 << p - a) b (gap K + error)) then Holds
  else Straddles.

(** ** Proofs *)

Local Open Scope R_scope.

Section One_parameter.
Variables (F : stepper) (blank : poly) (t c w : C) (r : R).
Hypotheses (in_disc : norm t <= 1) (stepping : follows t F c) (is_blank : eval blank t = real 0).
Let p := precision F.
Let f := quadratic c.

Definition has_turned n now :=
  in_model p (orbit_poly now) (thin now) t (orbit f w n) /\
  (forall u, norm (u - w) <= r -> in_model p (orbit_poly now) (wide now) t (orbit f u n)) /\
  (forall u v, norm (u - w) <= r -> norm (v - w) <= r ->
     in_model p (slope_poly now) (spread now) t (secant c n u v)).

Lemma turn_ok : forall n now last done,
  turn F blank n now = Some last -> has_turned done now -> has_turned (n + done) last.
Proof.
  induction n as [|n IH]; intros [P thin wide D spread] last done; cbn [turn];
    [now intros <-%some_eq|].
  destruct (0 <? _)%Z; [easy|].
  generalize (doubled_product_ok t in_disc p blank P wide D spread is_blank). fold p.
  destruct doubled_product as [D' spread']. intros product E (on_w & on_disc & on_slopes).
  rewrite Nat.add_succ_comm. apply (IH _ _ _ E). cbn in on_w, on_disc, on_slopes.
  repeat split; intros; [apply stepping|apply stepping|apply product]; auto.
Qed.
End One_parameter.

Definition true_patch p K :=
  (0 < patch_zoom K /\ patch_zoom K * extent K <= 1 << p /\
   steepness K = lipschitz (multiplier K))%Z /\
  forall c, let t := (real (IZR (patch_zoom K) / one p)
                      * (real (one p) * c - point (patch_re K) (patch_im K)))%C in
    norm t <= 1 -> norm (eval (multiplier K) t) < IZR (limit K) ->
    IZR (gap K) <= norm (real (one p) - eval (multiplier K) t) -> M c.

Lemma patch_of_ok p h K : (0 <= p)%Z -> patch_of p h = Some K -> true_patch p K.
Proof.
  destruct h as [x y g n W r]. unfold patch_of.
  cbn [centre_re centre_im zoom period cycle_point reach]. intros precise.
  destruct (Z.ltb_spec 0 g) as [g_pos|], (Z.ltb_spec 0 r) as [r_pos|], n as [|n]; try easy.
  cbn [andb]. set (c_poly := Term x y _).
  destruct turn as [[P thin wide D spread]|] eqn:turned; [|easy]. intros <-%some_eq.
  unfold true_patch. cbn [patch_re patch_im patch_zoom extent multiplier steepness limit gap].
  split; [repeat split; auto using Z.mul_div_le|]. intros c. set (t := (real _ * _)%C).
  intros in_disc attracting apart.
  generalize (one_pos p) (Rinv_0_lt_compat _ (one_pos p)) (IZR_lt _ _ g_pos) (IZR_lt _ _ r_pos).
  intros. assert (unit : IZR (1 << p) = one p) by (rewrite shiftl_exact by easy; ring).
  assert (near_c : in_model p c_poly 1 t c).
  { destruct (division_loss (1 << p) g g_pos) as (e & ? & E). unfold in_model, c_poly.
    cbn [eval]. rewrite eval_zeros. estimate (real e * t)%C; [|lra].
    unfold t, point. rewrite E, unit. by_parts; field; lra. }
  set (w := (real (/ one p) * eval W t)%C).
  apply (turn_ok _ _ t c w (IZR r / one p) in_disc (stepper_ok t in_disc _ _ _ _ precise near_c)
    (eval_zeros _ t) _ _ _ O) in turned.
  2: { unfold has_turned, in_model.
       cbn [precision stepper_for orbit_poly Multiplier.thin Multiplier.wide slope_poly
            Multiplier.spread orbit secant eval]. repeat split; intros.
       - estimate (real 0); [unfold w; by_parts; field|]; lra.
       - estimate (real (one p) * (u - w))%C; [unfold w; by_parts|right]; field; lra.
       - estimate (real 0); [unfold point; rewrite unit; by_parts; ring|lra]. }
  rewrite Nat.add_0_r in turned. destruct turned as (on_w & _ & on_slopes).
  unfold in_model in on_w, on_slopes.
  cbn [precision stepper_for orbit_poly Multiplier.thin slope_poly Multiplier.spread] in *.
  apply (nearly_periodic c (S n) w (IZR r / one p)
    (real (/ one p) * eval D t) (IZR spread / one p)).
  - easy.
  - unfold Rdiv. nra.
  - intros u v near_u near_v. specialize (on_slopes u v near_u near_v).
    estimate (real (/ one p) * (real (one p) * secant c (S n) u v - eval D t))%C;
      [by_parts; field|]; lra.
  - rewrite norm_scale by lra. rewrite minus_IZR, unit in attracting.
    apply Rmult_lt_reg_l with (one p); [easy|]. field_simplify; lra.
  - generalize (distance_ok t in_disc P W). intros.
    replace (real 1 - _)%C with (real (/ one p) * (real (one p) - eval D t))%C
      by (by_parts; field; lra).
    rewrite norm_scale by lra. revert apart. generalize (norm (real (one p) - eval D t)). intros L.
    rewrite !plus_IZR. edestruct (division_loss) as (e & ? & ->); [easy|].
    rewrite shiftl_exact, plus_IZR by easy. intros.
    apply Rle_lt_trans with (/ one p * (IZR (distance P W) + IZR thin)).
    + estimate (real (/ one p) * ((eval P t - eval W t)
                + (real (one p) * orbit (quadratic c) w (S n) - eval P t)))%C; [|lra].
      generalize (orbit (quadratic c) w (S n)). intros. unfold w. by_parts; field; lra.
    + apply Rmult_lt_reg_l with (one p * one p / IZR r); [apply Rdiv_lt_0_compat; nra|].
      replace (one p * one p / IZR r * (_ * (IZR r / one p))) with (L - IZR spread) by (field; lra).
      replace (one p * one p / IZR r * _) with ((IZR (distance P W) + IZR thin) * one p / IZR r)
        by (field; lra).
      lra.
Qed.

Theorem in_patch_sound p h K B c : (0 <= p)%Z ->
  patch_of p h = Some K -> in_patch p K B = Holds -> in_ball p B c -> M c.
Proof.
  intros precise [(g_pos & fits & steep) in_M]%patch_of_ok; [|easy]. destruct B as [u v r].
  unfold in_patch. specialize (in_M c). set (g := patch_zoom K) in *.
  set (x := (u - patch_re K)%Z). set (y := (v - patch_im K)%Z).
  destruct (_ * _ <? _)%Z; [easy|]. destruct (Z.ltb_spec (extent K - r) 0) as [|room]; [easy|].
  destruct value_at as [a b] eqn:value. set (error := (_ + rounding _)%Z).
  destruct negb; [easy|]. destruct (shorter _ _ (gap K - error)); [easy|].
  destruct (_ && _) eqn:E; [|easy]. intros _. open_balls. intros near.
  apply andb_prop in E as [[within%Z.leb_le attracting%shorter_true]%andb_prop
    apart%negb_true_iff%shorter_false].
  assert (offset := norm_point_le x y _ (conj room within)).
  set (t := (real _ * _)%C) in in_M. set (s := (real (/ one p) * point (g * x) (g * y))%C).
  apply IZR_lt in g_pos. apply IZR_le in fits. rewrite shiftl_exact in fits by easy. push_IZR.
  generalize (one_pos p) (norm_nonneg (real (one p) * c - point u v)). intros.
  assert (0 < IZR g / one p) by now apply Rdiv_lt_0_compat.
  assert (IZR g / one p * IZR (extent K) <= 1)
    by (apply Rmult_le_reg_l with (one p); [easy|field_simplify; lra]).
  assert (step : norm (t - s) <= IZR g / one p * IZR r).
  { estimate (real (IZR g / one p) * (real (one p) * c - point u v))%C; [|lra].
    unfold t, s, x, y. compare_parts; field; lra. }
  assert (norm s <= IZR g / one p * (IZR (extent K) - IZR r)).
  { estimate (real (IZR g / one p) * point x y)%C; [unfold s; compare_parts; field|]; lra. }
  assert (in_disc : norm t <= 1) by (estimate (s + (t - s))%C; [ring|lra]).
  assert (close : norm (eval (multiplier K) t - point a b) <= IZR error).
  { assert (inner : norm s <= 1) by nra.
    eapply Rle_trans; [apply (value_at_ok t in_disc p _ _ _ inner step _ _ _ value)|].
    unfold error. rewrite !plus_IZR, steep. edestruct shiftr_loss as (e & ? & ->). push_IZR. lra. }
  apply in_M; [easy| |].
  - generalize (triangle (point a b) (eval (multiplier K) t - point a b)).
    replace (point a b + _)%C with (eval (multiplier K) t) by ring. lra.
  - generalize (triangle (real (one p) - eval (multiplier K) t)
      (eval (multiplier K) t - point a b)).
    replace (real (one p) - _ + _)%C with (conjugate (point (1 << p - a) b))
      by (compare_parts; rewrite ?shiftl_exact by easy; ring).
    rewrite norm_conjugate. lra.
Qed.

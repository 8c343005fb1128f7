(** * Regions that lie in M, and the tiles that lie in them

    A region is the main cardioid, the disc of period 2, or a patch of the multiplier rule. Once it
    is proved, a tile needs no orbit of its own. *)

From Coq Require Import ZArith Reals Lra Lia Psatz List Bool.
From Mandelcert Require Import Statement Plane AttractingCycles Numbers Balls.
From Mandelcert Require Import TaylorProducts Multiplier.
Import ListNotations.

Local Open Scope Z_scope.

Inductive region := MainCardioid | PeriodTwo | Patched (K : patch).

Inductive region_hint := TryCardioid | TryPeriodTwo | TryCycle (h : cycle_hint).

Definition regions_of p : list region_hint -> list region :=
  flat_map (fun hint =>
    match hint with
    | TryCardioid => [MainCardioid]
    | TryPeriodTwo => [PeriodTwo]
    | TryCycle h => match patch_of p h with Some K => [Patched K] | None => [] end
    end).

(** With a = c - 1/4, it needs Re a < |a| - 2 |a|^2. The right side is concave in |a|, so it is
    least at an end of the range of |a|. *)
Definition in_cardioid p '(Ball u y r) : placing :=
  let x := u - 1 << (p - 2) in
  let m := Z.sqrt (x * x + y * y) in
  let excess x m := (m * m) >> (p - 1) + 1 + x - m in
  if (excess (x + r) (m - r) <? 0) && (excess (x + r) (m + 1 + r) <? 0) then Holds
  else if (0 <? excess (x - r) (m - r)) && (0 <? excess (x - r) (m + r)) && (r <? 1 << (p - 4))
  then Misses else Straddles.

Definition in_period_two p '(Ball u y r) : placing :=
  let (x, quarter) := (u + 1 << p, 1 << (p - 2)) in
  if shorter x y (quarter - r) then Holds
  else if shorter x y (quarter + r) then Straddles else Misses.

Definition in_region p region B : placing :=
  match region with
  | MainCardioid => in_cardioid p B
  | PeriodTwo => in_period_two p B
  | Patched K => in_patch p K B
  end.

(** The regions that may hold a part of B, or None if one holds all of it. *)
Fixpoint straddling p (regions : list region) B : option (list region) :=
  match regions with
  | [] => Some []
  | region :: regions =>
    match in_region p region B with
    | Holds => None
    | Misses => straddling p regions B
    | Straddles => option_map (cons region) (straddling p regions B)
    end
  end.

(** ** Proofs *)

Local Open Scope R_scope.

Section One_precision.
Variable p : Z.
Hypothesis precise : (2 <= p)%Z.

Lemma powers : IZR (1 << p) = one p /\ IZR (1 << (p - 2)) = one p / 4 /\ one (p - 1) = one p / 2.
Proof.
  rewrite !shiftl_exact by lia. unfold Z.sub.
  rewrite !one_add, !one_opp, (one_whole 2), (one_whole 1) by easy. cbn. lra.
Qed.

Lemma in_cardioid_ok B c : in_cardioid p B = Holds -> in_ball p B c -> M c.
Proof.
  destruct B as [u y r], powers as (_ & quarter & half). unfold in_cardioid.
  set (x := (u - _)%Z). generalize (isqrt_norm x y). set (m := Z.sqrt _). cbv zeta. intros root.
  destruct (_ && _) eqn:E; [|now destruct (_ && _ && _)]. intros _ near. apply main_cardioid.
  set (a := (c - _)%C). generalize (one_pos p). intros.
  assert (near_a : in_ball p (Ball x y r) a).
  { eapply bound_as; [|exact near|now right]. unfold centre, a, x. cbn [re im].
    compare_parts; rewrite ?quarter; field. }
  generalize (ball_norms _ _ _ near_a) (proj1 (norm_parts (real (one p) * a - point x y))).
  open_balls. cbn [Csub Cadd Copp Cmul real point fst snd]. intros size real_part.
  assert (one p * fst a <= IZR x + IZR r) by (split_Rabs; lra). clear real_part near near_a.
  assert (ends : forall n, ((n * n) >> (p - 1) + 1 + (x + r) - n <? 0)%Z = true ->
    2 * (IZR n * IZR n) + one p * (IZR x + IZR r) < one p * IZR n).
  { intros n below%ltb_real. destruct (shiftr_loss (n * n) (p - 1)) as (e & ? & loss).
    push_IZR. rewrite loss, half in below.
    replace (2 * (IZR n * IZR n)) with (one p * (IZR n * IZR n / (one p / 2))) by (field; lra).
    nra. }
  apply andb_prop in E as [low%ends high%ends]. clear ends. push_IZR.
  apply Rmult_lt_reg_l with (one p * one p); [nra|].
  enough (2 * ((one p * norm a) * (one p * norm a)) + one p * (IZR x + IZR r)
          < one p * (one p * norm a)) by nra.
  assert (between : IZR m - IZR r <= one p * norm a <= IZR m + 1 + IZR r) by lra.
  revert low high between. generalize (one p * norm a) (IZR m - IZR r) (IZR m + 1 + IZR r). clear.
  intros n low high ? ? ?. destruct (Rle_or_lt (2 * (n + low)) (one p)); nra.
Qed.

Lemma in_period_two_ok B c : in_period_two p B = Holds -> in_ball p B c -> M c.
Proof.
  destruct B as [u y r], powers as (unit & quarter & _). unfold in_period_two.
  destruct shorter eqn:E; [|now destruct (shorter _ _ (_ + r))]. apply shorter_true in E.
  intros _ near. apply period_two_disc.
  assert (in_ball p (Ball (u + 1 << p) y r) (c + real 1)) as ?%ball_norms.
  { eapply bound_as; [|exact near|now right]. unfold centre. cbn [re im].
    compare_parts; rewrite ?unit; ring. }
  open_balls. rewrite minus_IZR, quarter in E. generalize (one_pos p). nra.
Qed.

Definition true_region region := forall B c, in_region p region B = Holds -> in_ball p B c -> M c.

Theorem regions_of_ok hints : Forall true_region (regions_of p hints).
Proof.
  apply Forall_flat_map, Forall_forall. intros [| |h] _.
  - repeat constructor. exact in_cardioid_ok.
  - repeat constructor. exact in_period_two_ok.
  - destruct patch_of as [K|] eqn:E; repeat constructor.
    intros B c. apply (in_patch_sound p h); [lia|easy].
Qed.

Theorem straddling_ok regions B : Forall true_region regions ->
  match straddling p regions B with
  | None => forall c, in_ball p B c -> M c
  | Some rest => Forall true_region rest
  end.
Proof.
  induction 1 as [|region regions holds _ IH]; cbn [straddling]; [easy|].
  destruct in_region eqn:E; [intros c; exact (holds B c E)|easy|]. destruct straddling; cbn; auto.
Qed.
End One_precision.

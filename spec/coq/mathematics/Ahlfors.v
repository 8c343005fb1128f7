(** * A lower bound on a derivative, by Ahlfors's proof of the Schwarz lemma

    Let S be the set where |P| < delta. If S is bounded and P' stays away from 0 on it, then P'
    cannot be small at a zero of P, and the bound does not depend on P.

    Let u = (delta^2 - |P|^2)^2 (1 + |z|^2) / |P'|^2. Where u is large, the Laplacian of its
    logarithm is positive, so u is larger by a fixed amount at some neighbour in S. That can be
    repeated for ever, although u is bounded on S. So u is nowhere large. *)

From Coq Require Import Reals Lra Psatz.
From Mandelcert Require Import Statement Plane Dynamics Jets.
Local Open Scope R_scope.

Lemma squared_norm_eq z : squared_norm z = norm z * norm z.
Proof. now rewrite norm_squared. Qed.

Lemma one_of_four a b c d x : 0 <= a -> 0 <= b -> 0 <= c -> 0 <= d ->
  x ^ 4 <= (a * b) * (c * d) -> (x <= a \/ x <= b) \/ (x <= c \/ x <= d).
Proof.
  intros. destruct (Rle_or_lt x a), (Rle_or_lt x b), (Rle_or_lt x c), (Rle_or_lt x d); auto.
  assert (0 <= a * b < x * x) by nra. assert (0 <= c * d < x * x) by nra. nra.
Qed.

(** The three factors of u change by about 1 - 2s, 1 + 15s and 1 + s at worst. *)
Lemma net_growth s a b n : 0 < s <= 1 / 100 ->
  1 - 2 * s <= a -> 1 + 15 * s <= b -> 1 - s <= n <= 1 + s -> (1 + s) ^ 4 <= a * a * b / n.
Proof.
  intros. assert (1 - 4 * s <= a * a) by nra. assert (1 + 10 * s <= a * a * b) by nra.
  assert (0 <= (1 + s) * (1 + s) <= 1 + 3 * s) by nra.
  assert (0 <= (1 + s) ^ 4 <= 1 + 7 * s) by nra.
  apply Rmult_le_reg_r with n; [lra|]. replace (a * a * b / n * n) with (a * a * b) by (field; lra).
  nra.
Qed.

Section One_polynomial.
Variables (P : term) (delta reach least : R).
Hypotheses (delta_pos : 0 < delta) (least_pos : 0 < least).

Let A := weight (delta * delta) (-1) P.
Let B := weight 1 1 Unknown_z.
Let N := weight 0 1 (derived P).
Let u z := A z * A z * B z / N z.

Hypothesis on_S : forall z, 0 < A z -> norm z <= reach /\ least <= N z.

(** B is at most [top] on S, and the Laplacian of ln B is at least 16 e there. *)
Let top := 1 + reach * reach.
Let e := / (4 * top * top).

(** From here on, u is large. *)
Definition ahlfors_bound := 16 * (delta * delta) * (1 + reach * reach) ^ 3.

Lemma top_large : 1 <= top.
Proof. unfold top. nra. Qed.

Lemma e_small : 0 < e /\ e * (4 * top * top) = 1.
Proof. generalize top_large. split; [apply Rinv_0_lt_compat|apply Rinv_l]; nra. Qed.

Lemma bound_pos : 0 < ahlfors_bound.
Proof. apply Rmult_lt_0_compat; [|apply pow_lt]; nra. Qed.

Lemma factors z : 0 < A z ->
  A z <= delta * delta /\ 1 <= B z <= top /\ least <= N z /\ u z * N z = A z * A z * B z.
Proof.
  intros [near ?]%on_S. repeat split; [| | |easy|unfold u; field; lra];
    unfold A, B, weight, top; rewrite squared_norm_eq; cbn [at_point];
    generalize (norm_nonneg z); nra.
Qed.

Lemma u_bounded z : 0 < A z -> 0 <= u z <= delta * delta * (delta * delta) * top / least.
Proof.
  intros in_S. destruct (factors z in_S) as (? & ? & ? & E).
  assert (0 <= A z * A z <= delta * delta * (delta * delta)) by nra.
  assert (0 <= u z * N z <= delta * delta * (delta * delta) * top) by (rewrite E; nra).
  assert (0 <= u z) by nra. split; [easy|]. apply Rmult_le_reg_r with least; [easy|].
  unfold Rdiv. rewrite (Rmult_assoc _ (/ least)), Rinv_l by lra. nra.
Qed.

(** Where u is large, A is not small, and the Laplacian of ln A is at least -e. *)
Lemma where_large z : 0 < A z -> ahlfors_bound <= u z ->
  least <= A z /\ - e <= 4 * (delta * delta) * -1 * N z / (A z * A z).
Proof.
  intros in_S large. destruct (factors z in_S) as (? & ? & ? & E), e_small as [? inverse].
  generalize top_large. intros. unfold ahlfors_bound in large. fold top in large.
  assert (0 < delta * delta) by nra. assert (0 < A z * A z) by nra.
  assert (steep : 16 * (delta * delta) * (top * top) * N z <= A z * A z).
  { apply Rmult_le_reg_r with top; [lra|]. apply Rle_trans with (u z * N z); [|rewrite E]; nra. }
  assert (1 <= top * top) by nra. assert (0 < delta * delta * N z) by nra. split.
  - assert (delta * delta * N z <= A z * A z) by nra. assert (N z <= A z) by nra. lra.
  - apply Rmult_le_reg_r with (A z * A z); [easy|]. unfold Rdiv.
    rewrite (Rmult_assoc _ (/ _)), Rinv_l by lra.
    apply (Rmult_le_compat_l e) in steep; [|lra].
    replace (e * (16 * (delta * delta) * (top * top) * N z))
      with (4 * (delta * delta) * N z * (e * (4 * top * top))) in steep by ring.
    rewrite inverse in steep. lra.
Qed.

Lemma laplacian_of_B z : 0 < A z ->
  16 * e <= 4 * 1 * 1 * squared_norm (at_point (derived Unknown_z) z) / (B z * B z).
Proof.
  intros (_ & ? & _)%factors. generalize top_large. intros.
  replace (16 * e) with (4 * / (top * top)) by (unfold e; field; lra).
  assert (/ (top * top) <= / (B z * B z)) by (apply Rinv_le_contravar; nra).
  unfold squared_norm. cbn. lra.
Qed.

Lemma climbs : exists gain, 0 < gain /\ forall z, 0 < A z -> ahlfors_bound <= u z ->
  exists z', 0 < A z' /\ u z + gain <= u z'.
Proof.
  destruct e_small as [e_pos _].
  set (stays d := stays_positive reach (delta * delta) (-1) P d least least_pos).
  destruct (for_small_both _ _
    (for_small_both _ _ (for_small_both _ _ (stays (1, 0)) (stays (-1, 0)))
                        (for_small_both _ _ (stays (0, 1)) (stays (0, -1))))
    (for_small_both _ _
      (for_small_both _ _ (log_laplacian reach (delta * delta) (-1) P least e least_pos e_pos)
                          (log_laplacian reach 1 1 Unknown_z 1 e Rlt_0_1 e_pos))
      (for_small_both _ _ (log_laplacian reach 0 1 (derived P) least e least_pos e_pos)
                          (for_small_product e (1 / 100) ltac:(lra))))) as (t & ? & small).
  destruct (small t ltac:(lra))
    as (((east & west) & north & south) & (on_A & on_B) & on_N & ? & ?).
  clear small stays. fold A B N in east, west, north, south, on_A, on_B, on_N.
  assert (0 < t * t <= t) by nra. assert (0 < e * (t * t) <= 1 / 100) as small by nra.
  generalize bound_pos. intros. exists (e * (t * t) * ahlfors_bound). split; [nra|].
  intros z in_S large. destruct (on_S z in_S) as [near steep], (factors z in_S) as (_ & ? & _).
  destruct (where_large z in_S large) as [high flat]. generalize (laplacian_of_B z in_S). intros.
  specialize (east z near high). specialize (west z near high).
  specialize (north z near high). specialize (south z near high).
  destruct (on_A z near high) as (a & ? & E_A), (on_B z near ltac:(lra)) as (b & ? & E_B),
    (on_N z near steep) as (n & ? & E_N).
  replace (squared_norm (at_point (derived P) z)) with (N z) in E_A by (unfold N, weight; ring).
  set (grown_A := 1 + _) in E_A. set (grown_B := 1 + _) in E_B. set (grown_N := 1 + _) in E_N.
  assert (1 - e * (t * t) <= grown_N <= 1 + e * (t * t)) by (unfold grown_N, Rdiv; nra).
  assert (growth : (1 + e * (t * t)) ^ 4 <= grown_A * grown_A * grown_B / grown_N)
    by (apply net_growth; [easy|unfold grown_A; nra|unfold grown_B; nra|easy]).
  assert (product : at_neighbours u z t = u z ^ 4 * (grown_A * grown_A * grown_B / grown_N)).
  { transitivity (at_neighbours A z t * at_neighbours A z t * at_neighbours B z t
                  / at_neighbours N z t); [|rewrite E_A, E_B, E_N; unfold u; field; lra].
    apply on_S in east, west, north, south. unfold at_neighbours, u. field. lra. }
  apply (Rmult_le_compat_l (u z ^ 4)) in growth; [|apply pow_le; lra].
  rewrite <- product, <- Rpow_mult_distr in growth.
  assert (u z + e * (t * t) * ahlfors_bound <= u z * (1 + e * (t * t)))
    by (clear - small large; nra).
  apply one_of_four in growth; try now apply u_bounded.
  destruct growth as [[better|better]|[better|better]];
    (eexists; split; [|eapply Rle_trans; [|exact better]]; easy).
Qed.

Theorem nowhere_large z : 0 < A z -> u z < ahlfors_bound.
Proof.
  intros in_S. apply Rnot_le_lt. intros large. destruct climbs as (gain & ? & climb).
  assert (higher : forall k, exists z, 0 < A z /\ ahlfors_bound + INR k * gain <= u z).
  { induction k as [|k (w & w_in_S & ?)]; [exists z; cbn; lra|].
    destruct (climb w w_in_S) as (w' & ? & ?); [generalize (pos_INR k); nra|].
    exists w'. rewrite S_INR. lra. }
  set (most := delta * delta * (delta * delta) * top / least).
  destruct (nat_above (most / gain)) as [k ?], (higher k) as (w & bounded%u_bounded & ?).
  assert (most / gain * gain = most) by (field; lra). fold most in bounded.
  generalize bound_pos. nra.
Qed.
End One_polynomial.

Theorem steep_at_zeros P delta reach least w : 0 < delta -> 0 < least ->
  (forall z, norm (at_point P z) < delta ->
     norm z <= reach /\ least <= norm (at_point (derived P) z)) ->
  at_point P w = real 0 ->
  delta <= 4 * (1 + reach * reach) ^ 2 * norm (at_point (derived P) w).
Proof.
  intros ? ? on_S zero.
  destruct (on_S w) as [_ steep]; [rewrite zero, norm_zero; lra|].
  assert (bound := nowhere_large P delta reach (least * least) ltac:(lra) ltac:(nra)).
  unfold weight, ahlfors_bound in bound. lapply bound; clear bound.
  2: { intros z. rewrite !squared_norm_eq. intros. destruct (on_S z); [|split]; nra. }
  intros bound. specialize (bound w). rewrite !squared_norm_eq, zero, norm_zero in bound.
  specialize (bound ltac:(nra)). cbn [at_point] in bound.
  set (slope := norm (at_point (derived P) w)) in *. set (top := 1 + reach * reach) in *.
  assert (1 <= top) by (unfold top; nra). assert (0 < slope * slope) by nra.
  apply (Rmult_lt_compat_r (slope * slope)) in bound; [|easy].
  replace (_ / _ * _) with (delta * delta * (delta * delta * (1 + norm w * norm w))) in bound
    by (field; lra).
  assert (0 < delta * delta) by nra.
  assert (delta * delta * (1 + norm w * norm w) < 16 * top ^ 3 * (slope * slope))
    by (apply Rmult_lt_reg_l with (delta * delta); lra).
  assert (0 <= top ^ 3) by (apply pow_le; lra). assert (0 <= norm w * norm w) by nra.
  assert (0 <= top ^ 3 * (slope * slope)) by nra.
  apply Rsqr_incr_0_var; [unfold Rsqr|]; nra.
Qed.

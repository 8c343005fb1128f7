(** * An attracting cycle puts c in M

    Suppose that the orbit of 0 escapes. Then K stays away from 0, so no iterate has a critical
    point in K. By Ahlfors.v the derivative of an iterate cannot then be small at a point whose
    image has a disc of K about it. Along an attracting cycle, it does become small. *)

From Coq Require Import Reals Lra Lia Psatz.
From Mandelcert Require Import Statement Plane Dynamics Jets Ahlfors.
Local Open Scope R_scope.

(** The slope of the n-th iterate between u and v. For u = v it is the derivative. *)
Fixpoint secant (c : C) (n : nat) (u v : C) : C :=
  match n with
  | O => real 1
  | S n => ((orbit (quadratic c) u n + orbit (quadratic c) v n) * secant c n u v)%C
  end.

Lemma power_below q e : 0 <= q < 1 -> 0 < e -> exists k, 0 <= q ^ S k < e.
Proof.
  intros ? positive. destruct (pow_lt_1_zero q ltac:(split_Rabs; lra) e positive) as [k small].
  exists k. generalize (small (S k) ltac:(lia)) (pow_le q (S k)). split_Rabs; lra.
Qed.

Lemma inverse_exists z : 0 < norm z -> exists y, (z * y)%C = real 1 /\ norm y = / norm z.
Proof.
  intros. assert (E : (z * (real (/ (norm z * norm z)) * conjugate z))%C = real 1).
  { assert (0 < norm z * norm z) by nra. rewrite norm_squared in *. by_parts; field; lra. }
  eexists. split; [exact E|]. apply (f_equal norm) in E. rewrite norm_mul, norm_real in E by lra.
  apply Rmult_eq_reg_l with (norm z); [rewrite E; field|]; lra.
Qed.

Lemma norm_same z : norm (z - z) = 0.
Proof. rewrite <- norm_zero. f_equal. ring. Qed.

Section One_parameter.
Variable c : C.
Let f := quadratic c.
Let reach := 2 + norm c.

Lemma secant_ok n u v : (orbit f u n - orbit f v n = secant c n u v * (u - v))%C.
Proof.
  induction n as [|n IH]; cbn [orbit secant]; [ring|]. fold f.
  transitivity ((orbit f u n + orbit f v n) * (orbit f u n - orbit f v n))%C;
    [unfold f; rewrite !quadratic_eq|rewrite IH]; ring.
Qed.

Lemma chain_rule m n z :
  secant c (m + n) z z = (secant c m (orbit f z n) (orbit f z n) * secant c n z z)%C.
Proof. induction m as [|m IH]; cbn [secant Nat.add]; rewrite ?IH, ?orbit_add; fold f; ring. Qed.

Fixpoint iterate n : term :=
  match n with O => Unknown_z | S n => Plus (Times (iterate n) (iterate n)) (Constant c) end.

Lemma iterate_ok n z :
  at_point (iterate n) z = orbit f z n /\ at_point (derived (iterate n)) z = secant c n z z.
Proof.
  induction n as [|n [value slope]]; [easy|]. cbn [iterate derived at_point orbit secant].
  rewrite value, slope. unfold f. rewrite quadratic_eq. split; ring.
Qed.

Lemma K_within_reach z : K f z -> norm z <= reach.
Proof.
  intros bounded. apply Rnot_lt_le. unfold reach. generalize (norm_nonneg c). intros.
  intros ?. apply (quadratic_escapes c z); [lra..|easy].
Qed.

Lemma K_avoids_zero m : reach < norm (orbit f (0, 0) m) ->
  exists gap, 0 < gap /\ forall z, K f z -> gap <= norm z.
Proof.
  assert (0 < reach) by (generalize (norm_nonneg c); unfold reach; lra).
  assert (exists L, 0 < L /\ forall z, K f z -> norm (secant c m (0, 0) z) <= L) as (L & ? & slow).
  { induction m as [|m (L & ? & slow)]; cbn [secant]; fold f.
    - exists 1. split; [lra|]. intros. apply real_bound. lra.
    - exists ((norm (orbit f (0, 0) m) + reach) * L).
      split; [generalize (norm_nonneg (orbit f (0, 0) m)); nra|]. intros.
      auto using product_bound, sum_bound, Rle_refl, K_within_reach, K_forward. }
  intros escapes. exists ((norm (orbit f (0, 0) m) - reach) / L).
  split; [apply Rdiv_lt_0_compat; lra|]. intros z bounded.
  generalize (slow z bounded) (K_within_reach _ (K_forward f z m bounded)) (Rle_refl (norm z)).
  intros. assert (norm (orbit f (0, 0) m) <= L * norm z + reach).
  { estimate (secant c m (0, 0) z * - z + orbit f z m)%C; [|lra].
    replace (- z)%C with ((0, 0)%R - z)%C by (by_parts; ring). rewrite <- secant_ok. ring. }
  apply Rmult_le_reg_l with L; [easy|]. field_simplify; lra.
Qed.

Lemma secant_on_K gap n z : 0 < gap -> (forall z, K f z -> gap <= norm z) -> K f z ->
  (2 * gap) ^ n <= norm (secant c n z z).
Proof.
  intros ? avoids bounded. induction n as [|n IH]; cbn [secant pow]; [rewrite norm_real; lra|].
  fold f. replace (orbit f z n + orbit f z n)%C with (real 2 * orbit f z n)%C by (by_parts; ring).
  rewrite norm_mul, norm_scale by lra.
  generalize (avoids _ (K_forward f z n bounded)) (pow_le (2 * gap) n). nra.
Qed.

(** The n-th iterate maps a disc well into itself, and its derivative there is below 1. *)
Theorem attracting_disc n w r delta kappa : n <> O -> 0 <= r -> 0 < delta -> kappa < 1 ->
  (forall z, norm (z - w) <= r ->
     norm (orbit f z n - w) <= r - delta /\ norm (secant c n z z) <= kappa) ->
  M c.
Proof.
  intros period ? ? ? on_disc. exists reach. intros m. apply Rnot_lt_le.
  intros (gap & gap_pos & avoids)%K_avoids_zero.
  assert (disc_in_K : forall z, norm (z - w) <= r -> K f z).
  { intros z. apply (trapped f (fun z => norm (z - w) <= r) (r + norm w) n); try easy.
    - apply quadratic_locally_bounded.
    - intros v ?. generalize (Rle_refl (norm w)). intros. estimate (v - w + w)%C; [ring|lra].
    - intros v []%on_disc. lra. }
  assert (first := on_disc w ltac:(now rewrite norm_same)).
  assert (turns : forall k, norm (orbit f w (S k * n) - w) <= r - delta /\
                            norm (secant c (S k * n) w w) <= kappa ^ S k).
  { induction k as [|k [? ?]]; [now rewrite Nat.mul_1_l, pow_1|].
    change (S (S k) * n)%nat with (n + S k * n)%nat. rewrite orbit_add, chain_rule.
    destruct (on_disc (orbit f w (S k * n))); [lra|]. split; [easy|now apply product_bound]. }
  set (L := 4 * (1 + reach * reach) ^ 2). assert (0 < L) by (unfold L; nra).
  destruct (power_below kappa (delta / L)) as (k & _ & small);
    [generalize (norm_nonneg (secant c n w w)); lra|now apply Rdiv_lt_0_compat|].
  destruct (turns k) as [inner flat]. set (N := (S k * n)%nat) in *.
  set (P := Plus (iterate N) (Constant (- orbit f w N))).
  assert (on_P : forall z, at_point P z = (orbit f z N - orbit f w N)%C /\
                           at_point (derived P) z = secant c N z z).
  { intros z. cbn [P derived at_point]. destruct (iterate_ok N z) as [-> ->]. split; ring. }
  assert (steep : delta <= L * norm (at_point (derived P) w)).
  { apply steep_at_zeros with ((2 * gap) ^ N); [easy|apply pow_lt; lra| |].
    - intros z. destruct (on_P z) as [-> ->]. intros ?%Rlt_le.
      enough (K f z) by auto using K_within_reach, secant_on_K.
      apply (K_backward f z N), disc_in_K.
      estimate ((orbit f z N - orbit f w N) + (orbit f w N - w))%C; [ring|lra].
    - destruct (on_P w) as [-> _]. ring. }
  destruct (on_P w) as [_ E]. rewrite E in steep.
  assert (L * (delta / L) = delta) by (field; lra). nra.
Qed.

(** On a disc about w every slope is within eta of lambda, and w nearly returns. Newton's method
    then leads to a point that returns so nearly that a disc about it is mapped into itself. *)
Theorem nearly_periodic n w r lambda eta : n <> O -> 0 <= r ->
  (forall u v, norm (u - w) <= r -> norm (v - w) <= r -> norm (secant c n u v - lambda) <= eta) ->
  norm lambda + eta < 1 -> norm (orbit f w n - w) < (norm (real 1 - lambda) - eta) * r -> M c.
Proof.
  intros period ? slopes attracting returns. set (L := norm (real 1 - lambda)) in *.
  assert (0 <= eta).
  { eapply Rle_trans; [apply norm_nonneg|apply (slopes w w); now rewrite norm_same]. }
  assert (eta < L).
  { generalize (reverse_triangle (real 1) (- lambda)). rewrite norm_opp, norm_real by lra.
    unfold L, Csub. lra. }
  destruct (inverse_exists (real 1 - lambda)) as (mu & inverse & mu_size%Req_le); [fold L; lra|].
  fold L in mu_size.
  set (miss := norm (orbit f w n - w)) in *. assert (0 <= miss) by apply norm_nonneg.
  set (far := miss / (L - eta)).
  assert (E_far : miss = far * (L - eta)) by (unfold far; field; lra).
  assert (0 <= far < r) by nra.
  set (q := eta / L). assert (E_q : eta = q * L) by (unfold q; field; lra).
  assert (ratio : 0 <= q < 1) by nra.
  assert (newton : forall k, exists v,
    norm (v - w) <= far * (1 - q ^ k) /\ norm (orbit f v n - v) <= miss * q ^ k).
  { induction k as [|k (v & near & nearly)]; [exists w; rewrite norm_same; fold miss; cbn; lra|].
    set (v' := (v + mu * (orbit f v n - v))%C). exists v'.
    generalize (pow_le q k (proj1 ratio)) (pow_le q (S k) (proj1 ratio)). intros.
    assert (near' : norm (v' - w) <= far * (1 - q ^ S k)).
    { estimate (v - w + mu * (orbit f v n - v))%C; [unfold v'; ring|].
      rewrite E_far, E_q. right. cbn. field. lra. }
    split; [easy|]. specialize (slopes v' v ltac:(nra) ltac:(nra)).
    estimate ((secant c n v' v - lambda) * (mu * (orbit f v n - v)))%C;
      [|rewrite E_q; right; cbn; field; lra].
    transitivity ((orbit f v' n - orbit f v n) - (v' - v)
                  + (real 1 - lambda) * mu * (orbit f v n - v))%C;
      [rewrite inverse|rewrite secant_ok; unfold v']; ring. }
  set (kappa := norm lambda + eta) in *. set (delta := (1 - kappa) * (r - far) / 2).
  assert (0 < delta) by (unfold delta; nra).
  destruct (power_below q (delta / (miss + 1)) ratio) as [k ?]; [apply Rdiv_lt_0_compat; lra|].
  assert (delta / (miss + 1) * (miss + 1) = delta) by (field; lra).
  destruct (newton (S k)) as (v & near & nearly). assert (norm (v - w) <= far) by nra.
  assert (norm (orbit f v n - v) <= delta) by nra. clear near nearly.
  apply (attracting_disc n v (r - far) delta kappa); try easy; [lra|]. intros z near.
  assert (norm (z - w) <= r) by (estimate ((z - v) + (v - w))%C; [ring|lra]).
  assert (flat : forall u, norm (u - w) <= r -> norm (secant c n z u) <= kappa).
  { intros u ?. generalize (slopes z u ltac:(easy) ltac:(easy)) (Rle_refl (norm lambda)). intros.
    estimate (lambda + (secant c n z u - lambda))%C; [ring|now right]. }
  split; [|now apply flat]. specialize (flat v ltac:(lra)).
  estimate (secant c n z v * (z - v) + (orbit f v n - v))%C;
    [rewrite <- secant_ok; ring|unfold delta; lra].
Qed.

Lemma secant_continuous n w : exists L, 0 <= L /\ forall r u v, r <= 1 ->
  norm (u - w) <= r -> norm (v - w) <= r -> norm (secant c n u v - secant c n w w) <= L * r.
Proof.
  induction n as [|n (L & ? & close)]; cbn [secant]; fold f.
  { exists 0. split; [lra|]. intros. rewrite norm_same. lra. }
  set (s := secant c n w w) in *. set (z := orbit f w n).
  generalize (Rle_refl (norm s)) (Rle_refl (norm z)) (norm_nonneg s) (norm_nonneg z). intros.
  exists (2 * (norm s + L) * (norm s + L) + 2 * norm z * L). split; [nra|].
  intros r u v ? near_u near_v.
  assert (near_w : norm (w - w) <= r) by (rewrite norm_same; generalize (norm_nonneg (u - w)); lra).
  assert (bounded : forall u v,
    norm (u - w) <= r -> norm (v - w) <= r -> norm (secant c n u v) <= norm s + L).
  { intros a b near_a near_b. specialize (close r a b ltac:(easy) near_a near_b).
    estimate (s + (secant c n a b - s))%C; [ring|nra]. }
  generalize (bounded u w near_u near_w) (bounded v w near_v near_w) (bounded u v near_u near_v)
    (close r u v ltac:(easy) near_u near_v). intros.
  estimate ((secant c n u w * (u - w) + secant c n v w * (v - w)) * secant c n u v
            + (z + z) * (secant c n u v - s))%C; [rewrite <- !secant_ok; unfold z; ring|lra].
Qed.

Theorem attracting_cycle n w : n <> O -> orbit f w n = w -> norm (secant c n w w) < 1 -> M c.
Proof.
  intros period periodic attracting. destruct (secant_continuous n w) as (L & ? & close).
  set (lambda := secant c n w w) in *.
  destruct (for_small_product L ((1 - norm lambda) / 2)) as (r & ? & small); [lra|].
  destruct (small r); [lra|]. apply (nearly_periodic n w r lambda (L * r)); auto; try lra.
  rewrite periodic, norm_same. generalize (reverse_triangle (real 1) (- lambda)).
  rewrite norm_opp, norm_real by lra. unfold Csub. intros. apply Rmult_lt_0_compat; lra.
Qed.
End One_parameter.

(** ** The components of the periods 1 and 2 *)

Lemma root_exists z : exists s, (s * s)%C = z /\ 0 <= fst s /\ 2 * (fst s * fst s) = norm z + fst z.
Proof.
  destruct (norm_parts z) as [? _]. generalize (norm_squared z). intros.
  assert (root : forall x, 0 <= x -> exists a, 0 <= a /\ a * a = x)
    by (intros x ?; exists (sqrt x); auto using sqrt_pos, sqrt_sqrt).
  destruct (root ((norm z + fst z) / 2)) as (a & ? & on_a); [split_Rabs; lra|].
  destruct (root ((norm z - fst z) / 2)) as (b & ? & on_b); [split_Rabs; lra|].
  assert (0 <= a * b) by nra.
  assert (E : (2 * (a * b) - snd z) * (2 * (a * b) + snd z) = 0).
  { transitivity (4 * (a * a) * (b * b) - snd z * snd z); [ring|]. rewrite on_a, on_b. lra. }
  destruct (Rmult_integral _ _ E); [exists (a, b)|exists (a, - b)];
    (split; [by_parts|cbn]); lra.
Qed.

(** With a = c - 1/4, the main cardioid is where 2 |a|^2 + Re a < |a|. *)
Theorem main_cardioid c :
  let a := (c - real (1 / 4))%C in 2 * (norm a * norm a) + fst a < norm a -> M c.
Proof.
  intros a inside. destruct (root_exists (- a)) as (s & root & ? & on_s). rewrite norm_opp in on_s.
  assert (size : norm s * norm s = norm a) by now rewrite <- norm_mul, root, norm_opp.
  apply (attracting_cycle c 1 (real (1 / 2) - s)); [easy| |]; cbn [orbit secant].
  - rewrite quadratic_eq. replace c with (real (1 / 4) - s * s)%C by (rewrite root; unfold a; ring).
    by_parts; field.
  - set (lambda := (_ * _)%C). rewrite norm_squared in size. cbn [Copp fst] in on_s.
    assert (norm a < fst s) by nra.
    assert (norm lambda * norm lambda < 1) by (rewrite norm_squared; cbn; lra). nra.
Qed.

Theorem period_two_disc c : norm (c + real 1) < 1 / 4 -> M c.
Proof.
  intros inside. destruct (root_exists (- c - real (3 / 4))) as (s & root & _).
  assert (E : c = (- (s * s) - real (3 / 4))%C) by (rewrite root; ring).
  apply (attracting_cycle c 2 (s - real (1 / 2))); [easy| |]; cbn [orbit secant];
    rewrite !quadratic_eq.
  - rewrite E. by_parts; field.
  - replace (_ * _)%C with (real 4 * (c + real 1))%C by (rewrite E; by_parts; field).
    rewrite norm_scale; lra.
Qed.

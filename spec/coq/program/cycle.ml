(* Cycles of z^2 + c in floating point, and the hints for rules/Multiplier.v that they give. *)

open Complex

(* [drift] and [pace] are the derivatives of the point and of the multiplier with respect to c. *)
type t = {
  period : int;
  c : Complex.t;
  point : Complex.t;
  multiplier : Complex.t;
  drift : Complex.t;
  pace : Complex.t;
}

let twice (z : Complex.t) : Complex.t = { re = 2. *. z.re; im = 2. *. z.im }

(* One step of Newton's method. It moves c too, if a multiplier is wanted. *)
let improve ?(towards : Complex.t option) (cycle : t) : t =
  let rec follow n z dz dc dzz dzc =
    if n = 0 then (z, dz, dc, dzz, dzc)
    else
      follow (n - 1) (add (mul z z) cycle.c) (twice (mul z dz)) (add (twice (mul z dc)) one)
        (twice (add (mul dz dz) (mul z dzz))) (twice (add (mul dz dc) (mul z dzc)))
  in
  let image, dz, dc, dzz, dzc = follow cycle.period cycle.point one zero zero zero in
  let shift, drift = (div (sub image cycle.point) (sub one dz), div dc (sub one dz)) in
  let multiplier, pace = (add dz (mul dzz shift), add dzc (mul dzz drift)) in
  let step = Option.fold towards ~none:zero ~some:(fun goal -> div (sub goal multiplier) pace) in
  { cycle with c = add cycle.c step; point = add cycle.point (add shift (mul drift step));
    multiplier = Option.value towards ~default:multiplier; drift; pace }

(* The cycle is settled once a step hardly changes its multiplier. *)
let settle ?(towards : Complex.t option) (cycle : t) : t option =
  let rec go tries cycle =
    let next = improve ?towards cycle in
    let change =
      norm (mul next.pace (sub next.c cycle.c)) +. norm (sub next.multiplier cycle.multiplier)
    in
    if change < 1e-4 then Some next else if tries = 0 then None else go (tries - 1) next
  in
  go 10 cycle

let guess (period : int) (c : Complex.t) (point : Complex.t) : t =
  { period; c; point; multiplier = { re = infinity; im = 0. }; drift = zero; pace = zero }

(* The attracting cycle of c. Its period is among the times at which the orbit of 0 is nearest 0. *)
let attracting ~(steps : int) (c : Complex.t) : t option =
  let rec go n z nearest =
    let size = norm2 z in
    if n > steps || size > 4. then None
    else
      match if size < nearest then settle (guess n c z) else None with
      | Some cycle when norm cycle.multiplier < 1. -> Some cycle
      | _ -> go (n + 1) (add (mul z z) c) (Float.min size nearest)
  in
  go 1 c infinity

(* What the rule is expected to make of a hint: the polynomial of the multiplier, and how far from 1
   the modulus of that must stay. *)
type patch = { hint : Extracted.region_hint; polynomial : Series.t; margin : float }

(* The series of the image of w, and of its derivative. [see] is shown each step. *)
let turn ?(see : Series.t -> Series.t -> unit = fun _ _ -> ()) (period : int) (c : Series.t)
    (w : Series.t) : Series.t * Series.t =
  let none = Series.of_list [] in
  let rec go n z slope =
    if n = 0 then (z, slope)
    else (
      see z slope;
      go (n - 1) (Series.add_product c 1. z z) (Series.add_product none 2. z slope))
  in
  go period w (Series.of_list [ one ])

(* For a disc of at least this radius about the cycle's c, at the precision p. On the part of it
   that matters, the multiplier is at least [clearance] from 1. *)
let patch (p : int) (cycle : t) ~(radius : float) ~(clearance : float) : patch option =
  let unit, zoom = (ldexp 1. (-p), Float.floor (1. /. radius)) in
  let whole x = Z.of_float (Float.round (x /. unit)) in
  let on_grid x = Float.round (x /. unit) *. unit in
  let centre = { re = on_grid cycle.c.re; im = on_grid cycle.c.im } in
  let extent = { re = 1. /. zoom; im = 0. } in
  let c = Series.of_list [ centre; extent ] in
  (* Each step of Newton's method doubles the number of terms that are right. *)
  let newton w =
    let image, slope = turn cycle.period c w in
    Series.(minus w (quotient (minus w image) (minus (of_list [ one ]) slope)))
  in
  let w = newton (newton (Series.of_list [ cycle.point; mul cycle.drift extent ])) in
  (* The rule's radii, to first order in the reach: [growth] and [bend] are their derivatives. *)
  let thin, spread, growth, bend = (ref 0., ref 0., ref 1., ref 0.) in
  let rounding = (float ((2 * Series.terms) + 2) *. unit) +. (8. *. epsilon_float) in
  let see z slope =
    let (ms, most), (ns, steepest) = (Series.sizes z, Series.sizes slope) in
    let lost = Series.dropped ms ns in
    spread := (2. *. ((most *. !spread) +. (steepest *. !thin) +. lost)) +. rounding;
    bend := 2. *. ((most *. !bend) +. (steepest *. !growth));
    thin := (2. *. most *. !thin) +. Series.dropped ms ms +. rounding;
    growth := 2. *. most *. !growth
  in
  let image, polynomial = turn ~see cycle.period c w in
  let miss = (1.4 *. !thin) +. snd (Series.sizes (Series.minus image w)) +. rounding in
  let reach = miss /. (0.75 *. clearance) in
  let margin = 1.2 *. (!spread +. (!bend *. reach)) in
  (* A number that is not finite fails this too. *)
  if not (zoom >= 1. && zoom < 1. /. unit && reach < 1. && margin < 0.3 *. clearance) then None
  else
    let add_term k rest = Extracted.Term (whole w.re.(k), whole w.im.(k), rest) in
    let cycle_point = List.fold_right add_term (List.init Series.terms Fun.id) Extracted.Zero in
    let hint : Extracted.cycle_hint =
      { centre_re = whole centre.re; centre_im = whole centre.im; zoom = Z.of_float zoom;
        period = cycle.period; cycle_point; reach = whole reach }
    in
    Some { hint = TryCycle hint; polynomial; margin }

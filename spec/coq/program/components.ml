(* A bundle's components as hints: which are worth the work, and how much work a bound needs. *)

(* A component is about as large as the disc of this radius about its centre. *)
type component = { period : int; centre : Complex.t; radius : float }

(* Prices are those of patches.ml. A run with no expectation stops at the second. *)
let first_price : float = 1e-1
let usual_price : float = 1e-5
let least_price : float = 1e-8

let is_worth (price : float) ({ period; radius; _ } : component) : bool =
  radius *. radius > price *. Patches.seconds period && radius > 2. *. Patches.finest_side price

(* The radius is 1 over the derivative of the multiplier at the centre. *)
let measure (period : int) (centre : Complex.t) : component =
  let rec go n (z : Complex.t) slope dc =
    let size = Complex.norm2 z in
    if size > 4. then 0.
    else if n = period then 0.5 /. sqrt (slope *. Complex.norm2 dc)
    else
      Complex.(go (n + 1) (add (mul z z) centre) (4. *. size *. slope) (add (Cycle.twice (mul z dc)) one))
  in
  { period; centre; radius = go 1 centre 1. Complex.one }

(* Only those that are worth this price are kept, so a longer list takes no more memory. *)
let read (bundle : Bundle.t) (limits : Strategy.limits) (files : Manifest.file list) ~(price : float)
    : component list =
  let kept = ref [] in
  let keep period centre =
    if 0 < period && period <= limits.iterations then
      let component = measure period centre in
      if component.radius < 1. && is_worth price component then kept := component :: !kept
  in
  List.iter (fun (file : Manifest.file) -> Part.components file.path (Bundle.read bundle file) keep) files;
  !kept

let job (price : float) (level : int) (square : Patches.square) (near : component list) ()
    : Extracted.leaf Extracted.tree =
  let hints { period; centre; _ } : Extracted.region_hint list =
    match period with
    | 1 -> [ TryCardioid ]
    | 2 -> [ TryPeriodTwo ]
    | _ ->
      Cycle.settle ~towards:Complex.zero (Cycle.guess period centre Complex.zero)
      |> Option.fold ~none:[] ~some:(Patches.of_component price square)
  in
  (* Jobs round the level in different ways, so that the bound changes smoothly with the price. *)
  let finest = Float.log2 (4. /. Patches.finest_side price) +. (float (Hashtbl.hash square mod 64) /. 64.) in
  Leaf (ByCycles
    { cycle_precision = Z.of_int Patches.precision; cycle_hints = List.concat_map hints near;
      depth = max 0 (int_of_float finest - level) })

let jobs (price : float) (all : component list) : Extracted.job Extracted.tree =
  let rec split level (square : Patches.square) components : Extracted.job Extracted.tree =
    let near = List.filter (fun x -> Patches.meets square x.centre (2. *. x.radius)) components in
    if square.centre.im < 0. || near = [] then Unknown
    else if level >= 16 || (level >= 6 && List.compare_length_with near 256 <= 0) then
      Leaf (job price level square near)
    else
      match List.map (fun quarter -> split (level + 1) quarter near) (Patches.quarters square) with
      | [ a; b; c; d ] -> Split (a, b, c, d)
      | _ -> Unknown
  in
  split 0 { centre = Complex.zero; half = 2. } (List.filter (is_worth price) all)

(* What a bound lacks of the components' whole area is about this power of the price. *)
let exponent : float = 0.31

(* Lowers the price until the bound reaches [goal], or no price down to [least] is forecast to.
   [prove] runs the extracted code, and gives its answer with the bound in it. *)
let pursue (all : component list) ~(claimed : float) ~(goal : float) ~(least : float)
    (prove : Extracted.job Extracted.tree -> 'answer * float) : 'answer =
  let rec round price (dearer, weaker) =
    let answer, bound = prove (jobs price all) in
    (* The whole area is what the bundle claims, unless the rounds so far show it to be far less. *)
    let whole = bound +. (2. *. (bound -. weaker) /. (((dearer /. price) ** exponent) -. 1.)) in
    let whole = if claimed > bound then Float.min claimed whole else whole in
    let share = Float.max 0. (0.97 *. (whole -. goal) /. (whole -. bound)) ** (1. /. exponent) in
    let is_in_reach = price *. share >= least in
    if bound >= goal || (price <= usual_price && not is_in_reach) then answer
    else
      (* A long way is gone in two rounds, so that the dear one has a good forecast. *)
      let next =
        if not is_in_reach then Float.max usual_price (price /. 100.)
        else price *. if share > 0.01 then Float.min share 0.5 else Float.min 0.1 (50. *. share)
      in
      round next (price, bound)
  in
  round first_price (10. *. first_price, 0.)

(* A bundle's components as hints: which are worth the work, and how much work a bound needs. *)

(* A component is about as large as the disc of this radius about its centre. *)
type component = { period : int; centre : Complex.t; radius : float }

(* Prices are those of patches.ml. A run with no expectation stops at the second. *)
let first_price : float = 1e-1
let usual_price : float = 1e-5
let least_price : float = 1e-8

(* These bound the memory, however long the list is. *)
let most_kept : int = 1 lsl 20
let most_in_a_job : int = 256

let is_worth (price : float) ({ period; radius; _ } : component) : bool =
  radius *. radius > price *. Patches.seconds period && radius > 2. *. Patches.finest_side price

(* The radius is 1 over the derivative of the multiplier at the centre. *)
let measure (period : int) (centre : Complex.t) : component =
  let rec go n (z : Complex.t) slope dc =
    let size = Complex.norm2 z in
    if size > 4. then 0.
    else if n = period then 0.5 /. sqrt (slope *. Complex.norm2 dc)
    else
      let open Complex in
      go (n + 1) (add (mul z z) centre) (4. *. size *. slope) (add (Cycle.twice (mul z dc)) one)
  in
  { period; centre; radius = go 1 centre 1. Complex.one }

(* Those that are worth this price. *)
let read (bundle : Bundle.t) (limits : Strategy.limits) (files : Manifest.file list)
    ~(price : float) : component list =
  let kept, count = (ref [], ref 0) in
  let keep period centre =
    if 0 < period && period <= limits.iterations && !count < most_kept then
      let component = measure period centre in
      if component.radius < 1. && is_worth price component then (
        kept := component :: !kept;
        incr count)
  in
  let scan (file : Manifest.file) = Part.components file.path (Bundle.read bundle file) keep in
  List.iter scan files;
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
  let dither = float (Hashtbl.hash square mod 64) /. 64. in
  let finest = Float.log2 (4. /. Patches.finest_side price) +. dither in
  Leaf (ByCycles
    { cycle_precision = Z.of_int Patches.precision; cycle_hints = List.concat_map hints near;
      depth = max 0 (int_of_float finest - level) })

(* True components do not overlap, so few that are large can meet one square. *)
let jobs (price : float) (all : component list) : Extracted.job Extracted.tree =
  let rec split level (square : Patches.square) components : Extracted.job Extracted.tree =
    let near = List.filter (fun x -> Patches.meets square x.centre (2. *. x.radius)) components in
    let small, large = List.partition (fun x -> 8. *. x.radius < square.half) near in
    let near = List.rev_append (List.filteri (fun k _ -> k < most_in_a_job) large) small in
    if square.centre.im < 0. || near = [] then Unknown
    else if level >= 6 && List.compare_length_with small most_in_a_job <= 0 then
      Leaf (job price level square near)
    else
      match List.map (fun quarter -> split (level + 1) quarter near) (Patches.quarters square) with
      | [ a; b; c; d ] -> Split (a, b, c, d)
      | _ -> Unknown
  in
  split 0 { centre = Complex.zero; half = 2. } (List.filter (is_worth price) all)

(* What a bound lacks of the components' whole area is about this power of the price. *)
let exponent : float = 0.33

(* Lowers the price until the bound reaches [goal], or no price down to [least] is forecast to.
   [prove] runs the extracted code, and gives its answer with the bound in it. *)
let pursue (all : component list) ~(goal : float) ~(least : float)
    (prove : Extracted.job Extracted.tree -> 'answer * float) : 'answer =
  let rec round price (dearer, weaker) =
    let answer, bound = prove (jobs price all) in
    (* The share of this price that would reach the goal, if the bound lacks so much. *)
    let share lack =
      if lack > goal -. bound then (1. -. ((goal -. bound) /. lack)) ** (1. /. exponent) else 0.
    in
    let lack = (bound -. weaker) /. (((dearer /. price) ** exponent) -. 1.) in
    let is_in_reach = price > least && price *. share (1.3 *. lack) >= least in
    if bound >= goal || (price <= usual_price && not is_in_reach) then answer
    else
      (* A long way is gone in two rounds, so that the dear one has a good forecast. *)
      let share = 0.85 *. share lack in
      let step = if share > 0.01 then Float.min share 0.5 else if share > 0.001 then 0.1 else 0.01 in
      round (Float.max (if is_in_reach then least else usual_price) (price *. step)) (price, bound)
  in
  round first_price (10. *. first_price, 0.)

(* Chooses the discs that cover a component or a pixel. A bad choice proves less, and no more. *)

type square = { centre : Complex.t; half : float }

let quarters ({ centre; half } : square) : square list =
  let half = half /. 2. in
  List.map
    (fun (x, y) -> { centre = Complex.add centre { re = x *. half; im = y *. half }; half })
    [ (-1., -1.); (1., -1.); (-1., 1.); (1., 1.) ]

(* Whether a disc may meet the square. *)
let meets ({ centre; half } : square) (c : Complex.t) (radius : float) : bool =
  Float.abs (c.re -. centre.re) < half +. radius && Float.abs (c.im -. centre.im) < half +. radius

(* All effort is set by one number, the price: the area that a second of work must gain. These are
   the seconds of a patch, and the side at which tiles cost as much as they lose. *)
let seconds (period : int) : float = 4e-6 *. float (period + 10)
let finest_side (price : float) : float = sqrt (price *. 3e-6)

(* With 30 bits nearly every product fits a machine word. *)
let precision : int = 30

(* A rectangle of multipliers, by the moduli of their parts. *)
type cell = { left : float; right : float; low : float; high : float }

let leg (radius : float) (x : float) : float = sqrt (Float.max 0. ((radius *. radius) -. (x *. x)))

let area_within (radius : float) (cell : cell) : float =
  let width = (cell.right -. cell.left) /. 16. in
  let strip k =
    let top = leg radius (cell.left +. ((float k +. 0.5) *. width)) in
    width *. Float.max 0. (Float.min cell.high top -. cell.low)
  in
  List.fold_left ( +. ) 0. (List.init 16 strip)

(* The multiplier maps a component onto the unit disc. Its cycle is singular only at the multiplier
   1, so the cells of a quadtree in that disc need be small only there. A cell is split if that
   gains more than it costs. *)
let of_component (price : float) (job : square) (nucleus : Cycle.t) : Extracted.region_hint list =
  let cost = price *. seconds nucleus.period in
  let rec cover ((sx, sy) as signs) (parent : Cycle.t) (cell : cell) =
    let right = Float.min cell.right (leg 1. cell.low) in
    let high = Float.min cell.high (leg 1. cell.left) in
    let cell = { cell with right; high } in
    let x, y = ((cell.left +. right) /. 2., (cell.low +. high) /. 2.) in
    (* What the tiles along the edge lose and cost is no gain. *)
    let gain (cycle : Cycle.t) margin =
      let edge = 2. *. finest_side price *. Complex.norm cycle.pace in
      area_within (Float.max 0. (1. -. edge -. margin)) cell /. Complex.norm2 cycle.pace
    in
    let towards = { Complex.re = sx *. x; im = sy *. y } in
    let is_worth = right > cell.left && high > cell.low && gain parent 0. > cost /. 4. in
    match if is_worth then Cycle.settle ~towards parent else None with
    | None -> []
    | Some cycle -> (
      let corner = Float.hypot (right -. x) (high -. y) in
      let moved = Complex.(norm (sub towards parent.multiplier)) in
      let bend = Complex.(norm (sub (div parent.pace cycle.pace) one)) /. moved in
      let radius = 1.04 *. corner *. (1. +. (bend *. corner /. 2.)) /. Complex.norm cycle.pace in
      let most = gain cycle 0. in
      if not (most > cost && meets job cycle.c (1.5 *. radius)) then []
      else
        let clearance = Float.hypot (1. -. Float.max (sx *. cell.left) (sx *. right)) cell.low in
        let is_clear = clearance > corner in
        match if is_clear then Cycle.patch precision cycle ~radius ~clearance else None with
        | Some { hint; margin; _ } when most -. gain cycle margin < 3. *. cost ->
          if gain cycle margin > cost then [ hint ] else []
        | _ ->
          List.concat_map (cover signs cycle)
            [ { cell with right = x; high = y }; { cell with left = x; high = y };
              { cell with right = x; low = y }; { cell with left = x; low = y } ])
  in
  List.concat_map
    (fun signs -> cover signs nucleus { left = 0.; right = 1.; low = 0.; high = 1. })
    [ (-1., -1.); (-1., 1.); (1., -1.); (1., 1.) ]

(* The patches of a pixel's pieces, or none if it does not seem to lie in one component. *)
let of_pixel (p : int) ~(steps : int) (pixel : square) : Extracted.region_hint list =
  let rec cover splits (near : Cycle.t) (piece : square) =
    let point = Complex.(add near.point (mul near.drift (sub piece.centre near.c))) in
    let cycle =
      match Cycle.settle (Cycle.guess near.period piece.centre point) with
      | Some cycle when Complex.norm cycle.multiplier < 1. -> cycle
      | _ -> raise Exit
    in
    (* The disc must be wider than the error of its centre. *)
    let radius = Float.min 0.5 (Float.max (1.5 *. piece.half) (ldexp 1. (max (6 - p) (-48)))) in
    let clearance = Complex.(norm (sub one cycle.multiplier)) /. 2. in
    let suffices ({ polynomial; margin; _ } : Cycle.patch) =
      let at ({ centre; _ } : square) = Series.value polynomial centre in
      let doubled = { centre = Complex.zero; half = 2. *. piece.half /. radius } in
      let corners = List.map at (quarters doubled) in
      let is_fine z = Complex.(norm z +. (2. *. margin) < 1. && norm (sub one z) > clearance) in
      if List.exists (fun z -> Complex.norm z > 1. +. margin) corners then raise Exit;
      List.for_all is_fine corners
    in
    match Cycle.patch p cycle ~radius ~clearance with
    | Some patch when suffices patch -> [ patch.hint ]
    | _ when splits = 0 -> raise Exit
    | _ -> List.concat_map (cover (splits - 1) cycle) (quarters piece)
  in
  match Cycle.attracting ~steps pixel.centre with
  | Some cycle when cycle.period > 2 -> ( try cover 6 cycle pixel with Exit -> [])
  | _ -> [ TryCardioid; TryPeriodTwo ]

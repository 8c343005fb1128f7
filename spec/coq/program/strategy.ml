(* How hard to try a tile. A bad choice here costs time or leaves a tile unproved, and no more. *)

type limits = { iterations : int; splits : int option }

let default : limits = { iterations = 30_000; splits = None }

(* With 30 bits nearly every product fits a machine word, which is ten times as fast as GMP. A
   tile of level 24 is then still 256 units wide. *)
let precision (level : int) : int = if level <= 24 then 30 else level + 24

(* The prover finds inside tiles with models of this same degree. *)
let degree : int = 3

let effort ~(steps : int) (precision : int) : Extracted.effort =
  { effort_precision = Z.of_int precision; extra_terms = degree - 1; effort_steps = steps }

(* Near the boundary each split makes an inside tile some five times as dear, so it gets few. *)
let splits (limits : limits) (goal : Extracted.goal) (level : int) : int =
  Option.value limits.splits ~default:(match goal with Outside -> 10 | Inside -> max 3 (13 - level))

(* For a tile of this level of [-2, 2]^2. The smallest pieces get a second try with more bits,
   unless they are inside and so large that rounding cannot be what stops them. *)
let for_tile (limits : limits) (goal : Extracted.goal) (level : int) : Extracted.strategy =
  let splits = splits limits goal level in
  List.init (splits + 1) (fun depth ->
      let p = precision (level + depth) in
      List.map (effort ~steps:limits.iterations)
        (if depth = splits && (goal = Outside || p > 30) then [ p; 2 * p ]
         else if depth = 0 && goal = Outside then [] (* Nine in ten would be too large. *)
         else [ p ]))

(* The level of a tile about as large as a pixel. A point counts as large as its last digit. *)
let pixel_level ({ view; columns; rows; _ } : Extracted.picture) : int =
  let level (lo : Extracted.q) (hi : Extracted.q) pixels =
    let side = Q.(div (sub (make hi.qnum hi.qden) (make lo.qnum lo.qden)) (of_bigint pixels)) in
    if Q.sign side = 0 then 30 + Z.numbits lo.qden
    else 2 + Z.numbits (Q.den side) - Z.numbits (Q.num side)
  in
  max 0 (max (level view.x0 view.x1 columns) (level view.y0 view.y1 rows))

(* For a pixel of this level, at the precision q. *)
let cycles (limits : limits) (level : int) (q : int) (box : Extracted.box) : Extracted.cycles =
  let x, y = (box.re_side, box.im_side) in
  let p = if level <= 16 then Patches.precision else level + 24 in
  let real n = Q.to_float (Q.div_2exp (Q.of_bigint n) (q + 1)) in
  let cycle_hints =
    Patches.of_pixel p ~steps:limits.iterations
      { centre = { re = real (Z.add x.lo x.hi); im = real (Z.add y.lo y.hi) };
        half = real (Z.max (Z.sub x.hi x.lo) (Z.sub y.hi y.lo)) }
  in
  { cycle_precision = Z.of_int p; cycle_hints; depth = Option.value limits.splits ~default:10 }

let for_pixels (limits : limits) (picture : Extracted.picture) : Extracted.pixel_hints =
  let level = pixel_level picture in
  let briefly steps = [ [ effort ~steps:(min steps limits.iterations) (precision level) ] ] in
  let stages goal = (briefly 1000, briefly 2000, for_tile limits goal level) in
  let inside, outside = (stages Inside, stages Outside) in
  let pixel_strategy (stage : Extracted.stage) (goal : Extracted.goal) =
    let quick, refuting, thorough = match goal with Inside -> inside | Outside -> outside in
    match stage with Quick -> quick | Refuting -> refuting | Thorough -> thorough
  in
  let q = max 58 (level + splits limits Outside level + 24) in
  { pixel_precision = Z.of_int q; pixel_strategy; pixel_cycles = cycles limits level q }

let no_pixels : Extracted.pixel_hints =
  { pixel_precision = Z.zero; pixel_strategy = (fun _ _ -> []);
    pixel_cycles = (fun _ -> { cycle_precision = Z.zero; cycle_hints = []; depth = 0 }) }

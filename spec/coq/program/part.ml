(* The parts that hold trees and components, as spec/format.md gives them. Only hints are kept. *)

exception Unknown_rule

type cursor = { path : string; data : string; mutable bit : int }

let deepest_level : int = 60
let cut_short (at : cursor) : 'a =
  Stop.invalid at.path "the part is cut short, or holds an unknown value"
let bytes_left (at : cursor) : int = String.length at.data - ((at.bit + 7) / 8)

let bit (at : cursor) : bool =
  if at.bit / 8 >= String.length at.data then cut_short at;
  let set = Char.code at.data.[at.bit / 8] land (128 lsr (at.bit land 7)) <> 0 in
  at.bit <- at.bit + 1;
  set

let rec bits (at : cursor) (width : int) : int =
  if width = 0 then 0
  else
    let high = bits at (width - 1) in
    (2 * high) + Bool.to_int (bit at)

(* A u32 or a u64. No number of 2^62 or more is of use here, so those all become max_int. *)
let number (at : cursor) : int =
  let little_endian n =
    let value = Z.of_bits (String.init n (fun _ -> Char.chr (bits at 8))) in
    if Z.fits_int value then Z.to_int value else max_int
  in
  match bits at 8 with
  | 251 -> little_endian 2
  | 252 -> little_endian 4
  | 253 -> little_endian 8
  | 254 | 255 -> cut_short at
  | small -> small

let skip_numbers (at : cursor) (n : int) : unit =
  for _ = 1 to n do ignore (number at) done

let skip_disc (at : cursor) : unit =
  for _ = 1 to 3 do
    skip_numbers at 1;
    let length = number at in
    if length > bytes_left at then cut_short at;
    at.bit <- at.bit + (8 * length)
  done

(* What a witness says of its tile, if its rule says only one thing. *)
let witness (at : cursor) : Extracted.goal option =
  match number at with
  | 0 (* escape *) -> skip_numbers at 2; Some Outside
  | 1 (* exterior-disc *) -> skip_numbers at 1; Some Outside
  | 2 (* closed-form *) | 6 (* closed-curve *) -> Some Inside
  | 3 (* interior-disc *) | 4 (* formula *) -> skip_numbers at 2; skip_disc at; Some Inside
  | 5 (* cell-trap *) | 7 (* box-return *) -> skip_numbers at 3; Some Inside
  | 8 (* landing *) -> skip_numbers at 3; None
  | _ -> raise Unknown_rule

(* The tree of the leaves that are said to meet the goal. [leaf] makes one from its level. *)
let parse (path : string) (data : string) (goal : Extracted.goal)
    (leaf : int -> 'a Extracted.tree) : 'a Extracted.tree =
  let at = { path; data; bit = 0 } in
  let count = number at in
  if count > bytes_left at then cut_short at;
  let wanted = Array.init count (fun _ -> witness at = Some goal) in
  let length = number at in
  if length > bytes_left at then cut_short at;
  let width = Z.numbits (Z.of_int (max 0 (count - 1))) in
  let rec node level : 'a Extracted.tree =
    if not (bit at) then (
      let index = bits at width in
      Stop.require (index < count) path "a leaf has no witness";
      if wanted.(index) then leaf level else Unknown)
    else if not (bit at) then Unknown
    else (
      Stop.require (level < deepest_level) path "the tree is deeper than the format allows";
      let lower_left = node (level + 1) in
      let lower_right = node (level + 1) in
      let upper_left = node (level + 1) in
      let upper_right = node (level + 1) in
      Split (lower_left, lower_right, upper_left, upper_right))
  in
  let tree = node 0 in
  Stop.require (bytes_left at = 0) path "the part has trailing bytes";
  tree

(* Elias's code. *)
let gamma (at : cursor) : int =
  let rec zeros n = if n > 31 then cut_short at else if bit at then n else zeros (n + 1) in
  let n = zeros 0 in
  (1 lsl n) + bits at n

(* A coordinate of e + 2 bits in two's complement, in units of 2^-e. *)
let coordinate (at : cursor) (e : int) : float =
  let kept = min (e + 2) 60 in
  let leading = bits at kept in
  for _ = kept + 1 to e + 2 do ignore (bit at) done;
  ldexp (float (leading - ((leading lsr (kept - 1)) lsl kept))) (2 - kept)

(* Shows the period and the centre of each component to [visit]. *)
let components (path : string) (data : string) (visit : int -> Complex.t -> unit) : unit =
  let at = { path; data; bit = 0 } in
  let count = number at in
  if number at > bytes_left at then cut_short at;
  let period = ref 0 in
  for _ = 1 to count do
    period := !period + gamma at - 1;
    let _order = gamma at in
    let _precision = gamma at in
    let e = gamma at in
    let re = coordinate at e in
    visit !period { re; im = coordinate at e }
  done;
  Stop.require (bytes_left at = 0) path "the part has trailing bytes"

(* Polynomials with complex floating-point coefficients, cut off after a fixed number of terms. *)

type t = { re : float array; im : float array }

let terms : int = 6

let of_list (first : Complex.t list) : t =
  let p = { re = Array.make terms 0.; im = Array.make terms 0. } in
  List.iteri (fun k (z : Complex.t) -> p.re.(k) <- z.re; p.im.(k) <- z.im) first;
  p

let term (p : t) (k : int) : Complex.t = { re = p.re.(k); im = p.im.(k) }

let minus (p : t) (q : t) : t =
  { re = Array.map2 ( -. ) p.re q.re; im = Array.map2 ( -. ) p.im q.im }

(* a + factor p q *)
let add_product (a : t) (factor : float) (p : t) (q : t) : t =
  let sum = { re = Array.create_float terms; im = Array.create_float terms } in
  for k = 0 to terms - 1 do
    let re, im = (ref 0., ref 0.) in
    for j = 0 to k do
      let x, y, u, v = (p.re.(j), p.im.(j), q.re.(k - j), q.im.(k - j)) in
      re := !re +. ((x *. u) -. (y *. v));
      im := !im +. ((x *. v) +. (y *. u))
    done;
    sum.re.(k) <- a.re.(k) +. (factor *. !re);
    sum.im.(k) <- a.im.(k) +. (factor *. !im)
  done;
  sum

let quotient (p : t) (q : t) : t =
  let result = of_list [] in
  for k = 0 to terms - 1 do
    let next = Complex.div (term (add_product p (-1.) q result) k) (term q 0) in
    result.re.(k) <- next.re;
    result.im.(k) <- next.im
  done;
  result

let value (p : t) (z : Complex.t) : Complex.t =
  List.fold_right Complex.(fun a sum -> add a (mul z sum)) (List.init terms (term p)) Complex.zero

(* The moduli of the coefficients, and their sum. *)
let sizes (p : t) : float array * float =
  let sizes, sum = (Array.create_float terms, ref 0.) in
  for k = 0 to terms - 1 do
    sizes.(k) <- sqrt ((p.re.(k) *. p.re.(k)) +. (p.im.(k) *. p.im.(k)));
    sum := !sum +. sizes.(k)
  done;
  (sizes, !sum)

(* A bound on what a product loses, from the sizes of its factors. *)
let dropped (ms : float array) (ns : float array) : float =
  let beyond, sum = (ref 0., ref 0.) in
  for k = 1 to terms - 1 do
    beyond := !beyond +. ns.(terms - k);
    sum := !sum +. (ms.(k) *. !beyond)
  done;
  !sum

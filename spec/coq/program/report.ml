(* What the program prints: a text, and the same as one JSON object. *)

type t = {
  verdict : Judgement.verdict;
  lines : string list;
  fields : (string * Manifest.json) list;
}

let word (verdict : Judgement.verdict) : string =
  match verdict with Valid -> "valid" | Invalid -> "invalid" | Declined -> "declined"

let make (verdict : Judgement.verdict) (meaning : string) (lines : string list)
    (fields : (string * Manifest.json) list) : t =
  { verdict;
    lines = (word verdict ^ ": " ^ meaning) :: lines;
    fields = ("verdict", `String (word verdict)) :: ("meaning", `String meaning) :: fields }

let stopped ?(file : string option) (verdict : Judgement.verdict) (message : string) : t =
  let named = Option.to_list (Option.map (fun file -> ("file", `String file)) file) in
  let where = Option.fold file ~none:"" ~some:(fun file -> file ^ ": ") in
  make verdict "nothing is confirmed" [ "  " ^ where ^ message ]
    [ ("error", `Assoc (("message", `String message) :: named)) ]

(* The scene is printed from the very values that the extracted code was given. *)

let fraction (q : Extracted.q) : string = Text.of_coq (Extracted.fraction_text q)
let whole (n : Z.t) : string = fraction { qnum = n; qden = Z.one }

let rect_words ({ x0; x1; y0; y1 } : Manifest.rect) : string =
  Printf.sprintf "[%s, %s] + [%s, %s]i" (fraction x0) (fraction x1) (fraction y0) (fraction y1)

let rect_json ({ x0; x1; y0; y1 } : Manifest.rect) : Manifest.json =
  let side lo hi = `List [ `String (fraction lo); `String (fraction hi) ] in
  `Assoc [ ("re", side x0 x1); ("im", side y0 y1) ]

type section = string list * (string * Manifest.json) list

let subject (manifest : Manifest.t) : section =
  match manifest.subject with
  | Mandelbrot ->
    ([ "the subject is M, the Mandelbrot set" ], [ ("subject", `String "mandelbrot") ])
  | Quadratic c ->
    ( [ "the subject is K, the filled Julia set of z^2 + c, for every c in " ^ rect_words c ],
      [ ("subject", `String "julia"); ("c", rect_json c) ] )
  | Polynomial ->
    ([ "the subject is K, the filled Julia set of a polynomial other than z^2 + c" ],
      [ ("subject", `String "julia") ])
  | Other_maps kind ->
    ([ "the subject is a map other than z^2 + c" ], [ ("subject", `String kind) ])

let view (scene : Scene.t) : section =
  match scene with
  | Whole_plane | Out_of_reach -> ([], [])
  | Point { view; _ } -> ([ "the view is " ^ rect_words view ], [ ("view", rect_json view) ])
  | Image { picture = { view; columns; rows; _ }; _ } ->
    let columns, rows = (whole columns, whole rows) in
    ( [ Printf.sprintf "the view is %s, in %sx%s pixels" (rect_words view) columns rows ],
      [ ("view", rect_json view); ("size", `List [ `Intlit columns; `Intlit rows ]) ] )

let claims (statuses : (Claim.t * Judgement.status) list) : section =
  let entry ((claim, status) : Claim.t * Judgement.status) =
    let status, why =
      match status with
      | Confirmed -> ("confirmed", None)
      | Faulty why -> ("refused", Some why)
      | Not_confirmed why -> ("not confirmed", Some why)
      | Cannot_judge why -> ("cannot judge", Some why)
    in
    let expected = if claim.expected then "the expectation " else "" in
    let because = Option.fold why ~none:"" ~some:(Printf.sprintf " (%s)") in
    let line = status ^ ": " ^ expected ^ claim.words ^ because in
    let fields = [ ("claim", claim.key); ("statement", claim.words); ("status", status) ] in
    let fields = fields @ Option.to_list (Option.map (fun why -> ("reason", why)) why) in
    (line, `Assoc (List.map (fun (key, text) -> (key, `String text)) fields))
  in
  let lines, entries = List.split (List.map entry statuses) in
  (lines, [ ("claims", `List entries) ])

(* Ten places, or as many as a claim has: the area in a small view needs more. *)
let places (statuses : (Claim.t * Judgement.status) list) : int =
  let of_claim ((claim, _) : Claim.t * Judgement.status) =
    match claim.test with
    | Ask ((_, text), _) ->
      Option.fold (String.index_opt text '.') ~none:0 ~some:(fun i -> String.length text - i - 1)
    | No_rule _ -> 0
  in
  List.fold_left max 10 (List.map of_claim statuses)

let area (scene : Scene.t) ({ statuses; best } : Judgement.t) : section =
  let bound (key, kind) =
    Option.map (fun text -> (key, kind, text)) (best kind ~places:(places statuses))
  in
  let bounds = List.filter_map bound [ ("lower", AreaAtLeast); ("upper", AreaAtMost) ] in
  match (Scene.measured scene, bounds) with
  | None, _ | _, [] -> ([], [])
  | Some set, bounds ->
    ( List.map (fun (_, kind, text) -> "proved: " ^ Claim.area_words set kind text) bounds,
      [ ("area", `Assoc (List.map (fun (key, _, text) -> (key, `String text)) bounds));
        ("area_of", `String set) ] )

let pixels (scene : Scene.t) ({ best; _ } : Judgement.t) : section =
  let counts = List.map (best ~places:0) [ CorrectBlack; CorrectWhite; CorrectAllBut; Incorrect ] in
  match (scene, counts) with
  | Image { file; _ }, [ Some inside; Some outside; Some unconfirmed; Some wrong ] ->
    let counts =
      [ ("inside", inside); ("outside", outside); ("unconfirmed", unconfirmed); ("wrong", wrong) ]
    in
    let entry = ("file", `String file) :: List.map (fun (key, n) -> (key, `Intlit n)) counts in
    ( [ "proved: " ^ inside ^ " black pixels are inside, and " ^ outside ^ " white ones outside";
        Printf.sprintf "unconfirmed: %s black or white pixels, of which %s are proved wrong"
          unconfirmed wrong ],
      [ ("images", `List [ `Assoc entry ]) ] )
  | _ -> ([], [])

let finished (bundle : Bundle.t) (scene : Scene.t) (judgement : Judgement.t) ~(only_expected : bool)
    : t =
  let verdict = Judgement.verdict (List.map snd judgement.statuses) in
  let meaning =
    match verdict with
    | Valid when only_expected -> "every expectation is confirmed"
    | Valid -> "every claim is confirmed"
    | Invalid -> "a claim or an expectation is refused"
    | Declined -> "not every claim is confirmed, which does not show that one is false"
  in
  let scope =
    if only_expected then
      ([ "the bundle's own claims were not judged" ], [ ("only_expected", `Bool true) ])
    else ([], [])
  in
  let lines, fields =
    List.split
      [ subject bundle.manifest; view scene; scope; claims judgement.statuses; area scene judgement;
        pixels scene judgement ]
  in
  make verdict meaning
    (List.map (( ^ ) "  ") (List.concat lines) @ [ "digest: " ^ bundle.digest ])
    (("digest", `String bundle.digest) :: List.concat fields)

let print (report : t) ~(json : bool) : unit =
  if json then print_endline (Yojson.Safe.pretty_to_string (`Assoc report.fields))
  else List.iter print_endline report.lines

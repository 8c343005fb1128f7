(* Runs the extracted code, and turns its answers into a verdict. Only this file can say Valid. *)

type status =
  | Confirmed
  | Faulty of string  (** It is false, or it does not follow from the bundle. *)
  | Not_confirmed of string
  | Cannot_judge of string

type verdict = Valid | Invalid | Declined

type t = {
  statuses : (Claim.t * status) list;
  best : Extracted.kind -> places:int -> string option;  (** The numbers that were proved. *)
}

let verdict (statuses : status list) : verdict =
  if statuses <> [] && List.for_all (( = ) Confirmed) statuses then Valid
  else if List.exists (function Faulty _ -> true | _ -> false) statuses then Invalid
  else Declined

let exit_code (verdict : verdict) : int =
  match verdict with Valid -> 0 | Invalid -> 1 | Declined -> 3

let confirmed (answer : Extracted.answer) (claim : Claim.t) : bool =
  match claim.test with
  | Ask (first, more) ->
    List.for_all (fun (kind, text) -> answer.confirms kind (Text.to_coq text)) (first :: more)
  | No_rule _ -> false

(* [explain] says what to make of a question that was asked and not confirmed. *)
let from_answer (answer : Extracted.answer) (claims : Claim.t list)
    ~(offered : Extracted.kind -> bool) ~(explain : Claim.question -> status) : t =
  let status (claim : Claim.t) =
    match claim.test with
    | No_rule why -> Cannot_judge why
    | Ask _ when confirmed answer claim -> Confirmed
    | Ask (question, _) -> (
      match explain question with
      | Not_confirmed why when claim.expected -> Faulty why
      | Confirmed -> assert false
      | status -> status)
  in
  let best kind ~places =
    if offered kind then Option.map Text.of_coq (answer.best kind places) else None
  in
  { statuses = List.map (fun claim -> (claim, status claim)) claims; best }

let check_tiles ?(outside_tiles : Extracted.job Extracted.tree = Unknown)
    (inside_tiles : Extracted.job Extracted.tree) : Extracted.answer =
  Extracted.check WholePlane { outside_tiles; inside_tiles; for_pixels = Strategy.no_pixels }

(* It only steers the work, and chooses between two answers that are both true. *)
let lower_bound (answer : Extracted.answer) : float =
  match answer.best AreaAtLeast 15 with Some text -> float_of_string (Text.of_coq text) | None -> 0.

let better (a : Extracted.answer) (b : Extracted.answer) : Extracted.answer =
  if lower_bound b > lower_bound a then b else a

(* An expected lower bound may take far more work than the bundle's own. *)
let by_components (bundle : Bundle.t) (limits : Strategy.limits) (claims : Claim.t list)
    (files : Manifest.file list) (so_far : Extracted.answer) : Extracted.answer =
  let pursue so_far (expected, least) =
    let wanted goal (claim : Claim.t) =
      match claim.test with
      | Ask ((AreaAtLeast, text), _) when claim.expected = expected ->
        Float.max goal (float_of_string text)
      | _ -> goal
    in
    let goal = List.fold_left wanted neg_infinity claims in
    let prove jobs = let answer = check_tiles jobs in (answer, lower_bound answer) in
    if goal < lower_bound so_far then so_far
    else
      better so_far
        (Components.pursue (Components.read bundle limits files ~price:least) ~goal ~least prove)
  in
  List.fold_left pursue so_far [ (true, Components.least_price); (false, Components.usual_price) ]

let whole_plane (bundle : Bundle.t) (limits : Strategy.limits) (claims : Claim.t list) : t =
  let manifest = bundle.manifest in
  let plan kind goal role =
    if List.exists (Claim.asks kind) claims then
      Jobs.plan bundle limits goal (Manifest.with_role manifest role)
    else Jobs.none
  in
  let outside = plan AreaAtMost Outside "exterior" and inside = plan AreaAtLeast Inside "tiles" in
  let by_tiles = check_tiles ~outside_tiles:outside.jobs inside.jobs in
  let components =
    if List.exists (Claim.asks AreaAtLeast) claims then Manifest.with_role manifest "components"
    else []
  in
  let for_lower =
    if components = [] then by_tiles else by_components bundle limits claims components by_tiles
  in
  let about (kind : Extracted.kind) = if kind = AreaAtLeast then for_lower else by_tiles in
  let answer : Extracted.answer =
    { confirms = (fun kind -> (about kind).confirms kind);
      best = (fun kind -> (about kind).best kind) }
  in
  let offered (kind : Extracted.kind) =
    (kind = AreaAtMost && Q.sign outside.area > 0)
    || (kind = AreaAtLeast && (Q.sign inside.area > 0 || components <> []))
  in
  let known (file : Manifest.file) = List.mem file.role [ "components"; "exterior"; "tiles" ] in
  let later_rules = outside.skipped <> [] || not (List.for_all known manifest.files) in
  let explain ((kind, bound) : Claim.question) =
    let beyond_its_tiles =
      kind = AreaAtMost && Q.lt (Q.of_string bound) (Q.sub (Q.of_int 16) outside.area)
    in
    if beyond_its_tiles && Manifest.with_role manifest "cover" <> [] then
      Cannot_judge "it needs tiles and not a cover, as from `mandelcert area --exterior tiles`"
    else if beyond_its_tiles && later_rules then Cannot_judge "it needs a rule that this program lacks"
    else if beyond_its_tiles then Faulty "the bundle's tiles do not add up to it"
    else if not (offered kind) then
      Cannot_judge "it needs components, as from `mandelcert area --lower`"
    else if kind = AreaAtLeast && components <> [] then
      Not_confirmed "what was proved of the components falls short: --expect can ask for less"
    else Not_confirmed "the tiles that were proved do not add up to it"
  in
  from_answer answer claims ~offered ~explain

let pixels (picture : Extracted.picture) (limits : Strategy.limits) (claims : Claim.t list) : t =
  let hints : Extracted.hints =
    { outside_tiles = Unknown; inside_tiles = Unknown;
      for_pixels = Strategy.for_pixels limits picture }
  in
  let answer = Extracted.check (Picture picture) hints in
  let explain ((kind, _) : Claim.question) =
    if kind <> CorrectAllBut then Not_confirmed "the pixels that were proved do not add up to it"
    else if answer.confirms Incorrect (Text.to_coq "1") then Faulty "it is proved false"
    else Not_confirmed "not all of it was proved"
  in
  from_answer answer claims ~offered:(fun _ -> true) ~explain

let judge (bundle : Bundle.t) (scene : Scene.t) (limits : Strategy.limits) (claims : Claim.t list)
    : t =
  match scene with
  | Whole_plane -> whole_plane bundle limits claims
  | Image { picture; _ } | Point picture -> pixels picture limits claims
  | Out_of_reach ->
    let silence : Extracted.answer = { confirms = (fun _ _ -> false); best = (fun _ _ -> None) } in
    from_answer silence claims ~offered:(fun _ -> false) ~explain:(fun _ -> Cannot_judge "no rule")

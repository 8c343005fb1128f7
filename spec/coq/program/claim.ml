(* A claim of the manifest, or an expectation, as the questions to put to the extracted code. *)

type question = Extracted.kind * string

type test =
  | Ask of question * question list  (** One or more, which must all be confirmed. *)
  | No_rule of string  (** Why it cannot be judged. *)

type t = { key : string; words : string; test : test; expected : bool }

let unjudged ?(why : string = "this program has no rule for it") (key : string) (words : string)
    : t =
  { key; words; test = No_rule why; expected = false }

let area_words (set : string) (kind : Extracted.kind) (bound : string) : string =
  Printf.sprintf "area(%s) %s %s" set (if kind = AreaAtMost then "<=" else ">=") bound

let other (key : string) : t =
  let key = String.escaped key in
  unjudged key (Printf.sprintf "the claim \"%s\"" key)

let area (manifest : Manifest.t) (scene : Scene.t) ((side, json) : string * Manifest.json) : t =
  let key = "area." ^ side in
  let bound kind =
    let bound = Manifest.bound key json in
    match Scene.measured scene with
    | Some set ->
      { key; words = area_words set kind bound; test = Ask ((kind, bound), []); expected = false }
    | None ->
      let set = if manifest.subject = Mandelbrot then "M in the view" else "K" in
      unjudged key (area_words set kind bound)
  in
  match side with "lower" -> bound AreaAtLeast | "upper" -> bound AreaAtMost | _ -> other key

let image (file : string) (image : Png.t) (json : Manifest.json) : t list =
  let fields = Manifest.fields "images" json in
  let counted key = Manifest.count key (Manifest.field fields key) in
  Stop.require (Manifest.field fields "file" = `String file) Manifest.name
    "the claim is about another image";
  let known = [ "file"; "inside"; "outside"; "unknown" ] in
  let further = List.filter (fun (key, _) -> not (List.mem key known)) fields in
  let black, white = (Png.count image Black, Png.count image White) in
  (* With further counts, the other pixels may say things that this program does not know. *)
  let crimson = if List.mem_assoc "boundary" fields then counted "boundary" else 0 in
  let rest_is_gray = Png.count image Gray = counted "unknown" && Png.count image Coloured = crimson in
  let has_other_counts = List.exists (fun (key, _) -> key <> "boundary") further in
  let further_claim (key, _) =
    if key <> "boundary" then other ("images." ^ key)
    else unjudged "images.boundary" (Printf.sprintf "%s: %d pixels meet the boundary" file crimson)
  in
  Stop.require
    (black = counted "inside" && white = counted "outside" && (rest_is_gray || has_other_counts))
    file "its black, white and gray pixels are not as many as the manifest says";
  let black, white = (string_of_int black, string_of_int white) in
  { key = "images";
    words = Printf.sprintf
      "%s: all %s black pixels are inside, and all %s white ones outside" file black white;
    test = Ask ((CorrectAllBut, "0"), [ (CorrectBlack, black); (CorrectWhite, white) ]);
    expected = false }
  :: List.map further_claim further

(* Every key of the claims gives at least one claim, so none is passed over in silence. *)
let of_entry (manifest : Manifest.t) (scene : Scene.t) ((key, json) : string * Manifest.json)
    : t list =
  match (key, json, scene) with
  | "area", _, _ ->
    let sides = Manifest.fields "area" json in
    if sides = [] then Manifest.malformed "the area has no bound";
    List.map (area manifest scene) sides
  | "images", `List [ entry ], Image { file; image = pixels; _ } -> image file pixels entry
  | "membership", `String side, Point _ ->
    let words = "every point of the view is " ^ side in
    [ { key; words; test = Ask ((CorrectAllBut, "0"), []); expected = false } ]
  | _ -> [ other key ]

(* Such a file may assert something that no claim mentions. The other roles are only hints. *)
let of_file (manifest : Manifest.t) (file : Manifest.file) : t option =
  let named why =
    Some (unjudged ~why "files" (Printf.sprintf "the file %s, with the role %S" file.path file.role))
  in
  match file.role with
  | "components" | "exterior" | "cover" | "net" | "answers" | "tiles" | "cells" | "critical"
  | "boundary" | "times" | "image" | "hits" | "cycles" | "square" | "connected" | "points"
  | "distance" | "centre" | "steady" | "jitter" -> None
  | "audited" | "table" | "mask" when List.mem_assoc "audit" manifest.claims -> None
  | "audited" | "table" | "mask" -> named "it is not judged, and no claim speaks of it"
  | _ -> named "it is not judged, since this program does not know that role"

let of_manifest (manifest : Manifest.t) (scene : Scene.t) : t list =
  if manifest.claims = [] then Manifest.malformed "the bundle claims nothing";
  (* An image asserts its colours, whatever the manifest says. *)
  if Manifest.with_role manifest "image" <> [] && not (List.mem_assoc "images" manifest.claims) then
    Manifest.malformed "there is an image, and no claim about it";
  List.concat_map (of_entry manifest scene) manifest.claims
  @ List.filter_map (of_file manifest) manifest.files

let of_expectation (scene : Scene.t) ({ name; kind; bound } : Expectation.t) : t =
  let key = "--expect" in
  match (name, kind, Scene.measured scene) with
  | ("area" | "area(M)"), _, Some ("M" as set)
  | "area(view)", _, Some ("M in the view" as set)
  | "area", AreaAtLeast, Some ("M in the view" as set) ->
    { key; words = area_words set kind bound; test = Ask ((kind, bound), []); expected = true }
  | _ ->
    let words = Printf.sprintf "%s %s %s" name (if kind = AreaAtMost then "<=" else ">=") bound in
    { (unjudged ~why:"this program derives no such bound from this bundle" key words) with
      expected = true }

let asks (kind : Extracted.kind) (claim : t) : bool =
  match claim.test with
  | Ask (first, more) -> List.mem_assoc kind (first :: more)
  | No_rule _ -> false

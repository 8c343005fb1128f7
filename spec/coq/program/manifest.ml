(* manifest.json, as spec/format.md gives it. *)

type json = Yojson.Safe.t
type rect = Extracted.q Extracted.rect
type subject = Mandelbrot | Quadratic of rect | Polynomial | Other_maps of string
type region = { view : rect; size : (int * int) option }
type file = { path : string; role : string; bytes : int; blake3 : string }

type t = {
  format : int;
  subject : subject;
  region : region option;
  claims : (string * json) list;
  files : file list;
}

let name : string = "manifest.json"
let newest_format : int = 3
let most_pixels : int = 1 lsl 28
let longest_side : int = 1 lsl 16

(* The format allows more, but extracted code would take minutes to print such a number. *)
let longest_number : int = 4096
let malformed (message : string) : 'a = Stop.invalid name message

let fields (what : string) (json : json) : (string * json) list =
  match json with
  | `Assoc fields ->
    let keys = List.rev_map fst fields in
    if List.compare_lengths (List.sort_uniq compare keys) keys <> 0 then
      malformed (what ^ " has a repeated key");
    fields
  | _ -> malformed (what ^ " is not an object")

(* A key that is not known could change what the others mean. *)
let record (what : string) (known : string list) (json : json) : (string * json) list =
  let fields = fields what json in
  List.iter
    (fun (key, _) ->
      if not (List.mem key known) then
        malformed (Printf.sprintf "%s has the unknown key %S" what key))
    fields;
  fields

let field (fields : (string * json) list) (key : string) : json =
  match List.assoc_opt key fields with
  | Some value -> value
  | None -> malformed (Printf.sprintf "the key %S is missing" key)

let count (what : string) (json : json) : int =
  match json with
  | `Int n when n >= 0 -> n
  | _ -> malformed (what ^ " is not a whole number from 0 to 2^62")

let text (what : string) (json : json) : string =
  match json with `String text -> text | _ -> malformed (what ^ " is not a string")

let list (what : string) (json : json) : json list =
  match json with `List items -> items | _ -> malformed (what ^ " is not a list")

let is_digits (text : string) : bool =
  text <> "" && String.for_all (fun c -> '0' <= c && c <= '9') text

let is_decimal (text : string) : bool =
  match String.split_on_char '.' text with
  | [ whole ] -> is_digits whole
  | [ whole; places ] -> is_digits whole && is_digits places
  | _ -> false

let numeral (what : string) (json : json) : string =
  let text = text what json in
  if String.length text > longest_number then
    raise (Stop.Declined (Printf.sprintf "%s has more than %d characters" what longest_number));
  text

let bound (what : string) (json : json) : string =
  let text = numeral what json in
  if is_decimal text then text else malformed (what ^ " is not a decimal number")

let fraction (json : json) : Q.t =
  let text = numeral "a fraction" json in
  let canonical q = Z.sign (Q.den q) > 0 && Q.to_string q = text in
  let plain = String.for_all (fun c -> String.contains "-/0123456789" c) text in
  match if plain then Some (Q.of_string text) else None with
  | Some q when canonical q -> q
  | Some _ | None | (exception (Invalid_argument _ | Failure _)) ->
    malformed (Printf.sprintf "%S is not a fraction in lowest terms" text)

let rect (json : json) : rect =
  let sides = record "a rectangle" [ "re"; "im" ] json in
  let exported q = { Extracted.qnum = Q.num q; qden = Q.den q } in
  let side key =
    match List.map fraction (list "a side" (field sides key)) with
    | [ least; greatest ] when Q.leq least greatest -> (exported least, exported greatest)
    | _ -> malformed "a side is not two ends in order"
  in
  let (x0, x1), (y0, y1) = (side "re", side "im") in
  { x0; x1; y0; y1 }

let is_whole (n : int) ({ x0; x1; y0; y1 } : rect) : bool =
  let equals n (q : Extracted.q) = Z.equal q.qnum (Z.of_int n) && Z.equal q.qden Z.one in
  equals n x0 && equals n x1 && equals 0 y0 && equals 0 y1

let subject ~(format : int) (json : json) : subject =
  match json with
  | `String "mandelbrot" -> Mandelbrot
  | `Assoc [ ((("family" | "rational") as kind), _) ] when format > 2 -> Other_maps kind
  | _ -> (
    let julia = field (record "the subject" [ "julia" ] json) "julia" in
    let julia = record "the subject" [ "coefficients"; "radius_log2"; "precision" ] julia in
    match List.map rect (list "coefficients" (field julia "coefficients")) with
    | [ c; linear; leading ] when is_whole 0 linear && is_whole 1 leading -> Quadratic c
    | _ -> Polynomial)

let size (json : json) : int * int =
  match List.map (count "the size") (list "the size" json) with
  | [ columns; rows ] when columns > 0 && rows > 0 ->
    if max columns rows > longest_side || columns * rows > most_pixels then
      raise (Stop.Declined "the picture has more than 2^28 pixels, or a side of more than 2^16");
    (columns, rows)
  | _ -> malformed "the size is not two positive numbers"

let region (json : json) : region =
  let fields = record "the region" [ "view"; "size" ] json in
  { view = rect (field fields "view"); size = Option.map size (List.assoc_opt "size" fields) }

let is_plain_name (path : string) : bool =
  let allowed c = ('a' <= c && c <= 'z') || ('0' <= c && c <= '9') || c = '.' || c = '-' in
  path <> "" && String.length path <= 64 && String.for_all allowed path
  && path.[0] <> '.' && path.[0] <> '-' && path <> name

let file (json : json) : file =
  let get = field (record "a file" [ "path"; "role"; "size"; "blake3"; "steps" ] json) in
  let path = text "a path" (get "path") in
  if not (is_plain_name path) then malformed (Printf.sprintf "%S is not a plain file name" path);
  { path; role = text "a role" (get "role"); bytes = count "a size" (get "size");
    blake3 = text "a hash" (get "blake3") }

let parse (contents : string) : t =
  let json =
    try Yojson.Safe.from_string contents with
    | Yojson.Json_error why ->
      malformed ("it is not JSON: "
        ^ String.escaped (String.map (function '\n' -> ' ' | c -> c) why))
    | Stack_overflow -> malformed "it is nested too deeply"
  in
  let format = count "the format" (field (fields "the manifest" json) "format") in
  if format = 0 then malformed "there is no format 0";
  if format > newest_format then
    raise (Stop.Declined (Printf.sprintf "format %d is newer than this program" format));
  (* The keys of later versions bear only on claims that this program cannot judge. *)
  let since version keys = if format >= version then keys else [] in
  let later_keys =
    since 2 [ "sampling"; "bailout" ]
    @ since 3 [ "hitting"; "lattice"; "tolerance"; "list"; "centre" ]
  in
  let keys = [ "format"; "subject"; "region"; "claims"; "files" ] @ later_keys in
  let top = record "the manifest" keys json in
  { format;
    subject = subject ~format (field top "subject");
    region = Option.map region (List.assoc_opt "region" top);
    claims = fields "claims" (field top "claims");
    files = List.rev (List.rev_map file (list "files" (field top "files"))) }

let with_role (manifest : t) (role : string) : file list =
  List.filter (fun file -> file.role = role) manifest.files

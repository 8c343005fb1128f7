(* The command line. *)

type t = {
  directory : string;
  expectations : Expectation.t list;
  only_expected : bool;
  digest : string option;
  json : bool;
  threads : int;
  limits : Strategy.limits;
}

let usage : string =
  {|Prove a bundle's claims again, with code that is proved correct in Coq

Usage: mandelcert-verified [OPTIONS] BUNDLE

Exit codes: 0 all is confirmed, 1 invalid, 2 wrong usage, 3 not all is confirmed

Examples:
  mandelcert-verified bound --json
  mandelcert-verified certs/published/area --only-expected --expect 'area(M) <= 1.625'

Options:|}

let cores () : int =
  let channel = Unix.open_process_in "nproc 2>/dev/null || getconf _NPROCESSORS_ONLN" in
  let answer = try int_of_string_opt (input_line channel) with End_of_file -> None in
  ignore (Unix.close_process_in channel);
  Option.value answer ~default:1

let wrong (message : string) : 'a = raise (Stop.Usage message)

let ranged (flag : string) ~(least : int) ~(most : int) (set : int -> unit) (help : string)
    : string * Arg.spec * string =
  let check n =
    if least <= n && n <= most then set n
    else wrong (Printf.sprintf "%s must be from %d to %d" flag least most)
  in
  (flag, Arg.Int check, "N " ^ help)

let hash (text : string) : string =
  let text = String.lowercase_ascii text in
  if String.length text = 64 && String.for_all (String.contains "0123456789abcdef") text then text
  else wrong "--digest takes 64 hexadecimal digits"

(* Raises Arg.Help for --help. *)
let parse (words : string array) : t =
  let directories, expectations, digest = (ref [], ref [], ref None) in
  let only_expected, json, threads, limits =
    (ref false, ref false, ref None, ref Strategy.default)
  in
  let options =
    [ ( "--expect",
        Arg.String (fun text -> expectations := Expectation.parse text :: !expectations),
        "BOUND Fail unless this is confirmed too, such as 'area(M) <= 1.625'. It may be repeated" );
      ("--only-expected", Arg.Set only_expected,
        " Judge the expectations, and not the bundle's own claims");
      ( "--digest",
        Arg.String (fun text ->
          if !digest = None then digest := Some (hash text) else wrong "--digest is given twice"),
        "HEX Fail unless the bundle has this digest" );
      ("--json", Arg.Set json, " Print one JSON object, in place of the text");
      ranged "--threads" ~least:1 ~most:512 (fun n -> threads := Some n)
        "How many processes to use [default: one for each core]";
      ranged "--iterations" ~least:1 ~most:(1 lsl 40)
        (fun iterations -> limits := { !limits with iterations })
        (Printf.sprintf
          "Follow an orbit for at most N steps [default: %d]" Strategy.default.iterations);
      ranged "--splits" ~least:0 ~most:30
        (fun splits -> limits := { !limits with splits = Some splits })
        "Quarter a tile or a pixel at most N times [default: 10, but fewer for orbits inside]" ]
  in
  let words = Array.mapi (fun i word -> if i = 0 then "mandelcert-verified" else word) words in
  let add_directory word = directories := word :: !directories in
  (try Arg.parse_argv words (Arg.align options) add_directory usage
   with Arg.Bad message ->
     let first = List.hd (String.split_on_char '\n' message) in
     wrong (String.trim (String.concat ":" (List.tl (String.split_on_char ':' first)))));
  if !only_expected && !expectations = [] then wrong "--only-expected needs an --expect";
  match !directories with
  | [ directory ] ->
    { directory; expectations = List.rev !expectations; only_expected = !only_expected;
      digest = !digest; json = !json; limits = !limits;
      threads = (match !threads with Some n -> n | None -> cores ()) }
  | _ -> wrong "name one bundle"

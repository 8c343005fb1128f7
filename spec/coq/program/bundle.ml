(* A stranger's directory. *)

type t = { directory : string; manifest : Manifest.t; digest : string }

let largest_file : int = 1 lsl 27

(* A link could lead anywhere, and a pipe might never end. *)
let read_plain (directory : string) (path : string) ~(limit : int) : string =
  let whole = Filename.concat directory path in
  try
    let status = Unix.lstat whole in
    Stop.require (status.st_kind = S_REG) path "it is not a plain file";
    if status.st_size > limit then
      raise (Stop.Declined (Printf.sprintf "%s has more than %d bytes" path limit));
    let channel = open_in_bin whole in
    Fun.protect ~finally:(fun () -> close_in channel)
      (fun () -> really_input_string channel status.st_size)
  with
  | Unix.Unix_error (ENOENT, _, _) -> Stop.invalid path "it cannot be read: it is missing"
  | End_of_file -> Stop.invalid path "it cannot be read"
  (* A file that the system will not give is no fault of the bundle's. *)
  | Unix.Unix_error (error, _, _) ->
    raise (Stop.Declined (Printf.sprintf "%s cannot be read: %s" path (Unix.error_message error)))
  | Sys_error why -> raise (Stop.Declined ("a file cannot be read: " ^ String.escaped why))

let read (bundle : t) (file : Manifest.file) : string =
  let data = read_plain bundle.directory file.path ~limit:largest_file in
  Stop.require (String.length data = file.bytes && Blake3.hex data = file.blake3) file.path
    "the file is damaged";
  data

let load (directory : string) : t =
  if not (Sys.file_exists (Filename.concat directory Manifest.name)) then
    raise (Stop.Usage
      (Printf.sprintf "there is no bundle at %S: it has no %s" directory Manifest.name));
  let contents = read_plain directory Manifest.name ~limit:(largest_file / 32) in
  let bundle = { directory; manifest = Manifest.parse contents; digest = Blake3.hex contents } in
  let exists name = Sys.file_exists (Filename.concat directory name) in
  let dropped, kept =
    List.partition
      (fun (file : Manifest.file) -> exists "recipe.json" && not (exists file.path))
      bundle.manifest.files
  in
  List.iter (fun file -> ignore (read bundle file)) kept;
  if dropped <> [] then
    raise (Stop.Declined "its parts were dropped: `mandelcert remake` makes each of them again");
  bundle

(* Cuts the trees of a bundle's parts into jobs, so that one part at a time is in memory. *)

type 'a tree = 'a Extracted.tree =
  | Unknown
  | Leaf of 'a
  | Split of 'a tree * 'a tree * 'a tree * 'a tree

type t = {
  jobs : Extracted.job tree;
  area : Q.t;  (** Of all leaves and their mirror images, were they all proved. *)
  skipped : string list;  (** Parts with a rule of a later format. *)
}

let none : t = { jobs = Unknown; area = Q.zero; skipped = [] }

(* Where a leaf meets a split, it stands for four leaves like itself. *)
let rec overlay (both : 'a -> 'a -> 'a) (s : 'a tree) (t : 'a tree) : 'a tree =
  match (s, t) with
  | Unknown, tree | tree, Unknown -> tree
  | Leaf a, Leaf b -> Leaf (both a b)
  | Leaf _, Split _ -> overlay both (Split (s, s, s, s)) t
  | Split _, Leaf _ -> overlay both s (Split (t, t, t, t))
  | Split (a, b, c, d), Split (e, f, g, h) ->
    Split (overlay both a e, overlay both b f, overlay both c g, overlay both d h)

(* The number of leaves, and the tree with [job] for each largest subtree of at most [most]. *)
let rec outline ~(most : int) (job : 'b tree) (tree : 'a tree) : int * 'b tree =
  match tree with
  | Unknown -> (0, Unknown)
  | Leaf _ -> (1, job)
  | Split (a, b, c, d) ->
    let outline = outline ~most job in
    let (i, a), (j, b), (k, c), (l, d) = (outline a, outline b, outline c, outline d) in
    let leaves = i + j + k + l in
    (leaves, if leaves = 0 then Unknown else if leaves <= most then job else Split (a, b, c, d))

(* A path lists the quarters that lead from the root to a tile. *)
let rec descend (path : int list) (tree : 'a tree) : 'a tree =
  match (path, tree) with
  | quarter :: path, Split (a, b, c, d) -> descend path (List.nth [ a; b; c; d ] quarter)
  | _ -> tree

let rec map_with_paths (f : int list -> 'a -> 'b) (back : int list) (tree : 'a tree) : 'b tree =
  match tree with
  | Unknown -> Unknown
  | Leaf a -> Leaf (f (List.rev back) a)
  | Split (a, b, c, d) ->
    let below quarter = map_with_paths f (quarter :: back) in
    Split (below 0 a, below 1 b, below 2 c, below 3 d)

(* Jobs run in the order of the tree, so a job mostly needs the parts that the last one read. *)
let remembering (read : Manifest.file -> 'a) : Manifest.file list -> 'a list =
  let last = ref [] in
  fun files ->
    let fetch file =
      (file, match List.assq_opt file !last with Some tree -> tree | None -> read file)
    in
    last := List.map fetch files;
    List.map snd !last

let plan (bundle : Bundle.t) (limits : Strategy.limits) (goal : Extracted.goal)
    (files : Manifest.file list) : t =
  let parse leaf (file : Manifest.file) =
    Part.parse file.path (Bundle.read bundle file) goal leaf
  in
  (* Some thousands of jobs keep the workers evenly busy. *)
  let bytes = List.fold_left (fun sum (file : Manifest.file) -> sum + file.bytes) 0 files in
  let add (outlines, area, skipped) (file : Manifest.file) =
    let at_level = Array.make (Part.deepest_level + 1) 0 in
    match parse (fun level -> at_level.(level) <- at_level.(level) + 1; Leaf ()) file with
    | tree ->
      (* A part that made only one job would stand for the whole plane, and so for every job. *)
      let most = max 16 (min (bytes / 4096) (Array.fold_left ( + ) 0 at_level / 8)) in
      let areas = Array.mapi (fun level n -> Q.div_2exp (Q.of_int (32 * n)) (2 * level)) at_level in
      (overlay ( @ ) outlines (snd (outline ~most (Leaf [ file ]) tree)),
        Array.fold_left Q.add area areas, skipped)
    | exception Part.Unknown_rule ->
      Stop.require (bundle.manifest.format > 1) file.path "the part holds an unknown rule";
      (outlines, area, file.path :: skipped)
  in
  let outlines, area, skipped = List.fold_left add (Unknown, Q.zero, []) files in
  let leaves =
    Array.init (Part.deepest_level + 1) (fun level ->
        Leaf (Extracted.ByOrbits (Strategy.for_tile limits goal level)))
  in
  let trees = remembering (parse (Array.get leaves)) in
  let job path files () =
    List.fold_left (fun sum tree -> overlay Fun.const sum (descend path tree)) Unknown (trees files)
  in
  (* The extracted code takes the upper quarters of the root, so even a small tree is split there. *)
  let root = match outlines with Leaf _ as all -> Split (all, all, all, all) | root -> root in
  { jobs = map_with_paths job [] root; area; skipped = List.rev skipped }

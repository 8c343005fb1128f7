(* What a bundle is about, in the terms of Statement.v. *)

type t =
  | Whole_plane  (** M, with no region. *)
  | Image of { picture : Extracted.picture; file : string; image : Png.t }
  | Point of Extracted.picture  (** A point or a box, as one pixel of the colour that is claimed. *)
  | Out_of_reach

let picture (shows : Extracted.subject) (view : Manifest.rect) ((columns, rows) : int * int)
    (paint : Extracted.place -> Extracted.colour) : Extracted.picture =
  { shows; view; columns = Z.of_int columns; rows = Z.of_int rows; paint }

let paint_of (image : Png.t) ((row, column) : Extracted.place) : Extracted.colour =
  match Png.shade image ~row:(Z.to_int row) ~column:(Z.to_int column) with
  | Black -> Black
  | White -> White
  | Gray | Coloured -> Other

let in_region (bundle : Bundle.t) (shows : Extracted.subject) ({ view; size } : Manifest.region)
    : t =
  match (size, Manifest.with_role bundle.manifest "image") with
  | Some (columns, rows), [ file ] ->
    let image = Png.decode file.path (Bundle.read bundle file) ~columns ~rows in
    Image { picture = picture shows view (columns, rows) (paint_of image); file = file.path; image }
  | Some _, [] -> Out_of_reach
  | None, [] -> (
    match List.assoc_opt "membership" bundle.manifest.claims with
    | Some (`String "inside") -> Point (picture shows view (1, 1) (fun _ -> Black))
    | Some (`String "outside") -> Point (picture shows view (1, 1) (fun _ -> White))
    | _ -> Out_of_reach)
  | _ -> Manifest.malformed "there is more than one image, or one with no size"

let of_bundle (bundle : Bundle.t) : t =
  match (bundle.manifest.subject, bundle.manifest.region) with
  | Mandelbrot, None -> Whole_plane
  | Mandelbrot, Some region -> in_region bundle Mandelbrot region
  | Quadratic c, Some region -> in_region bundle (Julia c) region
  | Quadratic _, None | (Polynomial | Other_maps _), _ -> Out_of_reach

(* The set whose area the kinds AreaAtMost and AreaAtLeast are about, if they are of any use. *)
let measured (scene : t) : string option =
  match scene with
  | Whole_plane -> Some "M"
  | Image { picture = { shows = Mandelbrot; _ }; _ } -> Some "M in the view"
  | Image _ | Point _ | Out_of_reach -> None

use mandelcert::internal::{
    encode::{self, BitWriter},
    julia,
    notation::{complex, polynomial},
    png,
};
use mandelcert_certs::{
    Region, Role, Subject, Tile, Witness,
    boundary::{Point, Points},
    claims::{Audit, Image},
    witness::Shape,
};
use mandelcert_check::{
    Kind, Limit, Options,
    internal::{CRIMSON, Colour, captions},
};
use mandelcert_tests::{Forgery, Workspace};

const TOO_FAR: &str = "boundary: the disc that is proved to meet the set does not fit in the pixel";
const WRONG_COLOUR: &str = "pixel (0, 0): its colour is not the derived one";
const WRONG_COUNT: &str = "images: the claim does not follow";
const GRAY: Colour = [128; 3];
const CENTRE: Point = Point { pixel: 0, splits: 0, x: 0, y: 0 };

fn subject(name: &str) -> Subject {
    match name {
        "M" => Subject::Mandelbrot,
        f => Subject::Julia(julia::subject(polynomial(f).unwrap()).unwrap()),
    }
}

/// A picture of one pixel, with no part yet.
fn pixel(name: &str, view: &str) -> Forgery {
    let region = Region { view: complex(view).unwrap(), size: Some([1, 1]) };
    let mut forgery = Forgery::new(subject(name), Some(region));
    forgery.manifest.format = 2;
    forgery
}

fn shown(forgery: Forgery, colour: Colour, boundary: Option<u64>) -> Forgery {
    let bytes =
        png::encode([1, 1], &captions(Role::Image, &forgery.manifest), |_, _| colour).unwrap();
    let mut forgery = forgery.with_bytes(Role::Image, bytes);
    let file = forgery.manifest.files.last().unwrap().path.clone();
    let unknown = 1 - boundary.unwrap_or(0);
    forgery.manifest.claims.images = vec![Image { file, boundary, unknown, ..Image::default() }];
    forgery
}

pub fn with_points(name: &str, view: &str, points: &Points) -> Forgery {
    shown(pixel(name, view).with_part(Role::Boundary, points), CRIMSON, Some(1))
}

/// The pixel whose centre is the witness, and whose edge is `half` away from it.
fn about(name: &str, centre: &str, half: impl std::fmt::Display) -> Forgery {
    let view = format!("{centre} + ([-1,1] + [-1,1]i) * ({half})");
    with_points(name, &view, &encode::points(52, &[CENTRE]))
}

#[test]
fn a_pixel_that_misses_the_set() {
    for (name, centre) in [("M", "-2.001"), ("z^2", "1.001"), ("z^2-2", "0.001i"), ("z^3", "1.001")]
    {
        about(name, centre, "0.02").check().unwrap();
        about(name, centre, "0.00099").rejected(TOO_FAR);
    }
}

/// The set of a z^d is the disc of radius |a|^(-1/(d - 1)).
#[test]
fn the_leading_coefficient_sets_the_capacity() {
    for (f, radius) in
        [("1000000z^2", "1e-6"), ("0.001z^2", "1000"), ("100z^3", "0.1"), ("z^3/100", "10")]
    {
        let centre = format!("1.001 * {radius}");
        about(f, &centre, format!("0.04 * {radius}")).check().unwrap();
        about(f, &centre, format!("0.00099 * {radius}")).rejected(TOO_FAR);
    }
}

/// Check 3 of the page, in doubles, along the real axis.
#[test]
fn the_least_pixel_is_that_of_the_formula() {
    type Map = fn(f64, f64) -> (f64, f64);
    let cases: [(&str, f64, f64, f64, Map); 6] = [
        ("M", -2.01, 2.0, 0.0, |z, c| (z * z + c, 2.0 * z)),
        ("M", 0.3, 2.0, 0.0, |z, c| (z * z + c, 2.0 * z)),
        ("z^2-1", 1.7, 2.0, 0.0, |z, _| (z * z - 1.0, 2.0 * z)),
        ("3z^2", 0.34, 0.5, 2.0, |z, _| (3.0 * z * z, 6.0 * z)),
        ("5z^3", 0.45, 0.5, 2.0, |z, _| (5.0 * z * z * z, 15.0 * z * z)),
        ("z^3/20", 4.5, 8.0, -2.0, |z, _| (z * z * z / 20.0, 0.15 * z * z)),
    ];
    for (name, w, r, j, f) in cases {
        let (mut z, mut d) = if name == "M" { (0.0, 0.0) } else { (w, 1.0) };
        while f64::abs(z) <= 2.0 * r {
            let (image, slope) = f(z, w);
            (z, d) = (image, slope * d + f64::from(name == "M"));
        }
        let x = z.abs() + r;
        let rho = 1.5 * x * (x.log2().floor() + 1.0 + j) / d.abs();
        about(name, &w.to_string(), rho * 1.00001).check().unwrap();
        about(name, &w.to_string(), rho * 0.99999).rejected(TOO_FAR);
    }
}

/// The point is beyond 2R at once, so D = 1 and lambda = 3. The tight modulus adds 3 * 2^-23 to X.
#[test]
fn the_reach_is_rounded_up() {
    let half = "9 * (4.5 + 2 + 3 * 2^-23) / 2";
    about("z^2-1", "4.5", format!("{half} + 2^-53")).check().unwrap();
    about("z^2-1", "4.5", half).rejected(TOO_FAR);
}

#[test]
fn the_nearest_edge_counts() {
    // The tip is a third of the way across, and a little below the middle.
    let view = "-2 + [-1,2]/64 + [-15,17]i/1024";
    let at =
        |x, y| with_points("M", view, &encode::points(52, &[Point { splits: 10, x, y, ..CENTRE }]));
    at(330, 480).check().unwrap();
    at(200, 480).rejected(TOO_FAR);
    for sides in
        ["[-1,63] + [-32,32]i", "[-63,1] + [-32,32]i", "[-32,32] + [-1,63]i", "[-32,32] + [-63,1]i"]
    {
        // The point stays 1/1024 left of the tip, and the pixel moves about it.
        let ends: Vec<i32> = sides.split(['[', ',']).filter_map(|end| end.parse().ok()).collect();
        let [x, y] = [ends[0], ends[1]].map(|end| (-end * 16) as u32);
        let view = format!("-2 - 1/1024 + ({sides} - (1 + i)/32) / 512");
        let points = encode::points(52, &[Point { splits: 10, x, y, ..CENTRE }]);
        with_points("M", &view, &points).rejected(TOO_FAR);
    }
}

#[test]
fn a_point_of_the_set() {
    about("M", "-1", "1").rejected("boundary: it is not proved within the declared steps");
    about("M", "i", "0.1").rejected("boundary: the enclosure grows too large");
    about("z^2", "0.6+0.8i", "0.1").rejected("boundary: the enclosure grows too large");
}

#[test]
fn a_point_that_escapes_for_only_some_of_the_polynomials() {
    about("z^2+[0,1e-9]", "1.001", "0.02").check().unwrap();
    about("z^2+[-0.01,0]", "1.001", "0.02").rejected("boundary: the enclosure grows too large");
}

/// The derivative vanishes there, and K is far away.
#[test]
fn a_critical_point_that_escapes() {
    about("z^2+9", "0", "1").rejected(TOO_FAR);
}

const TIP: &str = "-2.001 + ([-1,1] + [-1,1]i) * 0.02";

#[test]
fn points_have_one_encoding() {
    let honest = encode::points(52, &[CENTRE]);
    let with = |points: Points| with_points("M", TIP, &points);
    with(Points { count: 2, ..honest.clone() }).rejected("the bits are cut short");
    with(Points { bits: vec![honest.bits[0] | 1], ..honest.clone() })
        .rejected("the padding is not zero");
    with(Points { bits: vec![honest.bits[0], 0], ..honest })
        .rejected("bytes follow the last witness");
    let fine = |splits: u32| Point { splits, x: 1 << (splits - 1), y: 1 << (splits - 1), ..CENTRE };
    with(encode::points(52, &[fine(24)])).check().unwrap();
    with(encode::points(52, &[fine(25)])).rejected("a point has too many digits");
    // The first pixel, and then one below the picture.
    let mut bits = BitWriter::default();
    bits.unsigned(0b1111, 4);
    with(Points { precision: 52, count: 2, bits: bits.finish() })
        .rejected("a pixel is not in the picture");
}

#[test]
fn a_precision_out_of_range() {
    with_points("M", TIP, &encode::points(24, &[CENTRE])).check().unwrap();
    let empty = |precision| {
        shown(
            pixel("M", TIP).with_part(Role::Boundary, &encode::points(precision, &[])),
            GRAY,
            Some(0),
        )
    };
    empty(16).check().unwrap();
    empty(15).rejected("the precision is not within 16 to 2^24 bits");
    let declined = empty(100).check_with(&Options::default().limit(Limit::Precision, 99));
    assert_eq!(declined.unwrap_err().kind, Kind::Declined);
}

#[test]
fn the_steps_are_those_of_the_page() {
    // The point takes 528, the start 24, and each of 7 turns 6. Above 55 bits an orbit has the price 4.
    for (precision, steps) in [(52, 528 + 66), (56, 528 + 4 * 66)] {
        let mut forgery = with_points("M", TIP, &encode::points(precision, &[CENTRE]));
        forgery.manifest.files[0].steps = steps;
        forgery.check().unwrap();
        forgery.manifest.files[0].steps -= 1;
        forgery.rejected("it is not proved within the declared steps");
    }
}

fn no_point(forgery: Forgery) -> Forgery {
    forgery.with_part(Role::Boundary, &encode::points(52, &[]))
}

#[test]
fn a_colour_or_a_count_with_no_witness() {
    let witnessed = || pixel("M", TIP).with_part(Role::Boundary, &encode::points(52, &[CENTRE]));
    shown(no_point(pixel("M", TIP)), CRIMSON, Some(1)).rejected(WRONG_COLOUR);
    shown(no_point(pixel("M", TIP)), GRAY, Some(1)).rejected(WRONG_COUNT);
    shown(no_point(pixel("M", TIP)), GRAY, None).rejected(WRONG_COUNT);
    shown(pixel("M", TIP), GRAY, Some(0)).rejected(WRONG_COUNT);
    shown(witnessed(), GRAY, Some(0)).rejected(WRONG_COLOUR);
    let twice = witnessed().with_part(Role::Boundary, &encode::points(60, &[CENTRE]));
    shown(twice, CRIMSON, Some(1)).check().unwrap();
}

#[test]
fn a_boundary_needs_version_2_and_with_no_size_version_3() {
    let mut old = about("M", "-2.001", "0.02");
    old.manifest.format = 1;
    old.rejected("it has a key or a role that format version 1 lacks");
    let mut point = no_point(pixel("M", TIP)).claiming_area(None, Some("1.0000000000"));
    point.check().unwrap();
    point.manifest.region.as_mut().unwrap().size = None;
    point.rejected("it has a key or a role that format version 2 lacks");
}

#[test]
fn leaves_on_both_sides_need_no_point() {
    let inside = (Tile { level: 3, x: 0, y: 0 }, Witness::ClosedForm);
    let outside =
        (Tile { level: 3, x: 7, y: 7 }, Witness::Escape { precision: 32, shape: Shape::Box });
    let with =
        |leaves: &[(Tile, Witness)]| pixel("M", "[0,1]+[0,1]i").with_leaves(Role::Tiles, leaves);
    let both = [inside.clone(), outside.clone()];
    shown(no_point(with(&both)), CRIMSON, Some(1)).check().unwrap();
    shown(with(&both), GRAY, None).check().unwrap();
    shown(with(&both), CRIMSON, Some(1)).rejected(WRONG_COLOUR);
    for alone in [inside, outside] {
        shown(no_point(with(&[alone])), CRIMSON, Some(1)).rejected(WRONG_COLOUR);
    }
}

#[test]
fn leaves_in_two_basins_need_no_point() {
    let workspace = Workspace::default();
    workspace.ok("mandelcert julia --poly 1.25z-0.25z^3 --level 6 --size 1x1 -o b");
    let mut cells = pixel("1.25z-0.25z^3", "[-1.0625,1.0625]+[0,0.01]i");
    let stored = Forgery::of(workspace.path("b"));
    for (file, bytes) in stored.manifest.files.iter().zip(stored.contents) {
        if file.role == Role::Cells {
            cells = cells.with_bytes(Role::Cells, bytes);
        }
    }
    // The fixed points -1 and 1 attract.
    let at = |x, y| {
        (Tile { level: 5, x, y }, Witness::Landing { precision: 40, shape: Shape::Box, steps: 0 })
    };
    let with = |leaves: &[(Tile, Witness)]| {
        shown(no_point(cells.clone().with_leaves(Role::Tiles, leaves)), CRIMSON, Some(1))
    };
    with(&[at(0, 0), at(31, 0)]).check().unwrap();
    with(&[at(31, 0), at(31, 1)]).rejected(WRONG_COLOUR);
}

#[test]
fn an_audit_counts_either_answer_apart() {
    for colour in [[0; 3], GRAY, [255; 3]] {
        let proved = pixel("M", TIP).with_part(Role::Boundary, &encode::points(52, &[CENTRE]));
        let bytes = png::encode([1, 1], &captions(Role::Audited, &proved.manifest), |_, _| colour);
        let mut audit = proved.with_bytes(Role::Audited, bytes.unwrap());
        let file = audit.manifest.files[1].path.clone();
        audit.manifest.claims.audit =
            Some(Audit { file: file.clone(), boundary: Some(1), ..Audit::default() });
        audit.check().unwrap();
        audit.manifest.claims.audit =
            Some(Audit { file, boundary: Some(0), confirmed: 1, ..Audit::default() });
        audit.rejected("audit: the claim does not follow");
    }
}

#[test]
fn long_corners_are_paid_for_though_the_point_is_short() {
    let mut forgery = about("M", "3", "30 + 2^-2000");
    forgery.check().unwrap();
    forgery.manifest.files[0].steps = 2000;
    forgery.rejected("it is not proved within the declared steps");
}

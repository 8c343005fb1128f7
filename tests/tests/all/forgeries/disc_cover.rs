use mandelcert::internal::{
    DISC,
    encode::{self, BitWriter},
};
use mandelcert_certs::{
    Role, Subject, Tile, Witness,
    cover::{Cover, CoverLeaf},
};
use mandelcert_tests::{Forgery, exact};
use rug::Rational;

use super::exterior_disc::tile_at;

const CENTRE: Tile = Tile::ROOT;
const TOO_NEAR: &str = "disc-cover: the orbit is not shown to reach radius 260";
const TOO_GOOD: &str = "area.upper: the claim does not follow";

fn part(windows: &[(Tile, &[Tile])]) -> Cover {
    let leaves: Vec<_> = windows.iter().map(|(tile, _)| (*tile, CoverLeaf::Window)).collect();
    let mut bits = BitWriter::default();
    windows.iter().for_each(|(_, points)| encode::window(&mut points.to_vec(), &mut bits));
    Cover { tree: encode::tree(&leaves), points: bits.finish() }
}

fn empty() -> Forgery {
    let mut forgery = Forgery::new(Subject::Mandelbrot, None);
    forgery.manifest.format = 2;
    forgery.claiming_area(None, Some("16.0000000000"))
}

pub fn window(tile: Tile, points: &[Tile]) -> Forgery {
    empty().with_part(Role::Cover, &part(&[(tile, points)]))
}

/// How many pixels the points paint.
fn painted(tile: Tile, points: &[Tile]) -> u32 {
    let upper = window(tile, points).check().unwrap().upper().unwrap().clone();
    let pixels = (16u8 - upper) << (2 * tile.level + 11);
    assert!(pixels.is_integer());
    pixels.numer().to_u32().unwrap()
}

fn far() -> Tile {
    tile_at(8, "0.5", "0.5")
}

/// The window of level 12 that has i on its lower edge, at the left.
fn at_i() -> Tile {
    tile_at(12, "0", "1")
}

fn piece(level: u32, x: u64, y: u64) -> Tile {
    Tile { level, x, y }
}

#[test]
fn a_window_counts_with_its_mirror_image_and_no_disc_reaches_past_it() {
    assert_eq!(painted(far(), &[CENTRE]), 1 << 16);
    let claiming = |bound| window(far(), &[CENTRE]).claiming_area(None, Some(bound));
    claiming("15.99951171875").check().unwrap();
    claiming("15.99951171874").rejected(TOO_GOOD);
}

#[test]
fn a_pixel_counts_once() {
    let [a, b] = [piece(3, 3, 3), piece(4, 7, 7)];
    let (first, second, both) =
        (painted(at_i(), &[a]), painted(at_i(), &[b]), painted(at_i(), &[a, b]));
    assert!(first.max(second) <= both && both < first + second, "{first} {second} {both}");
    assert_eq!(painted(far(), &[CENTRE, a, b]), 1 << 16);
}

#[test]
fn a_piece_of_the_last_level_has_no_bits_for_children() {
    let [a, b] = [piece(7, 9, 2), piece(7, 100, 90)];
    let (first, second, both) =
        (painted(at_i(), &[a]), painted(at_i(), &[b]), painted(at_i(), &[a, b]));
    assert!(first.max(second) <= both && both <= first + second, "{first} {second} {both}");
}

/// The pixels of the disc of the page's inequality (1), with exact tails and this much less radius.
pub fn by_the_formula(tile: Tile, point: Tile, share: f64) -> u32 {
    type C = [f64; 2];
    let times = |[a, b]: C, [c, d]: C| [a * c - b * d, a * d + b * c];
    let over = |a: C, [c, d]: C| times(a, [c, -d]).map(|part| part / (c * c + d * d));
    let pixel = 0.5f64.powi(tile.level as i32 + 6);
    let within = [point.x, point.y].map(|k| (k as f64 + 0.5) * f64::from(256 >> point.level));
    let c = [(tile.x, within[0]), (tile.y, within[1])]
        .map(|(k, t)| (256.0 * k as f64 + t) * pixel - 2.0);
    let (mut z, mut d, mut e, mut n) = (c, [1.0, 0.0], [0.0; 2], 1);
    while z[0].hypot(z[1]) < 1e20 {
        let (zz, zd, ze, dd) = (times(z, z), times(z, d), times(z, e), times(d, d));
        e = [2.0 * (ze[0] + dd[0]), 2.0 * (ze[1] + dd[1])];
        (z, d, n) = ([zz[0] + c[0], zz[1] + c[1]], [2.0 * zd[0] + 1.0, 2.0 * zd[1]], n + 1);
    }
    let l = z[0].hypot(z[1]).ln();
    let (g, w) = (l * 0.5f64.powi(n - 1), over(times(e, z), times(d, d)));
    let (a, b) =
        (over(z, d).map(|x| 2.0 * l * x / pixel), [g / g.tanh() + l - l * w[0], -l * w[1]]);
    let divisor = 4.0 - b[0] * b[0] - b[1] * b[1];
    let (offset, radius) = (times(a, [b[0], -b[1]]), share * 2.0 * a[0].hypot(a[1]) / divisor);
    let holds = |x: u32, y: u32| {
        let apart = |k: u32, axis: usize| f64::from(k) - within[axis] - offset[axis] / divisor;
        // Far from M the divisor is negative, and what misses M is the outside of the circle.
        apart(x, 0).hypot(apart(y, 1)).copysign(divisor) <= radius
    };
    let is_painted =
        |k: &u32| (0..4).all(|corner| holds(k % 256 + corner % 2, k / 256 + corner / 2));
    (0..1 << 16).filter(is_painted).count() as u32
}

#[test]
fn the_disc_is_just_short_of_that_of_the_formula() {
    for (tile, point) in [
        (at_i(), piece(3, 0, 0)),
        (at_i(), piece(7, 9, 2)),
        (tile_at(3, "0", "0.5"), piece(2, 3, 3)),
        (tile_at(1, "0", "0"), piece(2, 1, 1)),
        (tile_at(10, "-0.75", "0.1"), piece(2, 0, 1)),
        (tile_at(16, "-0.7436", "0.1318"), piece(1, 1, 0)),
        (tile_at(24, "0", "1"), piece(4, 1, 0)),
    ] {
        // Far from M the bound on G coth G costs more.
        let share = if tile.level == 1 { 0.6 } else { 0.93 };
        let (least, most) = (by_the_formula(tile, point, share), by_the_formula(tile, point, 1.0));
        let found = painted(tile, &[point]);
        assert!(least <= found && found <= most, "{tile} {point}: {least} {found} {most}");
    }
}

#[test]
fn a_point_of_the_set() {
    window(tile_at(6, "0", "0"), &[CENTRE]).rejected("it is not proved within the declared steps");
    // Its derivative grows too large before it escapes.
    window(tile_at(3, "-1", "0"), &[piece(7, 65, 33)]).rejected(TOO_NEAR);
}

/// The last ball of this orbit is beyond radius 16, which is too little for the bounds on its tail.
#[test]
fn an_orbit_that_ends_short_of_radius_260() {
    window(piece(3, 3, 5), &[CENTRE]).rejected(TOO_NEAR);
}

#[test]
fn a_window_too_small() {
    assert_eq!(painted(tile_at(32, "0.5", "0.5"), &[CENTRE]) % 256, 0);
    window(tile_at(33, "0.5", "0.5"), &[CENTRE]).rejected("disc-cover: the window is too small");
}

#[test]
fn a_window_below_the_axis_would_count_twice() {
    window(tile_at(8, "0.5", "-0.5"), &[CENTRE]).rejected("it is not in the upper half");
    window(Tile::ROOT, &[piece(1, 1, 1)]).rejected("it is not in the upper half");
}

#[test]
fn a_tile_of_a_cover_must_be_outside() {
    let with = |tile, witness| {
        let tree = encode::tree(&[(tile, CoverLeaf::Tile(witness))]);
        empty().with_part(Role::Cover, &Cover { tree, points: Vec::new() })
    };
    assert_eq!(
        with(tile_at(4, "1.5", "1.5"), DISC).check().unwrap().upper(),
        Some(&exact("15.875"))
    );
    with(tile_at(6, "0", "0"), Witness::ClosedForm).rejected("it is not proved outside");
    with(tile_at(10, "-2", "0"), DISC).rejected("the tile does not fit in the disc");
}

#[test]
fn covers_and_tiles_share_one_order() {
    let [first, second, ..] = far().children();
    let cover = |tile| part(&[(tile, &[CENTRE])]);
    let overlap = "added-1.bin: it overlaps an earlier part";
    let mixed =
        |a, b| empty().with_part(Role::Cover, &cover(a)).with_leaves(Role::Exterior, &[(b, DISC)]);
    let upper = mixed(first, second).check().unwrap().upper().cloned();
    assert_eq!(upper, Some(16u8 - Rational::from((1, 4096))));
    mixed(first, first).rejected(overlap);
    mixed(far(), second).rejected(overlap);
    empty()
        .with_leaves(Role::Exterior, &[(first, DISC)])
        .with_part(Role::Cover, &cover(far()))
        .rejected(overlap);
    empty()
        .with_part(Role::Cover, &cover(first))
        .with_part(Role::Cover, &cover(first))
        .rejected(overlap);
}

#[test]
fn points_have_one_encoding() {
    let with = |points: &[u8]| {
        empty().with_part(
            Role::Cover,
            &Cover { points: points.to_vec(), ..part(&[(far(), &[CENTRE])]) },
        )
    };
    with(&[0]).check().unwrap();
    with(&[]).rejected("the bits are cut short");
    with(&[1]).rejected("the padding is not zero");
    with(&[0, 0]).rejected("bytes follow the last witness");
}

#[test]
fn a_cover_needs_version_2_and_the_whole_of_m() {
    let mut old = window(far(), &[CENTRE]);
    old.manifest.format = 1;
    old.rejected("it has a key or a role that format version 1 lacks");
    let mut viewed = window(far(), &[CENTRE]);
    let view = mandelcert_certs::number::Rect::square(1);
    viewed.manifest.region = Some(mandelcert_certs::manifest::Region { view, size: None });
    viewed.rejected("its role does not fit the subject and the region");
}

#[test]
fn the_steps_are_those_of_the_page() {
    // At 1 + i, z_4 is the first that is not small, and the disc spans all rows.
    let mut forgery = window(tile_at(7, "1", "1"), &[CENTRE]);
    forgery.manifest.files[0].steps = 256 + 2 * (5 + 24) + 256 / 4;
    forgery.check().unwrap();
    forgery.manifest.files[0].steps -= 1;
    forgery.rejected("it is not proved within the declared steps");
}

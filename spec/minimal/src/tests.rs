//! The arithmetic against exact fractions. The balls have few bits, so that a lost unit shows.

use quickcheck::{Arbitrary, Gen};

use crate::{
    ball::Ball,
    boxes::ComplexBox,
    bytes::Bytes,
    enclosure::Enclosure,
    interior::{cell_trap, closed_form, interior_disc},
    manifest::Subject,
    numbers::{Integer, Rational, Rect, dyadic, floor_log2, isqrt, ln, pi_below, ratio, whole},
    orbit::escape,
    pictures::{Status, colour},
    polynomial::Polynomial,
    quadtree::{Block, SIDE},
    tile::Tile,
    tiles::clear_area,
    witness::Shape,
};

const P: usize = 2;
const CASES: u32 = 3000;

type Point = [Rational; 2];

struct Dice(Gen);

impl Dice {
    fn new() -> Dice {
        Dice(Gen::from_size_and_seed(1, 25))
    }

    /// From -n to n.
    fn within(&mut self, n: i64) -> i64 {
        // The generator favours extreme numbers, which a multiplication spreads out again.
        let mixed = u64::arbitrary(&mut self.0) ^ u64::arbitrary(&mut self.0).rotate_left(32);
        (mixed.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 33) as i64 % (2 * n + 1) - n
    }

    fn rect(&mut self) -> Rect {
        let reach = [0, 3, 300][self.within(2).unsigned_abs() as usize];
        let [re, im] = [(); 2].map(|()| {
            let lo = ratio(self.within(700), 192);
            [lo.clone(), lo + ratio(self.within(reach).abs(), 192)]
        });
        Rect { re, im }
    }

    /// A ball, and points of it: its centre, and rational points of its circle.
    fn ball(&mut self) -> (Ball, Vec<Point>) {
        let ball = Ball::around(&self.rect(), P);
        let ball = if self.within(1) == 0 { ball.midpoint() } else { ball };
        let [x, y] = ball.centre();
        let mut points = vec![ball.centre()];
        for sign in [1, -1] {
            let t = ratio(self.within(16), 16);
            let scale = whole(sign) * ball.radius() / (whole(1) + t.sqr());
            points.push([&x + &scale * (whole(1) - t.sqr()), &y + scale * whole(2) * t]);
        }
        (ball, points)
    }
}

fn times([x, y]: &Point, [u, v]: &Point) -> Point {
    [x * u - y * v, x * v + y * u]
}

fn norm([x, y]: &Point) -> Rational {
    x.sqr() + y.sqr()
}

fn corners(Rect { re, im }: &Rect) -> Vec<Point> {
    re.iter().flat_map(|x| im.iter().map(|y| [x.clone(), y.clone()])).collect()
}

#[track_caller]
fn assert_holds(ball: &Ball, [u, v]: Point) {
    let [x, y] = ball.centre();
    assert!(norm(&[u - x, v - y]) <= ball.radius().sqr());
}

#[test]
fn a_ball_holds_its_rectangle_and_bounds_its_points() {
    let mut dice = Dice::new();
    for _ in 0..CASES {
        let rect = dice.rect();
        corners(&rect).into_iter().for_each(|z| assert_holds(&Ball::around(&rect, P), z));
        let (ball, points) = dice.ball();
        // The nearest and the furthest point are |midpoint| - r and |midpoint| + r away.
        let (middle, r) = (norm(&ball.centre()), ball.radius());
        assert!(ball.min() == whole(0) || (ball.min() + &r).sqr() <= middle);
        assert!(ball.max() >= r && (ball.max() - &r).sqr() >= middle);
        assert!(!ball.is_nonzero() || middle > r.sqr());
        assert_eq!(ball.widened(&ratio(1, 3)).radius(), r + ratio(22, 64));
        for [x, y] in points {
            assert!(ball.bounding_rect().contains(&Rect::point(x.clone(), y.clone())));
            assert_holds(&ball.conjugate(), [x.clone(), -&y]);
            assert_holds(&(ball.midpoint() + &ball.rest()), [x, y]);
        }
    }
}

#[test]
fn the_operations_on_balls_hold_the_exact_results() {
    let mut dice = Dice::new();
    for _ in 0..CASES {
        let ((a, of_a), (b, of_b)) = (dice.ball(), dice.ball());
        for (z, w) in of_a.iter().flat_map(|z| of_b.iter().map(move |w| (z, w))) {
            let ([x, y], [u, v]) = (z, w);
            assert_holds(&(a.clone() + &b), [x + u, y + v]);
            assert_holds(&(a.clone() - &b), [x - u, y - v]);
            assert_holds(&a.clone().double(), [x + x, y + y]);
            assert_holds(&a.square(), times(z, z));
            assert_holds(&(&a * &b), times(z, w));
            match a.over(&b) {
                Ok(quotient) => assert_holds(&quotient, times(z, &[u / norm(w), -v / norm(w)])),
                Err(_) => assert!(b.min() == whole(0)),
            }
        }
    }
}

/// The points at which a radius is tight are irrational, so the test above passes them by.
#[test]
fn a_product_has_room_for_its_worst_points() {
    let root_below = |x: Rational| dyadic(isqrt((x * dyadic(1, 60)).floor()), -30);
    let mut dice = Dice::new();
    for _ in 0..CASES {
        let [a, b] = [(); 2].map(|()| dice.ball().0.widened(&whole(9 * dice.within(1).abs())));
        for (b, product) in [(&a, a.square()), (&b, &a * &b)] {
            let [size_a, size_b] = [&a, b].map(|ball| root_below(norm(&ball.centre())));
            let spread = (size_a + a.radius()) * b.radius() + size_b * a.radius();
            let ([x, y], [u, v]) = (times(&a.centre(), &b.centre()), product.centre());
            assert!(spread + root_below(norm(&[x - u, y - v])) <= product.radius());
        }
    }
}

#[test]
fn a_disc_is_exact() {
    let disc = Ball::disc(&[3, -5, 2].map(Integer::from), 1, P).unwrap();
    assert!(disc.centre() == [ratio(3, 2), ratio(-5, 2)] && disc.radius() == whole(1));
    assert!(Ball::disc(&[3, -5, 2].map(Integer::from), P + 1, P).is_err());
    // A disc that touches 0 is not shown to miss it.
    for [x, y] in [[2, 0], [0, -2]] {
        assert!(!Ball::disc(&[x, y, 2].map(Integer::from), 1, P).unwrap().is_nonzero());
    }
}

#[test]
fn the_operations_on_boxes_hold_the_exact_results() {
    let mut dice = Dice::new();
    for _ in 0..CASES {
        let rects = [dice.rect(), dice.rect()];
        let [a, b] = rects.each_ref().map(|rect| ComplexBox::enclose(rect, P));
        assert!(a.rect().contains(&rects[0]));
        let holds = |result: ComplexBox, [x, y]: Point| result.rect().contains(&Rect::point(x, y));
        let [middle, rest] = a.split();
        assert!((middle + &rest).rect() == a.rect());
        let grown = a.clone().widened().rect();
        assert!(grown.centre() == a.rect().centre());
        assert!(grown.extent() == a.rect().extent().map(|side| side + ratio(1, 2)));
        for z in [corners(&a.rect()), corners(&a.rect().centre())].concat() {
            let [least, greatest] = a.norms();
            assert!(least <= norm(&z) && norm(&z) <= greatest);
            assert!(holds(a.square(), times(&z, &z)));
            for w in corners(&b.rect()) {
                assert!(holds(a.clone() + &b, [&z[0] + &w[0], &z[1] + &w[1]]));
                assert!(holds(&a * &b, times(&z, &w)));
            }
        }
    }
}

#[test]
fn a_polynomial_and_its_derivative() {
    let coefficients = [5, -3, 0, 2].map(|n| Rect::real(whole(n)));
    let at_2i =
        |f: Polynomial<ComplexBox>| f.at(&ComplexBox::enclose(&Rect::point(whole(0), whole(2)), P));
    assert!(at_2i(Polynomial::of(&coefficients, P)).rect() == Rect::point(whole(5), whole(-22)));
    assert!(at_2i(Polynomial::derivative_of(&coefficients, P)).rect() == Rect::real(whole(-27)));
}

#[test]
fn the_logarithm_lies_between_its_bounds() {
    // The series 2 (u + u³/3 + ...), with u = (x - 1)/(x + 1) ≤ 1/3, is ln x to within 10^-20.
    let series = |x: Rational| {
        let u = ((&x - whole(1)) / (x + whole(1))).canonicalize().relax();
        (0..21).fold(whole(0), |sum, k| sum + whole(2) * u.pow(2 * k + 1) / whole(2 * k + 1))
    };
    let ln_2 = series(whole(2)).canonicalize().relax();
    // The chord is worst at 1/ln 2, which is near 185/128.
    for x in (128..256).map(|n| ratio(n, 128)).chain([ratio(14427, 10000)]) {
        let ln_x = series(x.clone());
        for k in [0, 1, 40] {
            let (y, exact) = (&x * dyadic(1, k), &ln_x + whole(k) * &ln_2);
            let [below, above] = ln(&y);
            assert!(below <= exact && exact + dyadic(1, -60) <= above);
            assert!(above - below < ratio(6, 100));
            assert_eq!([floor_log2(&y), floor_log2(&(&x * dyadic(1, -k)))], [k, -k]);
        }
    }
    assert_eq!([floor_log2(&ratio(4, 3)), floor_log2(&ratio(1, 7))], [0, -3]);
}

#[test]
fn the_bound_on_pi_is_that_of_machins_formula() {
    // These series alternate, so one that ends on a negative term is below its sum.
    let arctan = |n: u128, terms: isize| {
        let term = |k: isize| whole(-1).pow(k) * ratio(1, n).pow(2 * k + 1) / whole(2 * k + 1);
        (0..terms).fold(whole(0), |sum, k| sum + term(k))
    };
    let below = whole(16) * arctan(5, 20) - whole(4) * arctan(239, 9);
    assert!(pi_below() < below && below < pi_below() + dyadic(1, -66));
}

#[test]
fn a_cover_is_the_least_block_that_holds_its_part_of_the_square() {
    let cover = |lo: Rational, hi: Rational| {
        Block::cover(&Rect { re: [lo, hi], im: [whole(0), whole(1)] }, 1).map(|block| block.x)
    };
    let hair = dyadic(1, -70);
    assert_eq!(cover(whole(-1), whole(0)), Some(SIDE / 4..SIDE / 2));
    assert_eq!(cover(whole(-1) - &hair, hair.clone()), Some(SIDE / 4 - 1..SIDE / 2 + 1));
    assert_eq!(cover(whole(0), whole(0)), Some(SIDE / 2..SIDE / 2 + 1));
    assert_eq!(cover(whole(-3), whole(3)), Some(0..SIDE));
    // A rectangle that only touches the square has a cover.
    assert_eq!(cover(whole(2), whole(3)), Some(SIDE - 1..SIDE));
    assert_eq!(cover(whole(-3), whole(-2)), Some(0..1));
    assert_eq!(cover(whole(2) + &hair, whole(3)), None);
    assert_eq!(cover(whole(-3), whole(-2) - hair), None);
}

#[test]
fn a_disc_paints_the_pixels_that_lie_in_it() {
    let mut dice = Dice::new();
    for case in 0..40 {
        // Whole numbers put some pixels' corners on the circle, which is not in the open disc.
        let [x, y] =
            [(); 2].map(|()| ratio(dice.within(8), 1 + case % 3) + whole(256 * (case % 2)));
        let radius = ratio(dice.within(9) + 6, 1 + case % 3);
        let mut rows = vec![[false; 256]; 256];
        crate::cover::paint(&mut rows, [x.clone(), y.clone(), radius.clone()]);
        let near = || (0..256).filter(|k| (*k as i64 - 256 * (case % 2) as i64).abs() < 26);
        let mut count = 0;
        for (j, k) in near().flat_map(|j| near().map(move |k| (j, k))) {
            let side = |k: usize, from: &Rational| [whole(k) - from, whole(k + 1) - from];
            let [_, furthest] = Rect { re: side(k, &x), im: side(j, &y) }.norms();
            assert_eq!(rows[j][k], radius > whole(0) && furthest < radius.sqr(), "{case} {j} {k}");
            count += usize::from(rows[j][k]);
        }
        assert_eq!(rows.iter().flatten().filter(|is_painted| **is_painted).count(), count);
    }
}

/// Bieberbach's inequality is sharp beside the tip of M, so a disc there has no room to be too large.
#[test]
fn a_disc_of_a_cover_comes_near_the_tip_and_misses_it() {
    for (k, [x, y]) in (8..24).flat_map(|k| [[-1, 0], [-3, 1], [-5, -2]].map(|way| (k, way))) {
        let rho = dyadic(1, -k - 3);
        let c = Rect::point(dyadic(x, -k) - whole(2), dyadic(y, -k));
        for [u, v, radius] in crate::cover::discs(&c, &rho, 99).unwrap() {
            let to_tip = norm(&[u + whole(8 * x), v + whole(8 * y)]);
            assert!(radius.sqr() < to_tip, "{k} {x} {y}");
            assert!(y != 0 || radius.sqr() > to_tip * ratio(9, 10), "{k}");
        }
    }
}

#[test]
fn an_orbit_must_pass_the_sets_own_radius() {
    let point = |x: i32| format!(r#"{{"re": ["{x}", "{x}"], "im": ["0", "0"]}}"#);
    let coefficients = [-6, 0, 1].map(point).join(",");
    let julia = format!(r#""coefficients": [{coefficients}], "radius_log2": 2, "precision": 40"#);
    let set: Subject = serde_json::from_str(&format!(r#"{{"julia": {{{julia}}}}}"#)).unwrap();
    let from = |z: i32| escape(&set, &Rect::real(whole(z)), 40, Shape::Box, 20).ok();
    // The point 3 is fixed.
    assert_eq!([from(3), from(4), from(5)], [None, Some(Some(1)), Some(Some(0))]);
}

#[test]
fn the_real_segment_ends_at_the_tip() {
    let segment = |lo| closed_form(&Rect { re: [lo, ratio(1, 4)], im: [whole(0), whole(0)] });
    assert!(segment(whole(-2)).is_ok() && segment(whole(-2) - dyadic(1, -70)).is_err());
}

#[test]
fn a_tile_across_the_discs_edge_counts_in_part() {
    // It is [-1.25, -1.125] + [0.125, 0.25]i. The disc takes 31.5 % of it.
    let tile = Tile { level: 5, x: 6, y: 17 };
    let share = |levels| clear_area(tile, levels) / (whole(16) * tile.share());
    assert!(share(0) == whole(0) && ratio(1, 2) < share(3));
    assert!(share(3) < share(6) && share(6) < ratio(685, 1000));
}

#[test]
fn each_status_has_a_colour_of_its_own() {
    let all =
        (0..=255).map(Status::Inside).chain([Status::Outside, Status::Boundary, Status::Unknown]);
    assert_eq!(all.map(colour).collect::<std::collections::HashSet<_>>().len(), 259);
    let basins = [5, 6, 7, 8, 9, 17].map(|label| colour(Status::Inside(label)));
    assert_eq!(basins[..4], [[86, 180, 233], [213, 94, 0], [220, 208, 66], [120, 60, 200]]);
    assert_eq!(basins[4..], [[0, 57, 89], [1, 115, 179]]);
}

#[test]
fn a_number_of_eight_bytes() {
    assert_eq!(Bytes::all(&[253, 7, 0, 0, 0, 1, 0, 0, 0], Bytes::number).unwrap(), (1 << 32) + 7);
}

#[test]
fn work_past_a_files_steps_is_given_up() {
    let (tile, cycle) = (Rect::real(whole(0)), [0, 0, 1 << 10].map(Integer::from));
    let disc = |patience| interior_disc(&tile, 20, 1, &cycle, patience).is_ok();
    let trap = |patience| cell_trap(&tile, 4, [8, 8], patience).is_ok();
    assert_eq!([disc(0), disc(1), trap(1), trap(99)], [false, true, false, true]);
}

//! Exact results lie in the computed sets, the sets are tight, and words agree with GMP.
//!
//! `MANDELCERT_CASES` scales the number of cases.

#![cfg(test)]
#![allow(clippy::arithmetic_side_effects, reason = "a test that overflows fails")]

use mandelcert_certs::Rect;
use mandelcert_check::internal::{
    Ball, Bitmap, ComplexBox, Enclosure, Fit, Int, Interval, Jet, MarkedDisc, ThinBall, ThinJet,
};
use quickcheck::{Arbitrary, Gen, QuickCheck, Testable};
use rug::{Integer, Rational};

fn holds(property: impl Testable) {
    let cases = std::env::var("MANDELCERT_CASES").map_or(3000, |n| n.parse().unwrap());
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(64, 1))
        .tests(cases)
        .max_tests(cases)
        .quickcheck(property);
}

/// An integer of any length up to a word's.
fn number(source: &mut Gen) -> i64 {
    i64::arbitrary(source) >> (u32::arbitrary(source) % 64)
}

/// A complex number in units of the precision.
#[derive(Clone, Debug)]
struct Point(Rational, Rational);

impl Point {
    fn of(re: i64, im: i64) -> Point {
        Point(re.into(), im.into())
    }
    fn plus(&self, other: &Point) -> Point {
        Point(self.0.clone() + &other.0, self.1.clone() + &other.1)
    }
    fn scaled(&self, by: impl Into<Rational>) -> Point {
        let by = by.into();
        Point(self.0.clone() * &by, self.1.clone() * by)
    }
    fn times(&self, Point(u, v): &Point, p: u32) -> Point {
        let Point(x, y) = self;
        Point((x.clone() * u - y.clone() * v) >> p, (x.clone() * v + y.clone() * u) >> p)
    }
    fn norm(&self) -> Rational {
        self.0.clone().square() + self.1.clone().square()
    }
    fn in_ball(&self, ball: &Ball<Integer>) -> bool {
        let offset = Point(self.0.clone() - &ball.re, self.1.clone() - &ball.im);
        ball.radius >= 0 && offset.norm() <= ball.radius.clone().square()
    }
    fn in_box(&self, ComplexBox { re, im }: &ComplexBox<Integer>) -> bool {
        re.lo <= self.0 && self.0 <= re.hi && im.lo <= self.1 && self.1 <= im.hi
    }
}

#[derive(Clone, Copy, Debug)]
struct Precision(u32);

impl Arbitrary for Precision {
    fn arbitrary(source: &mut Gen) -> Precision {
        Precision(*source.choose(&[16, 17, 31, 48, 48, 52, 60, 62, 64, 130]).unwrap())
    }
}

/// A ball, and a point of it that is most often on its circle, where bounds are hardest to keep.
#[derive(Clone, Debug)]
struct InBall(Ball<i64>, Point);

impl Arbitrary for InBall {
    fn arbitrary(source: &mut Gen) -> InBall {
        // Often along an axis or the direction (3, 4), so that the errors can all line up.
        let (k, t) = (number(source) / 8, i64::from(i8::arbitrary(source)));
        let (x, y) = (number(source), number(source));
        let (re, im) = *source.choose(&[(x, y), (x, y), (x, 0), (3 * k, 4 * k), (k, k)]).unwrap();
        let some = number(source).saturating_abs();
        let radius = *source.choose(&[0, some, some, some / 1024]).unwrap();
        let any = Point::of(400 - t * t, 40 * t).scaled((1, 400 + t * t));
        let ways =
            [any.clone(), any.scaled((1, 2)), Point::of(1, 0), Point::of(3, 4).scaled((1, 5))];
        let point = Point::of(re, im).plus(&source.choose(&ways).unwrap().scaled(radius));
        InBall(Ball { re, im, radius }, point)
    }
}

/// A box, and a point of it that is often a corner.
#[derive(Clone, Debug)]
struct InBox([[i64; 2]; 2], Point);

impl Arbitrary for InBox {
    fn arbitrary(source: &mut Gen) -> InBox {
        let [(re, x), (im, y)] = [(); 2].map(|()| {
            let mut ends = [number(source), number(source)];
            ends[1] = *source.choose(&[ends[0], ends[1], ends[1]]).unwrap();
            ends.sort_unstable();
            let share = Rational::from((*source.choose(&[0, 0, 1, 3, 7, 7]).unwrap(), 7));
            (ends, share * (Integer::from(ends[1]) - ends[0]) + ends[0])
        });
        InBox([re, im], Point(x, y))
    }
}

impl InBox {
    fn set<T: Int>(&self) -> ComplexBox<T> {
        let [re, im] = self.0.map(|[lo, hi]| Interval { lo: lo.into(), hi: hi.into() });
        ComplexBox { re, im }
    }
}

#[test]
fn ball_operations_hold_the_exact_result() {
    fn property(InBall(a, x): InBall, InBall(b, y): InBall, Precision(p): Precision, k: i8) {
        let (a, b) = (a.big(), b.big());
        assert!(x.plus(&y).in_ball(&a.add(&b).unwrap()));
        assert!(x.plus(&y.scaled(-1)).in_ball(&a.sub(&b).unwrap()));
        assert!(
            x.scaled(Rational::from(1) << i32::from(k / 8))
                .in_ball(&a.scale((k / 8).into()).unwrap())
        );
        assert!(x.in_box(&a.bounding_box().unwrap()));
        for factor in [a.tight(p).unwrap(), a.rough().unwrap()] {
            assert!(x.times(&y, p).in_ball(&factor.mul(&b, p).unwrap()));
            assert!(x.times(&x, p).in_ball(&factor.square(p).unwrap()));
            assert!(x.norm() <= factor.max_abs().unwrap().square());
        }
        if let Some(quotient) = a.div(&b, p) {
            let conjugate = Point(y.0.clone(), -y.1.clone());
            assert!(x.times(&conjugate, 0).scaled(y.norm().recip() << p).in_ball(&quotient));
        }
        let (middle, rest) = a.split().unwrap();
        assert_eq!((middle.add(&rest).unwrap(), middle.radius), (a, Integer::new()));
    }
    holds(property as fn(_, _, _, _));
}

#[test]
fn ball_predicates_are_certain() {
    fn property(InBall(a, x): InBall, Precision(p): Precision, nudge: i8) {
        let a = a.big();
        assert!(a.min_abs(p).unwrap().square() <= x.norm());
        assert!(x.norm() <= a.max_abs(p).unwrap().square());
        let clear = a.re.clone().square() + a.im.clone().square() > a.radius.clone().square();
        assert!(clear || !a.certainly_nonzero().unwrap());
        let radius = (x.norm().floor().numer().clone().sqrt() + nudge % 3).abs();
        let beyond = x.norm() > radius.clone().square();
        assert!(beyond || !a.certainly_beyond(&radius, p).unwrap());
        assert!(!beyond || !a.certainly_within(&radius, p).unwrap());
    }
    holds(property as fn(_, _, _));
}

#[test]
fn balls_are_tight() {
    fn property(InBall(a, _): InBall, InBall(b, _): InBall, Precision(p): Precision) {
        let (a, b) = (a.big(), b.big());
        let modulus =
            |x: &Ball<Integer>| (x.re.clone().square() + x.im.clone().square()).sqrt() + 1u8;
        let (m, n) = (modulus(&a), modulus(&b));
        let tight = m.clone() + ((m.clone() * 8u8) >> (p / 2)) + 3u8;
        assert!(a.midpoint().max_abs(p).unwrap() <= tight);
        assert!(a.midpoint().min_abs(p).unwrap() >= m.clone() * 2u8 - &tight - 1u8);
        assert!(a.midpoint().rough().unwrap().max_abs().unwrap() <= m * 1083u32 / 1000u32 + 426u32);
        let square = (tight.clone() * 2u8 + &a.radius) * &a.radius;
        assert!(a.square(p).unwrap().radius <= (square >> p) + 3u8);
        let product = (tight + &a.radius) * &b.radius + (n * 1415u32 / 1000u32 + 1u8) * &a.radius;
        assert!(a.mul(&b, p).unwrap().radius <= (product >> p) + 5u8);
    }
    holds(property as fn(_, _, _));
}

#[test]
fn box_operations_hold_the_exact_result() {
    fn property(first: InBox, second: InBox, Precision(p): Precision, nudge: i8) {
        let (a, b, x, y) = (first.set::<Integer>(), second.set(), &first.1, &second.1);
        assert!(x.plus(y).in_box(&a.add(&b).unwrap()));
        assert!(x.times(y, p).in_box(&a.mul(&b, p).unwrap()));
        assert!(x.times(x, p).in_box(&a.square(p).unwrap()));
        assert!(x.in_ball(&Ball::around(&a).unwrap()));
        assert!(!b.contains(&a) || x.in_box(&b));
        let (middle, rest) = a.split().unwrap();
        assert!(a.contains(&middle) && middle.add(&rest).unwrap() == a);
        let radius = (x.norm().floor().numer().clone().sqrt() + nudge % 3).abs();
        let beyond = x.norm() > radius.clone().square();
        assert!(beyond || !a.certainly_beyond(&radius, p).unwrap());
        assert!(!beyond || !a.certainly_within(&radius, p).unwrap());
    }
    holds(property as fn(_, _, _, _));
}

#[test]
fn the_square_of_a_box_is_within_two_units_of_the_least() {
    fn property(set: InBox, Precision(p): Precision) {
        let [xs, ys] = set.0.map(|[lo, hi]| [lo, hi, 0.clamp(lo, hi)]);
        let points = xs.iter().flat_map(|x| ys.map(|y| Point::of(*x, y)));
        let (re, im): (Vec<_>, Vec<_>) = points.map(|z| z.times(&z, p)).map(|z| (z.0, z.1)).unzip();
        let square = set.set::<Integer>().square(p).unwrap();
        for (side, values) in [(square.re, re), (square.im, im)] {
            assert!(side.lo + 2u8 > *values.iter().min().unwrap());
            assert!(side.hi - 2u8 < *values.iter().max().unwrap());
        }
    }
    holds(property as fn(_, _));
}

#[test]
fn a_rectangle_is_enclosed_by_the_least_box() {
    fn property(InBox(_, Point(x, y)): InBox, Precision(p): Precision) {
        let set = ComplexBox::<Integer>::enclose(&Rect::point(x.clone() >> p, y.clone() >> p), p)
            .unwrap();
        for (side, value) in [(set.re, x), (set.im, y)] {
            assert!(side.lo == value.clone().floor() && side.hi == value.ceil());
        }
    }
    holds(property as fn(_, _));
}

/// Every operation's result, or None where words overflow.
fn results<T: Int>(balls: [&InBall; 2], boxes: [&InBox; 2], p: u32, k: i8) -> Vec<Option<String>> {
    fn shown(result: Fit<impl std::fmt::Debug>) -> Option<String> {
        result.ok().map(|value| format!("{value:?}"))
    }
    let [a, b] = balls.map(|ball| Ball::<T>::fit(&ball.0.big()).unwrap());
    let [c, d] = boxes.map(InBox::set::<T>);
    let (x, y, shift) = (&a.re, &b.im, u32::from(k.unsigned_abs()));
    let numbers = [x.add(y), x.sub(y), x.abs(), x.times(y), x.shl(shift), x.mul_down(y, shift)];
    let more = [x.mul_up(y, p), Ok(x.shr(shift)), Ok(x.isqrt()), a.max_abs(p), a.min_abs(p)];
    let rough = a.rough().and_then(|factor| factor.mul(&b, p));
    let balls = [
        a.add(&b),
        a.sub(&b),
        a.mul(&b, p),
        a.square(p),
        a.scale(k.into()),
        rough,
        Ball::around(&c),
    ];
    let boxes = [c.add(&d), c.mul(&d, p), c.square(p), a.bounding_box()];
    let plain = [shown(Ok((x.bits(), x.index()))), shown(c.certainly_beyond(&b.radius, p))];
    [&numbers.map(shown)[..], &more.map(shown), &balls.map(shown), &boxes.map(shown), &plain]
        .concat()
}

#[test]
fn words_agree_with_gmp_or_hand_over() {
    fn property(a: InBall, b: InBall, c: InBox, d: InBox, Precision(p): Precision, k: i8) {
        let words = results::<i64>([&a, &b], [&c, &d], p, k);
        for (word, big) in words.into_iter().zip(results::<Integer>([&a, &b], [&c, &d], p, k)) {
            assert!(big.is_some() && (word.is_none() || word == big), "{word:?} against {big:?}");
        }
    }
    holds(property as fn(_, _, _, _, _, _));
}

#[test]
fn words_hand_over_only_what_does_not_fit() {
    let (one, eight) = (1i64 << 60, Integer::from(8) << 60);
    assert_eq!((2 * one).mul_down(&(3 * one), 60), Ok(6 * one));
    assert!((2 * one).mul_down(&(4 * one), 60).is_err() && i64::fit(&eight).is_err());
    assert!(Int::abs(&i64::MIN).is_err() && Int::shl(&1i64, 63).is_err());
}

/// Each point of a thin ball, squared and added to each point near c, lies in the next ball.
#[test]
fn thin_balls_hold_the_exact_result_and_are_tight() {
    fn property(parts: (i64, i64, i64, i64), r: u64, shifts: (u8, u8, u8), t: i8) {
        let p = [57, 121, 249][usize::from(shifts.0 % 3)];
        // Below 3 in size, and as often tiny as large, with digits down to the last.
        let wide = |x: i64, k: u8| {
            ((Integer::from(x % (3 << 56)) * x.rotate_left(9)) << (p - 57))
                >> (62 + u32::from(k % 40))
        };
        let (x, y) = (wide(parts.0, shifts.1 / 4), wide(parts.1, shifts.2 / 4));
        let c = ThinBall::near(wide(parts.2, 0), wide(parts.3, 0));
        let s = 16 * (u32::from(shifts.1) % (p / 16 - 2));
        let z = ThinBall { x, y, r: (r | 1 << 63) >> (4 + shifts.2 % 60), s };
        let sizes = z.sizes(p).unwrap();
        let ball = |z: &ThinBall<Integer>| Ball {
            re: z.x.clone(),
            im: z.y.clone(),
            radius: Integer::from(z.r) << z.s,
        };
        assert!(ball(&z).radius < Integer::from(sizes.t) << (p - 28));
        if !sizes.is_small() {
            return;
        }
        let next = ball(&z.square_plus(sizes, &c, p).unwrap());
        let middle = Point(z.x.clone().into(), z.y.clone().into());
        let modulus = (z.x.clone().square() + z.y.clone().square()).sqrt() + 1u8;
        // The error is greatest straight away from 0.
        let t = i64::from(t);
        let ways = [
            middle.scaled((1, modulus.clone())),
            Point::of(400 - t * t, 40 * t).scaled((1, 400 + t * t)),
        ];
        for (way, other) in [(&ways[0], &ways[1]), (&ways[1], &ways[1]), (&ways[0], &ways[0])] {
            let point = middle.plus(&way.scaled(ball(&z).radius));
            let parameter = Point(c.x.clone().into(), c.y.clone().into()).plus(&other.scaled(2));
            assert!(point.times(&point, p).plus(&parameter).in_ball(&next));
        }
        let growth =
            modulus * 20_002u32 / 10_000u32 + ball(&z).radius + (Integer::from(12) << (p - 28));
        let slack =
            Integer::from(if next.radius.significant_bits() > s + 60 { 1 << 17 } else { 5 }) << s;
        assert!(next.radius <= ((growth * ball(&z).radius) >> p) + slack);
    }
    holds(property as fn(_, _, _, _));
}

#[test]
fn a_thin_ball_is_small_up_to_the_limits_of_the_spec() {
    let is_small = |[u, v, t]: [u64; 3]| {
        let part = |coarse: u64| i64::try_from(coarse << 29).unwrap();
        ThinBall { x: part(u), y: part(v), r: (t - 1) << 29, s: 0 }.sizes(57).unwrap().is_small()
    };
    let most = [(3 << 28) - 1, (3 << 28) - 1, (1 << 27) - 1];
    assert!(is_small(most));
    for k in 0..3 {
        let mut past = most;
        past[k] += 1;
        assert!(!is_small(past), "{past:?}");
    }
}

/// The bound on the modulus has more room than a rounding of the radius, so it would hide a wrong one.
#[test]
fn a_long_radius_is_rounded_up() {
    let c = ThinBall::near(Integer::new(), Integer::new());
    let next = |r: u64| {
        let z = ThinBall { x: Integer::from(1) << 249, y: Integer::new(), r, s: 0 };
        z.square_plus(z.sizes(249).unwrap(), &c, 249).unwrap()
    };
    let growth = next(1 << 28).r - 5;
    let (whole, shortened) = ((growth << 31) + 5, next(1 << 59));
    assert_eq!(shortened.s, 16);
    assert!((whole..whole + (1 << 16)).contains(&(shortened.r << 16)));
}

#[test]
fn a_thin_jet_is_iterated_up_to_the_limits_of_the_spec() {
    let iterates = |n: [i64; 9]| {
        let radii = [n[6], n[7], n[8]].map(i64::unsigned_abs);
        let jet = ThinJet { z: [n[0], n[1]], d: [n[2], n[3]], e: [n[4], n[5]], radii };
        jet.iterate(&[0, 0], &1).unwrap().is_some()
    };
    let [z, d, e, r] = [17 << 48, 32 << 48, 64 << 48, 1 << 42];
    let limits = [z, z, d, d, e, e, r, r, r];
    assert!(iterates(limits.map(|limit| limit - 1)));
    // Each set of numbers at its limit, since two that are too large must not cancel.
    for set in 1..1 << 9 {
        let numbers = std::array::from_fn(|k| limits[k] * (set >> k & 1));
        assert!(!iterates(numbers), "{numbers:?}");
    }
    // A size rounds away from 0 where its number is negative.
    let least = std::array::from_fn(|k| if k < 6 { (1 << 36) - limits[k] } else { 0 });
    assert!(iterates(least));
    for k in 0..6 {
        let mut numbers = least;
        numbers[k] -= 1;
        assert!(!iterates(numbers), "{numbers:?}");
    }
}

#[test]
fn thin_jets_hold_the_exact_result_and_words_agree_with_gmp() {
    fn property(
        numbers: (i64, i64, i64, i64, i64, i64),
        radii: (u64, u64, u64),
        shifts: u64,
        t: i8,
    ) {
        let shift = |k: u32, most: u64| (shifts >> (6 * k) & 63) % most;
        // As often tiny as near the limits, and often positive and real, so that the errors line up.
        let part = |x: i64, limit: i64, k: u32| (x % (limit << 48)) >> (shift(k, 8) * shift(k, 7));
        let pair = |re: i64, im: i64, limit: i64, k: u32| match t % 2 {
            0 => [part(re, limit, k).abs(), 0],
            _ => [part(re, limit, k), part(im, limit, k + 1)],
        };
        let jet = ThinJet {
            z: pair(numbers.0, numbers.1, 17, 0),
            d: pair(numbers.2, numbers.3, 32, 2),
            e: pair(numbers.4, numbers.5, 64, 4),
            radii: [(radii.0, 6), (radii.1, 7), (radii.2, 8)].map(|(r, k)| r >> 22 >> shift(k, 44)),
        };
        let (c, rho) = ([numbers.5 >> 14, numbers.3 >> 14], 1i64 << 20);
        let Some(next) = jet.iterate(&c, &rho).unwrap() else { return };
        let big = |parts: [i64; 2]| parts.map(Integer::from);
        let on_gmp = ThinJet { z: big(jet.z), d: big(jet.d), e: big(jet.e), radii: jet.radii };
        let Jet { z, d, e } =
            on_gmp.iterate(&big(c), &rho.into()).unwrap().unwrap().balls().unwrap();
        let words = next.balls().unwrap();
        assert_eq!(
            [words.z.big(), words.d.big(), words.e.big()],
            [z.clone(), d.clone(), e.clone()]
        );

        let t = i64::from(t / 2);
        for way in [
            Point::of(1, 0),
            Point::of(-1, 0),
            Point::of(400 - t * t, 40 * t).scaled((1, 400 + t * t)),
        ] {
            let at =
                |[re, im]: [i64; 2], k: usize| Point::of(re, im).plus(&way.scaled(jet.radii[k]));
            let (z_0, d_0, e_0) = (at(jet.z, 0), at(jet.d, 1), at(jet.e, 2));
            assert!(z_0.times(&z_0, 48).plus(&Point::of(c[0], c[1])).in_ball(&z));
            assert!(z_0.times(&d_0, 48).scaled(2).plus(&Point::of(rho, 0)).in_ball(&d));
            assert!(z_0.times(&e_0, 48).scaled(2).plus(&d_0.times(&d_0, 48)).in_ball(&e));
        }
    }
    holds(property as fn(_, _, _, _));
}

#[test]
fn a_disc_paints_only_pixels_that_lie_in_it_and_nearly_all_of_those() {
    fn property(x: i32, y: i32, r: u32, shift: u8) {
        let r = i64::from(r) >> (shift % 32);
        // The circle passes through the window, or near it.
        let [x, y] = [x, y].map(|k| 8192 + i64::from(k) % (r + 9000));
        let mut bitmap = Bitmap::BLANK;
        bitmap.paint(MarkedDisc::new(x, y, r).unwrap());
        let far = |k: usize, centre: i64| {
            let edge = 64 * i64::try_from(k).unwrap();
            i128::from((edge - centre).abs().max((edge + 64 - centre).abs()))
        };
        for (j, row) in bitmap.0.iter().enumerate().step_by(5) {
            for k in 0..256 {
                let norm = far(k, x).pow(2) + far(j, y).pow(2);
                let is_painted = row[k / 64] >> (k % 64) & 1 == 1;
                let inner = i128::from((r - r / 300 - 2).max(0));
                assert!(if is_painted {
                    norm <= i128::from(r).pow(2)
                } else {
                    norm > inner.pow(2)
                });
            }
        }
    }
    holds(property as fn(_, _, _, _));
}

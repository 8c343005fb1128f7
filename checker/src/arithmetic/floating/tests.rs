//! Exact results lie in the floating balls and below the bounds, and both are tight.

use quickcheck::{Arbitrary, Gen};
use rug::{Integer, Rational};

use super::{Ball, Bound, Floating, root_up};

const CASES: usize = 3000;

/// An exact complex number.
#[derive(Clone, Debug)]
pub struct Point(pub Rational, pub Rational);

impl Point {
    pub fn plus(&self, Point(u, v): &Point) -> Point {
        Point(self.0.clone() + u, self.1.clone() + v)
    }

    pub fn times(&self, Point(u, v): &Point) -> Point {
        let Point(x, y) = self;
        Point(x.clone() * u - y.clone() * v, x.clone() * v + y.clone() * u)
    }

    pub fn norm(&self) -> Rational {
        self.0.clone().square() + self.1.clone().square()
    }
}

pub fn power(k: i64) -> Rational {
    Rational::from(1) << i32::try_from(k).unwrap()
}

pub fn value(bound: Bound) -> Rational {
    bound.m * power(bound.e)
}

impl Floating<Integer> {
    pub fn exactly(re: i64, im: i64, radius: i64, e: i64) -> Self {
        Floating { ball: Ball { re: re.into(), im: im.into(), radius: radius.into() }, e }
    }

    pub fn radius(&self) -> Rational {
        &self.ball.radius * power(self.e)
    }

    pub fn holds(&self, Point(x, y): &Point) -> bool {
        let [u, v] = [&self.ball.re, &self.ball.im].map(|n| n * power(self.e));
        self.ball.radius >= 0 && Point(u - x, v - y).norm() <= self.radius().square()
    }

    /// The point of the rim in the direction of (a + bi)^2, which must not be 0.
    pub fn rim(&self, [a, b]: [i64; 2]) -> Point {
        let root = Point(a.into(), b.into());
        let (Point(x, y), length) = (root.times(&root), self.radius() / root.norm());
        let [u, v] = [&self.ball.re, &self.ball.im].map(|n| n * power(self.e));
        Point(x * &length + u, y * length + v)
    }
}

pub fn below(source: &mut Gen, count: u32) -> u32 {
    // Unlike `arbitrary`, this does not favour the extremes.
    *source.choose(&(0..count).collect::<Vec<_>>()).unwrap()
}

pub fn direction(source: &mut Gen) -> [i64; 2] {
    [i64::from(below(source, 9)) + 1, i64::from(below(source, 41)) - 20]
}

/// A ball whose numbers have any lengths up to `p` - 2 bits, and a point of its rim.
fn sample(source: &mut Gen, p: u32) -> (Floating<Integer>, Point) {
    let mut number =
        |least| i64::arbitrary(source) >> (65 - p + least + below(source, p - 1 - least));
    let (re, im, radius) = (number(0), number(0), number(0).abs());
    let radius = if bool::arbitrary(source) { radius } else { radius % 3 };
    let ball = Floating::exactly(re, im, radius, i64::from(below(source, 140)) - 70);
    let point = ball.rim(direction(source));
    (ball, point)
}

fn each_case(mut test: impl FnMut(&mut Gen, u32)) {
    let mut source = Gen::from_size_and_seed(64, 1);
    (0..CASES).for_each(|case| test(&mut source, [8, 16, 60][case % 3]));
}

fn is_normal(ball: &Floating<Integer>, p: u32) -> bool {
    let Ball { re, im, radius } = &ball.ball;
    let size = Integer::from(re.abs_ref()) + Integer::from(im.abs_ref()) + radius + 1;
    size >= Integer::from(1) << (p - 3) && size <= (Integer::from(1) << p) + 6
}

#[test]
fn sums_and_products_hold_the_exact_results() {
    each_case(|source, p| {
        let ((a, x), (mut b, mut y)) = (sample(source, p), sample(source, p));
        if bool::arbitrary(source) {
            b.e = a.e + i64::from(below(source, 7)) - 3;
            y = b.rim(direction(source));
        }
        let (sum, product) = (a.add(&b).unwrap(), a.mul(&b, p).unwrap());
        assert!(sum.holds(&x.plus(&y)) && product.holds(&x.times(&y)), "{a:?} {b:?}");
        assert!(sum.radius() <= a.radius() + b.radius() + 3 * power(a.e.max(b.e)));
        let [s, t] = [&a, &b].map(|ball| value(ball.max_abs().unwrap()));
        let spread = s * b.radius() + 2 * t * a.radius();
        assert!(product.radius() <= spread + 6 * power(product.e), "{a:?} {b:?}");

        assert!(a.doubled().unwrap().holds(&x.plus(&x)));
        assert!(a.conjugate().unwrap().holds(&Point(x.0.clone(), -x.1.clone())));
        assert!(a.midpoint().radius() == 0 && a.holds(&a.midpoint().rim([1, 0])));
    });
}

#[test]
fn folds_shifts_and_spreads_hold_their_points_and_lose_little() {
    each_case(|source, p| {
        let (a, Point(x, y)) = sample(source, p);
        let folded = a.absolute().unwrap();
        assert!(folded.holds(&Point(x.abs(), y.abs())) && folded.radius() == a.radius());

        let n = below(source, 1000) + 1;
        let slope = Bound::whole(n).unwrap();
        assert!(value(slope) >= n && value(slope) <= n * (1 + power(-28)));
        let (spread, least) = (a.spread(slope, 60).unwrap(), value(slope) * a.radius());
        assert!(spread.midpoint().holds(&Point(0.into(), 0.into())) && spread.radius() >= least);
        assert!(spread.radius() <= least + 6 * power(spread.e), "{a:?}");

        let shift = i64::arbitrary(source) >> 16;
        let real = Floating::<Integer>::real(shift, 40, 60).unwrap();
        assert!(real.holds(&Point(shift * power(-40), 0.into())));
        assert!(shift == 0 || is_normal(&real, 60));
    });
}

#[test]
fn normal_balls_hold_the_ball_and_fill_the_width() {
    each_case(|source, p| {
        let (a, x) = sample(source, 60);
        let Point(re, im) = &x;
        let normal = a.normal(p).unwrap();
        assert!(normal.holds(&x) && is_normal(&normal, p), "{a:?}");
        assert!(normal.radius() <= a.radius() + 4 * power(normal.e));
        let of = Floating::<Integer>::of(&a.ball, 70, p).unwrap();
        assert!(
            of.holds(&Point(re * power(-70 - a.e), im * power(-70 - a.e))) && is_normal(&of, p)
        );
        let word = Floating::<i64>::of(&a.ball, 70, p).unwrap();
        assert_eq!((word.ball.big(), word.e), (of.ball, of.e));
    });
}

#[test]
fn bounds_on_the_modulus_hold_at_every_point() {
    each_case(|source, p| {
        let (a, x) = sample(source, p);
        let most = value(a.max_abs().unwrap());
        assert!(
            x.norm() <= most.clone().square() && x.norm() < power(2 * a.top().unwrap()),
            "{a:?}"
        );
        assert!(a.bottom().unwrap().is_none_or(|k| x.norm() >= power(2 * k)), "{a:?}");
        assert!(most <= power(a.top().unwrap()) * (1 + power(-6)), "{a:?}");
        assert!(value(a.max_radius().unwrap()) >= a.radius());
        assert!(!a.certainly_positive() || a.rim([0, 1]).0 > 0);
        assert!(!a.certainly_not_positive().unwrap() || a.rim([1, 0]).0 <= 0);
        let disc = Floating::<Integer>::disc(a.max_abs().unwrap(), p).unwrap();
        assert!(disc.radius() >= most && disc.radius() <= 2 * most && is_normal(&disc, p));

        let middle = a.midpoint();
        let norm = middle.rim([1, 0]).norm();
        if norm > 0 {
            let tight = value(middle.max_abs().unwrap()).square() <= &norm * (1 + power(-17));
            assert!(tight && power(2 * middle.bottom().unwrap().unwrap() + 3) >= norm, "{a:?}");
            assert!(power(2 * middle.top().unwrap() - 5) <= norm, "{a:?}");
        }
    });
}

#[test]
fn a_ball_that_touches_zero_has_no_sign_but_at_most_zero() {
    let [right, left] = [5, -5].map(|re| Floating::exactly(re, 0, 5, 0));
    assert!(!right.certainly_positive() && right.bottom() == Ok(None));
    assert!(Floating::exactly(6, 0, 5, 0).certainly_positive());
    assert_eq!(left.certainly_not_positive(), Ok(true));
    assert_eq!(Floating::exactly(-4, 0, 5, 0).certainly_not_positive(), Ok(false));
}

#[test]
fn bounds_round_up_and_lose_little() {
    assert_eq!(value(Bound::ONE), 1);
    each_case(|source, _| {
        let [a, b] = [(); 2].map(|()| sample(source, 60).0.normal(60).unwrap().max_abs().unwrap());
        let sum = (a.plus(b).unwrap(), value(a) + value(b));
        for (bound, exact) in [sum, (a.times(b).unwrap(), value(a) * value(b))] {
            assert!(exact <= value(bound) && value(bound) <= exact * (1 + power(-26)));
            let top = power(bound.top().unwrap());
            assert!(value(bound) < top && top <= 2 * value(bound));
        }
        assert_eq!(value(a.scale(-7).unwrap()) * 128, value(a));
        let units = a.units::<Integer>(b.e).unwrap() * power(b.e);
        assert!(value(a) <= units && units <= value(a) + power(b.e));
    });
}

#[test]
fn the_quick_root_is_just_above_the_plain_one() {
    let mut source = Gen::from_size_and_seed(64, 1);
    let ends = (0..=4096).flat_map(|i: i64| [i << 48, (i << 48).max(1) - 1]);
    for n in ends.chain((0..CASES).map(|_| (i64::arbitrary(&mut source) >> 3).abs())) {
        let (quick, plain) = (root_up(n), n.isqrt());
        let excess = if n < 1 << 57 { (1 << 23) + 1 } else { plain >> 20 };
        assert!(plain < quick && quick <= plain + excess, "{n}");
    }
}

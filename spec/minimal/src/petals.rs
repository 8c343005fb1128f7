//! petals.md: the petals of a parabolic fixed point. Nothing here rounds.

use anyhow::{Context, Result, ensure};
use dashu_int::ops::Abs;

use crate::{
    manifest::Quotient,
    numbers::{Rational, Rect, whole},
};

/// The real and the imaginary part.
pub type Complex = [Rational; 2];
/// The constant term first.
type Polynomial = Vec<Complex>;

const ZERO: Complex = [Rational::ZERO; 2];
const ONE: Complex = [Rational::ONE, Rational::ZERO];
const MINUS_ONE: Complex = [Rational::NEG_ONE, Rational::ZERO];

fn times([x, y]: &Complex, [u, v]: &Complex) -> Complex {
    [x * u - y * v, x * v + y * u]
}

/// The divisor is not 0.
fn over(a: &Complex, [u, v]: &Complex) -> Complex {
    times(a, &[u.clone(), -v]).map(|part| part / (u.sqr() + v.sqr()))
}

/// The polynomial a + b c.
fn plus_product(a: &[Complex], b: &[Complex], c: &[Complex]) -> Polynomial {
    let coefficient = |j: usize| {
        let products = b.iter().zip((0..=j).rev()).filter_map(|(b, i)| Some(times(b, c.get(i)?)));
        products.chain(a.get(j).cloned()).fold(ZERO, |[x, y], [u, v]| {
            // In lowest terms, the numbers stay short.
            [x + u, y + v].map(|part| part.canonicalize().relax())
        })
    };
    (0..a.len().max((b.len() + c.len()).saturating_sub(1))).map(coefficient).collect()
}

/// The k and the b of the petals of radius r > 0, for q turns. An alpha of None is infinity.
pub fn petals(
    f: &Quotient,
    alpha: Option<&Complex>,
    q: u64,
    r: &Rational,
    patience: u64,
) -> Result<(usize, Rect)> {
    // Checks 1 and 2.
    let exact = |a: &Rect| (*a == a.centre()).then(|| [a.re[0].clone(), a.im[0].clone()]);
    let [numerator, denominator] = [&f.numerator, &f.denominator].map(|p| {
        p.iter().map(exact).collect::<Option<Polynomial>>().context("a coefficient is not exact")
    });
    let (sides, d) = ([numerator?, denominator?], f.degree());
    ensure!((1..=4).contains(&q), "the turns are not from 1 to 4");
    let work = (d as u64).saturating_pow(2 * q as u32);
    ensure!(work <= patience, "it takes more work than its file declares");

    // Check 3. The point of the orbit is x/y, and its coordinate about alpha is a/b.
    let [mut x, mut y] = match alpha {
        Some(alpha) => [vec![alpha.clone(), ONE], vec![ONE]],
        None => [vec![ONE], vec![ZERO, ONE]],
    };
    let (mut a, mut b) = (Vec::new(), Vec::new());
    for _ in 0..q {
        [x, y] = sides.each_ref().map(|p| {
            // The sum of p_i x^i y^(d-i), by Horner's scheme.
            let (mut sum, mut power) = (Vec::new(), vec![ONE]);
            for i in (0..=d).rev() {
                let p_i = [p.get(i).cloned().unwrap_or(ZERO)];
                sum = plus_product(&plus_product(&[], &sum, &x), &p_i, &power);
                power = plus_product(&[], &power, &y);
            }
            sum
        });
        (a, b) = match alpha {
            Some(alpha) => (plus_product(&x, &[times(alpha, &MINUS_ONE)], &y), y.clone()),
            None => (y.clone(), x.clone()),
        };
        let is_fixed = a.first() == Some(&ZERO) && b.first().is_some_and(|b_0| *b_0 != ZERO);
        ensure!(is_fixed, "the centre is not a fixed point");
    }

    // Check 4: a/b = u + u^(k+1) c/b, where c(0) is not 0.
    let mut c = plus_product(&a, &[ZERO, MINUS_ONE], &b);
    let order = c.iter().position(|c_j| *c_j != ZERO).filter(|order| *order >= 2);
    let k = order.context("the fixed point is not parabolic")? - 1;
    c.drain(..=k);
    let (b_0, c_0) = b.first().zip(c.first()).context("the fixed point is not parabolic")?;
    let a = over(c_0, b_0);
    let [b, c] = [(&b, b_0), (&c, c_0)].map(|(p, p_0)| plus_product(&[], &[over(&ONE, p_0)], p));

    // Check 6. A modulus lies between the greater of its parts and their sum.
    let above = |[x, y]: &Complex| x.clone().abs() + y.clone().abs();
    let most = |p: &[Complex]| p.iter().rfold(whole(0), |sum, p_j| sum * r + above(p_j));
    let too_large = "the petals are too large";
    let least = whole(2) - most(&b);
    ensure!(least > Rational::ZERO, too_large);
    let growth = whole(1) + most(&plus_product(&c, &[MINUS_ONE], &b)) / least;
    let room = whole(1) - above(&a) * r.pow(k as isize) * &growth;
    ensure!(room > Rational::ZERO && growth < whole(2) * room.pow(k as isize + 1), too_large);
    let [x, y] = a;
    let scale = whole(2) / x.clone().abs().max(y.clone().abs());
    Ok((k, Rect::point(x * &scale, y * &scale)))
}

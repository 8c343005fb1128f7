//! `spec/critical-escape.md`: a critical point escapes, so K is disconnected.

use mandelcert_certs::{
    Julia, Rect, Witness,
    witness::{Critical, Shape},
};
use rug::{Integer, Rational};

use super::{Scope, dispatch::apply};
use crate::{
    arithmetic::{Ball, Enclosure, Fit},
    dynamics::polynomial::{Polynomial, rounding_cost, whole_bits},
    meter::{Meter, weight},
    plane::{Place, Square},
    stop::{Outcome, ensure},
};

/// `julia` is the subject of `scope`.
pub fn check(julia: &Julia, witness: &Critical, scope: Scope, meter: &mut Meter) -> Outcome<()> {
    let p = witness.precision;
    // 1.
    scope.options.allow_precision(p)?;
    let disc = Ball::<Integer>::of(&witness.disc)?;
    let (m, r) = (disc.midpoint(), &disc.radius);
    ensure(*r > 0, "the radius is not positive")?;
    // 2.
    let escape_radius: Integer = Square { radius_log2: julia.radius_log2 }.radius(p)?;
    ensure(disc.is_below(&(escape_radius * 2u8))?, "the disc is far from the square")?;
    meter.spend(cost(julia, p))?;

    // 3 and 4.
    let g = taylor(julia, &m, p)?;
    ensure(holds_a_root(&g, r, p)?, "the disc is not shown to hold a critical point")?;

    // 5.
    let side = |middle: &Integer| {
        [middle.clone() - r, middle.clone() + r].map(|end| Rational::from(end) >> p)
    };
    let square = Rect { re: side(&m.re), im: side(&m.im) };
    let escape = Witness::Escape { precision: p, shape: Shape::Ball };
    apply(&escape, Place::Rect(&square), scope, meter).map(drop)
}

/// Check 3: the balls G_0 to G_n, which hold the coefficients of f'(m + t).
pub fn taylor(julia: &Julia, m: &Ball<Integer>, p: u32) -> Fit<Vec<Ball<Integer>>> {
    let mut g: Vec<Ball<Integer>> = Vec::new();
    // Horner's scheme: each turn multiplies the polynomial so far by m + t, and adds a coefficient.
    for d_k in Polynomial::<Ball<Integer>>::of(julia, p)?.d.into_iter().rev() {
        // This is D_k for the first entry, and the old G_(j-1) for each further one.
        let mut carried = d_k;
        for g_k in &mut g {
            let new = m.mul(g_k, p)?.add(&carried)?;
            carried = std::mem::replace(g_k, new);
        }
        g.push(carried);
    }
    Ok(g)
}

/// Check 4: whether |G_k| r^k > C(n, k) |G_0| for some k from 1 to n.
pub fn holds_a_root(g: &[Ball<Integer>], r: &Integer, p: u32) -> Fit<bool> {
    let Some((g_0, rest)) = g.split_first() else { return Ok(false) };
    // Both sides are in units of 2^-p(k + 1).
    let (n, mut r_k, mut right) = (Integer::from(rest.len()), Integer::from(1), g_0.max_abs(p)?);
    for (k, g_k) in (1..=u32::MAX).zip(rest) {
        r_k *= r;
        right <<= p;
        if g_k.min_abs(p)? * &r_k > n.clone().binomial(k) * &right {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The steps of checks 3 and 4.
fn cost(julia: &Julia, p: u32) -> u64 {
    let terms = julia.coefficients.len() as u64;
    let each = weight(p.saturating_add(whole_bits(julia)).saturating_add(64));
    let products = terms.saturating_pow(2).saturating_mul(16);
    each.saturating_mul(products).saturating_add(rounding_cost(julia))
}

//! component.md: a lower bound on the area of M from hyperbolic components.

use anyhow::{Context, Result, bail, ensure};
use rayon::prelude::*;

use crate::{
    ball::Ball,
    bundle::Bundle,
    bytes::{Bytes, precision},
    manifest::{File, Role},
    numbers::{Integer, Rational, Rect, dyadic, pi_below, sum, whole},
};

/// The disc about (re + im i) 2^-e of radius 2^-e, which should hold one centre of the period.
pub struct Component {
    pub period: u64,
    pub order: u64,
    pub p: usize,
    pub e: usize,
    pub re: Integer,
    pub im: Integer,
}

fn read(bytes: &mut Bytes) -> Result<Vec<Component>> {
    let (count, mut bits, mut period) = (bytes.number()?, bytes.bits()?, 0_u64);
    let component = |_| {
        period = period.saturating_add(bits.gamma()? - 1);
        let (order, p, e) = (bits.gamma()?, precision(60 * bits.gamma()?)?, bits.gamma()?);
        let (re, im) = (bits.signed(e + 2)?, bits.signed(e + 2)?);
        Ok(Component { period, order, p, e: e as usize, re, im })
    };
    (0..count).map(component).collect()
}

/// π times the sum of the shares of distinct components, and the same for those of at least the `size`.
pub fn lower_bound<'a>(
    bundle: &Bundle,
    files: impl IntoIterator<Item = &'a File>,
    size: Option<&Rational>,
) -> Result<[Rational; 2]> {
    let (mut total, mut large, mut last_end) = (Rational::ZERO, Rational::ZERO, None);
    for file in files {
        let shares: Vec<(Rational, bool)> = bundle.read(file, |bytes| {
            let components = Bytes::all(bytes, read)?;
            // Check 3: any two witnesses differ in their period, or have disjoint discs. `None` is least.
            for (i, Component { period, e, re, .. }) in components.iter().enumerate() {
                let [begin, end] = [re - 1, re + 1].map(|x| (*period, dyadic(x, -(*e as isize))));
                ensure!(
                    Some(begin) > last_end,
                    "component {}: its disc does not lie strictly after the one before it",
                    i + 1
                );
                last_end = Some(end);
            }
            let shares = components.par_iter().enumerate().map(|(i, component)| {
                let a = series(component, file.patience())
                    .with_context(|| format!("component {}", i + 1))?;
                // Check 7.
                let copies = whole(if component.im == Integer::ZERO { 1 } else { 2 });
                // Check 8 of hit.md.
                let is_large = size.zip(a.get(1)).is_some_and(|(s, a_1)| a_1.min() >= *s);
                Ok((copies * area(&a), is_large))
            });
            shares.collect()
        })?;
        total += sum(shares.par_iter().map(|(share, _)| Ok(share.clone())))?;
        large += sum(shares
            .into_par_iter()
            .filter(|(_, is_large)| *is_large)
            .map(|(share, _)| Ok(share)))?;
    }
    Ok([pi_below() * total, pi_below() * large])
}

/// "One component" in points.md: its period, a rectangle that holds its centre, and a lower bound on its area.
pub fn alone(bundle: &Bundle) -> Result<Option<(u64, Rect, Rational)>> {
    bundle.has_only(&[Role::Centre])?;
    let Some(file) = bundle.single(Role::Centre)? else { return Ok(None) };
    bundle.read(file, |bytes| {
        let components = Bytes::all(bytes, read)?;
        let [one @ Component { period, e, re, im, .. }] = components.as_slice() else {
            bail!("the part does not hold exactly one component");
        };
        let area = pi_below() * area(&series(one, file.patience())?);
        let side = |x: &Integer, r: i8| [x - r, x + r].map(|end| dyadic(end, -(*e as isize)));
        // A disc that is its own mirror image has a real centre.
        let centre = Rect { re: side(re, 1), im: side(im, (*im != Integer::ZERO).into()) };
        Ok(Some((*period, centre, area)))
    })
}

/// A lower bound on the area of the component with this series, over π.
fn area(a: &[Ball]) -> Rational {
    a.iter().enumerate().fold(Rational::ZERO, |sum, (j, a_j)| sum + whole(j) * a_j.min().sqr())
}

/// The balls of a_0 to a_k.
pub fn series(component: &Component, patience: u64) -> Result<Vec<Ball>> {
    let &Component { period: n, order: k, p, e, ref re, ref im } = component;
    ensure!(n.saturating_mul(k * k) <= patience, "it takes more work than its file declares");
    // Check 1.
    ensure!(n > 0, "the period is 0");
    let c = Ball::disc(&[re.clone(), im.clone(), Integer::ONE], e, p)?;
    // Check 2: the disc is its own mirror image, or it misses the real axis.
    let is_real = *im == Integer::ZERO;
    ensure!(is_real || *im > Integer::ONE, "the disc is neither real nor above the real axis");

    // Check 4: on the disc, z holds z_n, d its derivative, and q the product of the earlier 2 z_i.
    let (zero, one, g) = (c.constant(0), c.constant(1), c.midpoint());
    let (mut z, mut d, mut q, mut z_at_g) = (c.clone(), one.clone(), one.clone(), g.clone());
    for _ in 1..n {
        ensure!(z.is_nonzero(), "the orbit may return to 0 before the period");
        ensure!(z.is_below(2), "the orbit grows too large");
        q = (&z * &q).double();
        d = (&z * &d).double() + &one;
        z = z.square() + &c;
        z_at_g = z_at_g.square() + &g;
    }
    // Check 5, for Rouché's theorem.
    ensure!(
        z_at_g.max() < c.radius() * d.min(),
        "the disc is not shown to hold exactly one centre"
    );

    // Check 6: a(t) is the parameter with the multiplier t, and w(t) a point of its cycle.
    let (mut a, mut w) = (vec![c], vec![zero.clone()]);
    for j in 1..=k {
        let (t_j, (y_j, m_j)) = match j {
            1 => (one.clone(), (zero.clone(), zero.clone())),
            _ => (zero.clone(), pass(&a, &w, n, &zero)),
        };
        let w_j = (t_j - &m_j).over(&q.clone().double())?;
        let a_j = (w_j.clone() - &y_j).over(&d)?;
        a.push(a_j);
        w.push(w_j);
    }
    Ok(a)
}

/// The next coefficients of y = f^n(w) and m = (f^n)'(w), as if those of a and w were 0.
fn pass(a: &[Ball], w: &[Ball], n: u64, zero: &Ball) -> (Ball, Ball) {
    let padded = |known: &[Ball]| {
        let mut series = known.to_vec();
        series.resize(w.len() + 1, zero.clone());
        series
    };
    let (a, mut y, mut m) = (padded(a), padded(w), padded(&[zero.constant(1)]));
    // The coefficient of t^l in the product of two series.
    let product = |u: &[Ball], v: &[Ball], l: usize| {
        let pairs = u.iter().zip(v.iter().take(l + 1).rev());
        pairs.fold(zero.clone(), |sum, (u_i, v_j)| sum + &(u_i * v_j))
    };
    for _ in 0..n {
        m = (0..m.len()).map(|l| product(&y, &m, l).double()).collect();
        y = a.iter().enumerate().map(|(l, a_l)| product(&y, &y, l) + a_l).collect();
    }
    let last = |mut series: Vec<Ball>| series.swap_remove(w.len());
    (last(y), last(m))
}

//! The rules that prove one tile inside: closed-form.md, interior-disc.md, formula.md, cell-trap.md
//! and box-return.md.

use std::collections::HashSet;

use anyhow::{Context, Result, bail, ensure};

use crate::{
    ball::Ball,
    boxes::ComplexBox,
    manifest::Subject,
    numbers::{Integer, Rational, Rect, dyadic, ratio, whole},
    orbit::Orbit,
    polynomial::Polynomial,
    quadtree::{Block, SIDE},
    tile::Tile,
};

/// The tile less a real number.
fn from(x: Rational, tile: &Rect) -> Rect {
    Rect { re: tile.re.clone().map(|end| end - &x), im: tile.im.clone() }
}

/// Whether 2q - sqrt(q) + x ≤ 0. With q = |u|² and x = Re u, that puts 1/4 + u in the main cardioid.
fn in_cardioid(q: &Rational, x: &Rational) -> bool {
    let left = whole(2) * q + x;
    left <= Rational::ZERO || left.sqr() <= *q
}

/// The tile lies in the main cardioid, in the disc of period 2, or in the real segment [-2, 1/4].
pub fn closed_form(tile: &Rect) -> Result<()> {
    let u = from(ratio(1, 4), tile);
    let ([q_0, q_1], [_, x_1]) = (u.norms(), &u.re);
    // 2q - sqrt(q) is convex, so it is greatest at an end.
    let cardioid = in_cardioid(&q_0, x_1) && in_cardioid(&q_1, x_1);
    let disc = from(whole(-1), tile).norms()[1] <= ratio(1, 16);
    let segment = Rect { re: [whole(-2), ratio(1, 4)], im: [whole(0), whole(0)] }.contains(tile);
    let message = "the tile is not shown to lie in the cardioid, the disc or the segment";
    ensure!(cardioid || disc || segment, message);
    Ok(())
}

/// Whether the tile meets neither the closed cardioid nor the closed disc.
pub fn is_clear(tile: &Rect) -> bool {
    let u = from(ratio(1, 4), tile);
    let ([q_0, q_1], [x_0, _]) = (u.norms(), &u.re);
    // 2q - sqrt(q) is least at 1/16, and monotone on either side.
    let q = ratio(1, 16).max(q_0).min(q_1);
    !in_cardioid(&q, x_0) && from(whole(-1), tile).norms()[0] > ratio(1, 16)
}

/// The tile lies in the disc that Koebe's quarter theorem puts in a component of exact period n.
pub fn interior_disc(
    tile: &Rect,
    p: usize,
    n: u64,
    cycle: &[Integer; 3],
    patience: u64,
) -> Result<()> {
    ensure!(n <= patience, "it takes more work than its file declares");
    // The tile lies within rho of c.
    let around = Ball::around(tile, p);
    let (c, rho) = (around.midpoint(), Ball::around(&Rect::real(around.radius()), p));
    // Checks 1 and 2.
    ensure!(n > 0, "the period is 0");
    let disc = Ball::disc(cycle, p, p)?;

    // On the disc, z holds F = f^j, and the others its derivatives, those in c times rho.
    let (zero, one) = (c.constant(0), c.constant(1));
    let (mut z, mut f_z) = (disc.clone(), one.clone());
    let (mut f_c, mut f_zz, mut f_cz) = (zero.clone(), zero.clone(), zero);
    for j in 0..n {
        // Checks 3 to 5.
        ensure!(z.is_below(3), "the enclosure grows too large");
        let may_return = j > 0 && !(z.clone() - &disc).is_nonzero();
        ensure!(!may_return, "the cycle may return before the period");
        f_zz = (&z * &f_zz + &f_z.square()).double();
        f_cz = (&z * &f_cz + &(&f_z * &f_c)).double();
        f_c = (&z * &f_c).double() + &rho;
        f_z = (&z * &f_z).double();
        z = z.square() + &c;
    }
    // Check 6.
    ensure!((z - &disc.midpoint()).max() < disc.radius(), "the disc is not mapped into itself");
    // Check 7.
    let g = one - &f_z;
    let left = whole(4) * (&g * &f_cz + &(&f_zz * &f_c)).max();
    let right = (whole(1) - f_z.max().sqr()) * g.min();
    ensure!(left < right, "the tile does not fit in the disc that is proved to lie in M");
    Ok(())
}

/// For every c of the tile, k_q(c, ·) has a root u in the disc, and 2^q u is an attracting multiplier.
pub fn formula(tile: &Rect, p: usize, q: u64, root: &[Integer; 3]) -> Result<()> {
    // Check 1. Each list is a polynomial A_i in c, and k_q is the sum of A_i u^i.
    let table: &[&[i64]] = match q {
        3 => &[&[1, 1, 2, 1], &[-2, -1], &[1]],
        4 => &[&[1, 0, 2, 3, 3, 3, 1], &[-3, 0, -1, 1, 1], &[3, 0, -1], &[-1]],
        _ => bail!("there is a formula only for periods 3 and 4"),
    };
    // Checks 2 and 3.
    let u = Ball::disc(root, p, p)?;
    ensure!(
        u.max() < dyadic(1, -(q as isize)),
        "the disc holds multipliers that are not attracting"
    );

    // Check 4, for Rouché's theorem.
    let c = Ball::around(tile, p);
    let at_c = |factor: i64, a: &[i64]| {
        Polynomial::new(a.iter().map(|n| c.constant(factor * n)).collect(), p).at(&c)
    };
    let k = Polynomial::new(table.iter().map(|a| at_c(1, a)).collect(), p);
    let derivative =
        Polynomial::new((0..).zip(table).skip(1).map(|(i, a)| at_c(i, a)).collect(), p);
    let has_root = k.at(&u.midpoint()).max() < derivative.at(&u).min() * u.radius();
    ensure!(has_root, "the disc is not shown to hold a root");
    Ok(())
}

/// For every c of the tile, z² + c maps a finite set of cells of [-2, 2]² into itself. So K has an
/// interior, and c is in M.
pub fn cell_trap(tile: &Rect, level: u64, [x, y]: [u64; 2], patience: u64) -> Result<()> {
    const LEAK: &str = "the trap leaks out of the square";
    // Check 1.
    let is_cell = (1..=28).contains(&level) && x.max(y) < 1 << level;
    ensure!(is_cell, "the seed is no cell, so the trap is empty");
    // At this precision the square of a cell is exact.
    let (p, level, square) = (56, level as u32, Rect::square(1));
    let (c, width) = (ComplexBox::enclose(tile, p), SIDE >> level);

    // Checks 4 and 5.
    let seed = Tile { level, x, y };
    let (mut trap, mut to_visit) = (HashSet::from([seed]), vec![seed]);
    while let Some(cell) = to_visit.pop() {
        let image = (ComplexBox::enclose(&cell.rect(&square), p).square() + &c).rect();
        ensure!(square.contains(&image), LEAK);
        let Block { x: columns, y: rows } = Block::cover(&image, 1).context(LEAK)?;
        for x in columns.start / width..columns.end.div_ceil(width) {
            for y in rows.start / width..rows.end.div_ceil(width) {
                if trap.insert(Tile { level, x, y }) {
                    to_visit.push(Tile { level, x, y });
                }
                ensure!(trap.len() as u64 <= patience, "it takes more work than its file declares");
            }
        }
    }
    Ok(())
}

/// A later box of the tile's orbit lies in an earlier one, so the orbit is bounded.
pub fn box_return(
    set: &Subject,
    tile: &Rect,
    p: usize,
    [k, m]: [u64; 2],
    patience: u64,
) -> Result<()> {
    ensure!(k < m, "the return takes no iteration");
    let mut orbit = Orbit::<ComplexBox>::of(set, tile, p, patience);
    let (earlier, later) = (orbit.advance_to(k)?, orbit.advance_to(m)?);
    ensure!(earlier.contains(&later), "the later box does not lie in the earlier one");
    Ok(())
}

//! disc-cover.md: the pixels of a window that discs outside M paint.

use anyhow::{Context, Result, bail, ensure};
use rayon::prelude::*;

use crate::{
    ball::Ball,
    bytes::{Bits, Bytes},
    exterior,
    numbers::{Integer, Rational, Rect, clamped, dyadic, isqrt, ln, ratio, sum, whole},
    tile::{Disjoint, Tile},
    witness::Witness,
};

/// A window has so many pixels along each side.
const PIXELS: usize = 256;
/// Painting counts in marks, and a pixel's side is 2^MARKS of them.
const MARKS: usize = 16;
const PRECISION: usize = 48;

/// The area that the tiles and the windows of one cover prove outside M.
pub fn cleared(part: &[u8], disjoint: &mut Disjoint, patience: u64) -> Result<Rational> {
    let read = |bytes: &mut _| Ok((Bytes::tree(bytes, Witness::read_optional)?, bytes.bits()?));
    let (leaves, mut bits) = Bytes::all(part, read)?;
    let (mut tiles, mut windows) = (Vec::new(), Vec::new());
    for (tile, witness) in leaves {
        disjoint.add(tile)?;
        match witness {
            Some(witness) => tiles.push((tile, witness)),
            None => windows.push((tile, read_pieces(&mut bits, Tile::ROOT)?)),
        }
    }
    let of_tiles =
        tiles.par_iter().map(|(tile, witness)| exterior::clears(*tile, witness, patience));
    let of_windows =
        windows.par_iter().map(|(tile, pieces)| painted(*tile, pieces, patience).context(*tile));
    sum(of_tiles.chain(of_windows))
}

/// The tiles of a window, from `piece` down, whose centres are its points.
fn read_pieces(bits: &mut Bits, piece: Tile) -> Result<Vec<Tile>> {
    let children = if piece.level == 7 { 0 } else { bits.number(4)? };
    let mut pieces = if children == 0 || bits.bit()? { vec![piece] } else { vec![] };
    for k in (0..4).filter(|k| children & (8 >> k) != 0) {
        pieces.extend(read_pieces(bits, piece.child(k))?);
    }
    Ok(pieces)
}

/// The area of the window's pixels that lie wholly in one of the discs of its points.
fn painted(tile: Tile, pieces: &[Tile], patience: u64) -> Result<Rational> {
    let window = tile.rect(&Rect::square(1));
    let [side, _] = window.extent();
    // Any rho serves in the proof. With a pixel's side, the discs come out in pixels.
    let rho = side / whole(PIXELS);
    let mut rows = vec![[false; PIXELS]; PIXELS];
    for piece in pieces {
        let c = piece.rect(&window).centre();
        let [column, row] = [(&c.re, &window.re), (&c.im, &window.im)]
            .map(|([x, _], [corner, _])| (x - corner) / &rho);
        for [x, y, radius] in discs(&c, &rho, patience)? {
            paint(&mut rows, [x + &column, y + &row, radius]);
        }
    }
    let count = rows.iter().flatten().filter(|is_painted| **is_painted).count();
    Ok(whole(count) * rho.sqr())
}

/// The first three coefficients of z_n at the parameter c + rho t, as a series in t.
struct Jet {
    z: Ball,
    d: Ball,
    e: Ball,
}

/// Open discs of numbers t for which c + rho t is outside M. Each is its centre's two parts and its
/// radius. The proof holds at any n with |z_n| ≥ 260, so we take each until the orbit is far out.
pub fn discs(c: &Rect, rho: &Rational, patience: u64) -> Result<Vec<[Rational; 3]>> {
    let [c, rho] = [c, &Rect::real(rho.clone())].map(|x| Ball::around(x, PRECISION));
    let (mut jet, mut discs) = (Jet { z: c.clone(), d: rho.clone(), e: c.constant(0) }, Vec::new());
    for n in 2..=patience {
        // Check 3: the jet is that of z_(n-1), and the next that of z_n.
        let Jet { z, d, e } = &jet;
        let next = Jet {
            z: z.square() + &c,
            d: (z * d).double() + &rho,
            e: (z * e).double() + &d.square(),
        };
        if !z.is_below(3) {
            // Check 4: Cauchy's estimates for the tail of the orbit give the jet of ζ.
            let w = d.max() / whole(4) + rho.max();
            let v = e.max() / whole(4) + w.sqr();
            let zeta = Jet {
                z: next.z.widened(&ratio(1, 64)),
                d: next.d.widened(&(w / whole(64))),
                e: next.e.widened(&(v / whole(64))),
            };
            // Check 5.
            if zeta.z.min() >= whole(260) {
                discs.push(bieberbach(&zeta, n));
            }
        }
        if !z.is_below(5) {
            ensure!(!discs.is_empty(), "the orbit is not shown to reach radius 260");
            return Ok(discs);
        }
        jet = next;
    }
    bail!("it takes more work than its file declares")
}

/// Every t for which c + rho t is in M has |A + B_0 t| ≤ S |t|. This disc holds no such t.
fn bieberbach(Jet { z, d, e }: &Jet, n: u64) -> [Rational; 3] {
    // Check 6: lambda holds ln |ζ|, which is 2^(n-1) G.
    let ([below, _], [_, above]) = (ln(&z.min().sqr()), ln(&z.max().sqr()));
    let [below, above] = [below, above].map(|twice| twice / whole(2));
    let g = &above * dyadic(1, 1 - n as isize);
    let lambda = Ball::around(&Rect { re: [below, above], im: [whole(0), whole(0)] }, PRECISION);

    // Check 7. The term in G pays for taking G coth G to be 1.
    let dd = d.square();
    let a = (&lambda * &(z * d)).double();
    let b = &lambda * &(dd.clone() - &(z * e).double()) + &dd;
    let b_0 = b.midpoint();
    let s = (whole(2) + g.sqr() / whole(3)) * dd.max() + b.radius();
    // A greater S is sound too, and this one makes N positive.
    let s = s.max(ratio(65, 64) * b_0.max());
    let [x, y] = b_0.centre();
    let big_n = s.sqr() - x.sqr() - y.sqr();
    let c = &a * &b_0.conjugate();
    let [x, y] = c.centre();
    [x, y, s * a.min() - c.radius()].map(|value| value / &big_n)
}

/// Paints the closed pixels that lie in an open disc, which is given in pixels.
pub fn paint(rows: &mut [[bool; PIXELS]], disc: [Rational; 3]) {
    // Check 8: rounding moves the centre by less than 2 marks, so the closed disc lies in the open one.
    let [x, y, radius] = disc.map(|value| (value * dyadic(1, MARKS as isize)).floor());
    let radius = radius - 2;
    for j in within(&y, &radius) {
        let [bottom, top] = [j, j + 1].map(|edge| Integer::from(edge) << MARKS);
        // The row lies within the radius, so dy is at most that.
        let dy = (&y - bottom).max(top - &y);
        let columns = within(&x, &isqrt(&radius * &radius - &dy * &dy));
        if let Some(pixels) = rows.get_mut(j).and_then(|row| row.get_mut(columns)) {
            pixels.fill(true);
        }
    }
}

/// The rows or columns of a window that lie wholly within `reach` marks of `centre`.
fn within(centre: &Integer, reach: &Integer) -> std::ops::Range<usize> {
    // The first is rounded up, and the end down.
    let [first, end] = [-((reach - centre) >> MARKS), (centre + reach) >> MARKS];
    clamped(first, PIXELS as u64) as usize..clamped(end, PIXELS as u64) as usize
}

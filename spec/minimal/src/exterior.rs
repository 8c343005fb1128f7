//! exterior.md and exterior-disc.md: an upper bound on the area of M from tiles outside it.

use anyhow::{Context, Result, bail, ensure};
use rayon::prelude::*;

use crate::{
    ball::Ball,
    bundle::Bundle,
    bytes::Bytes,
    cover,
    manifest::{File, Role, Subject},
    numbers::{Rational, Rect, dyadic, ln, ratio, sum, whole},
    orbit::escape,
    tile::{Disjoint, Tile},
    witness::Witness,
};

/// The square [-2, 2]², which holds M, less what is proved outside and its mirror image.
pub fn upper_bound<'a>(
    bundle: &Bundle,
    files: impl IntoIterator<Item = &'a File>,
) -> Result<Rational> {
    let (mut cleared, mut disjoint) = (Rational::ZERO, Disjoint::default());
    for file in files {
        cleared += bundle.read(file, |bytes| {
            if file.role == Role::Cover {
                return cover::cleared(bytes, &mut disjoint, file.patience());
            }
            let leaves = Bytes::all(bytes, |bytes| bytes.tree(Witness::read))?;
            leaves.iter().try_for_each(|(tile, _)| disjoint.add(*tile))?;
            sum(leaves.par_iter().map(|(tile, witness)| clears(*tile, witness, file.patience())))
        })?;
    }
    Ok(whole(16) - whole(2) * cleared)
}

/// The area of a tile of [-2, 2]², if its witness proves it outside M.
pub fn clears(tile: Tile, witness: &Witness, patience: u64) -> Result<Rational> {
    let rect = tile.rect(&Rect::square(1));
    let proof = match *witness {
        Witness::Escape { p, shape } => {
            escape(&Subject::Mandelbrot, &rect, p, shape, patience).map(drop)
        }
        Witness::ExteriorDisc { p } => exterior_disc(&rect, p, patience),
        _ => bail!("{tile}: it is not proved outside"),
    };
    proof.context(tile)?;
    Ok(whole(16) * tile.share())
}

/// The tile lies in the disc about its centre that Koebe's distortion theorem shows to miss M.
pub fn exterior_disc(tile: &Rect, p: usize, patience: u64) -> Result<()> {
    // Check 1: the tile lies within rho of c.
    let disc = Ball::around(tile, p);
    let (c, rho) = (disc.midpoint(), disc.radius());
    ensure!(c.max() <= whole(3), "the centre is beyond radius 3");

    // Check 2: z holds z_n, and delta holds rho d_n.
    let rho_ball = Ball::around(&Rect::real(rho.clone()), p);
    let (mut z, mut delta) = (c.clone(), rho_ball.clone());
    for n in 1..=patience {
        // Check 3. The proof holds at any such n, so we try each until the orbit is far out.
        if !z.is_below(4) && z.min() >= whole(16) {
            // Check 4.
            let z_min = z.min();
            let [ln_z_min, _] = ln(&z_min);
            let l = ln_z_min - ratio(1, 128);
            let b = ratio(65, 64) * (delta.max() + &rho / whole(16));
            let h = &l * dyadic(1, 2 - n as isize);
            if b * (whole(1) + h) < l * z_min / whole(2) {
                return Ok(());
            }
        }
        ensure!(z.is_below(5), "the tile does not fit in the disc that is proved to miss M");
        delta = (&z * &delta).double() + &rho_ball;
        z = z.square() + &c;
    }
    bail!("it takes more work than its file declares")
}

//! connected.md: K holds every critical point, and so is connected.

use anyhow::{Context, Result, bail, ensure};
use rayon::prelude::*;

use crate::{
    ball::Ball,
    bundle::Bundle,
    bytes::{Bytes, precision},
    manifest::{Julia, Role},
    numbers::{Rect, sum, whole},
    polynomial::Polynomial,
    tiles::{Finding, Targets, find},
    witness::Witness,
};

pub fn is_proved(bundle: &Bundle, julia: &Julia, targets: Targets) -> Result<bool> {
    let Some(file) = bundle.single(Role::Connected)? else {
        // Each cycle takes a critical point of its own, and there are d - 1.
        return Ok(targets.cycles.is_some_and(|all| all.len() + 2 == julia.coefficients.len()));
    };
    let (p, square) = (precision(julia.precision.into())?, Rect::square(julia.radius_log2.into()));
    let derivative = Polynomial::<Ball>::derivative_of(&julia.coefficients, p);
    // Check 1.
    let check = |rect: &Rect, witness: &Option<Witness>| {
        let Some(witness) = witness else {
            let slope = derivative.at(&Ball::around(rect, p));
            ensure!(slope.is_nonzero(), "the tile may hold a critical point");
            return Ok(());
        };
        match (witness, find(&bundle.manifest.subject, targets, rect, witness, file.patience())?) {
            // No flood runs here.
            (Witness::ClosedCurve, _) | (_, Finding::Outside { .. }) => {
                bail!("the tile is not proved inside")
            }
            (_, Finding::Inside { .. }) => Ok(()),
        }
    };
    bundle.read(file, |bytes| {
        let leaves = Bytes::all(bytes, |bytes| bytes.tree(Witness::read_optional))?;
        let covered = sum(leaves.par_iter().map(|(tile, witness)| {
            check(&tile.rect(&square), witness).context(*tile).map(|()| tile.share())
        }))?;
        // Check 2.
        ensure!(covered == whole(1), "the leaves do not cover the square");
        Ok(true)
    })
}

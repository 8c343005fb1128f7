//! Proofs about the pixels of a view of M. `docs/pictures.md` describes the methods.

pub mod boxes;
mod cells;
mod curves;
mod discs;
pub mod fate;
mod forecast;

use std::{sync::atomic::Ordering, time::Duration};

use mandelcert_certs::manifest::{Region, Subject};
use mandelcert_check::{
    Limit,
    internal::{Pixels, default_limit},
};

use self::{boxes::Boxes, cells::CellTraps, discs::Discs, forecast::PictureForecast};
use crate::{
    bundle::{Draft, Output, Referee},
    error::{Error, Result},
    numeric::{FloatExp, length},
    pixels::{
        boundary::{self, Gray},
        descent::{Descent, Leaf, Proposer, add_leaves},
    },
    progress,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Koebe,
    Boxes,
    Cells,
}

/// How the pixels of M are proved.
#[derive(Clone, Copy)]
pub struct Strategy {
    pub method: Method,
    /// How many times a pixel may be halved each way.
    pub splits: u32,
    pub iterations: u64,
    /// The level of the cells in a trap.
    pub julia_level: u32,
    /// Whether to prove which of the gray pixels meet the boundary.
    pub boundary: bool,
}

impl std::fmt::Display for Strategy {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let method = match self.method {
            Method::Koebe => "koebe".to_owned(),
            Method::Boxes => "boxes".to_owned(),
            Method::Cells => format!("cells of level {}", self.julia_level),
        };
        write!(out, "{method}, {} splits, {} iterations", self.splits, self.iterations)
    }
}

/// An unfinished bundle that holds the proved tiles of the region.
pub fn draft(region: Region, strategy: &Strategy, output: &Output) -> Result<Draft> {
    let mut draft = Draft::new(output, Subject::Mandelbrot, Some(region.clone()))?;
    admit(&region)?;
    let (leaves, ran_out) = search(&region, strategy)?;
    // A few such pixels lie on the boundary in any view.
    if ran_out > u64::from(region.size.map_or(1, |[width, height]| width.max(height))) {
        progress::note(format_args!(
            "note: {ran_out} pixels were undecided after {} iterations; \
             a larger --iterations may prove more",
            strategy.iterations
        ));
    }
    let gray =
        strategy.boundary.then(|| gray(&region, strategy.iterations, &leaves)).transpose()?;
    add_leaves(&mut draft, leaves)?;
    gray.map_or(Ok(()), |gray| gray.add_to(&mut draft))?;
    Ok(draft)
}

/// Settles the pixels that these leaves leave gray.
pub fn gray(region: &Region, iterations: u64, leaves: &[Leaf]) -> Result<Gray> {
    let (pixels, splits) = (&Pixels::of(region), boundary::SPLITS);
    let proposer = &Discs::new(&region.view, pixels, splits, iterations);
    let descent = Descent { proposer, referee: Referee::MANDELBROT, pixels, splits, iterations };
    let mut gray = Gray::settle(&descent, leaves.iter().map(|leaf| leaf.tile))?;
    proposer.had_room()?;
    curves::enclose(&mut gray.leaves, pixels.level);
    Ok(gray)
}

/// Refuses a view that is so deep that the checker would decline every disc in it.
fn admit(region: &Region) -> Result<()> {
    let pixels = Pixels::of(region);

    let bits = FloatExp::of(&length(&pixels.rect(pixels.pixel(0, 0)))).depth().saturating_add(64);
    if u64::from(bits) <= default_limit(Limit::Precision) {
        return Ok(());
    }
    Err(Error::Input(format!("the view needs {bits} bits, past the checker's limit on precision")))
}

/// The proved tiles of a region that is no single point, in the order of a tree.
pub fn leaves(region: &Region, strategy: &Strategy) -> Result<Vec<Leaf>> {
    search(region, strategy).map(|(leaves, _)| leaves)
}

/// Those tiles, and how many pixels ran out of iterations.
fn search(region: &Region, strategy: &Strategy) -> Result<(Vec<Leaf>, u64)> {
    let Strategy { method, splits, iterations, julia_level, .. } = *strategy;
    let (pixels, referee) = (&Pixels::of(region), Referee::MANDELBROT);

    if method == Method::Boxes {
        let proposer = &Boxes { pixels, iterations };
        return Ok((descend(Descent { proposer, referee, pixels, splits, iterations }, || ())?, 0));
    }
    let discs = Discs::new(&region.view, pixels, splits, iterations);
    let forget = || discs.ran_out.store(0, Ordering::Relaxed);
    let mut leaves = match method {
        Method::Cells => {
            let proposer = &CellTraps { pixels, discs: &discs, julia_level };
            descend(Descent { proposer, referee, pixels, splits, iterations }, forget)
        }
        _ => descend(Descent { proposer: &discs, referee, pixels, splits, iterations }, forget),
    }?;
    discs.had_room()?;
    curves::enclose(&mut leaves, pixels.level);
    Ok((leaves, discs.ran_out.into_inner()))
}

/// Forecasts the descent, lets its proposer `forget` that sample, and runs it.
fn descend<P: Proposer>(descent: Descent<P>, forget: impl FnOnce()) -> Result<Vec<Leaf>> {
    let forecast = PictureForecast::of(&descent)?;
    if let Some(PictureForecast { time, unknown }) = forecast {
        progress::forecast("proving and checking the picture", time);
        if time > Duration::from_secs(60) && unknown > 0.5 {
            progress::note(format_args!(
                "note: about {:.0} % of it will stay gray. `mandelcert escape-time` proves the \
                 centre of each pixel instead, and is far quicker for such a view",
                100.0 * unknown
            ));
        }
    }
    forget();
    descent.run(forecast.map(|forecast| forecast.time))
}

//! Proofs about the pixels of a view of M. `docs/pictures.md` describes the methods.

pub mod boxes;
mod cells;
mod curves;
mod discs;
pub mod fate;
mod forecast;

use std::time::Duration;

use mandelcert_certs::{Region, Subject};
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
        descent::{Descent, Explored, Leaf, Proposer, add_leaves},
    },
    progress,
    runner::Journal,
    setting::ITERATIONS,
};

/// The rules that prove the pixels of M.
///
/// ```
/// let mut request = mandelcert::PictureRequest::new([64, 64]);
/// request.search.rules = Some(mandelcert::Rules::Boxes);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rules {
    /// Discs from Koebe's theorem, closed forms and closed curves.
    Koebe,
    /// Rawnsley's box orbits.
    Boxes,
    /// Meidlinger's cell traps.
    Cells,
}

/// How the pixels of M are proved.
#[derive(Clone, Copy)]
pub struct Strategy {
    pub method: Rules,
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
            Rules::Koebe => "koebe".to_owned(),
            Rules::Boxes => "boxes".to_owned(),
            Rules::Cells => format!("cells of level {}", self.julia_level),
        };
        write!(out, "{method}, {} splits, {} iterations", self.splits, self.iterations)
    }
}

/// An unfinished bundle that holds the proved tiles of the region.
pub fn draft(region: Region, strategy: &Strategy, output: &Output) -> Result<Draft> {
    let mut draft = Draft::new(output, Subject::Mandelbrot, Some(region.clone()))?;
    admit(&region)?;
    let journal = &draft.journal().within(&strategy.to_string());
    let Explored { leaves, ran_out } = search(&region, strategy, journal)?;
    // A few such pixels lie on the boundary in any view.
    if ran_out > u64::from(region.size.map_or(1, |[width, height]| width.max(height))) {
        progress::note(format_args!(
            "note: {ran_out} pixels were undecided after {} iterations; \
             a larger {ITERATIONS} may prove more",
            strategy.iterations
        ));
    }
    let gray = strategy
        .boundary
        .then(|| gray(&region, strategy.iterations, &leaves, journal))
        .transpose()?;
    add_leaves(&mut draft, leaves)?;
    gray.map_or(Ok(()), |gray| gray.add_to(&mut draft))?;
    Ok(draft)
}

/// Settles the pixels that these leaves leave gray.
pub fn gray(region: &Region, iterations: u64, leaves: &[Leaf], journal: &Journal) -> Result<Gray> {
    let (pixels, splits) = (&Pixels::of(region), boundary::SPLITS);
    let proposer = &Discs::new(&region.view, pixels, splits, iterations);
    let descent = Descent { proposer, referee: Referee::MANDELBROT, pixels, splits, iterations };
    let mut gray = Gray::settle(&descent, leaves.iter().map(|leaf| leaf.tile), journal)?;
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
    Ok(search(region, strategy, &Journal::default())?.leaves)
}

fn search(region: &Region, strategy: &Strategy, journal: &Journal) -> Result<Explored> {
    let Strategy { method, splits, iterations, julia_level, .. } = *strategy;
    let (pixels, referee) = (&Pixels::of(region), Referee::MANDELBROT);

    if method == Rules::Boxes {
        let proposer = &Boxes { pixels, iterations };
        return descend(Descent { proposer, referee, pixels, splits, iterations }, journal);
    }
    let discs = Discs::new(&region.view, pixels, splits, iterations);
    let mut explored = match method {
        Rules::Cells => {
            let proposer = &CellTraps { pixels, discs: &discs, julia_level };
            descend(Descent { proposer, referee, pixels, splits, iterations }, journal)
        }
        Rules::Koebe | Rules::Boxes => {
            descend(Descent { proposer: &discs, referee, pixels, splits, iterations }, journal)
        }
    }?;
    curves::enclose(&mut explored.leaves, pixels.level);
    Ok(explored)
}

/// Forecasts the descent, and runs it. One that goes on is forecast by its pace.
fn descend<P: Proposer>(descent: Descent<P>, journal: &Journal) -> Result<Explored> {
    let shelf = journal.shelf(&"pixels");
    let forecast = PictureForecast::of(&descent)?.filter(|_| !shelf.is_begun());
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
    descent.run(forecast.map(|forecast| forecast.time), shelf)
}

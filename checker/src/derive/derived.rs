//! Everything that a bundle's parts prove.

use mandelcert_certs::manifest::{File, Role, Sampling, Subject};
use rug::{Integer, Rational};

#[cfg(feature = "tiles")]
use super::tiles::{self, Tiles};
#[cfg(feature = "pictures")]
use super::times::{self, Table};
#[cfg(feature = "julia")]
use super::{cells, critical};
use super::{
    checking::{Checking, Progress, Run},
    ledger::Ledger,
    sums::{self, summed_files},
    tally::Tally,
};
#[cfg(feature = "julia")]
use crate::rules::cell_graph::Cells;
#[cfg(feature = "pictures")]
use crate::rules::perturbation::Question;
use crate::{
    bundle::directory::Bundle,
    options::Options,
    rejection::Result,
    rules::{goal::Scope, sample},
    stop::Stop,
};

#[derive(Default)]
pub struct Derived {
    /// Bounds on the area of the set that `spec/format.md` names for the subject and the region.
    pub lower: Option<Rational>,
    pub upper: Option<Rational>,
    /// A bound on the area of M that is no theorem. Nothing else here depends on it.
    pub sampled_upper: Option<Rational>,
    pub connected: Option<bool>,
    #[cfg(feature = "julia")]
    pub cells: Option<Cells>,
    #[cfg(feature = "tiles")]
    pub tiles: Option<Tiles>,
    #[cfg(feature = "pictures")]
    pub table: Option<Table>,
    pub ledger: Ledger,
}

impl Derived {
    /// Checks every part. The manifest must be admitted.
    pub fn of(bundle: &Bundle, options: &Options, progress: Progress) -> Result<Derived> {
        Derived::by(bundle, options, progress, &|_, check| check())
    }

    /// Only the prover has another `run`, by which it goes on with a check that was interrupted.
    #[cfg_attr(not(feature = "tiles"), allow(unused_mut, unused_variables))]
    pub fn by(bundle: &Bundle, options: &Options, progress: Progress, run: Run) -> Result<Derived> {
        let options = &options.for_format(bundle.manifest.format);
        let checking = Checking::begin(bundle, options, progress, &bundle.manifest.files)?;
        let files = summed_files(&bundle.manifest);
        let tallies = checking.each(&files, |file| sums::tally(&checking, file))?;
        let mut derived = Derived::of_tallies(&files, &tallies, bundle.manifest.sampling)?;
        #[cfg(feature = "julia")]
        derived.add_julia(&checking, run)?;
        #[cfg(feature = "tiles")]
        if bundle.manifest.bailout.is_none() {
            derived.add_tiles(&checking, run)?;
        }
        #[cfg(feature = "pictures")]
        if let Some(question) = Question::of(&bundle.manifest)? {
            derived.table = Some(times::derive(question, &checking, &mut derived.ledger)?);
        }
        for file in &bundle.manifest.files {
            let checked = match file.role {
                // Pictures and audited tables are compared with the facts, as the claims are.
                Role::Image | Role::Audited | Role::Table => true,
                Role::Components
                | Role::Exterior
                | Role::Cover
                | Role::Cells
                | Role::Tiles
                | Role::Net
                | Role::Answers
                | Role::Critical
                | Role::Boundary
                | Role::Times => derived.ledger.steps.contains_key(&file.path),
            };
            if !checked {
                return Err(Stop::Defect.into());
            }
        }
        Ok(derived)
    }

    /// Adds up what these summed files were found to prove.
    pub fn of_tallies(
        files: &[&File],
        tallies: &[Tally],
        sampling: Option<Sampling>,
    ) -> Result<Derived> {
        let mut ledger = Ledger::default();
        let inside = sums::add(&[Role::Components], files, tallies, &mut ledger)?;
        let outside = sums::add(&[Role::Exterior, Role::Cover], files, tallies, &mut ledger)?;
        let upper = outside.map(|outside| 16 - outside);

        let tiles = sums::add(&[Role::Net], files, tallies, &mut ledger)?;
        let cells = sums::add(&[Role::Answers], files, tallies, &mut ledger)?;
        let given_up: Integer = tallies.iter().filter_map(|x| x.given_up.map(Integer::from)).sum();
        let sampled_upper = match (sampling, tiles, cells) {
            (Some(Sampling { level }), Some(tiles), Some(cells)) => {
                Some(sample::upper_bound(tiles + cells, &given_up, level))
            }
            _ => None,
        };
        Ok(Derived { lower: inside, upper, sampled_upper, ledger, ..Derived::default() })
    }

    #[cfg(feature = "julia")]
    fn add_julia(&mut self, checking: &Checking, run: Run) -> Result<()> {
        let Subject::Julia(julia) = checking.scope.subject else { return Ok(()) };
        if let Some(found) = cells::derive(julia, checking, run, &mut self.ledger)? {
            (self.lower, self.upper) = (Some(found.lower), Some(found.upper));
            self.connected = found.cells.connected(julia)?;
            self.cells = Some(found.cells);
        }
        // Two sound rules cannot contradict each other.
        if critical::derive(julia, checking, &mut self.ledger)?
            && self.connected.replace(false) == Some(true)
        {
            return Err(Stop::Defect.into());
        }
        Ok(())
    }

    #[cfg(feature = "tiles")]
    fn add_tiles(&mut self, checking: &Checking, run: Run) -> Result<()> {
        let scope = Scope {
            #[cfg(feature = "julia")]
            cells: self.cells.as_ref(),
            ..checking.scope
        };
        let Some(tiles) = tiles::derive(checking, run, scope, &mut self.ledger)? else {
            return Ok(());
        };
        match (scope.subject, &tiles.pixels) {
            // Two separate statements: a component and a tile may hold the same points.
            (Subject::Mandelbrot, None) => {
                self.lower = self.lower.take().max(Some(tiles.lower_bound()))
            }
            (Subject::Mandelbrot, Some(pixels)) => {
                let (lower, upper) = tiles.bounds_in(pixels);
                (self.lower, self.upper) = (Some(lower), Some(upper));
            }
            (Subject::Julia(_), _) => (),
        }
        self.tiles = Some(tiles);
        Ok(())
    }
}

//! Meidlinger's method: cell traps inside M, and escaping balls outside.

use mandelcert_certs::{Tile, Witness, witness::Shape};
use mandelcert_check::internal::{Pixels, Status};

use super::discs::{Discs, Lineage};
use crate::{
    error::Result,
    mandelbrot::trap::find_trap,
    pixels::descent::{Proposal, Proposer},
};

pub struct CellTraps<'a> {
    pub pixels: &'a Pixels,
    /// A cell graph is dear, so one is built only where the default method expects to succeed.
    pub discs: &'a Discs<'a>,
    pub julia_level: u32,
}

impl Proposer for CellTraps<'_> {
    type Hint = Lineage;

    fn had_room(&self) -> Result<()> {
        self.discs.had_room()
    }

    fn propose(&self, tile: Tile, parent: Lineage) -> Proposal<Lineage> {
        let proposal = self.discs.propose(tile, parent);
        let witness = proposal.witnesses.first().and_then(|witness| match *witness {
            _ if proposal.side == Status::Inside(0) => {
                find_trap(&self.pixels.rect(tile), self.julia_level)
            }
            Witness::ExteriorDisc { precision } => {
                Some(Witness::Escape { precision, shape: Shape::Ball })
            }
            Witness::Escape { .. }
            | Witness::ClosedForm
            | Witness::InteriorDisc { .. }
            | Witness::Formula { .. }
            | Witness::CellTrap { .. }
            | Witness::ClosedCurve
            | Witness::BoxReturn { .. }
            | Witness::Landing { .. }
            | Witness::Basin { .. } => Some(witness.clone()),
        });
        Proposal { witnesses: witness.into_iter().collect(), ..proposal }
    }
}

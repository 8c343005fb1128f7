//! What a search finds at one level.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::bricks::{Bricks, Spot};
use crate::runner::{Packed, Runner, Shelf};

/// A search starts from so many bricks in one job.
const BRICKS_IN_A_JOB: usize = 1 << 12;

/// What is proved in the bricks of one job. Once a search has started from each of their cells, that
/// is final, and the same wherever else it has been.
#[derive(Serialize, Deserialize)]
pub struct Extract {
    masks: Vec<u64>,
    numbers: Vec<u16>,
}

pub type Jobs = Runner<Shelf<Packed<Extract>>>;

/// The jobs of search 0 or 1 at a level, each with its number and its bricks.
pub fn jobs(bricks: &Bricks, search: u64) -> impl Iterator<Item = (u64, Range<usize>)> {
    let count = bricks.bricks.len();
    let run = move |first: usize| first..count.min(first + BRICKS_IN_A_JOB);
    (search..).step_by(2).zip((0..count).step_by(BRICKS_IN_A_JOB).map(run))
}

/// The cells that one search proved at one level, each with a small number.
pub struct Proved {
    pub masks: Vec<u64>,
    /// For each brick its page of numbers, once it has a proved cell.
    page_of: Vec<u32>,
    pages: Vec<[u16; 64]>,
}

impl Proved {
    pub fn none(bricks: &Bricks) -> Proved {
        let count = bricks.bricks.len();
        Proved { masks: vec![0; count], page_of: vec![0; count], pages: Vec::new() }
    }

    #[inline(always)]
    pub fn set(&mut self, spot: Spot, number: u16) {
        let brick = spot.brick as usize;
        if self.masks[brick] == 0 {
            self.page_of[brick] = self.pages.len() as u32;
            self.pages.push([0; 64]);
        }
        self.masks[brick] |= spot.mask();
        self.pages[self.page_of[brick] as usize][spot.bit as usize] = number;
    }

    /// The number of a cell that is proved.
    #[inline(always)]
    pub fn get(&self, spot: Spot) -> u16 {
        self.pages[self.page_of[spot.brick as usize] as usize][spot.bit as usize]
    }

    pub fn extract(&self, bricks: Range<usize>) -> Packed<Extract> {
        let spots = bricks.clone().flat_map(|brick| Spot::each(brick, self.masks[brick]));
        let numbers = spots.map(|spot| self.get(spot)).collect();
        Packed(Extract { masks: self.masks[bricks].to_vec(), numbers })
    }

    pub fn restore(&mut self, bricks: Range<usize>, Packed(extract): Packed<Extract>) {
        let spots = bricks.zip(extract.masks).flat_map(|(brick, mask)| Spot::each(brick, mask));
        spots.zip(extract.numbers).for_each(|(spot, number)| self.set(spot, number));
    }

    /// From 0 to the greatest number.
    pub fn numbers(&self) -> Range<u32> {
        0..self.pages.iter().flatten().copied().max().map_or(0, |most| u32::from(most) + 1)
    }
}

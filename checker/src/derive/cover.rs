//! `spec/exterior.md`: what one part of tiles and windows proves.

use mandelcert_certs::{
    Witness,
    bits::Bits,
    cover::{Cover, CoverLeaf, read_points},
};

use super::{Tally, exterior::tally_tree, trees::Leaf};
use crate::{
    options::Options,
    plane::bitmap::{Bitmap, PIXEL_LEVEL},
    rejection::{Rejection, Result},
    rules::{Rule, disc_cover},
};

impl Leaf for CoverLeaf {
    fn witness(&self) -> Result<&Witness, Rule> {
        match self {
            CoverLeaf::Tile(witness) => Ok(witness),
            CoverLeaf::Window => Err(Rule::DiscCover),
        }
    }
}

pub fn tally_cover(cover: &Cover, steps: u64, options: &Options) -> Result<Tally> {
    let (mut bits, mut points, mut bitmap) = (Bits::new(&cover.points), Vec::new(), Bitmap::BLANK);
    let tally = tally_tree(&cover.tree, steps, options, |window, meter| {
        read_points(&mut bits, &mut points)?;
        disc_cover::paint(window, &points, options, meter, &mut bitmap)
            .map_err(|stop| Rejection::of_rule(Rule::DiscCover, window, stop))?;
        let pixel = window.area() >> (2 * PIXEL_LEVEL);
        Ok((pixel.saturating_mul(bitmap.painted().into()), points.len() as u64))
    })?;
    bits.finish()?;
    Ok(tally)
}

//! The search for tiles that show every critical point to lie in K.

use mandelcert_certs::{Julia, Tile, Witness};
use mandelcert_check::internal::{Meter, Pixels, Square, Status, connected::check_leaf};

use super::picture::Locator;
use crate::bundle::Referee;

const MOST_TILES: usize = 1 << 14;
const DEEPEST: u32 = 32;
/// Orbits are as short as for a box that was cut so often.
const CUTS: u32 = 3;

/// In the order of a tree. A leaf with no witness holds no critical point.
pub fn critical_cover(julia: &Julia, referee: Referee) -> Option<Vec<(Tile, Option<Witness>)>> {
    let square = Pixels::of_box(Square { radius_log2: julia.radius_log2 }.rect());
    let (locator, mut waiting, mut leaves) = (Locator::new(referee), vec![Tile::ROOT], Vec::new());
    while let Some(tile) = waiting.pop() {
        let meter = &mut Meter { left: u64::MAX };
        if check_leaf(julia, tile, None, referee.scope(), meter).is_ok() {
            leaves.push((tile, None));
            continue;
        }
        match locator.find(&square.rect(tile), CUTS) {
            Some((witness, Status::Inside(_))) => leaves.push((tile, Some(witness))),
            _ if tile.level == DEEPEST || leaves.len() > MOST_TILES => return None,
            _ => waiting.extend(tile.children().into_iter().rev()),
        }
    }
    Some(leaves)
}

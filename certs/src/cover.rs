//! Parts that cover some of the exterior of M with tiles, and with discs in windows.

use serde::{Deserialize, Serialize};

use crate::{
    Malformed,
    bits::Bits,
    part,
    tree::{Tile, Tree, witness_count},
    witness::Witness,
};

/// A window is cut into pieces down to this level, and a point is the centre of a piece.
pub const POINT_LEVEL: u32 = 7;

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum CoverLeaf {
    /// The leaf is a window, with points of its own.
    Window,
    /// The whole leaf is outside M.
    Tile(Witness),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Cover {
    pub tree: Tree<CoverLeaf>,
    /// The points of each window in turn.
    pub points: Vec<u8>,
}

impl Cover {
    pub fn decode(bytes: &[u8]) -> Result<Cover, Malformed> {
        witness_count(&mut &*bytes).and_then(|_| part::decode(bytes))
    }
}

/// Reads the points of one window, which has at least one. Each is given as its piece, in a tree
/// whose root is the window.
pub fn read_points(bits: &mut Bits, points: &mut Vec<Tile>) -> Result<(), Malformed> {
    points.clear();
    read_piece(bits, Tile::ROOT, points)
}

/// Four bits say which children hold points. A piece with no such child must be a point itself.
fn read_piece(bits: &mut Bits, piece: Tile, points: &mut Vec<Tile>) -> Result<(), Malformed> {
    let children = if piece.level < POINT_LEVEL { bits.unsigned(4)? } else { 0 };
    if children == 0 || bits.bit()? {
        points.push(piece);
    }
    for (child, bit) in piece.children().into_iter().zip([8, 4, 2, 1]) {
        if children & bit != 0 {
            read_piece(bits, child, points)?;
        }
    }
    Ok(())
}

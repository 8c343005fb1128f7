//! `spec/cell-trap.md`: cells that every f_c of a tile maps into themselves lie in K.

use std::collections::HashSet;

use mandelcert_certs::tree::{MAX_LEVEL, Tile};

use crate::{
    arithmetic::{ComplexBox, Enclosure, Int},
    grid::{Place, Square},
    limits::Meter,
    rejection::{Outcome, Stop, ensure},
};

/// Grows the trap from its seed: every cell that an image needs joins it.
pub fn check<T: Int>(place: Place, seed: Tile, meter: &mut Meter) -> Outcome<()> {
    let p = 56;
    let exists = seed.level <= 28 && seed.x.max(seed.y) >> seed.level == 0;
    ensure(exists, "the seed is no cell, so the trap is empty")?;
    let (c, root) = (place.enclose::<T>(p)?, Square::PLANE.tile(Tile::ROOT, p)?);
    let (mut trap, mut waiting) = (HashSet::from([seed]), vec![seed]);
    while let Some(cell) = waiting.pop() {
        let image: ComplexBox<T> = Square::PLANE.tile(cell, p)?.square(p)?.add(&c)?;
        let window = Square::PLANE.cover(&image, p)?.filter(|_| root.contains(&image));
        let window = window.ok_or(Stop::Fails("the trap leaks out of the square"))?;
        let [xs, ys] = [window.x, window.y].map(|ends| ends.map(|k| k >> (MAX_LEVEL - seed.level)));
        for y in ys[0]..=ys[1] {
            for x in xs[0]..=xs[1] {
                meter.spend(4)?;
                let next = Tile { x, y, ..seed };
                if trap.insert(next) {
                    waiting.push(next);
                }
            }
        }
    }
    Ok(())
}

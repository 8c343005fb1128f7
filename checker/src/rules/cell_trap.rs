//! `spec/cell-trap.md`: cells that every f_c of a tile maps into themselves lie in K.

use mandelcert_certs::Tile;

use crate::{
    arithmetic::Interval,
    memory::room_for,
    meter::Meter,
    plane::{
        Place,
        bricks::{Block, CellSet},
    },
    stop::{Outcome, Stop, ensure},
};

/// Up to this level every number below is less than 2^62, so machine words are exact.
pub const DEEPEST: u32 = 28;

const LEAKS: &str = "the trap leaks out of the square";

pub fn check(place: Place, seed: Tile, meter: &mut Meter) -> Outcome<()> {
    // 1 to 3.
    let map = TrapMap::of(place, seed)?;
    let mut for_each_brick = |bricks_so_far: usize| {
        meter.spend(2)?;
        if bricks_so_far >= 1 << 14 && bricks_so_far.is_power_of_two() {
            // The table of bricks doubles before there are twice as many.
            room_for(bricks_so_far as u64, 256)?;
        }
        // 6.
        ensure(bricks_so_far <= 1 << 20, "the trap meets more than 2^20 bricks")
    };
    // 5.
    let (mut trap, x, y) = (CellSet::default(), seed.x.cast_signed(), seed.y.cast_signed());
    trap.add(Block { columns: [x, x], rows: [y, y] }, &mut for_each_brick)?;
    while let Some(cells) = trap.take_fresh() {
        for (x, y) in cells {
            trap.add(map.targets(x, y)?, &mut for_each_brick)?;
        }
    }
    Ok(())
}

/// z^2 + c on the cells of level j, for all c of a tile at once.
pub struct TrapMap {
    j: u32,
    a: [i64; 2],
    b: [i64; 2],
}

#[expect(clippy::arithmetic_side_effects, reason = "by check 1, 1 <= j <= DEEPEST")]
impl TrapMap {
    pub fn of(place: Place, seed: Tile) -> Outcome<TrapMap> {
        // 1.
        let j = seed.level;
        ensure(
            (1..=DEEPEST).contains(&j) && seed.x.max(seed.y) < 1 << j,
            "the seed is no cell, so the trap is empty",
        )?;
        // 2.
        let c = place.enclose::<i64>(2 * DEEPEST).or(Err(Stop::Fails(LEAKS)))?;
        // 3.
        let (k, two) = (58 - 2 * j, 1 << (2 * j - 1));
        let outward = |Interval { lo, hi }: Interval<i64>| {
            let ceiling = (hi.saturating_sub(1) >> k) + 1;
            [(lo >> k) + two, ceiling + two]
        };
        Ok(TrapMap { j, a: outward(c.re), b: outward(c.im) })
    }

    /// The targets of the cell `(x, y)`.
    #[inline]
    pub fn targets(&self, x: i64, y: i64) -> Outcome<Block> {
        let TrapMap { j, a: [a_0, a_1], b: [b_0, b_1] } = *self;
        // 4.
        let (u, v) = (2 * x + 1 - (1 << j), 2 * y + 1 - (1 << j));
        let s = 2 * (u.abs() + v.abs());
        let (m, n) = ((u + v) * (u - v), 2 * (u * v + (u * v).signum()));
        let columns = [(m - s + a_0) >> j, (m + s + a_1 - 1) >> j];
        let rows = [(n - s + b_0) >> j, (n + s + b_1 - 1) >> j];
        // 5.
        ensure(columns[0].min(rows[0]) >= 0 && columns[1].max(rows[1]) < 1 << j, LEAKS)?;
        Ok(Block { columns, rows })
    }
}

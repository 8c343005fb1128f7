//! The writers of what `mandelcert-certs` reads.

use std::{collections::HashMap, hash::Hash};

use mandelcert_certs::{
    Tile, Tree,
    boundary::{Point, Points},
    component::{Component, Components, PRECISION_STEP},
    cover::POINT_LEVEL,
    hit::{Hit, Hits},
    list::Ratio,
    number::Big,
    sample::{Answer, Answers},
    times::{Entry, Jitter, Method, SURVIVED, Times},
    tree::index_width,
};
use rug::{Integer, Rational};

use crate::numeric::{ancestor, holds};

#[derive(Default)]
pub struct BitWriter {
    bytes: Vec<u8>,
    pending: u64,
    count: u32,
}

impl BitWriter {
    /// The low `width` bits of `value`, at most 32.
    #[inline]
    pub fn unsigned(&mut self, value: u32, width: u32) {
        self.pending = self.pending << width | u64::from(value);
        self.count += width;
        while self.count >= 8 {
            self.count -= 8;
            self.bytes.push((self.pending >> self.count) as u8);
        }
    }

    fn signed(&mut self, value: &Integer, width: u32) {
        (0..width).rev().for_each(|bit| self.unsigned(value.get_bit(bit).into(), 1));
    }

    fn gamma(&mut self, value: u32) {
        self.unsigned(0, value.ilog2());
        self.unsigned(value, value.ilog2() + 1);
    }

    pub fn finish(mut self) -> Vec<u8> {
        self.unsigned(0, (8 - self.count) % 8);
        self.bytes
    }
}

pub fn ratio(value: &Rational) -> Ratio {
    [value.numer(), value.denom()].map(|n| Big(n.clone()))
}

/// The witnesses must be sorted by period.
pub fn components(witnesses: &[Component]) -> Components {
    let (mut bits, mut period) = (BitWriter::default(), 0);
    for witness in witnesses {
        bits.gamma(witness.period - period + 1);
        bits.gamma(witness.order);
        bits.gamma(witness.precision / PRECISION_STEP);
        bits.gamma(witness.exponent);
        bits.signed(&witness.re, witness.exponent + 2);
        bits.signed(&witness.im, witness.exponent + 2);
        period = witness.period;
    }
    Components { count: witnesses.len() as u32, bits: bits.finish() }
}

pub fn hits(hits: &[Hit]) -> Hits {
    let mut bits = BitWriter::default();
    for Hit { cell, period, precision, halvings, offset } in hits {
        bits.unsigned(cell.x as u32, cell.level);
        bits.unsigned(cell.y as u32, cell.level);
        let width = offset.iter().map(Integer::signed_bits).fold(1, u32::max);
        [*period, precision / PRECISION_STEP, halvings + 1, width]
            .into_iter()
            .for_each(|n| bits.gamma(n));
        offset.iter().for_each(|x| bits.signed(x, width));
    }
    Hits { count: hits.len() as u32, bits: bits.finish() }
}

/// Writes the answers of a sample one by one.
#[derive(Default)]
pub struct AnswerWriter {
    bits: BitWriter,
    /// The usual answers since the last exception.
    run: u32,
    exceptions: u32,
}

impl AnswerWriter {
    pub fn push(&mut self, answer: Answer) {
        let code = match answer {
            Answer::USUAL => return self.run += 1,
            Answer::GivenUp => 1,
            Answer::Words(words) => words,
        };
        self.bits.gamma(std::mem::take(&mut self.run) + 1);
        self.bits.gamma(code);
        self.exceptions += 1;
    }

    pub fn finish(mut self) -> Answers {
        self.bits.gamma(self.run + 1);
        Answers { exceptions: self.exceptions, bits: self.bits.finish() }
    }
}

/// The pixels must rise, and no entry may be unknown.
pub fn times(method: Method, entries: &[(u32, Entry)]) -> Times {
    let (mut bits, mut next, mut previous) = (BitWriter::default(), 0, SURVIVED);
    for &(pixel, entry) in entries {
        bits.gamma(pixel - next + 1);
        bits.gamma(2 * entry.abs_diff(previous) + u32::from(entry <= previous));
        (next, previous) = (pixel + 1, entry);
    }
    Times { method, count: entries.len() as u32, bits: bits.finish() }
}

/// The shifts of the pixels, each within 128 pixels.
pub fn jitter(shifts: impl Iterator<Item = [f64; 2]>) -> Vec<u8> {
    let units =
        |shift: f64| ((shift * (1u64 << Jitter::PRECISION) as f64).round() as i64).to_le_bytes();
    let mut bytes = Vec::with_capacity(2 * Jitter::BYTES * shifts.size_hint().0);
    shifts.flatten().for_each(|shift| bytes.extend_from_slice(&units(shift)[..Jitter::BYTES]));
    bytes
}

/// Writes the points of one window of a cover, which are distinct and at least one.
pub fn window(points: &mut [Tile], bits: &mut BitWriter) {
    // A piece comes before those in it, and they follow in the order of a tree.
    let spread = |k: u64| {
        [(4, 0x0f0f), (2, 0x3333), (1, 0x5555)].iter().fold(k, |k, (by, mask)| (k | k << by) & mask)
    };
    let order = |piece: &Tile| {
        ((spread(piece.x) | spread(piece.y) << 1) << (2 * (POINT_LEVEL - piece.level)), piece.level)
    };
    points.sort_by_cached_key(order);
    piece(Tile::ROOT, points, bits);
}

/// The sorted points lie in this piece.
fn piece(this: Tile, points: &[Tile], bits: &mut BitWriter) {
    let is_point = points[0] == this;
    let child = |point: &Tile| ancestor(*point, this.level + 1);
    let below = &points[usize::from(is_point)..];
    if this.level < POINT_LEVEL {
        let bit = |Tile { x, y, .. }: Tile| 8 >> (x % 2 + 2 * (y % 2));
        bits.unsigned(below.iter().fold(0, |mask, point| mask | bit(child(point))), 4);
    }
    if !below.is_empty() {
        bits.unsigned(is_point.into(), 1);
    }
    for within in below.chunk_by(|a, b| child(a) == child(b)) {
        piece(child(&within[0]), within, bits);
    }
}

/// The pixels must rise.
pub fn points(precision: u32, points: &[Point]) -> Points {
    let (mut bits, mut next) = (BitWriter::default(), 0);
    for &Point { pixel, splits, x, y } in points {
        bits.gamma(pixel - next + 1);
        bits.gamma(splits + 1);
        bits.unsigned(x, splits);
        bits.unsigned(y, splits);
        next = pixel + 1;
    }
    Points { precision, count: points.len() as u32, bits: bits.finish() }
}

/// Puts disjoint tiles into the order of a tree.
pub fn sort<W>(leaves: &mut [(Tile, W)]) {
    leaves.sort_by_cached_key(|(tile, _)| tile.position());
}

/// The leaves must be disjoint, and in the order of a tree.
pub fn tree<W: Clone + Eq + Hash>(leaves: &[(Tile, W)]) -> Tree<W> {
    let (mut witnesses, mut known) = (Vec::new(), HashMap::new());
    let mut previous: Option<(&W, u32)> = None;
    let indexed = leaves.iter().map(|(tile, witness)| {
        let same = previous.filter(|(last, _)| *last == witness).map(|(_, index)| index);
        let index = same.unwrap_or_else(|| {
            *known.entry(witness).or_insert_with(|| {
                witnesses.push(witness.clone());
                witnesses.len() as u32 - 1
            })
        });
        previous = Some((witness, index));
        (*tile, index)
    });
    let indexed: Vec<(Tile, u32)> = indexed.collect();
    indexed_tree(indexed.into_iter(), witnesses)
}

/// As `tree`, for leaves that come with indices into `witnesses`, in the order of first use.
pub fn indexed_tree<W>(leaves: impl Iterator<Item = (Tile, u32)>, witnesses: Vec<W>) -> Tree<W> {
    let mut writer = TreeWriter::new(witnesses);
    leaves.for_each(|(tile, index)| writer.push(tile, index));
    writer.finish()
}

/// Writes a tree leaf by leaf, so that no list of its leaves is ever held.
pub struct TreeWriter<W> {
    witnesses: Vec<W>,
    bits: BitWriter,
    /// The node to be written next. None once the root is complete.
    next: Option<Tile>,
}

impl<W> TreeWriter<W> {
    pub fn new(witnesses: Vec<W>) -> Self {
        TreeWriter { witnesses, bits: BitWriter::default(), next: Some(Tile::ROOT) }
    }

    pub fn push(&mut self, leaf: Tile, index: u32) {
        loop {
            let next = self.next.expect("the leaves overlap, or are out of order");
            if next == leaf {
                self.bits.unsigned(index, 1 + index_width(self.witnesses.len()));
                return self.pass(next);
            } else if holds(next, leaf) {
                self.bits.unsigned(0b11, 2);
                self.next = Some(next.children()[0]);
            } else {
                self.bits.unsigned(0b10, 2);
                self.pass(next);
            }
        }
    }

    /// Moves on from a complete node: up past every last child, and then to the next sibling.
    fn pass(&mut self, Tile { level, x, y }: Tile) {
        let up = (x & y).trailing_ones();
        let (level, x, y) = (level - up, x >> up, y >> up);
        self.next = (level > 0).then_some(Tile { level, x: x ^ 1, y: y | (x & 1) });
    }

    pub fn finish(mut self) -> Tree<W> {
        while let Some(next) = self.next {
            self.bits.unsigned(0b10, 2);
            self.pass(next);
        }
        Tree { witnesses: self.witnesses, bits: self.bits.finish() }
    }
}

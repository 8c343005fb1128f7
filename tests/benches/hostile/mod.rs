//! Bundles of up to 8.4 MB that are slow or large to decline. Each passes its limit at the very end.

use mandelcert::internal::encode::{self, BitWriter};
use mandelcert_certs::{Julia, Rect, Role, Subject, Tile, Tree, Witness, component::Components};
use mandelcert_tests::Forgery;

pub type Build = fn() -> Forgery;

pub const PAST_A_LIMIT: [(&str, Build); 5] = [
    ("depth, after 35 million leaves", leaves),
    ("order, after 6.7 million components", components),
    ("precision, after 500,000 witnesses", witnesses),
    ("depth, after 19,000 files", files),
    ("degree, with 20,000 coefficients", degree),
];

fn empty() -> Forgery {
    Forgery::new(Subject::Mandelbrot, None)
}

fn full(bits: &mut BitWriter, levels: u32) {
    match levels {
        0 => bits.unsigned(0, 1),
        _ => {
            bits.unsigned(0b11, 2);
            (0..4).for_each(|_| full(bits, levels - 1));
        }
    }
}

fn leaves() -> Forgery {
    let mut bits = BitWriter::default();
    bits.unsigned(0b11, 2);
    [12, 12, 10].into_iter().for_each(|levels| full(&mut bits, levels));
    (0..40).for_each(|_| bits.unsigned(0b11, 2));
    bits.unsigned(0, 1);
    let tree = Tree { witnesses: vec![Witness::ClosedForm], bits: bits.finish() };
    empty().with_part(Role::Exterior, &tree)
}

fn components() -> Forgery {
    let (count, mut bits) = (6_700_000, BitWriter::default());
    // Period 1, order 1, 60 bits and exponent 1, then the same again, and at last order 65.
    bits.unsigned(0b010_111 << 6, 12);
    (2..count).for_each(|_| bits.unsigned(0b1111 << 6, 10));
    bits.unsigned((1 << 13 | 65) << 8 | 0b11 << 6, 22);
    empty().with_part(Role::Components, &Components { count, bits: bits.finish() })
}

fn witnesses() -> Forgery {
    let count = 500_000;
    // The bytes of `interior-disc`. Real integers would stay in this process, and count as its child's.
    let precision = |k: u32| if k + 1 < count { 48u32 } else { 1 << 17 };
    let witness = |k: u32| (3u32, precision(k), 1u32, [(false, 1u8, 1u8); 3]);
    let tile = |k: u32| Tile { level: 10, x: (k % 1024).into(), y: (k / 1024).into() };
    let mut tiles: Vec<_> = (0..count).map(tile).collect();
    tiles.sort_by_key(|tile| tile.position());
    let tree = encode::indexed_tree(tiles.into_iter().zip(0..), (0..count).map(witness).collect());
    empty().with_part(Role::Tiles, &tree)
}

fn files() -> Forgery {
    let add = |all: Forgery, level| {
        all.with_leaves(Role::Tiles, &[(Tile { level, x: 0, y: 0 }, Witness::ClosedForm)])
    };
    std::iter::repeat_n(40, 19_000).chain([41]).fold(empty(), add)
}

fn degree() -> Forgery {
    let coefficients = vec![Rect::point(1, 0); 20_000];
    Forgery::new(Subject::Julia(Julia { coefficients, radius_log2: 1, precision: 48 }), None)
}

//! The rules about many leaves at once. A mutant changes, drops or adds a few of them.

use mandelcert_certs::{Claims, Rect, Region, Role, Subject, Tile, Witness, witness::Cell};
use mandelcert_check::internal::{Meter, Pixels, Place, closed_form};
use mandelcert_tests::{Forgery, exact, repository};
use rug::Rational;

use super::oracle;

fn corners(Rect { re, im }: &Rect) -> impl Iterator<Item = oracle::Point> {
    re.iter().flat_map(|x| im.iter().map(|y| [x.clone(), y.clone()]))
}

/// The filled Julia set of 0 is the unit disc, so every cell can be judged exactly.
#[test]
fn cell_graph() {
    let mut disc = Forgery::of(repository().join("tests/formats/1/disc"));
    while let Some(index) = disc.manifest.files.iter().position(|file| file.role != Role::Cells) {
        disc.remove(index);
    }
    (disc.manifest.region, disc.manifest.claims) = (None, Claims::default());
    let disc = disc.claiming_area(Some("0.0000000000"), None);
    super::run("cell-graph", |dice| {
        let mut cells = Vec::new();
        let forged = disc.clone().editing(Role::Cells, |leaves: &mut Vec<(Tile, Cell)>| {
            let index = dice.below(leaves.len());
            let other = dice.pick(leaves).1;
            let gray = Tile { level: 5, x: dice.below(32) as u64, y: dice.below(32) as u64 };
            let free = leaves.iter().all(|(leaf, _)| !mandelcert::internal::holds(*leaf, gray));
            match (dice.below(4), &mut leaves[index].1) {
                _ if free => leaves.push((
                    gray,
                    dice.pick(&[
                        other,
                        Cell::Outside { rank: 99 },
                        Cell::Inside { label: 1, sink: false },
                    ]),
                )),
                (0, _) => drop(leaves.remove(index)),
                (1, cell) => *cell = other,
                (_, Cell::Outside { rank }) => *rank = dice.near((*rank).into()) as u32,
                (2, Cell::Inside { label, .. }) => *label = dice.below(3) as u8,
                (_, Cell::Inside { sink, .. }) => *sink = !*sink,
            }
            cells.clone_from(leaves);
        });
        let answer = super::either(&forged)?;
        for (tile, cell) in cells {
            let rect = Place::Plane(tile).rect();
            let inside = matches!(cell, Cell::Inside { .. });
            // No tile straddles an axis, so its nearest and furthest points are corners.
            // The cells tile [-1, 1]^2, and this is the tile at twice the size.
            assert!(
                corners(&rect).all(|[x, y]| (x.square() + y.square() <= 4) == inside),
                "{tile}"
            );
        }
        super::assert_lower_is_below(&forged, &answer, &exact("3.1415"));
        super::assert_upper_is_above(&forged, &answer, &exact("3.1416"));
        answer
    });
}

/// Rings of closed-form tiles, whole or broken, in a view across the cardioid's edge.
#[test]
fn closed_curve() {
    let view = Rect { re: [exact("-0.5"), exact("0.5")], im: [exact("-0.25"), exact("0.75")] };
    let region = Region { view, size: Some([8, 8]) };
    let pixels = Pixels::of(&region);
    let proved = |tile: &Tile| {
        closed_form::check(&pixels.rect(*tile), &mut Meter { left: u64::MAX }).is_ok()
    };
    super::run("closed-curve", |dice| {
        let [left, bottom] = [(); 2].map(|()| dice.below(3) as u64);
        let [right, top] = [left, bottom].map(|k| k + 2 + dice.below(3) as u64);
        let block: Vec<Tile> = (left..=right)
            .flat_map(|x| (bottom..=top).map(move |y| Tile { level: 3, x, y }))
            .collect();
        let on_ring =
            |tile: &Tile| [left, right].contains(&tile.x) || [bottom, top].contains(&tile.y);
        let mut ring: Vec<Tile> =
            block.iter().copied().filter(|tile| on_ring(tile) && proved(tile)).collect();
        let anywhere = Tile { level: 3, x: dice.below(8) as u64, y: dice.below(8) as u64 };
        let within = Tile { level: 3, x: left + 1, y: bottom + 1 };
        let (seed, gap) = (dice.pick(&[anywhere, within, within]), dice.pick(&block));
        let gap = dice.pick(&[gap, seed]);
        ring.retain(|tile| *tile != seed && *tile != gap);
        let leaves = ring
            .iter()
            .map(|tile| (*tile, Witness::ClosedForm))
            .chain([(seed, Witness::ClosedCurve)]);
        let empty = Forgery::new(Subject::Mandelbrot, Some(region.clone()))
            .claiming_area(Some("0.0000000000"), None);
        let forged = empty.with_leaves(Role::Tiles, &leaves.collect::<Vec<_>>());
        let answer = super::either(&forged)?;

        assert!(block.contains(&seed), "{seed} is not enclosed");
        assert!(corners(&pixels.rect(seed)).all(|c| oracle::agrees(
            true,
            &[0.into(), 0.into()],
            &c
        )));
        super::assert_lower_is_below(&forged, &answer, &Rational::from((block.len() + 1, 64)));
        answer
    });
}

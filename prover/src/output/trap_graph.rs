//! One tile's trap as a Graphviz graph.

use std::collections::BTreeSet;

use mandelcert_certs::{Rect, Tile, Witness};
use mandelcert_check::{
    Rational,
    internal::{Block, Pixels, Place, cell_trap::TrapMap, norms},
};

use crate::{
    area::lower::tiles::stored::leaves,
    bundle::{Checked, refusal},
    error::{Error, Result},
    names::Name,
    notation::show,
};

/// Graphviz cannot lay out many more nodes, so a larger trap is drawn in blocks of cells.
const MOST_NODES: usize = 2000;

type CellIndex = (i64, i64);

/// The trap of the tile that holds `c`, or else of the nearest tile that has one.
pub fn trap_dot(bundle: &Checked, c: &Rect) -> Result<String> {
    let pixels = bundle.bundle.manifest.region.as_ref().map(Pixels::of);
    let mut traps = Vec::new();
    for (tile, witness) in leaves(bundle)? {
        let Witness::CellTrap { seed } = witness else { continue };
        let rect = pixels.as_ref().map_or_else(|| Place::Plane(tile).rect(), |p| p.rect(tile));
        // A tree with no region holds the upper half, and stands for its mirror image too.
        traps.push(if pixels.is_none() && c.im[1] < 0 {
            let [bottom, top] = rect.im;
            let y = (1 << seed.level) - 1 - seed.y;
            (Rect { re: rect.re, im: [-top, -bottom] }, Tile { y, ..seed })
        } else {
            (rect, seed)
        });
    }
    let nearest = traps.into_iter().map(|(rect, seed)| (gap(&rect, c), rect, seed));
    let (gap, rect, seed) = nearest.min_by(|a, b| a.0.cmp(&b.0)).ok_or_else(|| {
        Error::Input(format!("no tile of {} has a cell trap", bundle.bundle.directory.shown()))
    })?;
    let (tile, asked) = (show::complex(&rect), show::complex(c));
    let title = match gap == 0 {
        true => format!("The trap of the tile {tile}, which holds {asked}"),
        false => format!("No tile with a trap holds {asked}. The nearest is {tile}"),
    };
    let edges = TrapMap::of(Place::Rect(&rect), seed);
    Ok(draw(&edges.map_err(|stop| refusal(&bundle.bundle.directory, stop.into()))?, seed, &title))
}

/// The square of the distance between two rectangles.
fn gap(a: &Rect, b: &Rect) -> Rational {
    let less =
        |[lo, hi]: &[Rational; 2], [from, to]: &[Rational; 2]| [lo.clone() - to, hi.clone() - from];
    let [least, _] = norms(&Rect { re: less(&a.re, &b.re), im: less(&a.im, &b.im) });
    least
}

fn targets(edges: &TrapMap, (x, y): CellIndex) -> impl Iterator<Item = CellIndex> {
    edges.targets(x, y).into_iter().flat_map(|Block { columns, rows }| {
        (columns[0]..=columns[1]).flat_map(move |x| (rows[0]..=rows[1]).map(move |y| (x, y)))
    })
}

fn draw(edges: &TrapMap, seed: Tile, title: &str) -> String {
    let start = (seed.x as i64, seed.y as i64);
    let (mut cells, mut waiting) = (BTreeSet::from([start]), vec![start]);
    while let Some(cell) = waiting.pop() {
        waiting.extend(targets(edges, cell).filter(|next| cells.insert(*next)));
    }
    let (mut nodes, mut shift) = (cells.clone(), 0);
    while nodes.len() > MOST_NODES {
        (nodes, shift) = (nodes.iter().map(|(x, y)| (x >> 1, y >> 1)).collect(), shift + 1);
    }
    let node = |(x, y): CellIndex| (x >> shift, y >> shift);
    let arrows = cells.iter().flat_map(|a| targets(edges, *a).map(|b| (node(*a), node(b))));
    let arrows = arrows.fold(BTreeSet::new(), |mut distinct, arrow| {
        distinct.insert(arrow);
        distinct
    });
    let meaning = match shift {
        0 => "A node is a cell, named by its column and row".to_owned(),
        _ => format!("A node is a block of {0} by {0} cells", 1 << shift),
    };
    let (count, level) = (cells.len(), seed.level);
    let mut lines = vec![
        "digraph trap {".to_owned(),
        format!("  label=\"{title}.\\n{count} cells of level {level}. {meaning}.\";"),
        "  node [shape=square];".to_owned(),
    ];
    lines.extend(nodes.iter().map(|&(x, y)| {
        let style = if (x, y) == node(start) { ", style=filled" } else { "" };
        format!("  \"{x},{y}\" [pos=\"{x},{y}!\"{style}];")
    }));
    lines.extend(arrows.iter().map(|((x, y), (s, t))| format!("  \"{x},{y}\" -> \"{s},{t}\";")));
    lines.join("\n") + "\n}\n"
}

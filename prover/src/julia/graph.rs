//! The cell graph in Graphviz's DOT, condensed or whole. Only here are edges stored.

use std::collections::BTreeSet;

use mandelcert_certs::{Julia, Tile, witness::Cell};
use mandelcert_check::{
    Rejection,
    internal::{Atlas, CellMap, Cells, Edges, Integers, Outcome, Patch, Status, colour},
};
use petgraph::{
    algo::kosaraju_scc,
    graph::{DiGraph, NodeIndex},
};

use crate::{
    error::{Error, Result},
    memory,
    setting::LEVEL,
};

/// The most cells in a whole graph, and the most gray cells in one that is condensed.
const MOST_WHOLE: u128 = 1 << 14;
const MOST_GRAY: u128 = 1 << 19;
/// With boxes of coefficients, a cell may have very many edges.
const MOST_EDGES: usize = 1 << 24;
/// With its name, and for a gray cell with its usual few edges.
const BYTES_A_PROVED_CELL: u64 = 120;
const BYTES_A_GRAY_CELL: u64 = 600;

/// A cell with its fate, which a gray one lacks.
type Vertex = (Tile, Option<Cell>);

/// Every cell, pinned at its place in the plane, and every edge.
pub fn whole(julia: &Julia, cells: &Cells, level: u32) -> Result<String> {
    let leaves = leaves(cells, level, true)?;
    let mut lines = vec![
        "  layout=neato; node [shape=square, style=filled, fixedsize=true, label=\"\"];".to_owned(),
        "  edge [arrowsize=0.5, color=\"#cc000060\"];".to_owned(),
        "  exterior [label=\"exterior\", shape=ellipse, width=1.2, fillcolor=white, pos=\"-1,-1!\"];"
            .to_owned(),
    ];
    let inches = |tile: Tile| 16.0 / (1u64 << tile.level) as f64;
    for (k, &(tile, cell)) in leaves.iter().enumerate() {
        let [x, y] = [tile.x, tile.y].map(|k| (k as f64 + 0.5) * inches(tile));
        let (fate, fill) = (fate(cell), fill(cells.fate(cell.as_ref())));
        let place = format!("pos=\"{x},{y}!\", width={}", inches(tile) / 2.0);
        lines.push(format!("  c{k} [tooltip=\"{tile}: {fate}\", fillcolor={fill}, {place}];"));
    }
    let graph = edges(julia, &leaves, |_| true)?;
    for (from, to) in graph {
        let to =
            if to == NodeIndex::end() { "exterior".to_owned() } else { format!("c{}", to.index()) };
        lines.push(format!("  c{} -> {to};", from.index()));
    }
    Ok(format!("digraph cells {{\n{}\n}}", lines.join("\n")))
}

/// One vertex for each strongly connected component of the gray cells, and one for each fate.
pub fn condensed(julia: &Julia, cells: &Cells, level: u32) -> Result<String> {
    let leaves = leaves(cells, level, false)?;
    let edges = edges(julia, &leaves, |cell| cell.is_none())?;
    let mut graph = DiGraph::<(), ()>::with_capacity(leaves.len(), edges.len());
    leaves.iter().for_each(|_| _ = graph.add_node(()));
    graph.extend_with_edges(edges.iter().filter(|(_, to)| *to != NodeIndex::end()));

    let mut lines = vec!["  node [shape=box, style=filled];".to_owned()];
    let mut names: Vec<String> = leaves.iter().map(|(_, cell)| name(*cell)).collect();
    let gray = kosaraju_scc(&graph).into_iter().filter(|all| leaves[all[0].index()].1.is_none());
    for (k, component) in gray.enumerate() {
        let label = match component[..] {
            [one] => leaves[one.index()].0.to_string(),
            _ => format!("{} gray cells", component.len()),
        };
        let fill = fill(Status::Unknown);
        let cyclic = component.len() > 1 || graph.contains_edge(component[0], component[0]);
        let shape = if cyclic { ", shape=doubleoctagon" } else { "" };
        lines.push(format!("  g{k} [label=\"{label}\", fillcolor={fill}{shape}];"));
        component.iter().for_each(|vertex| names[vertex.index()] = format!("g{k}"));
    }
    let name_of = |vertex: NodeIndex| names.get(vertex.index()).map_or("outside", String::as_str);
    let mut arrows: BTreeSet<_> = edges.iter().map(|&(a, b)| (name_of(a), name_of(b))).collect();
    arrows.retain(|(from, to)| from != to);

    lines.push("  outside [fillcolor=white];".to_owned());
    for label in 1..=cells.sinks {
        let [basin, sink] = [false, true].map(|sink| Some(Cell::Inside { label, sink }));
        for cell in [basin, sink] {
            let count = leaves.iter().filter(|leaf| leaf.1 == cell).count();
            let text = format!("label=\"{}: {count} cells\", fontcolor=white", fate(cell));
            let fill = fill(cells.fate(cell.as_ref()));
            lines.push(format!("  {} [{text}, fillcolor={fill}];", name(cell)));
        }
        lines.push(format!("  {} -> {};", name(basin), name(sink)));
    }
    lines.extend(arrows.iter().map(|(from, to)| format!("  {from} -> {to};")));
    Ok(format!("digraph condensed {{\n{}\n}}", lines.join("\n")))
}

fn name(cell: Option<Cell>) -> String {
    match cell {
        Some(Cell::Outside { .. }) => "outside".to_owned(),
        _ => fate(cell).replace(' ', ""),
    }
}

fn fate(cell: Option<Cell>) -> String {
    match cell {
        None => "gray".to_owned(),
        Some(Cell::Outside { rank }) => format!("outside, rank {rank}"),
        Some(Cell::Inside { label, sink: true }) => format!("sink {label}"),
        Some(Cell::Inside { label, sink: false }) => format!("basin {label}"),
    }
}

fn fill(status: Status) -> String {
    let [red, green, blue] = colour(status);
    format!("\"#{red:02x}{green:02x}{blue:02x}\"")
}

/// The proved cells, and the rest of the square in gray cells of `level`.
fn leaves(cells: &Cells, level: u32, whole: bool) -> Result<Vec<Vertex>> {
    let (root, cell_area) = (Patch::of(Tile::ROOT), Tile { level, x: 0, y: 0 }.area());
    let (mut proved, mut gray) = (0, 0);
    cells.atlas.each(&root, |tile, cell| match cell {
        Some(_) => proved += 1,
        None => gray += tile.area() / cell_area,
    });
    let (count, most, what) = match whole {
        true => (proved + gray, MOST_WHOLE, "cells, and a whole"),
        false => (gray, MOST_GRAY, "gray cells, and a condensed"),
    };
    if count > most {
        return Err(Error::Input(format!(
            "level {level} has {count} {what} graph may have {most}: choose a lower {LEVEL}"
        )));
    }
    let bytes = proved as u64 * BYTES_A_PROVED_CELL + gray as u64 * BYTES_A_GRAY_CELL;
    memory::admit(format_args!("the graph of level {level}"), bytes)?;
    let mut leaves = Vec::with_capacity((proved + gray) as usize);
    cells.atlas.each(&root, |tile, cell| {
        let mut waiting = vec![tile];
        while let Some(tile) = waiting.pop() {
            match cell {
                None if tile.level < level => waiting.extend(tile.children().into_iter().rev()),
                _ => leaves.push((tile, cell.copied())),
            }
        }
    });
    Ok(leaves)
}

/// The checker's edges that leave the cells with a wanted fate, by their places in `leaves`.
/// `NodeIndex::end` stands for the points beyond the square.
fn edges(
    julia: &Julia,
    leaves: &[Vertex],
    wanted: impl Fn(Option<Cell>) -> bool,
) -> Result<Vec<(NodeIndex, NodeIndex)>> {
    let mut edges = Vec::new();
    let mut collect = || -> Outcome<()> {
        let (maps, mut vertices) = (CellMap::of(julia, Integers::WordsFirst), Atlas::default());
        vertices.store((0..leaves.len()).map(NodeIndex::new));
        leaves.iter().enumerate().try_for_each(|(k, (tile, _))| vertices.insert(*tile, k))?;
        for (k, &(tile, cell)) in leaves.iter().enumerate().filter(|(_, leaf)| wanted(leaf.1)) {
            let strict = matches!(cell, Some(Cell::Inside { sink: true, .. }));
            let Edges { cover: window, stays } = maps.edges(tile, strict)?;
            let from = NodeIndex::new(k);
            if let Some(window) = window.filter(|_| edges.len() <= MOST_EDGES) {
                vertices.each(&window, |_, to| edges.extend(to.map(|to| (from, *to))));
            }
            edges.extend((!stays).then_some((from, NodeIndex::end())));
        }
        Ok(())
    };
    collect().map_err(|stop| Error::Input(Rejection::from(stop).to_string()))?;
    if edges.len() > MOST_EDGES {
        let advice = format!("choose a lower {LEVEL}");
        return Err(Error::Input(format!("the graph has over {MOST_EDGES} edges: {advice}")));
    }
    // Whoever draws them holds each a few times over.
    memory::admit(format_args!("a graph of {} edges", edges.len()), 48 * edges.len() as u64)?;
    Ok(edges)
}

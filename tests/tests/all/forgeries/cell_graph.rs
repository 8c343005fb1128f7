//! Cells by hand for z^2 + c with c near 0, and altered cells of small runs.

use mandelcert::internal::{julia, notation, png};
use mandelcert_certs::{Julia, Role, Subject, Tile, witness::Cell};
use mandelcert_check::{Kind, Limit, Options, internal::captions};
use mandelcert_tests::{Forgery, Workspace, exact};

const SINK: Cell = Cell::Inside { label: 1, sink: true };
const BASIN: Cell = Cell::Inside { label: 1, sink: false };
const OUTSIDE: Cell = Cell::Outside { rank: 0 };

const NOT_LOWER: &str = "cell-graph: its image is not in outside cells of lower rank";
const LEAVES_SINK: &str = "cell-graph: its image leaves its sink";
const LEAVES_LABEL: &str = "cell-graph: its image leaves its label";

pub fn tile(level: u32, x: u64, y: u64) -> Tile {
    Tile { level, x, y }
}

/// On `[-2, 2]^2`, in units of 2^-56.
pub fn subject(polynomial: &str) -> Julia {
    Julia { coefficients: notation::polynomial(polynomial).unwrap(), radius_log2: 1, precision: 56 }
}

pub fn with_cells(julia: Julia, cells: &[(Tile, Cell)]) -> Forgery {
    let forgery = Forgery::new(Subject::Julia(julia), None).with_leaves(Role::Cells, cells);
    forgery.claiming_area(Some("0.0000000000"), None)
}

/// `[-1/4, 1/4]^2`, whose square is enclosed in `[-1/16, 1/16] x [-1/8, 1/8]`.
pub fn trap() -> Vec<(Tile, Cell)> {
    [(7, 7), (8, 7), (7, 8), (8, 8)].map(|(x, y)| (tile(4, x, y), SINK)).to_vec()
}

fn trap_and(cell: (Tile, Cell)) -> Vec<(Tile, Cell)> {
    trap().into_iter().chain([cell]).collect()
}

pub fn run(request: &str) -> Forgery {
    let workspace = Workspace::default();
    workspace.ok(&format!("mandelcert julia {request} --size 16x16 -o b"));
    Forgery::of(workspace.path("b"))
}

pub fn recoloured(forgery: Forgery, change: impl Fn(Cell) -> Cell) -> Forgery {
    forgery.editing(Role::Cells, |cells: &mut Vec<(Tile, Cell)>| {
        cells.iter_mut().for_each(|(_, cell)| *cell = change(*cell))
    })
}

pub fn cells_only(mut forgery: Forgery) -> Forgery {
    forgery.remove(forgery.first(Role::Image));
    forgery.remove(forgery.first(Role::Tiles));
    if !forgery.manifest.with_role(Role::Cycles).is_empty() {
        forgery.remove(forgery.first(Role::Cycles));
    }
    forgery.manifest.region = None;
    forgery.manifest.claims = Default::default();
    forgery.claiming_area(Some("0.0000000000"), None)
}

#[test]
fn an_outside_cell_needs_targets_of_strictly_lower_rank() {
    let honest = run("--c i --level 5");
    let ranked = |rank_for: fn(u32) -> u32| {
        recoloured(honest.clone(), |cell| match cell {
            Cell::Outside { rank } => Cell::Outside { rank: rank_for(rank) },
            inside => inside,
        })
    };
    ranked(|rank| 2 * rank + 1).check().unwrap();
    ranked(|rank| rank.max(1)).rejected(NOT_LOWER);
}

#[test]
fn a_cycle_among_outside_cells_is_rejected() {
    // Every edge then leads to an outside cell or to the exterior, as in the paper's wording.
    for c in ["i", "0.26", "-2"] {
        let filled = |cells: &mut Vec<(Tile, Cell)>| {
            let all = (0..16 * 16).map(|k| tile(4, k % 16, k / 16));
            let gray: Vec<Tile> = all.filter(|t| cells.iter().all(|cell| cell.0 != *t)).collect();
            cells.extend(gray.into_iter().map(|tile| (tile, Cell::Outside { rank: u32::MAX })));
        };
        run(&format!("--c {c} --level 4")).editing(Role::Cells, filled).rejected(NOT_LOWER);
    }
}

#[test]
fn an_image_that_touches_the_square_is_not_beyond_it() {
    // The square of [1, 2]^2 has Im z >= 2, and that of [3/2, 2] x [0, 1/2] has Re z >= 2.
    for (cell, nudge) in [
        (tile(2, 3, 3), "+2^-56*i"),
        (tile(2, 3, 0), "-2^-56*i"),
        (tile(3, 7, 4), "+2^-56"),
        (tile(3, 4, 7), "-2^-56"),
    ] {
        with_cells(subject("z^2"), &[(cell, OUTSIDE)]).rejected(NOT_LOWER);
        with_cells(subject(&format!("z^2{nudge}")), &[(cell, OUTSIDE)]).check().unwrap();
    }
}

#[test]
fn a_sink_must_map_into_its_own_interior() {
    for (sign, gap, unit) in
        [('+', "1/8", "i"), ('-', "1/8", "i"), ('+', "3/16", "1"), ('-', "3/16", "1")]
    {
        let shifted = |by: &str| with_cells(subject(&format!("z^2{sign}({by})*{unit}")), &trap());
        shifted(&format!("{gap}-2^-56")).check().unwrap();
        shifted(gap).rejected(LEAVES_SINK);
    }
}

#[test]
fn a_sink_may_not_lean_on_its_basin() {
    let mut cells = trap();
    cells[0].1 = BASIN;
    with_cells(subject("z^2"), &cells).rejected(LEAVES_SINK);
}

#[test]
fn a_trap_that_leaks_is_rejected() {
    // The square of [1/4, 1/2] x [0, 1/4] is enclosed in exactly [0, 1/4]^2.
    let cells = trap_and((tile(4, 9, 8), BASIN));
    let verdict = with_cells(subject("z^2"), &cells).check().unwrap();
    assert_eq!((verdict.lower(), verdict.upper()), (Some(&exact("5/16")), Some(&exact("16"))));
    for leaking in ["z^2+2^-56*i", "z^2+[0,2^-60]i"] {
        with_cells(subject(leaking), &cells).rejected(LEAVES_LABEL);
    }
}

#[test]
fn an_inside_cell_may_not_leave_the_square() {
    with_cells(subject("z^2"), &trap_and((tile(3, 7, 7), BASIN))).rejected(LEAVES_LABEL);
    with_cells(subject("z^2"), &[(Tile::ROOT, SINK)]).rejected(LEAVES_SINK);
}

#[test]
fn an_outside_cell_may_not_map_inside() {
    let cells = trap_and((tile(4, 9, 8), Cell::Outside { rank: 9 }));
    with_cells(subject("z^2"), &cells).rejected(NOT_LOWER);
}

#[test]
fn labels_count_from_one_and_each_has_a_sink() {
    let labelled = |cell| recoloured(with_cells(subject("z^2"), &trap()), |_| cell);
    for label in [0, 2] {
        labelled(Cell::Inside { label, sink: true }).rejected("the labels are not numbered from 1");
    }
    labelled(BASIN).rejected("cell-graph: a label has no sink");
}

#[test]
fn two_basins_may_not_be_merged_or_swapped() {
    let honest = run("--poly z^3+1.25z+0.025i --level 8");
    assert_eq!(honest.manifest.claims.sinks, Some(2));
    let relabelled = |forgery: &Forgery, label_for: fn(u8, bool) -> u8| {
        recoloured(forgery.clone(), |cell| match cell {
            Cell::Inside { label, sink } => Cell::Inside { label: label_for(label, sink), sink },
            outside => outside,
        })
    };
    let bare = cells_only(honest.clone());
    relabelled(&bare, |_, _| 1).rejected("cell-graph: one label holds two basins");
    relabelled(&bare, |label, sink| if sink { 3 - label } else { label }).rejected(LEAVES_LABEL);
    relabelled(&bare, |label, _| 3 - label).check().unwrap();
    relabelled(&honest, |label, _| 3 - label).rejected("it is not the cycle of the cells");

    let first = |cells: &mut Vec<(Tile, Cell)>| {
        cells.retain(|(_, cell)| !matches!(cell, Cell::Inside { label: 2, .. }))
    };
    bare.editing(Role::Cells, first).check().unwrap();
}

#[test]
fn the_cells_prove_nothing_of_another_polynomial() {
    let mut forgery = run("--c -1 --level 7");
    forgery.check().unwrap();
    let other = julia::quadratic(notation::complex("-1+0.1i").unwrap());
    forgery.manifest.subject = Subject::Julia(julia::subject(other).unwrap());
    forgery.rejected("cell-graph: its image");
}

/// The short way for z^2 + c would pass these, though 0 repels under the first and 1/4 escapes
/// under the second.
#[test]
fn another_quadratic_is_not_taken_for_z_squared_plus_c() {
    let cells = [(15, 15), (16, 15), (15, 16), (16, 16)].map(|(x, y)| (tile(5, x, y), SINK));
    let under = |polynomial| with_cells(Julia { radius_log2: 2, ..subject(polynomial) }, &cells);
    under("z^2").check().unwrap();
    under("z^2+2z").rejected(LEAVES_SINK);
    under("16z^2").rejected(LEAVES_SINK);
}

#[test]
fn claims_must_follow_from_the_cells() {
    let claiming = |mut forgery: Forgery, connected, sinks| {
        (forgery.manifest.claims.connected, forgery.manifest.claims.sinks) = (connected, sinks);
        forgery
    };
    let trapped = with_cells(subject("z^2"), &trap_and((tile(3, 7, 7), OUTSIDE)));
    let area = |lower, upper| trapped.clone().claiming_area(Some(lower), Some(upper));
    claiming(area("0.2500000000", "15.7500000000"), Some(true), Some(1)).check().unwrap();
    area("0.2500000001", "15.7500000000").rejected("area.lower");
    area("0.2500000000", "15.7499999999").rejected("area.upper");
    claiming(trapped.clone(), Some(false), None).rejected("connected");
    claiming(trapped, None, Some(2)).rejected("sinks");
    // A cubic with a sink need not be connected, and with 0 gray nothing is known.
    claiming(with_cells(subject("z^3"), &trap()), Some(true), None).rejected("connected");
    let corner = with_cells(subject("z^2"), &[(tile(3, 7, 7), OUTSIDE)]);
    for connected in [false, true] {
        claiming(corner.clone(), Some(connected), None).rejected("connected");
    }
}

#[test]
fn a_cell_counts_once() {
    let cells = with_cells(subject("z^2"), &[(tile(3, 7, 7), OUTSIDE)]);
    let again = |tile| cells.clone().with_leaves(Role::Cells, &[(tile, OUTSIDE)]);
    again(tile(3, 6, 7)).check().unwrap();
    again(tile(3, 7, 7)).rejected("it holds a leaf of an earlier part");
    again(tile(2, 3, 3)).rejected("it holds a leaf of an earlier part");
    again(tile(4, 15, 15)).rejected("it lies in a leaf of an earlier part");
}

#[test]
fn a_cell_must_fit_the_precision_the_depth_and_the_steps() {
    let corner = |level| {
        with_cells(Julia { precision: 16, ..subject("z^2") }, &[(tile(level, 0, 0), OUTSIDE)])
    };
    corner(18).rejected("the precision is too low for the level");
    let within = |depth| corner(17).check_with(&Options::default().limit(Limit::Depth, depth));
    within(17).unwrap();
    assert_eq!(within(16).unwrap_err().kind, Kind::Declined);

    // Each cell of the trap has all four as targets.
    let mut metered = with_cells(subject("z^2"), &trap());
    metered.manifest.files[0].steps = 4 * (8 + 3 + 4);
    metered.check().unwrap();
    metered.manifest.files[0].steps -= 1;
    metered.rejected("it is not proved within the declared steps");
}

#[test]
fn one_changed_pixel_is_rejected() {
    let honest = run("--c -1 --level 7");
    let image = honest.first(Role::Image);
    let stored = crate::julia::Picture::decode(&honest.contents[image]);
    let redrawn = |centre| {
        let pixel = |x, y| if (x, y) == (8, 8) { centre } else { stored.pixel(x, y) };
        let mut forgery = honest.clone();
        forgery.contents[image] =
            png::encode([16; 2], &captions(Role::Image, &honest.manifest), pixel).unwrap();
        forgery
    };
    redrawn([0; 3]).check().unwrap();
    redrawn([255; 3]).rejected("pixel (8, 8): its colour is not the derived one");
}

/// Only with all four of its sinks may a quintic go without the test for merged basins.
#[test]
fn two_of_four_basins_may_not_be_merged() {
    let honest = run("--poly 1.25z-0.25z^5 --level 7");
    assert_eq!(honest.manifest.claims.sinks, Some(4));
    honest.check().unwrap();
    for most in 1..=3 {
        let merged = recoloured(cells_only(honest.clone()), |cell| match cell {
            Cell::Inside { label, sink } => Cell::Inside { label: label.min(most), sink },
            outside => outside,
        });
        merged.rejected("cell-graph: one label holds two basins");
    }
}

#[test]
fn huge_values_cost_as_precision_does() {
    let corner = |polynomial: &str, steps: u64| {
        let mut forgery = with_cells(subject(polynomial), &[(tile(4, 15, 15), OUTSIDE)]);
        forgery.manifest.files[0].steps = steps;
        forgery
    };
    corner("z^3", 40).check().unwrap();
    corner("1e100z^3", 2000).rejected("not proved within the declared steps");
    corner("1e100z^3", 3000).check().unwrap();
}

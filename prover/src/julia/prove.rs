//! Drafts of bundles about a Julia set or a rational map: the cells, the cycles, and the tiles of a region.

use mandelcert_certs::{Julia, Region, Role, Subject, Tree, part, witness::Cell};
use mandelcert_check::internal::{Cells, Traps, connected::by_counting};

use super::{
    cells::{gray::GrayCounts, no_cells, refine_cells, refinement::Refinement},
    connected::critical_cover,
    critical::escaping_critical_point,
    cycles::Cycles,
    picture::{gray, point_leaves, square_leaves, view_leaves},
    stored::{stored_cells, stored_julia},
};
use crate::{
    bundle::{Checked, Draft, Output, Referee, encode, read_part},
    error::{Error, Result},
    numeric::has_area,
    runner::Journal,
};

/// The region that a bundle is to classify.
#[derive(Clone)]
pub struct Scene {
    pub region: Region,
    /// Whether to prove which of a picture's gray pixels meet the Julia set.
    pub boundary: bool,
}

/// What a bundle about a polynomial is for. It lists the cycles only where that needs them.
#[derive(Clone)]
pub enum Aim {
    Area,
    Classify(Scene),
    /// Both, and all else that can be said of the set.
    Describe(Scene),
}

/// What the orbits of a draft may land in.
#[derive(Default)]
pub struct Targets {
    cells: Option<Cells>,
    traps: Option<Traps>,
}

impl Targets {
    pub fn referee<'a>(&'a self, subject: &'a Subject) -> Referee<'a> {
        Referee { subject, cells: self.cells.as_ref(), traps: self.traps.as_ref() }
    }

    /// Gives a draft these cycles of its rational map.
    pub fn of_cycles(draft: &mut Draft, cycles: Option<Cycles>) -> Result<Targets> {
        Ok(Targets { cells: None, traps: cycles.map(|x| x.add_to(draft)).transpose()? })
    }

    /// Gives a draft the cells and the cycles of a stored bundle.
    pub fn copied(draft: &mut Draft, mut stored: Checked) -> Result<Targets> {
        if let Subject::Julia(_) = stored.bundle.manifest.subject {
            stored_cells(&stored)?;
        }
        copy_cells(&stored, draft)?;
        let mut targets = Targets::of_cycles(draft, Cycles::stored(&stored)?)?;
        targets.cells = stored.derived.cells.take();
        if targets.traps.is_none() {
            targets.add_cycles(draft, false)?;
        }
        Ok(targets)
    }

    /// Gives a draft new ones. For a polynomial, the cells have this level.
    pub fn found(draft: &mut Draft, level: u32) -> Result<Targets> {
        let subject = &draft.manifest().subject.clone();
        let Subject::Julia(julia) = subject else {
            return Targets::of_cycles(draft, Cycles::find(subject, None));
        };
        let (targets, _) =
            Targets::refined(draft, julia, no_cells(julia), Refinement::at(level), false)?;
        has(draft, Role::Cells).then_some(targets).ok_or_else(|| no_cell(level))
    }

    fn refined(
        draft: &mut Draft,
        julia: &Julia,
        mut cells: Cells,
        goal: Refinement,
        lists_all: bool,
    ) -> Result<(Targets, GrayCounts)> {
        let journal = &draft.journal();
        cells.has_cycles = false;
        let census = refine_cells(julia, &mut cells, goal, journal, |tree| {
            draft.add_part(Role::Cells, &tree)
        })?;
        let mut targets = Targets { cells: Some(cells), traps: None };
        targets.add_cycles(draft, lists_all).map(|()| (targets, census))
    }

    /// Lists a polynomial's cycles if one of them has no cells, or with `lists_all` if there are any.
    fn add_cycles(&mut self, draft: &mut Draft, lists_all: bool) -> Result<()> {
        let subject = &draft.manifest().subject.clone();
        let (Subject::Julia(julia), Some(cells)) = (subject, &mut self.cells) else {
            return Ok(());
        };
        let known = if lists_all { 0 } else { cells.sinks.into() };
        if by_counting(julia, known) {
            return Ok(());
        }
        cells.has_cycles = true;
        let cycles =
            Cycles::find(subject, Some(cells)).filter(|cycles| cycles.proved.len() > known);
        cells.has_cycles = cycles.is_some();
        self.traps = cycles.map(|x| x.add_to(draft)).transpose()?;
        Ok(())
    }
}

fn has(draft: &Draft, role: Role) -> bool {
    !draft.manifest().with_role(role).is_empty()
}

fn no_cell(level: u32) -> Error {
    Error::Unproved(format!("level {level} proves no cell: ask for a higher one"))
}

/// The cells down to the goal and all else that the aim needs, with the gray cells counted.
pub fn prove(
    julia: &Julia,
    goal: Refinement,
    aim: Aim,
    output: &Output,
) -> Result<(Draft, GrayCounts)> {
    let region = match &aim {
        Aim::Area => None,
        Aim::Classify(scene) | Aim::Describe(scene) => Some(scene.region.clone()),
    };
    let draft = Draft::new(output, Subject::Julia(julia.clone()), region)?;
    extend(draft, julia, no_cells(julia), goal, &aim)
}

/// The tiles that classify the region under a rational map, which has these cycles.
pub fn prove_basins(
    subject: &Subject,
    cycles: Option<Cycles>,
    scene: Scene,
    output: &Output,
) -> Result<Draft> {
    let mut draft = Draft::new(output, subject.clone(), Some(scene.region))?;
    let targets = Targets::of_cycles(&mut draft, cycles)?;
    add_tiles(&mut draft, targets.referee(subject), scene.boundary).map(|()| draft)
}

/// The cells down to `level`, which no checker has seen.
pub fn unchecked_cells(julia: &Julia, level: u32) -> Result<Cells> {
    let mut cells = no_cells(julia);
    refine_cells(julia, &mut cells, Refinement::at(level), &Journal::default(), |_| Ok(()))?;
    Ok(cells)
}

/// Goes on from the cells of a stored bundle, whose parts stay as they are.
pub fn refine(
    mut stored: Checked,
    goal: Refinement,
    scene: Scene,
    output: &Output,
) -> Result<(Draft, GrayCounts)> {
    let julia = stored_julia(&stored)?.clone();
    let mut draft = Draft::new(output, Subject::Julia(julia.clone()), Some(scene.region.clone()))?;
    copy_cells(&stored, &mut draft)?;
    let cells = stored.derived.cells.take().unwrap_or_else(|| no_cells(&julia));
    drop(stored);
    extend(draft, &julia, cells, goal, &Aim::Describe(scene))
}

/// The stored bundle's cells and cycles, and the tiles that classify the region.
pub fn classify(
    stored: Checked,
    Scene { region, boundary }: Scene,
    output: &Output,
) -> Result<Draft> {
    let subject = &stored.bundle.manifest.subject.clone();
    let mut draft = Draft::new(output, subject.clone(), Some(region))?;
    let targets = Targets::copied(&mut draft, stored)?;
    add_tiles(&mut draft, targets.referee(subject), boundary).map(|()| draft)
}

fn copy_cells(Checked { bundle, .. }: &Checked, draft: &mut Draft) -> Result<()> {
    bundle.manifest.with_role(Role::Cells).into_iter().try_for_each(|file| {
        let tree: Tree<Cell> = read_part(bundle, file, |bytes| Ok(part::decode(&bytes)?))?;
        draft.add_part(Role::Cells, &tree)
    })
}

fn extend(
    mut draft: Draft,
    julia: &Julia,
    cells: Cells,
    goal: Refinement,
    aim: &Aim,
) -> Result<(Draft, GrayCounts)> {
    let (describes, boundary) = match aim {
        Aim::Area => (false, false),
        Aim::Classify(scene) => (false, scene.boundary),
        Aim::Describe(scene) => (true, scene.boundary),
    };
    let (targets, census) = Targets::refined(&mut draft, julia, cells, goal, describes)?;
    let (subject, has_cells) = (&Subject::Julia(julia.clone()), has(&draft, Role::Cells));
    let referee = targets.referee(subject);
    if has_cells || boundary {
        add_tiles(&mut draft, referee, boundary)?;
    }
    if has_cells && !matches!(aim, Aim::Classify(_)) {
        let leaves = square_leaves(julia, referee, goal.level, &draft.journal())?;
        draft.add_leaves(Role::Square, &leaves, (leaves.len() / 32).max(1 << 11))?;
    }
    // Each cycle attracts a critical point of its own.
    let sinks = referee.cells.map_or(0, |cells| cells.sinks.into());
    let cycles = referee.traps.map_or(0, |traps| traps.all.len());
    let by_cells = referee.cells.and_then(|cells| cells.connected(julia).ok()?);
    let is_settled = by_counting(julia, cycles.max(sinks)) || by_cells == Some(false);
    if let Some(witness) = (!is_settled).then(|| escaping_critical_point(julia)).flatten() {
        draft.add_part(Role::Critical, &witness)?;
    } else if !has_cells && !boundary {
        return Err(no_cell(goal.level));
    } else if describes
        && has_cells
        && by_cells.is_none()
        && cycles.max(sinks) > 0
        && !by_counting(julia, cycles)
        && let Some(leaves) = critical_cover(julia, referee)
    {
        draft.add_part(Role::Connected, &encode::tree(&leaves))?;
    }
    Ok((draft, census))
}

fn add_tiles(draft: &mut Draft, referee: Referee, boundary: bool) -> Result<()> {
    let Some(region) = draft.manifest().region.clone() else { return Ok(()) };
    let journal = &draft.journal();
    let leaves = match region.size {
        // No orbit can land in cells that the bundle does not hold.
        _ if referee.cells.is_some() && !has(draft, Role::Cells) => Vec::new(),
        None => match point_leaves(referee, &region) {
            Err(unknown) if has_area(&region.view) => {
                let gray = gray(referee, &region, &Vec::new(), journal)?;
                let is_settled = !gray.points.is_empty() || !gray.leaves.is_empty();
                return if is_settled { gray.add_to(draft) } else { Err(unknown) };
            }
            leaves => leaves?,
        },
        Some(_) => view_leaves(referee, &region, boundary, journal)?,
    };
    draft.add_leaves(Role::Tiles, &leaves, (leaves.len() / 32).max(1 << 11))?;
    if boundary { gray(referee, &region, &leaves, journal)?.add_to(draft) } else { Ok(()) }
}

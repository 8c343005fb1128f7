//! Drafts of bundles about a Julia set: its cells, and the tiles of a region.

use mandelcert_certs::{Julia, Region, Role, Subject, Tree, part, witness::Cell};
use mandelcert_check::internal::Cells;

use super::{
    cells::{gray::GrayCounts, no_cells, refine_cells, refinement::Refinement},
    critical::escaping_critical_point,
    picture::{gray, point_leaves, view_leaves},
    stored::{stored_cells, stored_julia},
};
use crate::{
    bundle::{Checked, Draft, Output, read_part},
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

/// The cells down to the goal and the tiles that classify the region, with the gray cells counted.
pub fn prove(
    julia: &Julia,
    goal: Refinement,
    scene: Option<Scene>,
    output: &Output,
) -> Result<(Draft, GrayCounts)> {
    let (region, boundary) = scene.map(|scene| (scene.region, scene.boundary)).unzip();
    let draft = Draft::new(output, Subject::Julia(julia.clone()), region)?;
    extend(draft, julia, no_cells(julia), goal, boundary == Some(true))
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
    Scene { region, boundary }: Scene,
    output: &Output,
) -> Result<(Draft, GrayCounts)> {
    let (julia, draft) = (stored_julia(&stored)?.clone(), copy(&stored, region, output)?);
    let cells = stored.derived.cells.take().unwrap_or_else(|| no_cells(&julia));
    drop(stored);
    extend(draft, &julia, cells, goal, boundary)
}

/// The stored bundle's cells, and the tiles that classify the region.
pub fn classify(stored: &Checked, scene: Scene, output: &Output) -> Result<Draft> {
    let Scene { region, boundary } = scene;
    let (julia, cells) = (stored_julia(stored)?, stored_cells(stored)?);
    let mut draft = copy(stored, region, output)?;
    add_tiles(&mut draft, julia, cells, boundary)?;
    Ok(draft)
}

fn copy(stored: &Checked, region: Region, output: &Output) -> Result<Draft> {
    let bundle = &stored.bundle;
    let mut draft = Draft::new(output, bundle.manifest.subject.clone(), Some(region))?;
    copy_cells(stored, &mut draft).map(|()| draft)
}

fn copy_cells(Checked { bundle, .. }: &Checked, draft: &mut Draft) -> Result<()> {
    bundle.manifest.with_role(Role::Cells).into_iter().try_for_each(|file| {
        let tree: Tree<Cell> = read_part(bundle, file, |bytes| Ok(part::decode(&bytes)?))?;
        draft.add_part(Role::Cells, &tree)
    })
}

/// Gives a draft the cells of a stored bundle, or else new ones of this level.
pub fn add_cells(
    draft: &mut Draft,
    julia: &Julia,
    stored: Option<Checked>,
    level: u32,
) -> Result<Cells> {
    if let Some(stored) = stored {
        stored_cells(&stored)?;
        copy_cells(&stored, draft)?;
        return Ok(stored.derived.cells.unwrap_or_else(|| no_cells(julia)));
    }
    let (mut cells, journal) = (no_cells(julia), &draft.journal());
    refine_cells(julia, &mut cells, Refinement::at(level), journal, |tree| {
        draft.add_part(Role::Cells, &tree)
    })?;
    let none = || Error::Unproved(format!("level {level} proves no cell: ask for a higher one"));
    (!draft.manifest().files.is_empty()).then_some(cells).ok_or_else(none)
}

fn extend(
    mut draft: Draft,
    julia: &Julia,
    mut cells: Cells,
    goal: Refinement,
    boundary: bool,
) -> Result<(Draft, GrayCounts)> {
    let journal = &draft.journal();
    let census =
        refine_cells(julia, &mut cells, goal, journal, |tree| draft.add_part(Role::Cells, &tree))?;
    let has_cells = !draft.manifest().files.is_empty();
    if has_cells || boundary {
        add_tiles(&mut draft, julia, &cells, boundary)?;
    }
    // Each sink attracts a critical point of its own.
    let is_settled = usize::from(cells.sinks) + 2 == julia.coefficients.len()
        || cells.connected(julia) == Ok(Some(false));
    match (!is_settled).then(|| escaping_critical_point(julia)).flatten() {
        Some(witness) => draft.add_part(Role::Critical, &witness)?,
        None if has_cells || boundary => (),
        None => {
            let level = goal.level;
            return Err(Error::Unproved(format!(
                "level {level} proves no cell: ask for a higher one"
            )));
        }
    }
    Ok((draft, census))
}

fn add_tiles(draft: &mut Draft, julia: &Julia, cells: &Cells, boundary: bool) -> Result<()> {
    let Some(region) = draft.manifest().region.clone() else { return Ok(()) };
    let journal = &draft.journal();
    let leaves = match region.size {
        // No orbit can land without cells.
        _ if draft.manifest().with_role(Role::Cells).is_empty() => Vec::new(),
        None => match point_leaves(julia, cells, &region) {
            Err(unknown) if has_area(&region.view) => {
                let gray = gray(julia, cells, &region, &Vec::new(), journal)?;
                let is_settled = !gray.points.is_empty() || !gray.leaves.is_empty();
                return if is_settled { gray.add_to(draft) } else { Err(unknown) };
            }
            leaves => leaves?,
        },
        Some(_) => view_leaves(julia, cells, &region, journal)?,
    };
    draft.add_leaves(Role::Tiles, &leaves, (leaves.len() / 32).max(1 << 11))?;
    if boundary { gray(julia, cells, &region, &leaves, journal)?.add_to(draft) } else { Ok(()) }
}

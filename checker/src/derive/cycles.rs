//! `spec/cycle.md`: the part of cycles is read, and passes the checks in their order.

use mandelcert_certs::{
    Role,
    claims::CycleKind,
    cycle::{self, Dynamics},
    part,
};

use super::{Checking, Derived, Survey, fits};
use crate::{
    dynamics::trap::Traps,
    files::steps_of,
    limits::Limit,
    memory::room_for,
    meter::Meter,
    plane::Status,
    rejection::{Rejection, Result, within},
    rules::{Rule, Scope, cycle::CycleMap, finding::Cycle},
    stop::ensure,
};

fn decode(bytes: &[u8]) -> Result<cycle::Traps> {
    room_for(bytes.len() as u64, 64)?;
    Ok(part::decode(bytes)?)
}

pub fn role() -> Survey<'static> {
    fits(Role::Cycles, |bytes, Scope { options, .. }| {
        let cycle::Traps { precision, traps } = decode(bytes)?;
        options.allow_precision(precision)?;
        traps.iter().try_for_each(|trap| match trap.dynamics {
            Dynamics::Attracting { period, .. } => Ok(options.allow(Limit::Period, period)?),
            Dynamics::Parabolic { .. } => Ok(()),
        })
    })
}

/// Adds the cycles and their traps, if the bundle has that part.
pub fn derive(checking: &Checking, derived: &mut Derived) -> Result<()> {
    let Some(file) = checking.files.only(Role::Cycles, "two parts hold cycles")? else {
        return Ok(());
    };
    let mut meter = Meter { left: file.steps };
    let scope = Scope { cells: derived.cells.as_ref(), ..checking.scope() };
    let (cycles, traps) =
        within(&file.path, || check(&decode(&checking.read(file)?)?, scope, &mut meter))?;
    checking.watch.advance(steps_of([file]))?;
    derived.ledger.count(Rule::Cycle, cycles.len() as u64);
    let parabolic = cycles.iter().filter(|cycle| cycle.kind == CycleKind::Parabolic);
    parabolic.for_each(|_| derived.ledger.count(Rule::Petals, 1));
    derived.ledger.steps.insert(file.path.clone(), meter.spent_of(file.steps));
    (derived.cycles, derived.traps) = (Some(cycles), Some(traps));
    Ok(())
}

pub fn check(part: &cycle::Traps, scope: Scope, meter: &mut Meter) -> Result<(Vec<Cycle>, Traps)> {
    let at = |rule, label: u8| move |stop| Rejection::of_rule(rule, format!("cycle {label}"), stop);
    // 1.
    scope.options.allow_precision(part.precision)?;
    ensure(part.traps.len() <= 255, "there are more than 255 cycles")?;
    let f = CycleMap::of(scope.subject, part.precision)?;
    // 2 to 5.
    let mut all = Vec::new();
    for (label, given) in (1..=255).zip(&part.traps) {
        let is_parabolic = matches!(given.dynamics, Dynamics::Parabolic { .. });
        let rule = if is_parabolic { Rule::Petals } else { Rule::Cycle };
        all.push(f.check(given, scope, meter).map_err(at(rule, label))?);
    }
    // 6 and 7.
    for (label, place) in (1..=255).zip(0..all.len()) {
        f.is_apart(&all, place, meter).map_err(at(Rule::Cycle, label))?;
    }
    // 8.
    if let Some(cells) = scope.cells {
        let mut cycles = all.iter();
        for label in 1..=cells.sinks {
            let fate = cycles.next().map(|x| f.fate(&x.cycle, cells, meter)).transpose();
            let is_its_own = |fate| fate == Some(Status::Inside(label));
            fate.and_then(|x| {
                ensure(is_its_own(x), "it is not the cycle of the cells of its label")
            })
            .map_err(at(Rule::Cycle, label))?;
        }
    }
    let (cycles, all) = all.into_iter().map(|x| (x.cycle, x.trap)).unzip();
    Ok((cycles, Traps { f: f.f, all }))
}

//! "A list of points" in `spec/points.md`.

use mandelcert_certs::{File, Rect, Role, list::Listed, part};

use super::{Checking, Ledger};
use crate::{
    memory::{push, room_for},
    meter::Meter,
    plane::{Place, Status, rect::exact},
    rejection::{Rejection, Result},
    rules::{
        Finding, Rule, Scope,
        dispatch::{admit, apply},
    },
    stop::ensure,
};

fn decode(bytes: &[u8]) -> Result<Vec<Listed>> {
    room_for(bytes.len() as u64, 36)?;
    Ok(part::decode(bytes)?)
}

pub fn survey(bytes: &[u8], scope: Scope) -> Result<()> {
    let mut witnesses = decode(bytes)?.into_iter().filter_map(|listed| listed.witness);
    Ok(witnesses.try_for_each(|witness| admit(&witness, scope))?)
}

/// What is proved of each point, in the order of the manifest's files.
pub fn derive(
    checking: &Checking,
    scope: Scope,
    ledger: &mut Ledger,
) -> Result<Vec<Option<Finding>>> {
    let files = checking.files.manifest.with_role(Role::Points);
    let parts = checking.each(&files, |file| check_part(checking, file, scope))?;
    let mut all = Vec::new();
    for (file, (findings, steps)) in files.iter().zip(parts) {
        findings.iter().flatten().for_each(|finding| ledger.count(finding.rule, 1));
        ledger.steps.insert(file.path.clone(), steps);
        findings.into_iter().try_for_each(|finding| push(&mut all, finding))?;
    }
    Ok(all)
}

fn check_part(
    checking: &Checking,
    file: &File,
    scope: Scope,
) -> Result<(Vec<Option<Finding>>, u64)> {
    let (mut meter, mut findings) = (Meter { left: file.steps }, Vec::new());
    for (Listed { point: [re, im], witness }, number) in
        decode(&checking.read(file)?)?.iter().zip(1u64..)
    {
        let mut check = || {
            let point = Rect::point(exact(re, &mut meter)?, exact(im, &mut meter)?);
            let Some(witness) = witness else { return Ok(None) };
            let finding = apply(witness, Place::Rect(&point), scope, &mut meter)?;
            ensure(finding.status != Status::Unknown, "the rule proves no point by itself")?;
            Ok(Some(finding))
        };
        let finding = check().map_err(|stop| match witness {
            Some(witness) => Rejection::of_rule(Rule::of(witness), format!("point {number}"), stop),
            None => Rejection::from(stop).of_claim(format!("point {number}")),
        })?;
        push(&mut findings, finding)?;
    }
    Ok((findings, meter.spent_of(file.steps)))
}

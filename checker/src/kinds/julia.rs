//! A filled Julia set: its area, its attracting cycles, and whether it is connected.

use mandelcert_certs::{
    Claims, Julia, Role, Witness, part,
    witness::{Cell, Critical},
};

use super::kind::Kind;
use crate::{
    claims::{
        cycles::words,
        statement::{K, Measured},
    },
    derive::{Checking, Derived, Survey, cells, connected, cycles, fits, tiles, trees::survey},
    files::steps_of,
    meter::Meter,
    options::Options,
    plane::{Pixels, Square},
    rejection::{Rejection, Result, within},
    rules::{Rule, Scope, critical_escape, escape_radius},
    stop::Stop,
};

pub struct JuliaSet(pub Julia);

pub fn admit(julia: &Julia, options: &Options) -> Result<()> {
    escape_radius::check(julia, options)
        .map_err(|stop| Rejection::of_rule(Rule::EscapeRadius, "subject", stop))
}

/// Two sound rules cannot contradict each other.
fn settle(claims: &mut Claims, is_connected: bool) -> Result<()> {
    match claims.connected.replace(is_connected) == Some(!is_connected) {
        true => Err(Stop::Defect.into()),
        false => Ok(()),
    }
}

impl Kind for JuliaSet {
    fn roles(&self) -> Vec<Survey<'_>> {
        let critical = |bytes: &[u8], scope: Scope| {
            Ok(scope.options.allow_precision(part::decode::<Critical>(bytes)?.precision)?)
        };
        vec![
            fits(Role::Cells, survey::<Cell>),
            fits(Role::Critical, critical),
            cycles::role(),
            tiles::role(Role::Square),
            fits(Role::Connected, survey::<Option<Witness>>),
        ]
    }

    fn derive(&self, checking: &Checking) -> Result<Derived> {
        let mut derived = cells::derive(&self.0, checking)?;
        if let Some(cells) = &derived.cells {
            derived.claims.sinks = Some(cells.sinks.into());
            derived.claims.connected = cells.connected(&self.0)?;
        }
        cycles::derive(checking, &mut derived)?;
        let (cells, traps) = (derived.cells.as_ref(), derived.traps.as_ref());
        let (scope, ledger) = (Scope { cells, traps, ..checking.scope() }, &mut derived.ledger);
        if !checking.files.manifest.with_role(Role::Square).is_empty() {
            let square = || Pixels::of_box(Square { radius_log2: self.0.radius_log2 }.rect());
            let tiles = tiles::derive(checking, scope, Role::Square, Some(square()), ledger)?;
            let [inside, _] = tiles.bounds_in(&square(), 0);
            derived.lower = derived.lower.max(Some(inside));
        }
        if connected::derive(&self.0, checking, scope, ledger)? {
            settle(&mut derived.claims, true)?;
        }
        let critical = checking.files.only(Role::Critical, "two parts hold a critical point")?;
        if let Some(file) = critical {
            let mut meter = Meter { left: file.steps };
            let at = |stop| Rejection::of_rule(Rule::CriticalEscape, "critical point", stop);
            within(&file.path, || {
                let witness = part::decode(&checking.read(file)?)?;
                critical_escape::check(&self.0, &witness, checking.scope(), &mut meter).map_err(at)
            })?;
            checking.watch.advance(steps_of([file]))?;
            derived.ledger.count(Rule::CriticalEscape, 1);
            derived.ledger.steps.insert(file.path.clone(), meter.spent_of(file.steps));
            settle(&mut derived.claims, false)?;
        }
        Ok(derived)
    }

    fn measured(&self) -> Option<Measured<'_>> {
        Some(Measured(K, &self.0.coefficients))
    }

    fn words(&self, claims: &Claims) -> Vec<Option<String>> {
        let shape = |is_connected| if is_connected { "connected" } else { "disconnected" };
        let own = vec![
            claims.connected.map(|x| format!("K is {}", shape(x))),
            claims.sinks.and_then(|n| match n {
                0 => None,
                1 => Some("there is at least 1 attracting cycle".to_owned()),
                _ => Some(format!("there are at least {n} attracting cycles")),
            }),
        ];
        [own, words(claims)].concat()
    }
}

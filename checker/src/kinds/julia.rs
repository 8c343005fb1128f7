//! A filled Julia set: its area, its attracting cycles, and whether it is connected.

use mandelcert_certs::{
    Claims, Julia, Role, part,
    witness::{Cell, Critical},
};

use super::kind::Kind;
use crate::{
    claims::statement::{K, Measured},
    derive::{Checking, Derived, Survey, cells, fits, trees::survey},
    files::steps_of,
    meter::Meter,
    options::Options,
    rejection::{Rejection, Result, within},
    rules::{Rule, Scope, critical_escape, escape_radius},
    stop::Stop,
};

pub struct JuliaSet(pub Julia);

pub fn admit(julia: &Julia, options: &Options) -> Result<()> {
    escape_radius::check(julia, options)
        .map_err(|stop| Rejection::of_rule(Rule::EscapeRadius, "subject", stop))
}

impl Kind for JuliaSet {
    fn roles(&self) -> Vec<Survey<'_>> {
        let critical = |bytes: &[u8], scope: Scope| {
            Ok(scope.options.allow_precision(part::decode::<Critical>(bytes)?.precision)?)
        };
        vec![fits(Role::Cells, survey::<Cell>), fits(Role::Critical, critical)]
    }

    fn derive(&self, checking: &Checking) -> Result<Derived> {
        let mut derived = cells::derive(&self.0, checking)?;
        if let Some(cells) = &derived.cells {
            derived.claims.sinks = Some(cells.sinks.into());
            derived.claims.connected = cells.connected(&self.0)?;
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
            // Two sound rules cannot contradict each other.
            if derived.claims.connected.replace(false) == Some(true) {
                return Err(Stop::Defect.into());
            }
        }
        Ok(derived)
    }

    fn measured(&self) -> Option<Measured<'_>> {
        Some(Measured(K, &self.0.coefficients))
    }

    fn words(&self, claims: &Claims) -> Vec<Option<String>> {
        let shape = |is_connected| if is_connected { "connected" } else { "disconnected" };
        vec![
            claims.connected.map(|x| format!("K is {}", shape(x))),
            claims.sinks.and_then(|n| match n {
                0 => None,
                1 => Some("there is at least 1 attracting cycle".to_owned()),
                _ => Some(format!("there are at least {n} attracting cycles")),
            }),
        ]
    }
}

//! Bounds on the area of M.

use std::{path::PathBuf, time::Duration};

use mandelcert_check::internal::Bundle;

use super::{
    area_tiles::TileSearch,
    proof::Proof,
    prover::Prover,
    values::{admit, refuse},
};
use crate::{
    area::{self, Request, lower::taylor, run::timed},
    bundle::{Checked, Inputs, Output, open_unchecked},
    error::{Error, Result},
    progress::echo,
    setting::{
        DROP_PARTS, EXTERIOR, FROM, LEVEL, LOWER, MAX_PERIOD, METHOD, SAMPLED_LOWER, SAMPLED_UPPER,
        TIME, UPPER,
    },
};

/// Bounds on the area of the Mandelbrot set, and how to reach them.
///
/// ```
/// use mandelcert::{AreaRequest, Prover, Rational, Request};
///
/// # let scratch = tempfile::tempdir()?;
/// # let directory = scratch.path().join("bound");
/// let prover = Prover::new(&directory);
/// prover.area(AreaRequest::new(Request::default().at_least(Rational::from((147, 100)))))?;
///
/// let mut tighter = AreaRequest::new(Request::default().at_most(3.into()));
/// tighter.from = Some(directory);
/// let proof = prover.area(tighter)?;
/// assert!(proof.lower().is_some() && proof.upper().is_some());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct AreaRequest {
    /// If it asks for nothing, that is 1.5064 <= area <= 1.625, or with `time` the best of both sides.
    pub bounds: Request,
    /// A bundle to go on from, which may be the prover's own directory.
    pub from: Option<PathBuf>,
    /// Stops after about this long, with the best bounds that were reached. It goes on from a bound that the
    /// prover's directory holds, and replaces it.
    pub time: Option<Duration>,
    /// How to prove the lower bound.
    pub method: AreaMethod,
}

/// The ways to prove a lower bound.
///
/// ```
/// use mandelcert::{AreaMethod, AreaRequest, Rational, Request};
///
/// let mut request = AreaRequest::new(Request::default().at_least(Rational::from((14, 10))));
/// request.method = AreaMethod::Taylor;
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum AreaMethod {
    /// From hyperbolic components, which gives by far the best bounds.
    #[default]
    Components,
    /// From tiles and elementary facts. It takes a level in place of bounds and a time.
    Tiles(TileSearch),
    /// So that `mandelcert-verified` can prove it again. It takes a lower bound, and nothing else.
    Taylor,
}

/// How a request has ended, for a caller that tells of a bundle even where it falls short.
pub enum AreaOutcome {
    Proved {
        checked: Box<Checked>,
        /// What the search for tiles has to say.
        table: Option<String>,
        /// While the directory is held, the same request knows this bundle as its own, and does not go on from it.
        held: Output,
    },
    /// The directory claims it already, with parts that were dropped.
    Unchecked(Box<Bundle>),
}

impl Prover {
    /// Proves bounds on the area of M. [`AreaRequest`] has an example.
    ///
    /// A bundle that falls short of the bounds is kept, and the answer is [`Error::Unproved`].
    pub fn area(&self, request: AreaRequest) -> Result<Proof> {
        match self.area_outcome(&request)? {
            AreaOutcome::Proved { checked, .. } => {
                area::require_met(&request.bounds, &checked).map(|()| Proof(*checked))
            }
            AreaOutcome::Unchecked(bundle) => Err(Error::about(
                &bundle.directory,
                "claims this already, but its parts were dropped",
            )),
        }
    }

    pub(crate) fn area_outcome(&self, request: &AreaRequest) -> Result<AreaOutcome> {
        self.run(|| request.prove(self))
    }
}

impl AreaRequest {
    /// For these bounds, by components.
    pub fn new(bounds: Request) -> AreaRequest {
        AreaRequest { bounds, ..AreaRequest::default() }
    }

    fn prove(&self, prover: &Prover) -> Result<AreaOutcome> {
        let (bounds, from) = (&self.bounds, self.from.as_deref());
        let centers = match &self.method {
            AreaMethod::Tiles(search) => search.centers.as_ref(),
            AreaMethod::Components | AreaMethod::Taylor => None,
        };
        let output = prover.own(Inputs::default().files(centers))?;
        let (checked, table) = match (&self.method, self.time) {
            (AreaMethod::Tiles(search), None) if *bounds == Request::default() => {
                search.prove(from, &output)?
            }
            (AreaMethod::Tiles(_), _) => {
                let others = format!(
                    "{LOWER}, {UPPER}, {SAMPLED_LOWER}, {SAMPLED_UPPER}, {MAX_PERIOD}, {EXTERIOR}, {DROP_PARTS} and {TIME}"
                );
                return Err(Error::Input(format!(
                    "{METHOD} tiles takes {LEVEL} in place of {others}"
                )));
            }
            (AreaMethod::Taylor, _) => (self.by_taylor_models(&output)?, None),
            (AreaMethod::Components, Some(time)) => {
                let others = [
                    (bounds.max_period.is_some(), MAX_PERIOD),
                    (bounds.sampled_lower.is_some(), SAMPLED_LOWER),
                    (bounds.sampled_upper.is_some(), SAMPLED_UPPER),
                ];
                refuse(others, &TIME.to_string())?;
                admit(TIME, Some(time.as_secs()), 0..=u32::MAX.into())?;
                echo(format_args!("request: {bounds}, within {} s", time.as_secs_f64()));
                (timed::prove(bounds, time, from, &output)?, None)
            }
            (AreaMethod::Components, None) => {
                let bounds = bounds.clone().or_default();
                echo(format_args!("request: {bounds}"));
                match area::prove(&bounds, from, &output)? {
                    Some(checked) => (checked, None),
                    None => {
                        return Ok(AreaOutcome::Unchecked(
                            open_unchecked(&output.directory)?.into(),
                        ));
                    }
                }
            }
        };
        Ok(AreaOutcome::Proved { checked: checked.into(), table, held: output })
    }

    fn by_taylor_models(&self, output: &Output) -> Result<Checked> {
        let request = &self.bounds;
        let bound = request.lower.as_ref().map(|bound| &bound.0);
        let alone = bound.filter(|bound| *request == Request::default().at_least((*bound).clone()));
        let Some(bound) = alone.filter(|_| self.from.is_none() && self.time.is_none()) else {
            return Err(Error::Input(format!(
                "{METHOD} taylor takes {LOWER}, and no other bound, {FROM} or {TIME}"
            )));
        };
        echo(format_args!("request: {request}"));
        taylor::prove(bound, &output.noting(request.words(None).flag(METHOD, "taylor")))
    }
}

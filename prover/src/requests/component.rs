//! One hyperbolic component of M.

use mandelcert_certs::number::decimal;
use mandelcert_check::{Limit, internal::default_limit};
use rug::Rational;

use super::{
    proof::Proof,
    prover::Prover,
    values::{Place, admit},
};
use crate::{
    bundle::{Inputs, Words},
    error::{Error, Result},
    mandelbrot::component,
    notation::show,
    numeric::is_point,
    progress::echo,
    setting::{DIGITS, PERIOD},
};

const USUAL_DIGITS: u32 = 20;
/// The checker's limit on precision allows a few more.
const MOST_DIGITS: u64 = 19_000;

/// The hyperbolic component that holds a point, or the nearest one of a period.
///
/// Which component that is, is found in floating point. What the result says of it is proved.
///
/// ```
/// use mandelcert::{ComponentRequest, Prover};
///
/// # let scratch = tempfile::tempdir()?;
/// # let directory = scratch.path().join("component");
/// let component = Prover::new(directory).component(ComponentRequest::new("-1.755".parse()?))?;
/// let [[least, greatest], _] = component.centre.sides();
/// assert!(component.period == 3 && *least > -1.754878 && *greatest < -1.754877);
/// assert!(component.area > 0.0004);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ComponentRequest {
    /// A point, and no box.
    pub place: Place,
    /// With none, the point must lie in the component.
    pub period: Option<u32>,
    /// The least number of decimal places to which the centre is given. By default it is 20.
    pub digits: Option<u32>,
}

/// What is proved of a hyperbolic component. [`ComponentRequest`] has an example.
#[derive(Debug)]
#[non_exhaustive]
pub struct Component {
    /// The bundle.
    pub proof: Proof,
    /// Its exact period.
    pub period: u32,
    /// A box that holds its centre.
    pub centre: Place,
    /// A lower bound on its area, without that of its mirror image.
    pub area: Rational,
}

impl ComponentRequest {
    /// For the component that holds this point.
    pub fn new(place: Place) -> ComponentRequest {
        ComponentRequest { place, period: None, digits: None }
    }
}

impl Prover {
    /// Proves a component's period, centre and area. [`ComponentRequest`] has an example.
    pub fn component(&self, request: ComponentRequest) -> Result<Component> {
        let ComponentRequest { place: Place(z), period, digits } = request;
        let proof = Proof(self.run(|| {
            admit(PERIOD, period, 1..=default_limit(Limit::Period))?;
            admit(DIGITS, digits, 1..=MOST_DIGITS)?;
            if !is_point(&z) {
                return Err(Error::Input(
                    "a component is found from a point, and not from a box".into(),
                ));
            }
            echo(format_args!("point: {}", show::complex(&z)));
            let digits = digits.unwrap_or(USUAL_DIGITS);
            let words = Words::new("component").word(show::complex(&z)).each(PERIOD, period);
            let output = self.own(Inputs::default())?.noting(words.flag(DIGITS, digits));
            component::prove(&z, period, digits, &output)
        })?);
        let claimed = proof.claims().component.as_ref();
        let values =
            claimed.and_then(|x| Some((x.period, x.centre.value()?, decimal(&x.area.lower)?)));
        let (period, centre, area) =
            values.ok_or(Error::System("the bundle claims no component".into()))?;
        Ok(Component { proof, period, centre: Place(centre), area })
    }
}

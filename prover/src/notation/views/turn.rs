//! The linear map by which a view is rotated, skewed or mirrored about its centre.

use rug::{Integer, Rational, ops::Pow};

use crate::numeric::{cis, pow};

/// The images of 1 and of i, each with its real part first.
#[derive(Clone, Debug, PartialEq)]
pub struct Turn(pub [[Rational; 2]; 2]);

impl Default for Turn {
    fn default() -> Turn {
        Turn::scaling(1.into(), 1.into())
    }
}

/// A short decimal that is as near as a double can be, and is 0 where the double is only rounding.
fn decimal(value: f64) -> Rational {
    let scale = Integer::from(10).pow(17);
    (Rational::from_f64(value).unwrap_or_default() * &scale).round() / scale
}

impl Turn {
    pub fn scaling(re: Rational, im: Rational) -> Turn {
        Turn([[re, 0.into()], [0.into(), im]])
    }

    /// Counterclockwise. It is exact for right angles.
    pub fn rotation(degrees: &Rational) -> Turn {
        let quarters = Rational::from(degrees / 90u8).round();
        let rest = cis((degrees - quarters.clone() * 90u8).to_f64().to_radians());
        let mut one = [rest.re, rest.im].map(decimal);
        for _ in 0..quarters.numer().mod_u(4) {
            one = [-one[1].clone(), one[0].clone()];
        }
        Turn([one.clone(), [-one[1].clone(), one[0].clone()]])
    }

    /// By 2 to the power `amount` in the direction of `degrees`, and by its inverse across that. None if
    /// the decimals cannot hold it.
    pub fn stretch(amount: &Rational, degrees: &Rational) -> Option<Turn> {
        if *amount == 0 {
            return Some(Turn::default());
        }
        let amount = Some(amount.to_f64()).filter(|amount| amount.abs() <= 24.0)?;
        let [more, less] = [amount, -amount].map(|x| Rational::from_f64(pow(2.0, x)));
        let there = Turn::rotation(&-degrees.clone()).then(&Turn::scaling(more?, less?));
        Some(there.then(&Turn::rotation(degrees)).rounded())
    }

    /// It moves each point to the right, by its height times the tangent. None for a right angle.
    pub fn shear(degrees: &Rational) -> Option<Turn> {
        let Turn([[cosine, sine], _]) = Turn::rotation(degrees);
        let tangent = (cosine != 0).then(|| decimal((sine / cosine).to_f64()))?;
        Some(Turn([[1.into(), 0.into()], [tangent, 1.into()]]))
    }

    /// What it does to the mirror image of a picture.
    pub fn mirrored(&self) -> Turn {
        let mirror = Turn::scaling(1.into(), (-1).into());
        mirror.then(self).then(&mirror)
    }

    pub fn then(&self, next: &Turn) -> Turn {
        Turn(self.0.each_ref().map(|image| next.of(image)))
    }

    pub fn of(&self, [x, y]: &[Rational; 2]) -> [Rational; 2] {
        let Turn([one, i]) = self;
        [0, 1].map(|k| x.clone() * &one[k] + y.clone() * &i[k])
    }

    fn rounded(self) -> Turn {
        let scale = Integer::from(10).pow(25u32);
        Turn(self.0.map(|image| image.map(|part| (part * &scale).round() / &scale)))
    }
}

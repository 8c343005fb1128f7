//! The words that a bundle's note gives to what several requests share. Each value is spelt out, so
//! that the request needs no view file, and outlasts a change of a default.

use mandelcert_certs::{Rect, Subject, manifest::Bailout};
use rug::Rational;

use crate::{
    bundle::Words,
    mandelbrot::picture::{Rules, Strategy},
    notation::{View, show},
    setting::{
        BOUNDARY, C, ESCAPE_RADIUS, FORMULA, ITERATIONS, JULIA_LEVEL, MAP, POLY, ROTATE, RULES,
        SIZE, SPLITS, VIEW,
    },
};

/// It stands for a user's file, whose name is not noted.
pub const FILE: &str = "FILE";

impl Words {
    pub(super) fn subject(self, subject: &Subject) -> Words {
        let julia = match subject {
            Subject::Mandelbrot => return self,
            Subject::Julia(julia) => julia,
            Subject::Rational(f) => return self.flag(MAP, show::quotient(f)),
            Subject::Family(family) => {
                return self
                    .flag(FORMULA, show::formula(family))
                    .each(C, family.c.as_ref().map(show::complex));
            }
        };
        match julia.parameter() {
            Some(c) => self.flag(C, show::complex(c)),
            None => self.flag(POLY, show::polynomial(&julia.coefficients)),
        }
    }

    pub(super) fn view(self, view: &Rect) -> Words {
        self.flag(VIEW, show::view(view))
    }

    /// A view that its file has turned needs that file.
    pub(super) fn turned(self, view: &View, degrees: Option<&Rational>) -> Words {
        match degrees.is_some() || view.is_upright() {
            true => self.view(&view.rect).each(ROTATE, degrees.map(show::number)),
            false => self.flag(VIEW, FILE),
        }
    }

    pub(super) fn size(self, [width, height]: [u32; 2]) -> Words {
        self.flag(SIZE, format_args!("{width}x{height}"))
    }

    pub(super) fn strategy(self, strategy: &Strategy) -> Words {
        let Strategy { method, splits, iterations, julia_level, boundary } = *strategy;
        self.choice(RULES, Some(method))
            .each(JULIA_LEVEL, (method == Rules::Cells).then_some(julia_level))
            .flag(SPLITS, splits)
            .flag(ITERATIONS, iterations)
            .switch(BOUNDARY, boundary)
    }

    pub(super) fn bailout(self, bailout: &Bailout) -> Words {
        self.flag(ITERATIONS, bailout.iterations)
            .flag(ESCAPE_RADIUS, show::number(&bailout.escape_radius.0))
    }
}

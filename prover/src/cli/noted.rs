//! The words that a bundle's note gives to what several commands share. Each value is spelt out, so
//! that the request needs no view file, and outlasts a change of a default.

use clap::ValueEnum;
use mandelcert_certs::{
    manifest::{Bailout, Subject},
    number::Rect,
};

use crate::{
    bundle::Words,
    mandelbrot::picture::{Method, Strategy},
    notation::show,
};

/// It stands for a user's file, whose name is not noted.
pub const FILE: &str = "FILE";

impl Words {
    pub(super) fn choice(self, name: &str, value: Option<impl ValueEnum>) -> Words {
        let value = value.and_then(|value| value.to_possible_value());
        self.each(name, value.as_ref().map(|value| value.get_name()))
    }

    pub(super) fn subject(self, subject: &Subject) -> Words {
        let Subject::Julia(julia) = subject else { return self };
        match julia.parameter() {
            Some(c) => self.flag("--c", show::complex(c)),
            None => self.flag("--poly", show::polynomial(&julia.coefficients)),
        }
    }

    pub(super) fn view(self, view: &Rect) -> Words {
        self.flag("--view", show::view(view))
    }

    pub(super) fn size(self, [width, height]: [u32; 2]) -> Words {
        self.flag("--size", format_args!("{width}x{height}"))
    }

    pub(super) fn strategy(self, strategy: &Strategy) -> Words {
        let Strategy { method, splits, iterations, julia_level, boundary } = *strategy;
        self.choice("--method", Some(method))
            .each("--julia-level", (method == Method::Cells).then_some(julia_level))
            .flag("--splits", splits)
            .flag("--iterations", iterations)
            .switch("--boundary", boundary)
    }

    pub(super) fn bailout(self, bailout: &Bailout) -> Words {
        self.flag("--iterations", bailout.iterations)
            .flag("--escape-radius", show::number(&bailout.escape_radius.0))
    }
}

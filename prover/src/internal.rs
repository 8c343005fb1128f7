//! What the program, the Python package, the tests, the benchmark and the fuzz targets need. It is no interface.

pub use crate::{
    area::{
        lower::components::{
            centre::{Centre, sort_distinct},
            largest_components,
            witness::{component_witness, shape_witness},
        },
        lower::hits::hit_of,
        upper::sampled::answers::answers as sample_answers,
        upper::tiles::{
            plan as plan_exterior,
            search::{DISC, ESCAPE, Node},
        },
    },
    bundle::{Checked, Inputs, Output, blank, copy, decimal, describe, encode, png},
    cli::{CommandLine, main, manual},
    numeric::{holds, simd},
    output::{audit::wrong_pixels, export::Format, preview::benchmark, trap_graph::trap_dot},
};

pub mod escape_time {
    pub use crate::escape_time::{prove, stated_table};
}

pub mod julia {
    pub use crate::julia::{Scene, classify, quadratic, subject};
}

pub mod notation {
    pub use crate::notation::{
        AuditedFile, PictureFile, Told, centres, colour::colour, complex, duration, formula,
        list_of, newton, number, polynomial, rational_map, show, size, view,
    };
}

/// From now on, messages name settings as the program's flags.
pub fn spell_as_flags() {
    crate::setting::spell(crate::setting::Setting::as_flag);
}

impl From<crate::Proof> for Checked {
    fn from(proof: crate::Proof) -> Checked {
        proof.0
    }
}

/// Checks a stored bundle, where the prover's watcher hears of it.
pub fn check(prover: &crate::Prover, directory: &std::path::Path) -> Result<Checked, crate::Error> {
    prover.run(|| Checked::open(directory))
}

/// The value that a flag takes by this word.
pub fn choice<T: clap::ValueEnum>(word: &str) -> Result<T, crate::Error> {
    let words = T::value_variants().iter().filter_map(T::to_possible_value);
    let words = Vec::from_iter(words.map(|value| value.get_name().to_owned())).join(", ");
    T::from_str(word, false).or(Err(crate::Error::Input(format!("{word:?} is not one of {words}"))))
}

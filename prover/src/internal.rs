//! What the program, the tests, the benchmark and the fuzz targets need. It is no interface.

pub use crate::{
    area::{
        lower::components::{
            centre::{Centre, sort_distinct},
            largest_components,
            witness::component_witness,
        },
        upper::sampled::answers::answers as sample_answers,
        upper::tiles::{
            plan as plan_exterior,
            search::{DISC, ESCAPE, Node},
        },
    },
    bundle::{Checked, Inputs, Output, blank, decimal, describe, encode, png},
    cli::{CommandLine, main, manual},
    numeric::{holds, simd},
    output::{preview::benchmark, trap_graph::trap_dot},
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
        number, polynomial, show, size, view,
    };
}

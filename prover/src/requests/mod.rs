//! The library: a typed request and a typed result for each kind of proof. The commands make these requests.

mod area;
mod area_tiles;
mod audit;
mod audit_outputs;
mod audit_picture;
mod audit_request;
mod audit_table;
mod audit_view;
mod component;
mod escape_times;
mod julia;
mod list;
mod noted;
mod picture;
mod point;
mod proof;
mod prover;
mod values;

pub use self::{
    area::{AreaMethod, AreaOutcome, AreaRequest},
    area_tiles::{LEAST_LEVEL, MOST_LEVEL, TileSearch},
    audit::Audit,
    audit_request::{AuditRequest, PictureReading, TableReading},
    component::{Component, ComponentRequest},
    escape_times::{EscapeTimeRequest, EscapeTimes},
    julia::{Cycle, JuliaRequest, JuliaSet},
    list::{ListRequest, Listed, PointList},
    picture::{Picture, PictureRequest, Pixel, Search},
    point::{Membership, Point, PointRequest},
    proof::Proof,
    prover::{Prover, Watcher},
    values::{Formula, MOST_ITERATIONS, Place, Set, View, shown, subject, understood},
};

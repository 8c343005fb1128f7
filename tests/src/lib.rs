//! What the end-to-end tests and the forgeries share.

mod corpus;
mod forgery;
mod image;
pub mod imports;
mod program;
pub mod vectors;

pub use forgery::Forgery;
pub use image::Png;
pub use program::{Run, Workspace};

/// The value of a decimal such as `-0.75` or a fraction such as `1/3`.
pub fn exact(text: &str) -> rug::Rational {
    let (sign, digits) = text.strip_prefix('-').map_or((1, text), |digits| (-1, digits));
    mandelcert_certs::number::decimal(digits).unwrap_or_else(|| digits.parse().unwrap()) * sign
}

pub fn repository() -> &'static std::path::Path {
    std::path::Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// Whether generated files that are committed should be written again, and not only compared.
pub fn refreshing() -> bool {
    std::env::var_os("MANDELCERT_REFRESH").is_some()
}

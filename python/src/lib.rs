//! The native part of the Python package. It turns settings into the library's requests, and bundles into bytes.

mod requests;
mod watching;

use std::{collections::BTreeMap, path::PathBuf};

use mandelcert::{
    Error,
    internal::{self, Checked, Format},
};
use pyo3::{
    exceptions::{PyException, PyKeyboardInterrupt, PyOSError, PyValueError},
    prelude::*,
};

pyo3::create_exception!(mandelcert, Unproved, PyException, "What was asked could not be proved.");

fn raised(error: Error) -> PyErr {
    match error {
        Error::Input(why) => PyValueError::new_err(why),
        Error::Unproved(why) => Unproved::new_err(why),
        Error::Cancelled => PyKeyboardInterrupt::new_err(()),
        other => PyOSError::new_err(other.to_string()),
    }
}

/// A bundle that has been checked.
#[pyclass(frozen, module = "mandelcert._native")]
struct Bundle {
    checked: Checked,
    /// For a new audit, its wrong pixels and its glitches, by the columns and rows of the audited table.
    #[pyo3(get)]
    spots: Option<[Vec<[u32; 2]>; 2]>,
    #[pyo3(get)]
    notes: Vec<String>,
}

impl Bundle {
    fn of(checked: impl Into<Checked>) -> Bundle {
        Bundle { checked: checked.into(), spots: None, notes: Vec::new() }
    }
}

#[pymethods]
impl Bundle {
    /// With the checker's keys.
    fn json(&self) -> PyResult<String> {
        serde_json::to_string(&self.checked.summary)
            .map_err(|why| PyOSError::new_err(why.to_string()))
    }

    /// What `mandelcert export` writes into a .npy.
    fn export(&self, py: Python) -> PyResult<Vec<u8>> {
        py.detach(|| Format::Npy.encode(&self.checked)).map_err(raised)
    }

    /// The column and the row of each wrong pixel in the bundle, and whether it is a glitch.
    fn wrong_pixels(&self, py: Python) -> PyResult<Vec<([u32; 2], bool)>> {
        py.detach(|| internal::wrong_pixels(&self.checked)).map_err(raised)
    }

    fn save(&self, py: Python, directory: PathBuf, force: bool) -> PyResult<()> {
        py.detach(|| internal::copy(&self.checked.bundle, &directory, force)).map_err(raised)
    }
}

/// Does what the command of this name does. `report` is called often, with the notes so far, the task and its share.
#[pyfunction]
fn run(
    py: Python,
    command: String,
    settings: BTreeMap<String, String>,
    directory: PathBuf,
    report: Bound<PyAny>,
) -> PyResult<Bundle> {
    let prover = mandelcert::Prover::new(&directory);
    watching::watched(py, prover, &report, move |prover| match command.as_str() {
        "check" => internal::check(&prover, &directory).map(Bundle::of),
        command => requests::prove(&prover, command, &requests::Settings(settings)),
    })
}

#[pymodule]
fn _native(module: &Bound<PyModule>) -> PyResult<()> {
    internal::spell_as_flags();
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add("Unproved", module.py().get_type::<Unproved>())?;
    module.add_class::<Bundle>()?;
    module.add_function(wrap_pyfunction!(run, module)?)
}

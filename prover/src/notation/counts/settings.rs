//! The settings that a program saves inside a table's file, or beside it.

use std::path::Path;

use crate::{
    error::{Error, Result},
    notation::{
        text,
        views::{View, saved_view, view},
    },
};

/// Lines of `Key: value` or of `key = value`.
#[derive(Clone, Debug)]
pub struct SavedSettings {
    pub(super) text: String,
    /// How the name of a view file with this text ends. Our own settings are no such file.
    pub(super) ending: Option<&'static str>,
}

impl SavedSettings {
    /// Those of a `.kfr` file, if that is what `view` names.
    pub fn of_kfr(view: &str) -> Result<Option<SavedSettings>> {
        let read = |text: &str| Ok(SavedSettings { text: text.into(), ending: Some(".kfr") });
        view.to_lowercase()
            .ends_with(".kfr")
            .then(|| text::read(Path::new(view), 4, read))
            .transpose()
    }

    pub fn get(&self, key: &str) -> Option<&str> {
        let mut pairs = self.text.lines().filter_map(|line| line.split_once([':', '=']));
        pairs
            .rfind(|(name, _)| name.trim().eq_ignore_ascii_case(key))
            .map(|(_, value)| value.trim())
    }

    /// Whether the key is there, with a value other than 0 or `false`.
    pub fn is_on(&self, key: &str) -> bool {
        self.get(key).is_some_and(|value| value != "false" && value.parse() != Ok(0.0))
    }

    /// The view, read and refused exactly as a file with this text is.
    pub fn view(&self, size: [u32; 2]) -> Result<Option<View>> {
        let Some(ending) = self.ending else {
            return self.get("View").map(|typed| view(Some(typed), size)).transpose();
        };
        let refusal = |cause| Error::Input(format!("the settings in the table's file: {cause}"));
        let saved = saved_view(&self.text, ending, size).map_err(refusal)?;
        saved.for_an_audit().map(Some)
    }
}

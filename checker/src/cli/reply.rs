//! An answer, both as text and as JSON.

use serde_json::{Value, json};

use super::arguments::Arguments;
use crate::{
    rejection::{Kind, Reason, Rejection},
    stop::Stop,
};

#[derive(Default)]
pub struct Reply {
    pub code: u8,
    pub text: String,
    pub keys: Value,
    /// Whether every claim was confirmed, so that the claims may meet an expectation.
    pub confirms: bool,
}

impl Reply {
    /// A success: its word and what that means, and then the details.
    pub fn of(word: &str, meaning: &str, text: &str, keys: Value) -> Reply {
        let first = Reply {
            text: format!("{word}: {meaning}\n"),
            keys: json!({"verdict": word, "meaning": meaning}),
            ..Reply::default()
        };
        first.with(text, keys)
    }

    /// The library names no flag that would help, since the prover's flags are not these.
    pub fn rejected(mut why: Rejection, arguments: &Arguments) -> Reply {
        if let Reason::Stopped(Stop::Past(limit)) = why.reason {
            why.message += &format!(", which --limit {limit}=N raises");
        } else if why.reason == Reason::Dropped && arguments.remake.is_none() {
            why.message += ": pass --remake mandelcert to mandelcert-check";
        }
        let (code, word) =
            if why.kind == Kind::Declined { (3, "declined") } else { (1, "invalid") };
        // A reader would take the word `invalid` for a wrong proof.
        let text = match (why.reason == Reason::Unmet, arguments.directories.len()) {
            (false, _) => format!("{word}: {why}\n"),
            (true, 1) => format!("not claimed: the bundle does not claim {UNMET}\n{why}\n"),
            (true, _) => format!("not claimed: the bundles do not claim {UNMET}\n{why}\n"),
        };
        Reply { code, text, keys: json!({"verdict": word, "error": why}), confirms: false }
    }

    pub fn with(mut self, text: &str, keys: Value) -> Reply {
        if let (Value::Object(ours), Value::Object(more)) = (&mut self.keys, keys) {
            ours.extend(more);
        }
        self.text += text;
        self
    }
}

const UNMET: &str = "what was expected, so no proof was checked";

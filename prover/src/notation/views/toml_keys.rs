//! The keys of a TOML file, as Fraktaler 3 and rust-fractal save them.

use toml::de::{DeTable, DeValue};

use super::saved::{Setting, Settings};
use crate::notation::refusal::{Parsed, at_line};

/// Each table of this array begins with a setting of the array's own name.
pub const FORMULA: &str = "formula";

/// The scalars under their dotted names. Numbers keep their digits, and so stay exact.
pub fn settings(text: &str) -> Parsed<Settings> {
    let text = &without_title(text);
    let ends: Vec<usize> = text.match_indices('\n').map(|(offset, _)| offset).collect();
    let line = |offset: usize| ends.partition_point(|&end| end < offset) + 1;
    let root = DeTable::parse(text).map_err(|error| {
        let cause = format!("it is not TOML: {}", error.message());
        error.span().map_or(cause.clone(), |span| at_line(line(span.start), cause))
    })?;
    let mut settings = Settings::default();
    let mut add = |name: &str, value: &toml::Spanned<DeValue>| {
        let scalar = match value.get_ref() {
            DeValue::String(string) => string.replace('\n', ""),
            _ => text.get(value.span()).unwrap_or_default().into(),
        };
        settings.0.push(Setting::new(line(value.span().start), name, &scalar));
    };
    for (section, value) in root.get_ref() {
        let section = section.get_ref().to_ascii_lowercase();
        let tables = match (section.as_str(), value.get_ref()) {
            (FORMULA, DeValue::Array(tables)) => &tables[..],
            (_, DeValue::Table(_)) => std::slice::from_ref(value),
            (_, DeValue::Array(_)) => continue,
            _ => {
                add(&section, value);
                continue;
            }
        };
        for table in tables {
            if section == FORMULA {
                add(FORMULA, table);
            }
            for (key, value) in table.get_ref().as_table().into_iter().flatten() {
                add(&format!("{section}.{}", key.get_ref().to_ascii_lowercase()), value);
            }
        }
    }
    Ok(settings)
}

/// Blanks the titles above the first key.
fn without_title(text: &str) -> String {
    let titles = text.lines().take_while(|line| !line.contains(['=', '['])).count();
    "\n".repeat(titles) + &text.lines().skip(titles).collect::<Vec<_>>().join("\n")
}

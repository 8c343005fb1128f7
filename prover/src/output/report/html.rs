//! Markup that is safe by its type: text becomes `Html` only by being escaped.

use std::fmt::Display;

#[derive(Clone, Default)]
pub struct Html(String);

impl Html {
    pub fn text(text: impl Display) -> Html {
        let mut escaped = String::new();
        for character in text.to_string().chars() {
            match character {
                '&' | '<' | '>' | '"' | '\'' => escaped += &format!("&#{};", u32::from(character)),
                _ => escaped.push(character),
            }
        }
        Html(escaped)
    }

    /// Our own markup, with each `{{name}}` replaced. What is put in is not searched again.
    pub fn fill(template: &'static str, values: &[(&str, Html)]) -> Html {
        let mut pieces = template.split("{{");
        let mut filled = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let (name, after) = piece.split_once("}}").expect("a placeholder is closed");
            let value = values.iter().find(|(known, _)| *known == name);
            filled += &value.expect("a placeholder has a value").1.0;
            filled += after;
        }
        Html(filled)
    }

    /// One of our own files, as it is.
    pub fn asset(source: &'static str) -> Html {
        Html(source.to_owned())
    }

    /// Each text in an element of its own.
    pub fn each(tag: &'static str, texts: impl IntoIterator<Item = impl Display>) -> Html {
        texts.into_iter().map(|text| Html::text(text).inside(tag)).collect()
    }

    pub fn inside(self, tag: &'static str) -> Html {
        Html(format!("<{tag}>{}</{tag}>\n", self.0))
    }

    /// As `inside`, with no white space after it.
    pub fn tight(self, tag: &'static str) -> Html {
        Html(format!("<{tag}>{}</{tag}>", self.0))
    }

    pub fn into_string(self) -> String {
        self.0
    }
}

impl FromIterator<Html> for Html {
    fn from_iter<I: IntoIterator<Item = Html>>(pieces: I) -> Html {
        Html(pieces.into_iter().map(Html::into_string).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_is_neither_markup_nor_a_placeholder() {
        let values = [("a", Html::text("<b x='\"'>&{{b}}")), ("b", Html::text(2))];
        let filled = Html::fill("<p>{{a}} {{b}}</p>", &values).into_string();
        assert_eq!(filled, "<p>&#60;b x=&#39;&#34;&#39;&#62;&#38;{{b}} 2</p>");
    }
}

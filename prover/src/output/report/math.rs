//! Formulas in the notation that the programs print, typeset as MathML.

use std::{iter::Peekable, str::Chars};

use super::html::Html;

/// A number of more digits may itself break across lines.
const LONG: usize = 24;

/// Text in which each formula stands between dollar signs.
pub fn sentence(text: &str) -> Html {
    let piece = |(k, piece): (usize, &str)| match k % 2 {
        0 => Html::text(piece),
        _ => Html::fill("<math>{{rows}}</math>", &[("rows", rows(piece))]),
    };
    // A stop goes into the formula before it, or a line could begin with it.
    let text = text.replace("$,", "\",\"$").replace("$.", "\".\"$");
    text.split('$').enumerate().map(piece).collect()
}

/// A formula on a line of its own.
pub fn display(formula: &str) -> Html {
    Html::fill("<math display=\"block\">{{rows}}</math>\n", &[("rows", rows(formula))])
}

/// Browsers break no formula, so it is cut at each relation, sum and comma, into rows that CSS wraps.
fn rows(formula: &str) -> Html {
    let (mut rest, mut rows, mut row) = (formula.chars().peekable(), Vec::new(), Vec::new());
    let flush = |row: &mut Vec<Html>| Html::from_iter(row.drain(..)).tight("mrow");
    let mut follows_a_value = false;
    while let Some(first) = rest.next() {
        match first {
            ' ' => continue,
            '0'..='9' => {
                let digits = word(first, &mut rest, |c| c.is_ascii_digit() || c == '.');
                let is_long = digits.len() > LONG;
                let (is_one, digits) = (digits == "1", Html::text(digits));
                if is_long {
                    let long =
                        Html::fill("<mn class=\"long\">{{digits}}</mn>", &[("digits", digits)]);
                    rows.extend([flush(&mut row), long]);
                } else if is_over_a_number(&rest) && rest.next().is_some() {
                    row.push(
                        Html::from_iter([digits.tight("mn"), script(&mut rest)]).tight("mfrac"),
                    );
                } else if !(is_one && rest.peek() == Some(&'e')) {
                    row.push(digits.tight("mn"));
                }
                if rest.next_if_eq(&'e').is_some() {
                    let power = [Html::text(10).tight("mn"), script(&mut rest)];
                    row.extend((!is_one).then(|| infix('×')));
                    row.push(Html::from_iter(power).tight("msup"));
                }
            }
            '^' | '_' => {
                let mut parts = vec![row.pop().unwrap_or_default(), script(&mut rest)];
                parts.extend(rest.next_if_eq(&'^').map(|_| script(&mut rest)));
                let one = if first == '^' { "msup" } else { "msub" };
                let tag = if parts.len() == 2 { one } else { "msubsup" };
                row.push(Html::from_iter(parts).tight(tag));
            }
            '"' => {
                let text: String = rest.by_ref().take_while(|c| *c != '"').collect();
                row.push(Html::text(text.replace(' ', "\u{a0}")).tight("mtext"));
            }
            '-' if !follows_a_value => row.push(close('−')),
            '+' | '-' | '=' | '<' | '>' | '≤' | '≥' | '≠' | '∈' | '∉' | '⊂' | '∩' | '×' =>
            {
                rows.push(flush(&mut row));
                row.push(infix(if first == '-' { '−' } else { first }));
            }
            ',' => {
                row.push(Html::asset("<mo form=\"infix\">,</mo>"));
                rows.push(flush(&mut row));
            }
            '*' => row.push(close('⋅')),
            // In a polynomial, `iz` is a product.
            'i' | '∅' => row.push(Html::text(first).tight("mi")),
            _ if first.is_alphabetic() => {
                row.push(Html::text(word(first, &mut rest, char::is_alphabetic)).tight("mi"));
            }
            _ => row.push(close(first)),
        }
        follows_a_value = first.is_alphanumeric() || ")]|^_".contains(first);
    }
    rows.extend((!row.is_empty()).then(|| flush(&mut row)));
    rows.into_iter().collect()
}

/// An exponent, an index or a denominator: a whole number, a letter, or a formula in braces.
fn script(rest: &mut Peekable<Chars>) -> Html {
    let text = match rest.next().unwrap_or(' ') {
        '{' => rest.take_while(|c| *c != '}').collect(),
        first if first.is_alphabetic() => first.to_string(),
        first => word(first, rest, |c| c.is_ascii_digit()),
    };
    rows(&text).tight("mrow")
}

/// Whether a slash comes next, with a short number that is all of the denominator.
fn is_over_a_number(rest: &Peekable<Chars>) -> bool {
    let mut rest = rest.clone();
    let is_slash = rest.next() == Some('/');
    let denominator = word('/', &mut rest, |c| c.is_ascii_digit() || "./^e".contains(c));
    is_slash && denominator.len() <= LONG && denominator[1..].chars().all(|c| c.is_ascii_digit())
}

fn word(first: char, rest: &mut Peekable<Chars>, goes_on: impl Fn(char) -> bool) -> String {
    [first].into_iter().chain(std::iter::from_fn(|| rest.next_if(|c| goes_on(*c)))).collect()
}

fn infix(sign: char) -> Html {
    Html::fill("<mo form=\"infix\">{{sign}}</mo>", &[("sign", Html::text(sign))])
}

/// A sign or a bracket, with no space about it.
fn close(sign: char) -> Html {
    let template = "<mo lspace=\"0\" rspace=\"0\" stretchy=\"false\">{{sign}}</mo>";
    Html::fill(template, &[("sign", Html::text(sign))])
}

#[cfg(test)]
mod tests {
    /// The tokens, with `^(` and `_(` for the start of a power and of an indexed letter.
    fn shape(formula: &str) -> String {
        let mut markup = super::rows(formula).into_string();
        for (tag, mark) in [("<msup>", "^("), ("<msub>", "_("), ("</msup>", ")"), ("</msub>", ")")]
        {
            markup = markup.replace(tag, &format!("<>{mark}"));
        }
        let texts = markup.split('<').filter_map(|piece| Some(piece.split_once('>')?.1));
        texts.filter(|text| !text.is_empty()).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn a_formula_keeps_its_value() {
        assert_eq!(shape("-1.5e-30+2e12i"), "− 1.5 × ^( 10 − 30 ) + 2 × ^( 10 12 ) i");
        assert_eq!(shape("1/3*z^12 - iz"), "1 3 ⋅ ^( z 12 ) − i z");
        assert!(super::rows("1/3").into_string().contains("<mfrac>"));
        assert_eq!(shape("3/7/2^200"), "3 / 7 / ^( 2 200 )");
        assert_eq!(shape("1e-9"), "^( 10 − 9 )");
        assert_eq!(shape("z_{n+1} = z_n"), "_( z n + 1 ) = _( z n )");
        assert_eq!(shape("|x| < area(M)"), "| x | &#60; area ( M )");
    }
}

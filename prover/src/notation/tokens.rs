//! Splits a formula into numerals, names and signs.

use rug::{Integer, Rational, ops::Pow};

use super::refusal::{Parsed, quote};

/// The most digits in a numerator or a denominator. Both together fit a manifest's number.
pub const MAX_DIGITS: u32 = 30_000;

pub const ONLY_EXACT: &str = "only exact numbers are: write the value as a decimal or a fraction";

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token<'a> {
    Numeral(&'a str),
    Superscript(&'a str),
    I,
    Z,
    Sign(char),
    End,
}

/// The first token, and the text after it.
pub fn first(text: &str) -> Parsed<(Token<'_>, &str)> {
    let text = text.trim_start();
    if let Some(rest) = text.strip_prefix("**") {
        return Ok((Token::Sign('^'), rest));
    }
    let Some(start) = text.chars().next() else { return Ok((Token::End, text)) };
    let run = |member: fn(char) -> bool| text.len() - text.trim_start_matches(member).len();
    let superscript = |c| c == '⁻' || SUPERSCRIPTS.contains(&c);
    let (token, length) = match start {
        '0'..='9' | '.' => {
            let digits = run(|c| c.is_ascii_digit() || c == '.');
            let length = digits + exponent_length(&text[digits..]);
            (Token::Numeral(&text[..length]), length)
        }
        '+' | '-' | '*' | '/' | '^' | '(' | ')' | '[' | ']' | ',' => (Token::Sign(start), 1),
        '×' | '·' | '⋅' => (Token::Sign('*'), start.len_utf8()),
        _ if superscript(start) => {
            (Token::Superscript(&text[..run(superscript)]), run(superscript))
        }
        _ if start.is_alphabetic() => name(text.split_at(run(char::is_alphabetic)))?,
        _ => return Err(format!("the character {start:?} has no meaning here")),
    };
    Ok((token, &text[length..]))
}

/// The length of a leading `e-01`, or 0.
fn exponent_length(text: &str) -> usize {
    let Some(signed) = text.strip_prefix(['e', 'E']) else { return 0 };
    let digits = signed.strip_prefix(['+', '-']).unwrap_or(signed);
    let rest = digits.trim_start_matches(|c: char| c.is_ascii_digit());
    if rest.len() < digits.len() { text.len() - rest.len() } else { 0 }
}

fn name((word, after): (&str, &str)) -> Parsed<(Token<'static>, usize)> {
    match word.to_ascii_lowercase().as_str() {
        "i" | "j" | "iz" | "jz" => Ok((Token::I, 1)),
        "im" => Ok((Token::I, 2)),
        "z" | "zi" | "zj" => Ok((Token::Z, 1)),
        "nan" | "inf" | "infinity" => Err(format!("{} is not a finite number", quote(word))),
        "e" if !after.trim_start().starts_with(['^', '*']) => {
            Err("the exponent after 'e' has no digits".into())
        }
        "e" | "pi" | "π" | "phi" | "tau" | "exp" | "sqrt" | "sin" | "cos" | "ln" | "log" => {
            Err(format!("{} is not read, since {ONLY_EXACT}", quote(word)))
        }
        "c" => Err("write the value of 'c' in its place".into()),
        _ => Err(format!("the name {} is unknown: i is the unit, and z the variable", quote(word))),
    }
}

/// The exact value of a [`Token::Numeral`].
pub fn numeral(text: &str) -> Parsed<Rational> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, places) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    // The limits come first, since GMP aborts where it cannot allocate.
    let exponent = exponent.parse::<i32>().ok().filter(|e| e.unsigned_abs() <= MAX_DIGITS);
    let exponent = exponent.ok_or(format!("an exponent is past the limit of {MAX_DIGITS}"))?;
    if whole.trim_start_matches('0').len() + places.len() > MAX_DIGITS as usize {
        return Err(too_many_digits());
    }
    let digits = format!("{whole}{places}").parse::<Integer>();
    let digits = digits.map_err(|_| format!("{} is not a number", quote(text)))?;
    Ok(Rational::from(10).pow(exponent - places.len() as i32) * digits)
}

pub fn too_many_digits() -> String {
    format!("a number is past the limit of {MAX_DIGITS} digits")
}

/// The value of a [`Token::Superscript`].
pub fn superscript(text: &str) -> Option<i32> {
    let digit = |c| ('0'..='9').zip(SUPERSCRIPTS).find(|pair| pair.1 == c).map_or('-', |p| p.0);
    text.chars().map(digit).collect::<String>().parse().ok()
}

//! The grammar that numbers, boxes, polynomials and rational maps share.
//!
//! ```text
//! sum     = product { ("+" | "-") product }
//! product = signed { ("*" | "/") signed | power }
//! signed  = [ "+" | "-" ] power
//! power   = atom [ "^" signed | superscript ]
//! atom    = numeral | "i" | "z" | "(" sum ")" | "[" sum "," sum "]"
//! ```

use mandelcert_certs::Rect;
use rug::Rational;

use super::{
    algebra::{Algebra, Coefficients, is_real},
    quotient::Value,
    refusal::{Parsed, quote},
    tokens::{
        self,
        Token::{self, Sign},
    },
};
use crate::numeric::is_point;

const MAX_DEPTH: u32 = 64;
pub const DECIMAL_COMMA: &str = "it seems to have a decimal comma: write a decimal point";

pub fn evaluate(text: &str) -> Parsed<Coefficients> {
    parse(text, false).map(|value| value.above)
}

/// The value has no `below` unless it `may_divide_by_z`.
pub fn parse(text: &str, may_divide_by_z: bool) -> Parsed<Value> {
    if text.trim().is_empty() {
        return Err("the value is empty".into());
    }
    let mut parser = Parser { rest: text, depth: 0, algebra: Algebra::default(), may_divide_by_z };
    let value = parser.sum()?;
    parser.expect(Token::End, "the end")?;
    Ok(value)
}

/// The value, where it is one real number.
pub fn as_real(value: &[Rect]) -> Option<Rational> {
    match value {
        [rect] if is_point(rect) && is_real(rect) => Some(rect.re[0].clone()),
        _ => None,
    }
}

struct Parser<'a> {
    rest: &'a str,
    depth: u32,
    algebra: Algebra,
    may_divide_by_z: bool,
}

impl<'a> Parser<'a> {
    fn peek(&self) -> Parsed<Token<'a>> {
        Ok(tokens::first(self.rest)?.0)
    }

    fn take(&mut self, wanted: Token) -> Parsed<bool> {
        let (token, rest) = tokens::first(self.rest)?;
        if token == wanted {
            self.rest = rest;
        }
        Ok(token == wanted)
    }

    fn expect(&mut self, wanted: Token, name: &str) -> Parsed<()> {
        if self.take(wanted)? { Ok(()) } else { Err(self.unexpected(name)) }
    }

    fn unexpected(&self, wanted: &str) -> String {
        match self.rest.trim_start().as_bytes() {
            [] => format!("{wanted} is missing at the end"),
            [b',', b'0'..=b'9', ..] => DECIMAL_COMMA.into(),
            _ => format!("expected {wanted} at {}", quote(self.rest)),
        }
    }

    fn sum(&mut self) -> Parsed<Value> {
        let mut total = self.product()?;
        loop {
            let term = if self.take(Sign('+'))? {
                self.product()?
            } else if self.take(Sign('-'))? {
                self.product()?.negated()
            } else {
                return Ok(total);
            };
            total = total.plus(term, &mut self.algebra)?;
        }
    }

    fn product(&mut self) -> Parsed<Value> {
        let start = self.rest;
        let mut total = self.signed()?;
        // By custom 1/10i is i/10. No such custom settles z/10i.
        let mut may_divide_bare = is_numeral(&start[..start.len() - self.rest.len()]);
        loop {
            let factor = if self.take(Sign('*'))? {
                self.signed()?
            } else if self.take(Sign('/'))? {
                let divisor = self.signed()?;
                if self.at_bare_factor()? && !may_divide_bare {
                    let rest = quote(self.rest);
                    return Err(format!("{rest} could multiply or divide: add parentheses"));
                }
                divisor.reciprocal(self.may_divide_by_z, &mut self.algebra)?
            } else if self.at_bare_factor()? {
                self.power()?
            } else if let Token::Numeral(_) = self.peek()? {
                return Err(self.unexpected("a sign such as + or *"));
            } else {
                return Ok(total);
            };
            total = total.times(factor, &mut self.algebra)?;
            may_divide_bare = false;
        }
    }

    /// Whether a factor follows with no `*` before it.
    fn at_bare_factor(&self) -> Parsed<bool> {
        Ok(matches!(self.peek()?, Token::I | Token::Z | Sign('(' | '[')))
    }

    fn signed(&mut self) -> Parsed<Value> {
        if self.take(Sign('-'))? {
            return Ok(self.power()?.negated());
        }
        self.take(Sign('+'))?;
        self.power()
    }

    /// Every recursion passes through here.
    fn power(&mut self) -> Parsed<Value> {
        if self.depth > MAX_DEPTH {
            return Err(format!("brackets and powers nest more than {MAX_DEPTH} deep"));
        }
        self.depth += 1;
        let mut value = self.atom()?;
        if let Some(exponent) = self.exponent()? {
            if exponent < 0 {
                value = value.reciprocal(self.may_divide_by_z, &mut self.algebra)?;
            }
            value = value.power(exponent.unsigned_abs(), &mut self.algebra)?;
        }
        self.depth -= 1;
        Ok(value)
    }

    fn exponent(&mut self) -> Parsed<Option<i32>> {
        let exponent = match tokens::first(self.rest)? {
            (Sign('^'), rest) => {
                self.rest = rest;
                constant(self.signed()?).filter(Rational::is_integer).map(|n| n.numer().to_i32())
            }
            (Token::Superscript(digits), rest) => {
                self.rest = rest;
                tokens::superscript(digits).map(Some)
            }
            _ => return Ok(None),
        };
        let exponent = exponent.ok_or("a power must be a whole number")?;
        Ok(Some(exponent.ok_or("a power is past the limit of 2^31")?))
    }

    fn atom(&mut self) -> Parsed<Value> {
        let (token, rest) = tokens::first(self.rest)?;
        let before = std::mem::replace(&mut self.rest, rest);
        match token {
            Token::Numeral(text) => {
                let value = Rect::point(tokens::numeral(text)?, 0);
                self.algebra.charge(&value)?;
                Ok(vec![value].into())
            }
            Token::I => Ok(vec![Rect::point(0, 1)].into()),
            Token::Z => Ok(vec![Rect::point(0, 0), Rect::point(1, 0)].into()),
            Sign('(') => {
                let value = self.sum()?;
                self.expect(Sign(')'), "')'")?;
                Ok(value)
            }
            Sign('[') => self.interval(),
            _ => {
                self.rest = before;
                Err(self.unexpected("a number"))
            }
        }
    }

    fn interval(&mut self) -> Parsed<Value> {
        let least = self.sum()?;
        self.expect(Sign(','), "the ',' of an interval")?;
        let greatest = self.sum()?;
        self.expect(Sign(']'), "']'")?;
        let ends = constant(least).zip(constant(greatest));
        let re: [Rational; 2] = ends.ok_or("the ends of an interval must be real numbers")?.into();
        match re.is_sorted() {
            true => Ok(vec![Rect { re, ..Rect::point(0, 0) }].into()),
            false => Err("an interval runs backwards: write its least end first".into()),
        }
    }
}

fn constant(value: Value) -> Option<Rational> {
    as_real(&value.above).filter(|_| value.below.is_none())
}

fn is_numeral(text: &str) -> bool {
    let unsigned = text.trim().trim_start_matches(['+', '-']);
    matches!(tokens::first(unsigned), Ok((Token::Numeral(_), "")))
}

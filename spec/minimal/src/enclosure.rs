//! What an orbit needs of a ball or of a box, so that it is written once for both.

use std::ops::Add;

use crate::{
    ball::Ball,
    boxes::ComplexBox,
    numbers::{Rational, Rect},
};

/// A ball or a box. Both are convex.
pub trait Enclosure: Clone + for<'a> Add<&'a Self, Output = Self> {
    fn of(rect: &Rect, p: usize) -> Self;
    fn bounding_rect(&self) -> Rect;
    /// Bounds on |z|², from below and from above.
    fn norms(&self) -> [Rational; 2];
    /// One of its points, and the enclosure less that point.
    fn split(&self) -> [Self; 2];
    fn is_below(&self, k: isize) -> bool;
    fn times(&self, other: &Self) -> Self;
    fn square(&self) -> Self;
}

#[rustfmt::skip]
impl Enclosure for Ball {
    fn of(rect: &Rect, p: usize) -> Ball { Ball::around(rect, p) }
    fn bounding_rect(&self) -> Rect { self.bounding_rect() }
    fn norms(&self) -> [Rational; 2] { [self.min().sqr(), self.max().sqr()] }
    fn split(&self) -> [Ball; 2] { [self.midpoint(), self.rest()] }
    fn is_below(&self, k: isize) -> bool { self.is_below(k) }
    fn times(&self, other: &Ball) -> Ball { self * other }
    fn square(&self) -> Ball { self.square() }
}

#[rustfmt::skip]
impl Enclosure for ComplexBox {
    fn of(rect: &Rect, p: usize) -> ComplexBox { ComplexBox::enclose(rect, p) }
    fn bounding_rect(&self) -> Rect { self.rect() }
    fn norms(&self) -> [Rational; 2] { self.rect().norms() }
    fn split(&self) -> [ComplexBox; 2] { self.split() }
    fn is_below(&self, k: isize) -> bool { self.is_below(k) }
    fn times(&self, other: &ComplexBox) -> ComplexBox { self * other }
    fn square(&self) -> ComplexBox { self.square() }
}

//! GMP's integers, which never overflow. They are the plain version of every other kind.

use rug::Integer;

use super::int::{Fit, Int, Overflow};

impl Int for Integer {
    fn fit(value: &Integer) -> Fit<Integer> {
        Ok(value.clone())
    }
    fn big(&self) -> Integer {
        self.clone()
    }
    fn index(&self) -> Option<u64> {
        self.to_u64()
    }
    fn word(&self) -> Fit<i64> {
        self.to_i64().ok_or(Overflow)
    }
    fn add(&self, other: &Integer) -> Fit<Integer> {
        Ok(Integer::from(self + other))
    }
    fn sub(&self, other: &Integer) -> Fit<Integer> {
        Ok(Integer::from(self - other))
    }
    fn abs(&self) -> Fit<Integer> {
        Ok(Integer::from(self.abs_ref()))
    }
    fn times(&self, other: &Integer) -> Fit<Integer> {
        Ok(Integer::from(self * other))
    }
    fn mul_down(&self, other: &Integer, p: u32) -> Fit<Integer> {
        Ok(Integer::from(self * other) >> p)
    }
    fn shl(&self, k: u32) -> Fit<Integer> {
        Ok(Integer::from(self << k))
    }
    fn shr(&self, k: u32) -> Integer {
        Integer::from(self >> k)
    }
    fn isqrt(&self) -> Integer {
        Integer::from(self.as_abs().sqrt_ref())
    }
    fn bits(&self) -> u32 {
        self.significant_bits()
    }
}

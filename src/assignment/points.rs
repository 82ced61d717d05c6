//! Points, counted in hundredths so that they add up exactly.

use std::fmt;
use std::iter::Sum;

use serde::{Serialize, Serializer};

/// The most that one question may be worth.
pub const MOST_POINTS: f64 = 1_000_000.0;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Points {
    hundredths: u64,
}

impl Points {
    pub const fn whole(points: u64) -> Points {
        Points { hundredths: 100 * points }
    }

    pub fn new(points: f64) -> Option<Points> {
        let hundredths = (100.0 * points).round() as u64;
        (0.0..=MOST_POINTS).contains(&points).then_some(Points { hundredths })
    }

    /// The share of these points that `right` marks of `total` earn. It is rounded to the nearest
    /// hundredth, but never up to all of them.
    pub fn share(self, right: u64, total: u64) -> Points {
        let doubled =
            2 * u128::from(self.hundredths) * u128::from(right) / u128::from(total.max(1));
        let most = self.hundredths.saturating_sub(u64::from(right < total));
        Points { hundredths: (doubled.div_ceil(2) as u64).min(most) }
    }
}

impl Sum for Points {
    fn sum<I: Iterator<Item = Points>>(all: I) -> Points {
        Points { hundredths: all.map(|points| points.hundredths).sum() }
    }
}

/// `10`, `7.5` or `8.33`
impl fmt::Display for Points {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        (self.hundredths as f64 / 100.0).fmt(out)
    }
}

impl Serialize for Points {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.hundredths % 100 {
            0 => serializer.serialize_u64(self.hundredths / 100),
            _ => serializer.serialize_f64(self.hundredths as f64 / 100.0),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_share_is_rounded_but_a_mistake_always_costs_something() {
        let share = |right, total| Points::whole(10).share(right, total).to_string();
        assert_eq!(
            [share(0, 6), share(1, 6), share(5, 6), share(3, 4)],
            ["0", "1.67", "8.33", "7.5"]
        );
        assert_eq!([share(4999, 5000), share(5000, 5000)], ["9.99", "10"]);
    }
}

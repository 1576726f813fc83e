//! Gauss-Legendre integration with ten points, which is exact up to degree 19.

use std::ops::{Add, Mul};

/// The nodes above zero on [-1, 1], and their weights.
const NODES: [(f64, f64); 5] = [
    (0.148_874_338_981_631_2, 0.295_524_224_714_752_87),
    (0.433_395_394_129_247_2, 0.269_266_719_309_996_35),
    (0.679_409_568_299_024_4, 0.219_086_362_515_982_04),
    (0.865_063_366_688_984_5, 0.149_451_349_150_580_6),
    (0.973_906_528_517_171_7, 0.066_671_344_308_688_14),
];

pub(crate) fn integral<T, E>(from: f64, to: f64, integrand: impl Fn(f64) -> Result<T, E>) -> Result<T, E>
where
    T: Default + Add<Output = T> + Mul<f64, Output = T>,
{
    let half = (to - from) / 2.0;
    NODES.iter().try_fold(T::default(), |sum, &(node, weight)| {
        Ok(sum + (integrand(from + half * (1.0 - node))? + integrand(from + half * (1.0 + node))?) * (weight * half))
    })
}

//! Media queries, evaluated for a device by Media Queries Level 4.

mod device;
mod features;
mod value;

pub use device::Device;
pub(crate) use features::{FeatureType, feature_type};
pub(crate) use value::is_well_typed;

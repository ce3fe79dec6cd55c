//! Stylesheets, scripts and images that exist only because a page needs them: a recipe in, a file out.
//!
//! A job keeps only a [`Need`], which names the recipe. The file is made when the build emits it.
//! Each group of files uses only those above it.

mod bundles;
mod need;
mod published;
pub(crate) mod selectors;

mod delivery;
pub(crate) mod katex;
mod workshop;

pub(crate) mod sass;

pub(crate) mod css;

pub(crate) mod scripts;

pub(crate) mod joined;

pub(crate) use bundles::Bundles;
pub(crate) use delivery::{Delivery, Relation};
pub(crate) use need::{Card, ImageCopy, Need};
pub(crate) use published::Published;
pub(crate) use workshop::{Outside, Source, Workshop, locate};

//! Stylesheets, scripts and images that exist only because a page needs them: a recipe in, a file out.
//!
//! A job keeps only a [`Need`], which names the recipe. The file is made when the build emits it.

mod joined;
pub(crate) mod katex;
mod need;
mod published;
pub(crate) mod sass;
pub(crate) mod selectors;

pub(crate) use joined::Joined;
pub(crate) use need::{ImageCopy, Need};
pub(crate) use published::Published;

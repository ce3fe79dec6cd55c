//! The bundler and the JavaScript engine. They know files and packages, and nothing of pages.
//!
//! 1. [`inspect`] reads one module: what it imports, what it exports, and the props of each export.
//! 2. [`bundle`] turns a [`Request`] into a [`Bundle`], for the browser or for the build.
//! 3. An [`Engine`] loads a bundle for the build, and renders its components.
//! 4. [`evaluate`] runs another tool's configuration.
//!
//! Without the feature `scripts`, `absent` stands in for all four.

#![cfg_attr(not(feature = "scripts"), expect(dead_code, reason = "only the real ones make most of the data"))]

mod bundle;
mod evaluation;
mod module;
mod reach;
mod rendering;

#[cfg(not(feature = "scripts"))]
mod absent;
#[cfg(feature = "scripts")]
mod bundler;
#[cfg(feature = "scripts")]
mod engine;
#[cfg(feature = "scripts")]
mod inspect;

#[cfg(not(feature = "scripts"))]
pub(crate) use absent::{Engine, bundle, evaluate, find_stylesheet, inspect};
pub(crate) use bundle::{Bundle, Entry, Fault, Made, Place, Request, Target, class_suffix};
#[cfg(feature = "cli")]
pub(crate) use bundler::{CONTAINER, answer};
#[cfg(feature = "scripts")]
pub(crate) use bundler::{bundle, find_stylesheet};
#[cfg(feature = "scripts")]
pub(crate) use engine::{Engine, evaluate};
pub(crate) use evaluation::{Evaluation, Files, Mishap, Variant};
#[cfg(feature = "scripts")]
pub(crate) use inspect::inspect;
pub(crate) use module::{Module, Signature, Type};
pub(crate) use reach::Reach;
pub(crate) use rendering::{Cause, Rendering, Thrown};

/// The script that wakes a page's hydrated components. It imports nothing until one is wanted.
pub(crate) const ISLAND_LOADER: &str = include_str!("js/island.js");

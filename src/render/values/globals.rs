//! The variables that every template has.

use std::sync::Arc;

use minijinja::Value;

use super::page::PageValue;
use super::site::SiteValue;
use crate::render::job::{JOB, Job};

pub(in crate::render) fn global(job: &Arc<Job>, name: &str) -> Option<Value> {
    match name {
        "page" => Some(PageValue::of(job, job.view.own_id())),
        "site" => Some(Value::from_object(SiteValue(job.clone()))),
        JOB => Some(Value::from_dyn_object(job.clone())),
        _ => None,
    }
}

/// Whether a value leads on to the whole site, so that it must not be copied.
pub(in crate::render) fn is_page_or_site(value: &Value) -> bool {
    value.downcast_object_ref::<PageValue>().is_some() || value.downcast_object_ref::<SiteValue>().is_some()
}

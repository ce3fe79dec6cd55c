//! What templates see. Each value computes a field only when it is read, and tells its job what it read.

mod call;
mod element;
mod navigation;
mod node;
mod page;
mod site;

use std::sync::Arc;

use minijinja::Value;
use minijinja::value::ValueKind;

pub(super) use call::{CallScope, Source};
pub(super) use navigation::navigation;
pub(super) use node::NodeValue;
pub(super) use page::{PageValue, pages_of};

use super::job::{JOB, Job};

/// The variables that every template has.
pub(super) fn shared(job: &Arc<Job>, name: &str) -> Option<Value> {
    match name {
        "page" => {
            job.read_page();
            Some(PageValue::of(job, job.id))
        }
        "site" => Some(Value::from_object(site::SiteValue(job.clone()))),
        JOB => Some(Value::from_dyn_object(job.clone())),
        _ => None,
    }
}

/// Whether a value leads on to the whole site, so that it must not be copied.
pub(super) fn is_page_or_site(value: &Value) -> bool {
    value.downcast_object_ref::<PageValue>().is_some()
        || value.downcast_object_ref::<site::SiteValue>().is_some()
}

/// An absent value is undefined, where MiniJinja would make it `none`.
pub(super) fn or_undefined(value: Option<impl Into<Value>>) -> Value {
    value.map(Into::into).unwrap_or_default()
}

/// A value for a library user's closure. What JSON cannot hold becomes null.
pub(super) fn to_json(value: &Value) -> serde_json::Value {
    if value.kind() == ValueKind::Undefined {
        serde_json::Value::Null
    } else {
        serde_json::to_value(value).unwrap_or_default()
    }
}

/// Implements `Object` for a type with `fn field(&self, name) -> Option<Value>`.
///
/// Only the listed fields are enumerated, as by `tojson`: the others lead to pages that lead back.
macro_rules! object_with_fields {
    ($kind:ty, [$($name:literal),*] $(, $extra:item)*) => {
        impl minijinja::value::Object for $kind {
            fn get_value(self: &Arc<Self>, key: &Value) -> Option<Value> {
                self.field(key.as_str()?)
            }

            fn get_value_by_str(self: &Arc<Self>, name: &str) -> Option<Value> {
                self.field(name)
            }

            fn enumerate(self: &Arc<Self>) -> minijinja::value::Enumerator {
                minijinja::value::Enumerator::Str(&[$($name),*])
            }

            $($extra)*
        }
    };
}
use object_with_fields;

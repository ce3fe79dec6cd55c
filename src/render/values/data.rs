//! `site.data`, in which a job depends only on the files that it opens.

use std::sync::Arc;

use minijinja::Value;
use minijinja::value::{Enumerator, Object};

use crate::render::job::Job;
use crate::render::view::DataNode;

/// The file or folder at a path of `data/`.
pub(super) fn at(job: &Arc<Job>, path: String) -> Option<Value> {
    Some(match job.view.data(&path)? {
        DataNode::File(value) => value.clone(),
        DataNode::Folder(_) => Value::from_object(Folder { job: job.clone(), path }),
    })
}

/// The top folder, which is always there, so that a job need not depend on the names in it.
pub(super) fn top(job: &Arc<Job>) -> Value {
    Value::from_object(Folder { job: job.clone(), path: String::new() })
}

#[derive(Debug)]
struct Folder {
    job: Arc<Job>,
    path: String,
}

impl Object for Folder {
    fn get_value(self: &Arc<Self>, key: &Value) -> Option<Value> {
        let name = key.as_str().filter(|name| !name.is_empty() && !name.contains('/'))?;
        at(&self.job, if self.path.is_empty() { name.to_owned() } else { format!("{}/{name}", self.path) })
    }

    fn enumerate(self: &Arc<Self>) -> Enumerator {
        match self.job.view.data(&self.path) {
            Some(DataNode::Folder(names)) => Enumerator::Values(names.iter().map(Value::from).collect()),
            _ => Enumerator::Empty,
        }
    }
}

//! `navigation()`: the page's sidebar, as data and as HTML.
//!
//! The HTML is written here because it is on every page, and a template would take several times as long.

use std::fmt::Write;
use std::sync::Arc;

use minijinja::{Value, context};

use super::fields::object_with_fields;
use super::page::PageValue;
use crate::render::job::Job;
use crate::render::plain::or_undefined;
use crate::site::NavItem;
use crate::tree::html;

/// In a sidebar with no more entries than this, the top groups start open.
const SHORT_SIDEBAR: usize = 40;

#[derive(Debug)]
struct Navigation(Arc<Job>);

object_with_fields!(Navigation, ["items"]);

pub(in crate::render) fn navigation(job: Arc<Job>) -> Value {
    Value::from_object(Navigation(job))
}

impl Navigation {
    fn field(&self, name: &str) -> Option<Value> {
        let (job, view) = (&self.0, &self.0.view);
        match name {
            "previous" => view.sidebar_neighbours().0.map(|id| PageValue::of(job, id)),
            "next" => view.sidebar_neighbours().1.map(|id| PageValue::of(job, id)),
            "items" => Some(as_values(&view.sidebar())),
            "html" => {
                let (items, mut out) = (view.sidebar(), String::with_capacity(4096));
                let shown: usize = items.iter().map(|item| 1 + item.children.len()).sum();
                write_list(&mut out, &items, shown <= SHORT_SIDEBAR);
                Some(Value::from_safe_string(out))
            }
            _ => None,
        }
    }
}

fn as_values(items: &[NavItem]) -> Value {
    let value = |item: &NavItem| {
        let url = or_undefined(Some(item.href).filter(|href| !href.is_empty()));
        context! { title => item.title, url, current => item.is_current, open => item.is_open, group => item.is_group, hidden => item.hidden, children => as_values(&item.children) }
    };
    items.iter().map(value).collect::<Vec<_>>().into()
}

fn write_list(out: &mut String, items: &[NavItem], opens_groups: bool) {
    if items.is_empty() {
        return;
    }
    out.push_str("<ul>");
    for item in items {
        let (has_link, has_list) = (!item.href.is_empty(), !item.children.is_empty());
        out.push_str(match (item.hidden, item.is_group && has_link) {
            (1.., _) => "<li class=\"more\">",
            (_, true) => "<li class=\"group\">",
            _ => "<li>",
        });
        if has_link {
            write_link(out, item);
        }
        if has_list {
            out.push_str(if item.is_open || opens_groups {
                "<details open><summary"
            } else {
                "<details><summary"
            });
            // A link may not stand in a summary, so one that has a link beside it is only a toggle.
            if has_link {
                html::write_attribute(out, "aria-label", item.title);
            }
            out.push('>');
        }
        if !has_link {
            html::escape_text(out, item.title);
        }
        if has_list {
            out.push_str("</summary>");
            write_list(out, &item.children, false);
            out.push_str("</details>");
        }
        out.push_str("</li>");
    }
    out.push_str("</ul>");
}

fn write_link(out: &mut String, item: &NavItem) {
    out.push_str("<a");
    html::write_attribute(out, "href", item.href);
    out.push_str(if item.is_current { " aria-current=\"page\">" } else { ">" });
    html::escape_text(out, item.title);
    if item.hidden > 0 {
        let _ = write!(out, " {}", item.hidden);
    }
    out.push_str("</a>");
}

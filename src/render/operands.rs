//! Looks at the values that operators and filters make text of: `none` is nothing, and no text grows without end.
//!
//! MiniJinja has no hook for an operator, so a filter is written after each operand before a template is compiled.

use std::borrow::Cow;

use minijinja::machinery::ast::{BinOpKind, Expr};
use minijinja::value::{Kwargs, Rest, ValueOrKwargs};
use minijinja::{Environment, Error, State, Value, filters};

use super::{scope, syntax};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;

const AS_TEXT: &str = "|_as_text";
const BOUNDED: &str = "|_bounded";

/// The template with its operands filtered. `mark` goes at the end of each tag that it opens.
pub(super) fn guarded<'t>(template: &'t str, mark: Option<&str>) -> Cow<'t, str> {
    let (mut out, mut done) = (Cow::Borrowed(""), 0);
    for (at, text) in insertions(template, mark) {
        out.to_mut().extend([&template[done..at], text]);
        done = at;
    }
    out + &template[done..]
}

/// Where an offset into the guarded template stands in the template itself.
pub(super) fn original_offset(template: &str, mark: Option<&str>, mut offset: usize) -> usize {
    for (at, text) in insertions(template, mark) {
        if offset > at {
            offset = at.max(offset.saturating_sub(text.len()));
        }
    }
    offset
}

fn insertions<'m>(template: &str, mark: Option<&'m str>) -> Vec<(usize, &'m str)> {
    let mut all = filters_for(template);
    if let Some(mark) = mark {
        all.extend(scope::tag_ends(template).into_iter().map(|at| (at, mark)));
    }
    all.sort_unstable();
    all
}

fn filters_for(template: &str) -> Vec<(usize, &'static str)> {
    if !template.contains(['~', '+']) && !template.contains("indent") {
        return Vec::new();
    }
    let Some(tree) = syntax::parse(template) else { return Vec::new() };
    let (mut operands, mut found) = (Vec::new(), Vec::new());
    for expression in syntax::expressions(&tree) {
        match expression {
            Expr::BinOp(it) if matches!(it.op, BinOpKind::Concat) => {
                operands.extend([(&it.left, AS_TEXT), (&it.right, AS_TEXT)])
            }
            Expr::BinOp(it)
                if matches!(it.op, BinOpKind::Add) && !is_number(&it.left) && !is_number(&it.right) =>
            {
                operands.extend([(&it.left, BOUNDED), (&it.right, BOUNDED)]);
            }
            // Its version that counts fuel cannot be wrapped.
            Expr::Filter(it) if it.name == "indent" => {
                operands.extend(it.expr.iter().map(|text| (text, AS_TEXT)))
            }
            _ => {}
        }
    }
    while let Some((operand, filter)) = operands.pop() {
        match operand {
            Expr::IfExpr(it) => {
                operands.extend(it.false_expr.iter().chain([&it.true_expr]).map(|branch| (branch, filter)))
            }
            Expr::BinOp(it) if matches!(it.op, BinOpKind::ScAnd | BinOpKind::ScOr) => {
                operands.extend([(&it.left, filter), (&it.right, filter)]);
            }
            Expr::Const(it) if !it.value.is_none() => {}
            Expr::Var(_)
            | Expr::Const(_)
            | Expr::GetAttr(_)
            | Expr::GetItem(_)
            | Expr::Slice(_)
            | Expr::Call(_)
            | Expr::Filter(_) => {
                found.push((operand.span().end_offset as usize, filter));
            }
            _ => {}
        }
    }
    found
}

fn is_number(expression: &Expr) -> bool {
    matches!(expression, Expr::Const(it) if it.value.is_number())
}

pub(super) fn add_filters(environment: &mut Environment) {
    environment.add_filter(&AS_TEXT[1..], as_text);
    environment.add_filter(&BOUNDED[1..], bounded);
    environment.add_filter("join", join);
    // Each with the number of its first arguments that are text.
    let builtins = [
        ("capitalize", Value::from_function(filters::capitalize), 1),
        ("e", Value::from_function(filters::escape), 1),
        ("escape", Value::from_function(filters::escape), 1),
        ("format", Value::from_function(filters::format), usize::MAX),
        ("lower", Value::from_function(filters::lower), 1),
        ("replace", Value::from_function(filters::replace), 3),
        ("safe", Value::from_function(filters::safe), 1),
        ("string", Value::from_function(filters::string), 1),
        ("title", Value::from_function(filters::title), 1),
        ("trim", Value::from_function(filters::trim), 1),
        ("upper", Value::from_function(filters::upper), 1),
    ];
    for (name, builtin, texts) in builtins {
        environment.add_filter(name, move |state: &mut State, arguments: Rest<ValueOrKwargs>| {
            let mut arguments: Vec<Value> = arguments.0.into_iter().map(ValueOrKwargs::into_value).collect();
            for argument in arguments.iter_mut().take(texts) {
                *argument = as_text(argument)?;
            }
            builtin.call(state, &arguments)
        });
    }
}

fn bounded(value: &Value) -> Result<Value, Error> {
    if value.as_str().is_none_or(|text| text.len() <= limits::OPERAND_BYTES) {
        return Ok(value.clone());
    }
    let error = Diagnostic::error(
        Code::Limit,
        format!("this text has grown past {} MB", limits::OPERAND_BYTES >> 20),
    );
    let error = error.with_hint("look for a text that is joined to itself again and again");
    Err(Error::from(minijinja::ErrorKind::InvalidOperation).with_source(error))
}

fn as_text(value: &Value) -> Result<Value, Error> {
    if value.is_none() { Ok("".into()) } else { bounded(value) }
}

fn join(
    state: &mut State,
    list: &Value,
    joiner: Option<Value>,
    attribute: Option<Value>,
    options: Kwargs,
) -> Result<Value, Error> {
    let joiner = joiner.or(options.get("d")?).unwrap_or_else(|| "".into());
    let attribute: Option<Value> = attribute.or(options.get("attribute")?);
    options.assert_all_used()?;
    let mut list = list.clone();
    if let Some(attribute) = attribute {
        list = state.apply_filter("map", &[list, Kwargs::from_iter([("attribute", attribute)]).into()])?;
    }
    if !list.is_undefined() && list.try_iter().is_ok() {
        let text = |item: Value| as_text(&item).unwrap_or_else(Value::from);
        list = Value::make_iterable(move || list.try_iter().into_iter().flatten().map(text));
    }
    Value::from_function(filters::join).call(state, &[list, joiner])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn places_survive_the_filters() {
        let template = "{{ a.b ~ 'x' ~ (c or d[0]) }}{{ n + 1 }} ~ {{ e + f() }}{{ g }}";
        let guarded = guarded(template, None);
        let expected = "{{ a.b|_as_text ~ 'x' ~ (c|_as_text or d[0]|_as_text) }}{{ n + 1 }} ~ {{ e|_bounded + f()|_bounded }}{{ g }}";
        assert_eq!(guarded, expected);
        for part in ["a.b", "'x'", "d[0]", "f()", "{{ g"] {
            assert_eq!(
                original_offset(template, None, guarded.find(part).unwrap()),
                template.find(part).unwrap()
            );
        }
    }
}

//! Walks MiniJinja's syntax tree.

use minijinja::machinery::ast::{Call, CallArg, Expr, Macro, Stmt};

/// `None` if the template has a fault, which its compilation reports.
pub(super) fn parse(template: &str) -> Option<Stmt<'_>> {
    minijinja::machinery::parse(template, "", Default::default()).ok()
}

/// What a statement is made of.
#[derive(Default)]
pub(super) struct Parts<'t, 'a> {
    /// The expressions that it evaluates.
    pub read: Vec<&'t Expr<'a>>,
    /// The names that it gives values to.
    pub bound: Vec<&'t Expr<'a>>,
    pub inner: Vec<&'t Stmt<'a>>,
}

pub(super) fn parts_of<'t, 'a>(statement: &'t Stmt<'a>) -> Parts<'t, 'a> {
    let parts = |read: Vec<&'t Expr<'a>>, bound, inner: &'t [Stmt<'a>]| Parts {
        read,
        bound,
        inner: inner.iter().collect(),
    };
    let of_macro = |found: &'t Macro<'a>| {
        parts(found.defaults.iter().collect(), found.args.iter().collect(), &found.body)
    };
    match statement {
        Stmt::Template(it) => parts(vec![], vec![], &it.children),
        Stmt::EmitExpr(it) => parts(vec![&it.expr], vec![], &[]),
        Stmt::ForLoop(it) => Parts {
            read: [&it.iter].into_iter().chain(&it.filter_expr).collect(),
            bound: vec![&it.target],
            inner: it.body.iter().chain(&it.else_body).collect(),
        },
        Stmt::IfCond(it) => Parts {
            read: vec![&it.expr],
            bound: vec![],
            inner: it.true_body.iter().chain(&it.false_body).collect(),
        },
        Stmt::WithBlock(it) => {
            let (bound, read) = it.assignments.iter().map(|(name, value)| (name, value)).unzip();
            parts(read, bound, &it.body)
        }
        Stmt::Set(it) => parts(vec![&it.expr], vec![&it.target], &[]),
        Stmt::SetBlock(it) => parts(it.filter.iter().collect(), vec![&it.target], &it.body),
        Stmt::AutoEscape(it) => parts(vec![&it.enabled], vec![], &it.body),
        Stmt::FilterBlock(it) => parts(vec![&it.filter], vec![], &it.body),
        Stmt::Block(it) => parts(vec![], vec![], &it.body),
        Stmt::Import(it) => parts(vec![&it.expr], vec![&it.name], &[]),
        Stmt::FromImport(it) => {
            let names = it.names.iter().map(|(name, alias)| alias.as_ref().unwrap_or(name));
            parts(vec![&it.expr], names.collect(), &[])
        }
        Stmt::Extends(it) => parts(vec![&it.name], vec![], &[]),
        Stmt::Include(it) => parts(vec![&it.name], vec![], &[]),
        Stmt::Macro(it) => of_macro(it),
        Stmt::CallBlock(it) => {
            let mut parts = of_macro(&it.macro_decl);
            parts.read.extend(of_call(&it.call));
            parts
        }
        Stmt::Do(it) => parts(of_call(&it.call), vec![], &[]),
        Stmt::EmitRaw(_) | Stmt::Continue(_) | Stmt::Break(_) => Parts::default(),
    }
}

fn argument<'t, 'a>(argument: &'t CallArg<'a>) -> &'t Expr<'a> {
    let (CallArg::Pos(value)
    | CallArg::Kwarg(_, value)
    | CallArg::PosSplat(value)
    | CallArg::KwargSplat(value)) = argument;
    value
}

/// A function or a method is no value, so of the callee only the object counts.
fn of_call<'t, 'a>(call: &'t Call<'a>) -> Vec<&'t Expr<'a>> {
    let callee = match &call.expr {
        Expr::Var(_) => None,
        Expr::GetAttr(method) => Some(&method.expr),
        other => Some(other),
    };
    callee.into_iter().chain(call.args.iter().map(argument)).collect()
}

/// The expressions directly inside one.
pub(super) fn operands_of<'t, 'a>(expression: &'t Expr<'a>) -> Vec<&'t Expr<'a>> {
    match expression {
        Expr::Var(_) | Expr::Const(_) => Vec::new(),
        Expr::Slice(it) => [&it.expr].into_iter().chain(&it.start).chain(&it.stop).chain(&it.step).collect(),
        Expr::UnaryOp(it) => vec![&it.expr],
        Expr::BinOp(it) => vec![&it.left, &it.right],
        Expr::Compare(it) => [&it.expr].into_iter().chain(it.ops.iter().map(|other| &other.expr)).collect(),
        Expr::IfExpr(it) => [&it.test_expr, &it.true_expr].into_iter().chain(&it.false_expr).collect(),
        Expr::Filter(it) => it.expr.iter().chain(it.args.iter().map(argument)).collect(),
        Expr::Test(it) => [&it.expr].into_iter().chain(it.args.iter().map(argument)).collect(),
        Expr::GetAttr(it) => vec![&it.expr],
        Expr::GetItem(it) => vec![&it.expr, &it.subscript_expr],
        Expr::Call(it) => of_call(it),
        Expr::List(it) => it.items.iter().collect(),
        Expr::Tuple(it) => it.items.iter().collect(),
        Expr::Map(it) => it.keys.iter().chain(&it.values).collect(),
    }
}

/// Every expression that a template evaluates, in no order.
pub(super) fn expressions<'t, 'a>(template: &'t Stmt<'a>) -> impl Iterator<Item = &'t Expr<'a>> {
    let (mut statements, mut waiting) = (vec![template], Vec::new());
    while let Some(parts) = statements.pop().map(parts_of) {
        statements.extend(parts.inner);
        waiting.extend(parts.read);
    }
    std::iter::from_fn(move || {
        let next = waiting.pop()?;
        waiting.extend(operands_of(next));
        Some(next)
    })
}

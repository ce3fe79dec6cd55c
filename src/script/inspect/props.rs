//! A component's props, from the types that are written in its own file.

use std::cell::Cell;

use oxc::ast::ast::{
    BindingPattern, Class, ClassElement, Expression, FormalParameters, ObjectPropertyKind, TSLiteral,
    TSSignature, TSType, TSTypeName, TSTypeParameterInstantiation, UnaryOperator,
};

use super::declarations::{Declarations, NamedType, Value};
use crate::script::module::{Prop, Signature, Type};

/// Names may refer to each other in a circle.
const MOST_LOOKUPS: usize = 500;
const COMPONENT_TYPES: [&str; 5] = ["FC", "VFC", "FunctionComponent", "FunctionalComponent", "ComponentType"];
const MARKUP_TYPES: [&str; 6] =
    ["ReactNode", "ReactElement", "Element", "ComponentChildren", "ComponentChild", "VNode"];

/// `None` if no type is written.
pub(super) fn of_component<'a>(declarations: &Declarations<'a>, value: Value<'a>) -> Option<Signature> {
    let reader = Reader { declarations, lookups: Cell::new(0) };
    let mut found = Found::default();
    reader.find(value, &mut found);
    let mut signature = Signature::default();
    reader.add_members(found.props?, &mut signature);
    for prop in &mut signature.props {
        prop.is_required &= !found.defaults.contains(&prop.name);
    }
    Some(signature)
}

#[derive(Default)]
struct Found<'a> {
    props: Option<&'a TSType<'a>>,
    /// The props that have a default.
    defaults: Vec<String>,
}

struct Reader<'d, 'a> {
    declarations: &'d Declarations<'a>,
    lookups: Cell<usize>,
}

type Arguments<'a> = Option<&'a TSTypeParameterInstantiation<'a>>;

fn argument<'a>(arguments: Arguments<'a>, index: usize) -> Option<&'a TSType<'a>> {
    arguments?.params.get(index)
}

/// `FC` for `React.FC`.
fn last_name<'a>(name: &TSTypeName<'a>) -> &'a str {
    match name {
        TSTypeName::IdentifierReference(name) => name.name.as_str(),
        TSTypeName::QualifiedName(name) => name.right.name.as_str(),
        TSTypeName::ThisExpression(_) => "",
    }
}

impl<'a> Reader<'_, 'a> {
    fn may_look_up(&self) -> bool {
        self.lookups.replace(self.lookups.get() + 1) < MOST_LOOKUPS
    }

    fn named(&self, name: &TSTypeName<'a>) -> Option<&[NamedType<'a>]> {
        if !name.is_identifier() || !self.may_look_up() {
            return None;
        }
        self.declarations.types.get(last_name(name)).map(Vec::as_slice)
    }

    fn find(&self, value: Value<'a>, found: &mut Found<'a>) {
        match value {
            Value::Function(function) => in_parameters(&function.params, found),
            Value::Class(class) => in_class(class, found),
            Value::Variable(variable) => {
                if let Some(TSType::TSTypeReference(kind)) =
                    variable.type_annotation.as_ref().map(|it| &it.type_annotation)
                    && COMPONENT_TYPES.contains(&last_name(&kind.type_name))
                {
                    found.props = found.props.or(argument(kind.type_arguments.as_deref(), 0));
                }
                if let Some(value) = &variable.init {
                    self.in_expression(value, found);
                }
            }
            Value::Expression(expression) => self.in_expression(expression, found),
        }
    }

    fn in_expression(&self, expression: &'a Expression<'a>, found: &mut Found<'a>) {
        match expression.get_inner_expression() {
            Expression::ArrowFunctionExpression(function) => in_parameters(&function.params, found),
            Expression::FunctionExpression(function) => in_parameters(&function.params, found),
            Expression::ClassExpression(class) => in_class(class, found),
            Expression::Identifier(name) if self.may_look_up() => {
                if let Some(&value) = self.declarations.values.get(name.name.as_str()) {
                    self.find(value, found);
                }
            }
            // Any other wrapper may take props away, or add some.
            Expression::CallExpression(call) => {
                let index = match call.callee_name() {
                    Some("memo") => 0,
                    Some("forwardRef") => 1,
                    _ => return,
                };
                found.props = found.props.or(argument(call.type_arguments.as_deref(), index));
                if let Some(wrapped) = call.arguments.first().and_then(|first| first.as_expression()) {
                    self.in_expression(wrapped, found);
                }
            }
            _ => {}
        }
    }

    fn add_members(&self, kind: &'a TSType<'a>, signature: &mut Signature) {
        match kind {
            TSType::TSTypeLiteral(object) => self.add_each(&object.members, signature),
            TSType::TSParenthesizedType(inner) => self.add_members(&inner.type_annotation, signature),
            TSType::TSIntersectionType(all) => {
                all.types.iter().for_each(|part| self.add_members(part, signature))
            }
            TSType::TSTypeReference(named) => {
                self.add_named(&named.type_name, named.type_arguments.as_deref(), signature)
            }
            _ => signature.is_open = true,
        }
    }

    fn add_named(&self, name: &TSTypeName<'a>, arguments: Arguments<'a>, signature: &mut Signature) {
        let Some(parts) = self.named(name) else {
            let first = signature.props.len();
            match (last_name(name), argument(arguments, 0)) {
                ("Readonly" | "PropsWithChildren" | "RenderableProps", Some(inner)) => {
                    self.add_members(inner, signature)
                }
                ("Partial", Some(inner)) => {
                    self.add_members(inner, signature);
                    signature.props.iter_mut().skip(first).for_each(|prop| prop.is_required = false);
                }
                _ => signature.is_open = true,
            }
            return;
        };
        for part in parts {
            match *part {
                NamedType::Alias(kind) => self.add_members(kind, signature),
                NamedType::Interface(interface) => {
                    for base in &interface.extends {
                        self.add_named(&base.type_name, base.type_arguments.as_deref(), signature);
                    }
                    self.add_each(&interface.body.body, signature);
                }
            }
        }
    }

    fn add_each(&self, members: &'a [TSSignature<'a>], signature: &mut Signature) {
        for member in members {
            let (key, written, is_optional) = match member {
                TSSignature::TSPropertySignature(it) => {
                    (it.key.static_name(), it.type_annotation.as_ref(), it.optional)
                }
                TSSignature::TSMethodSignature(it) => (it.key.static_name(), None, true),
                _ => (None, None, true),
            };
            let Some(name) = key else {
                signature.is_open = true;
                continue;
            };
            let mut may_be_absent = is_optional;
            let kind = written.map_or(Type::Unknown, |it| self.kind(&it.type_annotation, &mut may_be_absent));
            signature.props.retain(|known| known.name != name);
            let is_required = !may_be_absent && kind != Type::Code;
            signature.props.push(Prop { name: name.into_owned(), kind, is_required });
        }
    }

    fn kind(&self, kind: &'a TSType<'a>, may_be_absent: &mut bool) -> Type {
        let list_of = |item| Type::List(Box::new(self.kind(item, &mut false)));
        match kind {
            TSType::TSStringKeyword(_) | TSType::TSTemplateLiteralType(_) => Type::String,
            TSType::TSNumberKeyword(_) => Type::Number,
            TSType::TSBooleanKeyword(_) => Type::Boolean,
            TSType::TSUndefinedKeyword(_) | TSType::TSNullKeyword(_) => {
                *may_be_absent = true;
                Type::OneOf(Vec::new())
            }
            TSType::TSLiteralType(it) => {
                literal(&it.literal).map_or(Type::Unknown, |value| Type::OneOf(vec![value]))
            }
            TSType::TSArrayType(list) => list_of(&list.element_type),
            TSType::TSTupleType(_) => Type::List(Box::new(Type::Unknown)),
            TSType::TSTypeLiteral(_) => Type::Object,
            TSType::TSFunctionType(_) => Type::Code,
            TSType::TSParenthesizedType(inner) => self.kind(&inner.type_annotation, may_be_absent),
            TSType::TSTypeOperatorType(it) if it.operator.to_str() == "readonly" => {
                self.kind(&it.type_annotation, may_be_absent)
            }
            TSType::TSUnionType(union) => union
                .types
                .iter()
                .map(|part| self.kind(part, may_be_absent))
                .fold(Type::OneOf(Vec::new()), either),
            TSType::TSTypeReference(it) => match (self.named(&it.type_name), last_name(&it.type_name)) {
                (Some([NamedType::Alias(kind)]), _) => self.kind(kind, may_be_absent),
                (None, "Array" | "ReadonlyArray") => {
                    argument(it.type_arguments.as_deref(), 0).map_or(Type::Unknown, list_of)
                }
                (None, name) if MARKUP_TYPES.contains(&name) => Type::Code,
                _ => Type::Unknown,
            },
            _ => Type::Unknown,
        }
    }
}

fn either(one: Type, other: Type) -> Type {
    match (one, other) {
        (Type::OneOf(values), Type::OneOf(more)) => Type::OneOf([values, more].concat()),
        (Type::OneOf(none), kind) | (kind, Type::OneOf(none)) if none.is_empty() => kind,
        (Type::Code, _) | (_, Type::Code) => Type::Code,
        _ => Type::Unknown,
    }
}

fn literal(literal: &TSLiteral) -> Option<serde_json::Value> {
    let number = |value: f64| if value.fract() == 0.0 { (value as i64).into() } else { value.into() };
    match literal {
        TSLiteral::StringLiteral(text) => Some(text.value.as_str().into()),
        TSLiteral::BooleanLiteral(flag) => Some(flag.value.into()),
        TSLiteral::NumericLiteral(it) => Some(number(it.value)),
        TSLiteral::UnaryExpression(it) if it.operator == UnaryOperator::UnaryNegation => match &it.argument {
            Expression::NumericLiteral(positive) => Some(number(-positive.value)),
            _ => None,
        },
        _ => None,
    }
}

fn in_parameters<'a>(parameters: &'a FormalParameters<'a>, found: &mut Found<'a>) {
    let Some(first) = parameters.items.first() else { return };
    found.props = found.props.or(first.type_annotation.as_ref().map(|it| &it.type_annotation));
    if let BindingPattern::ObjectPattern(pattern) = &first.pattern {
        let with_default =
            pattern.properties.iter().filter(|it| matches!(it.value, BindingPattern::AssignmentPattern(_)));
        found.defaults.extend(with_default.filter_map(|it| it.key.static_name()).map(String::from));
    }
}

fn in_class<'a>(class: &'a Class<'a>, found: &mut Found<'a>) {
    found.props =
        found.props.or(class.heritage.as_ref().and_then(|base| argument(base.type_arguments.as_deref(), 0)));
    for member in &class.body.body {
        if let ClassElement::PropertyDefinition(field) = member
            && field.key.is_specific_static_name("defaultProps")
            && let Some(Expression::ObjectExpression(defaults)) =
                field.value.as_ref().map(Expression::get_inner_expression)
        {
            for default in &defaults.properties {
                if let ObjectPropertyKind::ObjectProperty(default) = default {
                    found.defaults.extend(default.key.static_name().map(String::from));
                }
            }
        }
    }
}

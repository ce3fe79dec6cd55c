//! Makes a template value of a type that computes its fields by name.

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
pub(super) use object_with_fields;

//! Types as an annotation writes them.

use crate::{Body, TypeName, TypeRef, TypeRefId};

pub(crate) fn type_ref(body: &Body, id: TypeRefId) -> String {
    let mut text = String::new();
    write(body, id, 0, &mut text);
    text
}

/// `loosest` is 0 anywhere, 1 before an arrow, and 2 in a tuple or before a type's name.
fn write(body: &Body, id: TypeRefId, loosest: u8, text: &mut String) {
    let (level, mark, parts) = match &body[id] {
        TypeRef::Missing | TypeRef::Wildcard => return text.push('_'),
        TypeRef::Var(name) => return text.extend(["'", name]),
        TypeRef::Arrow(from, to) => (0, " -> ", vec![(*from, 1), (*to, 0)]),
        TypeRef::Tuple(items) => (1, " * ", items.iter().map(|it| (*it, 2)).collect()),
        TypeRef::Named { arguments, .. } => {
            let inner = if arguments.len() > 1 { 0 } else { 2 };
            (2, ", ", arguments.iter().map(|it| (*it, inner)).collect())
        }
    };
    let is_bracketed = level < loosest || (level == 2 && parts.len() > 1);
    text.push_str(if is_bracketed { "(" } else { "" });
    for (index, (part, loosest)) in parts.iter().enumerate() {
        text.push_str(if index == 0 { "" } else { mark });
        syntax::deeper(|| write(body, *part, *loosest, text));
    }
    text.push_str(if is_bracketed { ")" } else { "" });
    if let TypeRef::Named { name, .. } = &body[id] {
        text.push_str(if parts.is_empty() { "" } else { " " });
        match name {
            TypeName::Outer(reference) => text.push_str(&body[*reference].to_string()),
            TypeName::Own(name) => text.push_str(name),
        }
    }
}

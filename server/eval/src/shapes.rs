//! The constructors and record layouts that a session has met. Values hold only their numbers.

use hir::{Name, Phrase, TypeDecl};
use rustc_hash::FxHashMap;

use crate::value::{Kind, Shape};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ConstructorId(pub u32);

/// Two constructors that agree in all of this are the same one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Constructor {
    /// As it is printed, with its module if that is not open.
    pub name: Name,
    pub arity: usize,
    pub origin: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Origin {
    /// OCaml's tag: its position among its type's constructors with, or without, an argument.
    Variant(usize),
    /// Each definition of an exception is a new one. Those of `Stdlib` have no phrase.
    Exception(Option<Phrase>),
    Undeclared,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Layout {
    /// Each field's name, and whether it is mutable.
    pub fields: Box<[(Name, bool)]>,
    pub is_abstract: bool,
}

impl Layout {
    pub(crate) fn declared(decl: &TypeDecl) -> Layout {
        let fields = decl.fields.iter().map(|it| (it.name.clone(), it.is_mutable)).collect();
        Layout { fields, is_abstract: decl.is_abstract }
    }

    /// Without a declared type, a record has its fields as they are written, and all are mutable.
    pub(crate) fn undeclared<'a>(written: impl IntoIterator<Item = &'a Name>) -> Layout {
        Layout {
            fields: written.into_iter().map(|it| (it.clone(), true)).collect(),
            is_abstract: false,
        }
    }
}

macro_rules! known_constructors {
    ($($constant:ident $name:literal $arity:literal $origin:expr,)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Known { $($constant,)* }

        impl ConstructorId {
            $(pub const $constant: ConstructorId = ConstructorId(Known::$constant as u32);)*
        }

        const KNOWN: &[(&str, usize, Origin)] = &[$(($name, $arity, $origin),)*];
    };
}

// These agree with the library's declarations, so the interpreter and the library share them.
known_constructors! {
    FALSE "false" 0 Origin::Variant(0),
    TRUE "true" 0 Origin::Variant(1),
    UNIT "()" 0 Origin::Variant(0),
    NIL "[]" 0 Origin::Variant(0),
    CONS "::" 2 Origin::Variant(0),
    MATCH_FAILURE "Match_failure" 1 Origin::Exception(None),
    ASSERT_FAILURE "Assert_failure" 1 Origin::Exception(None),
    INVALID_ARGUMENT "Invalid_argument" 1 Origin::Exception(None),
    FAILURE "Failure" 1 Origin::Exception(None),
    STACK_OVERFLOW "Stack_overflow" 0 Origin::Exception(None),
    DIVISION_BY_ZERO "Division_by_zero" 0 Origin::Exception(None),
    END_OF_FILE "End_of_file" 0 Origin::Exception(None),
}

impl Shape {
    pub const REF: Shape = Shape::new(Kind::Record, 0);
}

pub struct Shapes {
    constructors: Vec<Constructor>,
    constructor_ids: FxHashMap<Constructor, ConstructorId>,
    layouts: Vec<Layout>,
    layout_shapes: FxHashMap<Layout, Shape>,
}

impl Default for Shapes {
    fn default() -> Shapes {
        let (constructor_ids, layout_shapes) = Default::default();
        let mut shapes =
            Shapes { constructors: vec![], constructor_ids, layouts: vec![], layout_shapes };
        for (name, arity, origin) in KNOWN.iter().copied() {
            shapes.intern_constructor(Constructor { name: name.into(), arity, origin });
        }
        shapes.intern_layout(Layout {
            fields: [("contents".into(), true)].into(),
            is_abstract: false,
        });
        shapes
    }
}

impl Shapes {
    pub fn intern_constructor(&mut self, constructor: Constructor) -> ConstructorId {
        *self.constructor_ids.entry(constructor).or_insert_with_key(|constructor| {
            self.constructors.push(constructor.clone());
            ConstructorId(self.constructors.len() as u32 - 1)
        })
    }

    pub fn intern_layout(&mut self, layout: Layout) -> Shape {
        *self.layout_shapes.entry(layout).or_insert_with_key(|layout| {
            self.layouts.push(layout.clone());
            Shape::new(Kind::Record, self.layouts.len() as u32 - 1)
        })
    }

    pub fn constructor(&self, id: ConstructorId) -> &Constructor {
        &self.constructors[id.0 as usize]
    }

    /// The layout of a record's shape.
    pub fn layout(&self, shape: Shape) -> &Layout {
        &self.layouts[shape.tag() as usize]
    }

    pub fn is_mutable(&self, shape: Shape) -> bool {
        match shape.kind() {
            Kind::Array | Kind::Lazy => true,
            Kind::Record => self.layout(shape).fields.iter().any(|(_, is_mutable)| *is_mutable),
            _ => false,
        }
    }
}

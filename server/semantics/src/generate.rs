//! Random programs for property tests, here and in other crates. A seed always gives the same one.

/// Few names, so that shadowing and capture are common.
const NAMES: &[&str] = &["x", "y", "z", "f", "g", "k"];

const DEPTH: u32 = 5;

/// A well-scoped, well-typed program that ends: a few definitions, then an expression whose value
/// holds no function. With `has_effects`, it may also use refs, print, and raise.
pub fn program(seed: u64, has_effects: bool) -> String {
    let mut generator = Generator { state: seed, has_effects, scope: Vec::new() };
    let mut text = String::from("type point = { a : int; b : int } exception Stop of int;;\n");
    for _ in 0..generator.below(3) {
        let (name, ty) = (generator.name(), generator.any_type());
        text += &format!("let {name} = {};;\n", generator.expr(ty, DEPTH - 2));
        generator.scope.push((name, ty));
    }
    let ty = generator.pick(&[Type::Int, Type::Int, Type::Bool, Type::List, Type::Pair]);
    text + &generator.expr(ty, DEPTH)
}

/// A λ-term that may be open, and may have no normal form.
pub fn lambda_term(seed: u64) -> String {
    Generator { state: seed, has_effects: false, scope: Vec::new() }.lambda_term(DEPTH)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Type {
    Int,
    Bool,
    List,
    Pair,
    Point,
    /// `int -> int`.
    Function,
    /// `(int -> int) -> int -> int`.
    Functional,
    Ref,
    /// What a name has while a recursive function hides it, so that nothing calls that endlessly.
    Hidden,
}

struct Generator {
    state: u64,
    has_effects: bool,
    scope: Vec<(&'static str, Type)>,
}

/// Code with holes. `%` is a digit, `$0` a name, and `#i` an expression of the type with that letter.
/// From `«0i` to `»`, name 0 is in scope with the type of that letter.
type Template = &'static str;

impl Type {
    fn of_letter(letter: char) -> Type {
        match letter {
            'i' => Type::Int,
            'b' => Type::Bool,
            'l' => Type::List,
            'p' => Type::Pair,
            'o' => Type::Point,
            'f' => Type::Function,
            'h' => Type::Functional,
            'r' => Type::Ref,
            _ => Type::Hidden,
        }
    }

    /// The first has no parts that could recur. `#t` is an expression of the type itself.
    fn templates(self) -> &'static [Template] {
        match self {
            Type::Int | Type::Hidden => &[
                "%",
                "#i + #i",
                "#i - #i",
                "#i * #i",
                "succ #i",
                "#f #i",
                "#h #f #i",
                "fst #p",
                "#o.b",
                "List.length #l",
                "#i |> #f",
                "List.fold_left (fun $0 $1 -> «0i«1i#i»») #i #l",
                "let rec $0 $1 = «0-«1iif $1 <= 0 then #i else #i + $0 ($1 - 1)»» in «0-$0 (#i mod 3)»",
                "let rec $0 $1 = if $1 <= 0 then 1 else $2 ($1 - 1) and $2 $1 = «0-«2-«1i#i»»» + $0 $1 in $2 2",
            ],
            Type::Bool => &["% < %", "#i < #i", "#l = #l", "#b && #b", "#b || #b", "not #b"],
            Type::List => &["[%]", "[]", "[#i; #i]", "#i :: #l", "#l @ #l", "List.map #f #l"],
            Type::Pair => &["%, %", "#i, #i"],
            Type::Point => &["{ a = %; b = % }", "{ b = #i; a = #i }", "{ #o with b = #i }"],
            Type::Function => &[
                "succ",
                "fun $0 -> «0i#i»",
                "fun $0 -> «0i#i»",
                "#h #f",
                "(+) #i",
                "function 0 -> #i | $0 -> «0i#i»",
            ],
            Type::Functional => {
                &["fun $0 $1 -> $0 ($0 $1)", "fun $0 $1 -> «0f«1i#i»»", "fun $0 -> «0f#f»"]
            }
            Type::Ref => &["ref %", "ref #i"],
        }
    }
}

const ANY: &[Template] = &[
    "let $0 = #i in «0i#t»",
    "let $0 = #f in «0f#t»",
    "let $0 = #h and $1 = #l in «0h«1l#t»»",
    "let ($0, $1) = #p in «0i«1i#t»»",
    "(fun $0 -> «0i#t») #i",
    "if #b then #t else #t",
    "match #l with [] -> #t | $0 :: $1 when «0i«1l#b -> #t»» | _ -> #t",
    "match Some #i, #o with Some $0, { a = $1; _ } -> «0i«1i#t»» | None, _ -> #t",
];

const EFFECTS: &[Template] = &[
    "print_int #i; #t",
    "let $0 = #r in «0r#t»",
    "#r := #i; #t",
    "let $0 = !#r in «0i#t»",
    "try #t with Stop $0 -> «0i#t»",
    "match #i / #i with $0 -> «0i#t» | exception Division_by_zero -> #t",
    "try (if #b then raise (Stop #i)); #t with Stop 0 -> #t",
    "for $0 = 1 to 2 do «0iprint_int #i» done; #t",
    "let $0 = Lazy.force (lazy #i) + [|#i; #i|].(1) in «0i#t»",
];

impl Generator {
    fn below(&mut self, bound: usize) -> usize {
        self.state = self.state.wrapping_add(1);
        self.state = hir::tree::mix(self.state, 0);
        (self.state % bound as u64) as usize
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    fn name(&mut self) -> &'static str {
        self.pick(NAMES)
    }

    fn any_type(&mut self) -> Type {
        let types = [Type::Int, Type::List, Type::Function, Type::Functional, Type::Ref];
        self.pick(&types[..types.len() - usize::from(!self.has_effects)])
    }

    fn expr(&mut self, ty: Type, depth: u32) -> String {
        let has_type =
            |name: &&str| self.scope.iter().rfind(|it| it.0 == *name).is_some_and(|it| it.1 == ty);
        let variables: Vec<_> = NAMES.iter().copied().filter(has_type).collect();
        let template = match self.below(10) {
            roll if !variables.is_empty() && (depth == 0 || roll < 2) => {
                return self.pick(&variables).to_owned();
            }
            _ if depth == 0 => ty.templates()[0],
            2..5 => self.pick(ANY),
            5..7 if self.has_effects => self.pick(EFFECTS),
            _ => self.pick(ty.templates()),
        };
        format!("({})", self.fill(template, ty, depth))
    }

    fn fill(&mut self, template: Template, ty: Type, depth: u32) -> String {
        let first = self.below(NAMES.len());
        let name = |digit: char| {
            NAMES[(first + digit.to_digit(10).unwrap_or_default() as usize) % NAMES.len()]
        };
        let (mut text, mut characters) = (String::new(), template.chars().peekable());
        while let Some(character) = characters.next() {
            match (
                character,
                characters.next_if(|next| matches!(character, '#' | '$' | '«') && *next != ' '),
            ) {
                ('%', _) => text += &self.below(5).to_string(),
                ('$', Some(digit)) => text += name(digit),
                ('#', Some('t')) => text += &self.expr(ty, depth - 1),
                ('#', Some(letter)) => text += &self.expr(Type::of_letter(letter), depth - 1),
                ('«', Some(digit)) => self
                    .scope
                    .extend(characters.next().map(|it| (name(digit), Type::of_letter(it)))),
                ('»', _) => _ = self.scope.pop(),
                _ => text.push(character),
            }
        }
        text
    }

    fn lambda_term(&mut self, depth: u32) -> String {
        let name = self.pick(&NAMES[..3]);
        match self.below(if depth == 0 { 1 } else { 7 }) {
            0 => name.to_owned(),
            1..3 => format!("(λ{name}. {})", self.lambda_term(depth - 1)),
            3..5 => format!("({} {})", self.lambda_term(depth - 1), self.lambda_term(depth - 1)),
            _ => format!(
                "((λ{name}. {}) {})",
                self.lambda_term(depth - 1),
                self.lambda_term(depth - 1)
            ),
        }
    }
}

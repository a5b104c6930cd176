//! Tells definitions of one name apart in a reduction, where each stays a name until it is unfolded.

use eval::{Program, Unit};
use hir::{ModuleId, Name, Phrase};
use rustc_hash::{FxHashMap, FxHashSet};
use syntax::operator::is_operator;

#[derive(Default)]
pub(crate) struct Namesakes {
    /// The file's names that are in scope at the subject.
    visible: FxHashSet<Name>,
    aliases: FxHashMap<(Phrase, Name), Name>,
    /// What to say of each alias that has not been shown yet.
    notes: FxHashMap<Name, String>,
}

impl Namesakes {
    /// A name is kept for the definition that it means after the first `count` phrases. The others
    /// become `x'1`, `x'2` and so on.
    pub fn new(program: &Program, count: usize) -> Namesakes {
        let file = || program.units().iter().enumerate().filter(|it| it.1.module == ModuleId::File);
        let mut definers = FxHashMap::<&Name, Vec<(usize, Phrase)>>::default();
        for (position, unit) in file() {
            let names = unit.body.globals().map(|global| &unit.body[global].name);
            for name in names.filter(|it| !is_operator(it)) {
                definers.entry(name).or_default().push((position, unit.phrase));
            }
        }
        let taken: FxHashSet<_> =
            file().flat_map(|it| it.1.body.bindings.values()).map(|it| &it.name).collect();

        let mut namesakes = Namesakes::default();
        for (name, definers) in definers {
            let in_scope = definers.iter().rposition(|(position, _)| *position < count);
            namesakes.visible.extend(in_scope.map(|_| name.clone()));
            let kept = in_scope.unwrap_or_default();
            let others = definers.iter().enumerate().filter(|(index, _)| *index != kept);
            let aliases = (1..).map(|number| Name::from(format!("{name}'{number}")));
            for ((index, (_, phrase)), alias) in
                others.zip(aliases.filter(|it| !taken.contains(it)))
            {
                let when = if index < kept { "an earlier" } else { "a later" };
                let note = format!("{alias} is {when} definition of {name}");
                namesakes.notes.insert(alias.clone(), note);
                namesakes.aliases.insert((*phrase, name.clone()), alias);
            }
        }
        namesakes
    }

    /// How terms are to write the `name` that `definer` defines.
    pub fn written(&self, definer: &Unit, name: Name) -> Name {
        self.aliases.get(&(definer.phrase, name.clone())).cloned().unwrap_or(name)
    }

    /// Whether the library's `name` needs its module, since the file has taken the name.
    pub fn hides(&self, name: &Name) -> bool {
        self.visible.contains(name)
    }

    /// Explains the aliases that `term` is the first to show.
    pub fn introduce(&mut self, term: &str) -> Option<String> {
        if self.notes.is_empty() {
            return None;
        }
        let words = term.split(|it: char| !(it.is_alphanumeric() || matches!(it, '_' | '\'')));
        let notes: Vec<_> = words.filter_map(|word| self.notes.remove(word)).collect();
        (!notes.is_empty()).then(|| notes.join("; "))
    }
}

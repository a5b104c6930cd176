//! The settings in force, and what each could be switched to.

use hir::Database;
use hir::settings::{Model, Order, Overrides, Settings, Strategy, comment_entries};
use syntax::TextRange;

#[derive(Debug)]
pub struct Switch {
    pub name: &'static str,
    pub value: &'static str,
    /// The `name=value` in the file's comment, which no setting of the editor can beat.
    pub entry: Option<TextRange>,
    pub choices: Vec<Choice>,
}

#[derive(Debug)]
pub struct Choice {
    pub value: &'static str,
    pub meaning: &'static str,
    /// Why it cannot go with the other settings.
    pub conflict: Option<&'static str>,
}

const MEANINGS: &[(&str, &str, &str)] = &[
    ("scope", "lexical", "A function sees the variables where it was written"),
    ("scope", "dynamic", "A function sees the variables where it is called"),
    ("strategy", "value", "An argument is evaluated before the call"),
    ("strategy", "name", "An argument is evaluated at each use"),
    ("strategy", "need", "An argument is evaluated at its first use, and shared"),
    ("strategy", "normal", "The leftmost, outermost redex goes first, even under λ"),
    ("model", "env", "A call extends an environment"),
    ("model", "subst", "A call substitutes its argument in the body"),
    ("order", "left", "Operands are evaluated left to right"),
    ("order", "right", "Operands are evaluated right to left"),
    ("notation", "plain", "Judgements read <env, e> ==> v"),
    ("notation", "nano", "Judgements read env ; t ⇓ₑ v"),
    ("notation", "cs421", "Judgements read η, e ⇓ v"),
    ("notation", "core", "Judgements read env :: e --> v"),
    ("notation", "cs6848", "Judgements read ρ ⊢ e ▷ v"),
    ("desugar", "off", "let and let rec have rules of their own"),
    ("desugar", "on", "let and let rec are read as applications"),
    ("eta", "off", "Normal order contracts only β-redexes"),
    ("eta", "on", "Normal order also contracts η-redexes"),
    ("types", "off", "Types are not checked"),
    ("types", "warn", "A type mismatch is a warning"),
    ("types", "error", "A type mismatch is an error"),
];

/// Every setting that has a list of values.
pub fn switches(db: &Database) -> Vec<Switch> {
    let first = db.phrases().next().map(|(phrase, _)| phrase.syntax(db));
    let entries = first.map(|first| comment_entries(first)).unwrap_or_default();
    let choice = |&(name, value, meaning): &(&str, &'static str, &'static str)| {
        let mut overrides = Overrides::default();
        overrides.set(name, value).ok()?;
        Some(Choice { value, meaning, conflict: db.settings_with(overrides).conflict() })
    };
    let switch = |(name, value)| Switch {
        name,
        value,
        entry: entries.iter().rfind(|entry| entry.name == name).map(|entry| entry.range),
        choices: MEANINGS.iter().filter(|it| it.0 == name).filter_map(choice).collect(),
    };
    db.settings().words().into_iter().map(switch).collect()
}

/// A few words for a status bar: the scope, the strategy, and whatever else is unusual.
pub fn semantics_summary(settings: Settings) -> String {
    let mut parts = vec![settings.scope.word().to_owned()];
    parts.push(match settings.strategy {
        Strategy::Normal => "normal order".to_owned(),
        strategy => format!("by {}", strategy.word()),
    });
    let unusual = [
        (settings.model == Model::Substitution, "substitution"),
        (settings.order == Order::RightToLeft, "right to left"),
        (settings.eta, "η"),
    ];
    parts.extend(unusual.iter().filter(|it| it.0).map(|it| it.1.to_owned()));
    parts.join(" · ")
}

#[cfg(test)]
mod tests {
    use hir::settings::{FileKind, Notation, Scoping, Typing};

    use super::*;

    #[test]
    fn every_value_is_offered() {
        let offered = switches(&Database::new("", FileKind::NanoCaml));
        let counts: Vec<_> = offered.iter().map(|switch| switch.choices.len()).collect();
        let (on_or_off, model, scope) = (2, Model::CHOICES.len(), Scoping::CHOICES.len());
        let (strategy, order) = (Strategy::CHOICES.len(), Order::CHOICES.len());
        let (notation, types) = (Notation::CHOICES.len(), Typing::CHOICES.len());
        assert_eq!(counts, [model, scope, strategy, order, on_or_off, on_or_off, notation, types]);
    }
}

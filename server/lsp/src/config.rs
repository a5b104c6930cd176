//! The editor's settings, as JSON.

use ide::settings::Overrides;
use serde_json::Value;

pub(crate) const SECTION: &str = "nanocaml";
const HINTS: &str = "inlayHints";

#[derive(Clone, Default)]
pub(crate) struct Config {
    pub settings: Overrides,
    pub hints: ide::Hints,
    /// What was wrong in the JSON. Those settings are left unset.
    pub errors: Vec<String>,
}

impl Config {
    /// Whether `json` says anything about our settings.
    pub fn is_in(json: &Value) -> bool {
        [SECTION, HINTS].iter().chain(Overrides::NAMES).any(|name| json.get(name).is_some())
    }

    /// Takes the section itself, or an object that holds it. Names that are not ours are the
    /// editor's own, and are passed over.
    pub fn read(json: &Value) -> Config {
        let section = json.get(SECTION).unwrap_or(json);
        let mut settings = Overrides::default();
        let set = |name: &&str| {
            let value = match section.get(name)? {
                Value::Null => return None,
                Value::String(text) if matches!(text.as_str(), "" | "default") => return None,
                Value::String(text) => text.clone(),
                Value::Bool(is_on) => if *is_on { "on" } else { "off" }.to_owned(),
                // Lua has only floats, and writes a large one as `1e+09`.
                Value::Number(number) => number.as_f64()?.to_string(),
                other => other.to_string(),
            };
            settings.set(name, &value).err()
        };
        let mut errors: Vec<_> = Overrides::NAMES.iter().filter_map(set).collect();
        let mut hints = ide::Hints::default();
        for (name, switch) in [("types", &mut hints.types), ("captures", &mut hints.captures)] {
            match &section[HINTS][name] {
                Value::Null => {}
                Value::Bool(is_on) => *switch = *is_on,
                other => {
                    errors.push(format!("`{HINTS}.{name}` is `true` or `false`, not `{other}`"))
                }
            }
        }
        Config { settings, hints, errors }
    }
}

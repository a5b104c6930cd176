//! The editor's settings, as JSON.

use ide::settings::Overrides;
use ide::{Hints, TypeHints};
use serde_json::Value;

use crate::capabilities::ClientFeatures;

pub(crate) const SECTION: &str = "nanocaml";
const HINTS: &str = "inlayHints";

#[derive(Clone, Default)]
pub(crate) struct Config {
    pub settings: Overrides,
    pub hints: Hints,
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
        Config::read_for(json, ClientFeatures::default())
    }

    /// As [`Config::read`], with the defaults that suit `client`.
    pub fn read_for(json: &Value, client: ClientFeatures) -> Config {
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
        let hints = read_hints(&section[HINTS], client, &mut errors);
        Config { settings, hints, errors }
    }
}

fn read_hints(json: &Value, client: ClientFeatures, errors: &mut Vec<String>) -> Hints {
    // A lens already shows the type of each top-level definition.
    let types = if client.shows_lenses { TypeHints::Local } else { TypeHints::All };
    let mut hints = Hints { types, captures: false };
    let is_unset = |value: &Value| value.is_null() || value == "default";
    match &json["types"] {
        Value::Bool(true) => hints.types = TypeHints::All,
        Value::Bool(false) => hints.types = TypeHints::Off,
        value if value == "local" => hints.types = TypeHints::Local,
        value if is_unset(value) => {}
        other => {
            errors.push(format!("`{HINTS}.types` is `true`, `false` or `\"local\"`, not `{other}`"))
        }
    }
    match &json["captures"] {
        Value::Bool(is_on) => hints.captures = *is_on,
        value if is_unset(value) => {}
        other => errors.push(format!("`{HINTS}.captures` is `true` or `false`, not `{other}`")),
    }
    hints
}

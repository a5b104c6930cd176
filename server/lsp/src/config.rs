//! The editor's settings, as JSON.

use ide::settings::Overrides;
use serde_json::Value;

pub(crate) const SECTION: &str = "nanocaml";

#[derive(Clone, Default)]
pub(crate) struct Config {
    pub settings: Overrides,
    pub hints: ide::Hints,
}

impl Config {
    /// Takes the section itself, or an object that holds it. Also returns what was wrong in it.
    /// Names that are not ours are the editor's own, and are passed over.
    pub fn read(json: &Value) -> (Config, Vec<String>) {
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
            match &section["inlayHints"][name] {
                Value::Null => {}
                Value::Bool(is_on) => *switch = *is_on,
                other => {
                    errors.push(format!("`inlayHints.{name}` is `true` or `false`, not `{other}`"))
                }
            }
        }
        (Config { settings, hints }, errors)
    }
}

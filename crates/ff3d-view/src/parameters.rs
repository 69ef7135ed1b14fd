//! The values that the user has given to a program's `param`s.

use std::collections::BTreeMap;

use ff3d_options::{Parameter, resolve_parameters};
use serde::Serialize;

pub struct Parameters {
    declared: Vec<Parameter>,
    chosen: BTreeMap<String, String>,
}

/// One slider or field. Numbers travel as text, because JavaScript's cannot hold every `int`.
#[derive(Serialize)]
pub struct Control {
    name: String,
    kind: &'static str,
    usual: String,
    value: String,
    range: Option<[String; 2]>,
}

impl Parameters {
    /// Starts from the command line's `NAME=VALUE` words.
    pub fn new(definitions: &[String]) -> Parameters {
        let pairs = definitions.iter().filter_map(|definition| definition.split_once('='));
        Parameters { declared: Vec::new(), chosen: pairs.map(|(name, text)| (name.into(), text.into())).collect() }
    }

    /// Takes a new build's parameters. A choice lasts while it is valid, unless the user has since typed another
    /// value into the source, which is then the one they want to see.
    pub fn declare(&mut self, declared: Vec<Parameter>) {
        let usual = |list: &[Parameter], name: &str| Some(list.iter().find(|known| known.name == name)?.usual.clone());
        self.chosen.retain(|name, text| {
            let was_edited = usual(&self.declared, name).is_some_and(|earlier| Some(earlier) != usual(&declared, name));
            !was_edited && check(&declared, name, text).is_ok()
        });
        self.declared = declared;
    }

    /// Sets all of the values, or none and says why.
    pub fn choose(&mut self, values: BTreeMap<String, String>) -> Result<(), String> {
        values.iter().try_for_each(|(name, text)| check(&self.declared, name, text))?;
        self.chosen.extend(values);
        Ok(())
    }

    pub fn definitions(&self) -> Vec<String> {
        self.chosen.iter().map(|(name, text)| format!("{name}={text}")).collect()
    }

    pub fn controls(&self) -> Vec<Control> {
        let control = |Parameter { name, usual, range }: &Parameter| Control {
            name: name.clone(),
            kind: usual.type_name(),
            usual: usual.to_string(),
            value: self.chosen.get(name).and_then(|text| usual.parse_alike(text)).unwrap_or(usual.clone()).to_string(),
            range: range.as_ref().map(|(low, high)| [low.to_string(), high.to_string()]),
        };
        self.declared.iter().map(control).collect()
    }
}

fn check(declared: &[Parameter], name: &str, text: &str) -> Result<(), String> {
    if name.contains('=') || text.contains('\0') {
        return Err(format!("`{name}` cannot be given that value"));
    }
    resolve_parameters(declared, &[format!("{name}={text}")]).map(drop)
}

#[cfg(test)]
mod tests {
    use ff3d_options::Value;

    use super::*;

    fn depth(usual: i64, highest: i64) -> Vec<Parameter> {
        vec![Parameter {
            name: "depth".into(),
            usual: Value::Int(usual),
            range: Some((Value::Int(0), Value::Int(highest))),
        }]
    }

    fn with_depth_7() -> Parameters {
        let mut parameters = Parameters::new(&["depth=7".into()]);
        parameters.declare(depth(3, 9));
        parameters
    }

    #[test]
    fn a_choice_outlives_a_build_unless_its_declaration_rules_it_out() {
        for (declared, kept) in [(depth(3, 8), true), (depth(3, 6), false), (depth(4, 9), false), (vec![], false)] {
            let mut parameters = with_depth_7();
            parameters.declare(declared.clone());
            assert_eq!(parameters.definitions() == ["depth=7"], kept, "{declared:?}");
        }
    }

    #[test]
    fn a_wrong_value_changes_nothing() {
        let mut parameters = with_depth_7();
        let problem = parameters.choose([("depth".into(), "10".into())].into()).unwrap_err();
        assert!(problem.contains("from 0 to 9"), "{problem}");
        assert_eq!(parameters.definitions(), ["depth=7"]);
    }
}

//! A program's `param`s, and setting them with `-D`.

use std::fmt;

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq)]
pub struct Parameter {
    pub name: String,
    /// Also decides the type.
    pub usual: Value,
    pub range: Option<(Value, Value)>,
}

#[derive(Clone, Debug, PartialEq, PartialOrd, Deserialize, Serialize)]
#[serde(untagged)]
pub enum Value {
    Int(i64),
    Float(f64),
    Bool(bool),
    String(String),
}

/// The value of each parameter after these `NAME=VALUE` definitions, or what is wrong with one.
pub fn resolve_parameters(parameters: &[Parameter], definitions: &[String]) -> Result<Vec<Value>, String> {
    let mut values: Vec<Value> = parameters.iter().map(|parameter| parameter.usual.clone()).collect();
    for definition in definitions {
        let (name, text) = definition
            .split_once('=')
            .ok_or_else(|| format!("`-D {definition}` needs a value, as in `-D NAME=VALUE`"))?;
        let index = parameters.iter().position(|known| known.name == name).ok_or_else(|| unknown(name, parameters))?;
        values[index] = parameters[index].parse(text)?;
    }
    Ok(values)
}

/// The part of `--help` that lists the parameters.
pub fn describe_parameters(parameters: &[Parameter]) -> String {
    if parameters.is_empty() {
        return "This program has no parameters.".to_owned();
    }
    let setting = |parameter: &Parameter| format!("-D {}={}", parameter.name, parameter.usual);
    let width = parameters.iter().map(|parameter| setting(parameter).chars().count()).max().unwrap_or(0);
    let rows = parameters.iter().map(|parameter| format!("\n  {:width$}  {}", setting(parameter), parameter.allowed()));
    format!("Parameters, with their usual values:{}", rows.collect::<String>())
}

fn unknown(name: &str, parameters: &[Parameter]) -> String {
    let names: Vec<&str> = parameters.iter().map(|parameter| parameter.name.as_str()).collect();
    let advice = match ff3d_source::closest(name, names.iter().copied()) {
        Some(meant) => format!("did you mean `{meant}`?"),
        None if names.is_empty() => "it has none".to_owned(),
        None => format!("it has {}", names.join(", ")),
    };
    format!("this program has no parameter called `{name}`; {advice}")
}

impl Parameter {
    fn parse(&self, text: &str) -> Result<Value, String> {
        let in_range = |value: &Value| self.range.as_ref().is_none_or(|(low, high)| low <= value && value <= high);
        let value = self.usual.parse_alike(text).filter(in_range);
        value.ok_or_else(|| format!("`{}` must be {}, but it was given `{text}`", self.name, self.allowed()))
    }

    fn allowed(&self) -> String {
        let meaning = match self.usual {
            Value::Int(_) => "a whole number",
            Value::Float(_) => "a number",
            Value::Bool(_) => "true or false",
            Value::String(_) => "any text",
        };
        let kind = format!("{meaning} ({})", self.usual.type_name());
        self.range.as_ref().map_or(kind.clone(), |(low, high)| format!("{kind} from {low} to {high}"))
    }
}

impl Value {
    pub fn type_name(&self) -> &'static str {
        match self {
            Value::Int(_) => "int",
            Value::Float(_) => "float",
            Value::Bool(_) => "bool",
            Value::String(_) => "string",
        }
    }

    /// Reads a value of the same type as this one.
    pub fn parse_alike(&self, text: &str) -> Option<Value> {
        match self {
            Value::Int(_) => text.trim().parse().ok().map(Value::Int),
            Value::Float(_) => text.trim().parse().ok().filter(|value: &f64| value.is_finite()).map(Value::Float),
            Value::Bool(_) => text.trim().parse().ok().map(Value::Bool),
            Value::String(_) => Some(Value::String(text.to_owned())),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Value::Int(value) => write!(formatter, "{value}"),
            Value::Float(value) => write!(formatter, "{value:?}"),
            Value::Bool(value) => write!(formatter, "{value}"),
            Value::String(value) => formatter.write_str(value),
        }
    }
}

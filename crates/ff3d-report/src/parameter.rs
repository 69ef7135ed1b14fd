use ff3d_options::{Parameter, Value};
use serde::{Deserialize, Serialize};

/// A `param`, and the value that it had in a run.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct ParameterValue {
    pub name: String,
    #[serde(rename = "type")]
    pub type_name: String,
    pub value: Value,
    pub usual: Value,
    pub range: Option<(Value, Value)>,
}

impl ParameterValue {
    pub fn new(Parameter { name, usual, range }: Parameter, value: Value) -> ParameterValue {
        ParameterValue { name, type_name: usual.type_name().to_owned(), value, usual, range }
    }
}

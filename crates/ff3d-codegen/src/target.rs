//! The machine that code is generated for.

use std::str::FromStr;

use inkwell::OptimizationLevel;
use inkwell::targets::{CodeModel, InitializationConfig, RelocMode, Target, TargetMachine};

use crate::units::{Edition, Unit};
use crate::{Error, Settings, internal};

const SUPPORTED_CPUS: &str = include_str!(concat!(env!("OUT_DIR"), "/cpus.txt"));

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Cpu {
    /// Any CPU of this architecture.
    #[default]
    Portable,
    Native,
    Named(&'static str),
}

impl FromStr for Cpu {
    type Err = String;

    fn from_str(name: &str) -> Result<Cpu, String> {
        match (name, SUPPORTED_CPUS.split_whitespace().find(|&known| known == name)) {
            ("native", _) => Ok(Cpu::Native),
            ("generic", _) => Ok(Cpu::Portable),
            (_, Some(known)) => Ok(Cpu::Named(known)),
            (_, None) => {
                let names: Vec<_> = SUPPORTED_CPUS.split_whitespace().collect();
                Err(format!("the CPUs are native, generic, {}", names.join(", ")))
            }
        }
    }
}

pub(crate) fn machine(settings: &Settings, unit: Unit) -> Result<TargetMachine, Error> {
    Target::initialize_native(&InitializationConfig::default()).map_err(Error::Internal)?;
    let (cpu, features) = match settings.cpu {
        Cpu::Portable if unit.edition == Edition::Avx2 => ("generic".to_owned(), "+avx2".to_owned()),
        Cpu::Portable => ("generic".to_owned(), String::new()),
        Cpu::Named(name) => (name.to_owned(), String::new()),
        Cpu::Native => {
            (TargetMachine::get_host_cpu_name().to_string(), TargetMachine::get_host_cpu_features().to_string())
        }
    };
    let level = match unit.level(settings) {
        0 => OptimizationLevel::None,
        1 => OptimizationLevel::Less,
        2 => OptimizationLevel::Default,
        _ => OptimizationLevel::Aggressive,
    };
    let triple = TargetMachine::get_default_triple();
    let target = Target::from_triple(&triple).map_err(internal)?;
    (target.create_target_machine(&triple, &cpu, &features, level, RelocMode::PIC, CodeModel::Default))
        .ok_or_else(|| internal(format!("LLVM has no machine for {triple}")))
}

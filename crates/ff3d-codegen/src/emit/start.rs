//! C's `main`, which hands a description of the program to the runtime.

use ff3d_advice::Suspect;
use ff3d_hir::{Literal, Parameter};
use ff3d_source::SourceFile;
use inkwell::values::{BasicValueEnum, FunctionValue};

use super::functions::share;
use super::{Emitted, Emitter};
use crate::units::Edition;

impl<'ctx> Emitter<'_, 'ctx> {
    pub(super) fn define_start(&mut self, stack_bytes: u64) -> Emitted {
        self.define_assets();
        let description = self.describe_program(stack_bytes);
        let (status, pointer) = (self.context.i32_type().into(), self.pointer_type().into());
        let main = self.module.add_function("main", self.function_type(Some(status), &[status, pointer]), None);
        self.builder.position_at_end(self.context.append_basic_block(main, "entry"));
        let arguments: Vec<_> = main.get_param_iter().chain([description]).collect();
        let result = self.call_external("ff3d_start", Some(status), &arguments)?.try_as_basic_value().unwrap_basic();
        self.builder.build_return(Some(&result)).map(drop)
    }

    pub(super) fn entry_function(&self, edition: Edition) -> FunctionValue<'ctx> {
        let symbol = edition.entry_symbol();
        self.module.get_function(&symbol).unwrap_or_else(|| {
            let entry = self.module.add_function(&symbol, self.context.i64_type().fn_type(&[], false), None);
            share(entry.as_global_value());
            entry
        })
    }

    /// The address of an `Ff3dProgram`.
    fn describe_program(&mut self, stack_bytes: u64) -> BasicValueEnum<'ctx> {
        let (sources, program) = (self.job.sources, self.program);
        let files: Vec<_> = sources.files().iter().flat_map(|file| self.describe_file(file)).collect();
        let suspects: Vec<_> =
            self.job.suspects.all().into_iter().flat_map(|each| self.describe_suspect(each)).collect();
        let parameters: Vec<_> = program.parameters.iter().flat_map(|each| self.describe_parameter(each)).collect();
        let [run, run_with_avx2] = [Edition::Usual, Edition::Avx2].map(|wanted| {
            let edition = self.job.division.editions().find(|&edition| edition == wanted);
            edition
                .map_or(self.null(), |edition| self.entry_function(edition).as_global_value().as_pointer_value().into())
        });
        let entries = [
            self.table("files", &files),
            self.table("sites", &[self.context.const_string(&self.job.sites.bytes(), false).into()]),
            self.c_string(&crate::stem(sources.main().name())),
            run,
            run_with_avx2,
            self.table("parameters", &parameters),
            self.int(program.parameters.len() as i64).into(),
            self.int(stack_bytes as i64).into(),
            self.int(sources.files().len() as i64).into(),
            self.table("suspects", &suspects),
            if self.job.calls.is_empty() { self.null() } else { self.call_tables() },
        ];
        self.table("program", &entries)
    }

    /// The members of an `Ff3dFile`.
    fn describe_file(&mut self, file: &SourceFile) -> [BasicValueEnum<'ctx>; 3] {
        [self.c_string(file.name()), self.c_string(file.text()), self.int(file.text().len() as i64).into()]
    }

    /// The members of an `Ff3dSuspect`.
    fn describe_suspect(&mut self, suspect: Option<&Suspect>) -> [BasicValueEnum<'ctx>; 3] {
        let Some(Suspect { span, label, help }) = suspect else {
            return [self.int(0).into(), self.null(), self.null()];
        };
        [self.site(*span), self.c_string(label), self.c_string(help)]
    }

    fn call_tables(&self) -> BasicValueEnum<'ctx> {
        let tables = self.module.add_global(self.pointer_type(), None, ff3d_link::CALL_TABLES);
        share(tables);
        tables.as_pointer_value().into()
    }

    /// The members of an `Ff3dParameter`.
    fn describe_parameter(&mut self, parameter: &Parameter) -> [BasicValueEnum<'ctx>; 5] {
        let global = &self.program.globals[parameter.global.0];
        let (low, high) = parameter.range.as_ref().map(|(low, high)| (low, high)).unzip();
        let [usual, low, high] = [Some(&parameter.default), low, high]
            .map(|value: Option<&Literal>| value.map_or(self.null(), |value| self.c_string(&value.to_string())));
        [self.c_string(&global.name), self.int(global.ty.kind().1).into(), usual, low, high]
    }
}

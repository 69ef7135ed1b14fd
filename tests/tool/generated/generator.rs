//! Writes a random program, in two files, that is well typed and ends.

use fastrand::Rng;

#[rustfmt::skip]
const TYPES: [&str; 13] = [
    "int", "float", "bool", "string", "vec3<int>", "vec3<float>", "int[]", "string[]", "vec3<float>[]", "string[][]",
    "Mark", "Bag", "Bag[]",
];

/// A place inside a value of the first type, and what it holds.
const PARTS: [(&str, &str, &str); 8] = [
    ("Mark", ".at.y", "float"),
    ("Mark", ".word", "string"),
    ("Bag", ".mark", "Mark"),
    ("Bag", ".mark.isLit", "bool"),
    ("Bag", ".counts", "int[]"),
    ("Bag[]", "[0].counts[0]", "int"),
    ("Bag[]", "[0].mark.word", "string"),
    ("Bag[]", "[0].mark.at", "vec3<float>"),
];

/// For each type, ways to make one. `{TYPE}` stands for an expression of that type. Integers are mostly kept small
/// and strings short, so that most programs reach their end.
const RECIPES: [(&str, &str); 8] = [
    (
        "int",
        "({int} + {int}); ({int} - {int}); ({int} * {int} % 1009); ({int} / (abs({int}) + 1)); ({int} % 7); (- {int}); \
         len({string}); len({string[]}); min({int}, {int}); clamp({int}, -9, 99); {vec3<int>}.y; randomInt(-5, 5); int(sin(tame({float})) * 99.0)",
    ),
    (
        "float",
        "({float} + {float}); ({float} * {float} - {float}); ({float} / {float}); ({float} % 3.5); float({int}); \
         sqrt(abs({float})); cos({float}); floor({float}); ceil({float}); round({float}); max({float}, {float}); getX(); \
         random(); pow({float}, 2.0); atan2({float}, {float}); dot({vec3<float>}, {vec3<float>}); {vec3<float>}.z; \
         lerp({float}, {float}, {float}); clamp({float}, -1, 2.5); distance({vec3<float>}, {vec3<float>}); \
         random(-2, 7); noise(tame({float})); noise(getPos()); \
         (1 / 2 * {float} + 3); apply(tame, {float}); apply(abs, {float}); parts.apply(parts.tame, 7 / 2)",
    ),
    (
        "bool",
        "({int} < {int}); ({float} >= {float}); ({string} == {string}); ({string} < {string}); ({bool} && {bool}); \
         ({bool} || {bool}); !{bool}; ({vec3<int>} != {vec3<int>}); ({Mark} == {Mark}); ({float} > 2)",
    ),
    (
        "string",
        "cut({string} + {string}); string({int}); cut(string({float})); ({string} + \"é\")[0]; cut(string({string[]}))",
    ),
    (
        "vec3<int>",
        "({int}, {int}, {int}); ({vec3<int>} - {vec3<int>}); ({vec3<int>} / 2); getPenColor(); \
         lerp(getPenColor(), color(\"teal\"), random())",
    ),
    (
        "vec3<float>",
        "({float}, {float}, {float}); ({vec3<float>} * {float}); cross({vec3<float>}, {vec3<float>}); \
         normalize({vec3<float>}); getPos(); getHeading(); getLeft(); toWorld({vec3<float>}); float({vec3<int>}); ({float}, 0, -1)",
    ),
    ("Mark", "Mark({bool}, {vec3<float>}, {string}); parts.Mark(true, (1, 2, 3), {string})"),
    ("Bag", "Bag({Mark}, {int[]})"),
];

const ACTIONS: &str = "forward(tame({float})); rotate(\"left\", {int}); rotate(\"up\", tame({float})); roll(30); \
    arc(tame({float}), 50); curveTo(toWorld((1, 2, 3)), getUp(), (0, 0, 1)); setPenFinish(random(), 0.2); \
    rotate(\"down\", 12.5); setPen({bool}); setPenColor((abs({int}) % 256, 0, 9))";

const PRELUDE: &str = "struct Mark { bool isLit; vec3<float> at; string word; }
struct Bag { Mark mark; int[] counts; }
float tame(float x) { if (abs(x) < 1000.0) { return x; } return 1.5; }
float apply(float f(float), float x) { return f(f(x)); }
string cut(string s) { if (len(s) > 40) { return s[7] + s[39]; } return s; }\n";

const IMPORTS: &str = "import \"parts.ff3d\"; import \"parts.ff3d\" as parts;\n";

struct Generator {
    random: Rng,
    variables: Vec<(String, &'static str)>,
    /// Each one's result and the type of its second parameter. The first counts recursion down.
    functions: Vec<(&'static str, &'static str)>,
    names: usize,
    result: &'static str,
}

pub fn program(seed: u64) -> String {
    let mut generator =
        Generator { random: Rng::with_seed(seed), variables: vec![], functions: vec![], names: 0, result: "int" };
    let globals: String = TYPES.into_iter().map(|ty| generator.declaration(ty)).collect();
    let [imported, own] = [(); 2].map(|()| generator.function() + &generator.function());
    let report: String = generator.variables.iter().map(|(name, _)| format!("print({name});\n")).collect();
    generator.result = "";
    let main = generator.block(12, 2, false);
    format!(
        "{IMPORTS}{own}void main() {{\n{main}{report}}}\n// file: parts.ff3d\n{}",
        format!("{PRELUDE}{globals}{imported}").replace("parts.", "")
    )
}

impl Generator {
    fn pick<T: Clone>(&mut self, choices: impl IntoIterator<Item = T>) -> Option<T> {
        self.random.choice(choices.into_iter().collect::<Vec<_>>())
    }

    fn any_type(&mut self) -> &'static str {
        self.pick(TYPES).unwrap()
    }

    fn variable(&mut self, wanted: &str) -> Option<String> {
        self.pick(self.variables.clone().into_iter().filter(|(_, ty)| *ty == wanted)).map(|(name, _)| name)
    }

    fn declaration(&mut self, ty: &'static str) -> String {
        let (value, name) = (self.expression(ty, 2), format!("v{}", self.names));
        self.names += 1;
        self.variables.push((name.clone(), ty));
        format!("{ty} {name} = {value};\n")
    }

    fn function(&mut self) -> String {
        let (result, parameter, name, outside) =
            (self.any_type(), self.any_type(), self.functions.len(), self.variables.len());
        self.variables.push(("given".to_owned(), parameter));
        self.result = result;
        let (base, body, passed) = (self.expression(result, 0), self.block(3, 1, false), self.expression(parameter, 1));
        self.variables.truncate(outside);
        self.functions.push((result, parameter));
        format!(
            "{result} f{name}(int fuel, {parameter} given) {{\nif (fuel <= 0) {{ return {base}; }}\n\
             {body}return f{name}(fuel - 1, {passed});\n}}\n\
             {result} via{name}({result} f(int, {parameter}), {parameter} given) {{ return f(1, given); }}\n"
        )
    }

    fn block(&mut self, length: usize, depth: u32, is_in_loop: bool) -> String {
        let outside = self.variables.len();
        let text = (0..length).map(|_| self.statement(depth, is_in_loop)).collect();
        self.variables.truncate(outside);
        text
    }

    fn statement(&mut self, depth: u32, is_in_loop: bool) -> String {
        let ty = self.any_type();
        let (variable, array) = (self.variable(ty).unwrap(), self.variable(&format!("{ty}[]")));
        let (value, test) = (self.expression(ty, 3), self.expression("bool", 1));
        match (self.random.u32(0..if depth == 0 { 9 } else { 17 }), array) {
            (0, _) => self.declaration(ty),
            (1, _) => format!("{variable} = {value};\n"),
            (2, _) if !["bool", "Mark", "Bag"].contains(&ty) && !ty.ends_with(']') => {
                format!("{variable} += {value};\n")
            }
            (3, Some(array)) => format!("append({array}, {value});\n"),
            (4, Some(array)) => format!("{array}[0] = {value};\n"),
            (5, Some(array)) => format!("if (len({array}) > 1) {{ {variable} = removeLast({array}); }}\n"),
            (2..=5, _) => {
                let (whole, part, ty) = self.pick(PARTS).unwrap();
                let operator = if ["int", "float"].contains(&ty) { "+=" } else { "=" };
                format!("{}{part} {operator} {};\n", self.variable(whole).unwrap(), self.expression(ty, 2))
            }
            (6, _) => self.expand_one_of(ACTIONS, 2) + ";\n",
            (7, _) if is_in_loop => format!("if ({test}) {{ {}; }}\n", self.pick(["break", "continue"]).unwrap()),
            (7, _) if !self.result.is_empty() => {
                format!("if ({test}) {{ return {}; }}\n", self.expression(self.result, 2))
            }
            (9 | 10, _) => {
                format!(
                    "if ({test}) {{\n{}}} else {{\n{}}}\n",
                    self.block(3, depth - 1, is_in_loop),
                    self.block(2, depth - 1, is_in_loop)
                )
            }
            (11, _) => format!("repeat 2 {{\n{}}}\n", self.block(3, depth - 1, true)),
            (12, _) => format!("for (int i = 0; i < 3; i++) {{\nprint(i);\n{}}}\n", self.block(3, depth - 1, true)),
            (13, _) => {
                let (numbers, total) = (self.variable("int[]").unwrap(), self.variable("int").unwrap());
                let (start, body) = (self.random.u32(0..2), self.block(1, 0, true));
                let sum = format!("{numbers}[len({numbers}) - 1 - i] += {numbers}[i] % 5 + {total} % 3;");
                format!("for (int i = {start}; i < len({numbers}); i++) {{\n{sum}\nif (i > 5) {{ break; }}\n{body}}}\n")
            }
            (14, _) => {
                let [first, second] = [(); 2].map(|()| self.variable("int").unwrap());
                format!("if ({test}) {{ {first} = {second} / 2; }} else {{ {second} += {first} * 3; }}\n")
            }
            (15 | 16, Some(array)) => {
                self.names += 1;
                let item = format!("v{}", self.names - 1);
                let header = format!(
                    "int {item}n = 0; for ({ty} {item} in {array}) {{ {item}n++; if ({item}n > 3) {{ break; }}"
                );
                self.variables.push((item, ty));
                let body = self.block(2, depth - 1, true);
                self.variables.pop();
                format!("{header}\n{body}}}\n")
            }
            _ => format!("print({value});\n"),
        }
    }

    /// Arrays are never empty, so index 0 is always safe.
    fn expression(&mut self, ty: &str, depth: u32) -> String {
        let Some(inner) = depth.checked_sub(1).filter(|_| self.random.u32(0..5) > 0) else {
            return self.variable(ty).filter(|_| self.random.u32(0..4) > 0).unwrap_or_else(|| self.literal(ty));
        };
        let callable = self.functions.clone().into_iter().enumerate().filter(|(_, (result, _))| *result == ty);
        let array = format!("{ty}[]");
        let part = self.pick(PARTS.into_iter().filter(|(.., held)| *held == ty));
        match (self.random.u32(0..9), self.pick(callable), ty.strip_suffix("[]")) {
            (6, Some((index, (_, parameter))), _) => {
                format!("via{index}(f{index}, {})", self.expression(parameter, inner))
            }
            (7, ..) => self.expand_one_of(&format!("({{bool}} ? {{{ty}}} : {{{ty}}})"), inner),
            (8, ..) if part.is_some() => part.map(|(whole, part, _)| self.expression(whole, inner) + part).unwrap(),
            (0 | 1, Some((index, (_, parameter))), _) => {
                format!("f{index}({}, {})", self.random.u32(0..3), self.expression(parameter, inner))
            }
            (2, ..) if TYPES.contains(&array.as_str()) => format!("{}[0]", self.expression(&array, inner)),
            (3, _, Some(item)) => format!("array(2, {})", self.expression(item, inner)),
            (.., Some(item)) => format!("[{}, {}]", self.expression(item, inner), self.expression(item, inner)),
            _ => self.expand_one_of(RECIPES.iter().find(|(made, _)| *made == ty).unwrap().1, inner),
        }
    }

    fn expand_one_of(&mut self, recipes: &str, depth: u32) -> String {
        let pieces = self.pick(recipes.split("; ")).unwrap().split(['{', '}']).enumerate();
        pieces
            .map(|(index, piece)| if index % 2 == 0 { piece.to_owned() } else { self.expression(piece, depth) })
            .collect()
    }

    fn literal(&mut self, ty: &str) -> String {
        match ty {
            "int" => self.random.i64(-20..100).to_string(),
            "float" => format!("{:?}", f64::from(self.random.i32(-400..400)) / 8.0),
            "bool" => self.random.bool().to_string(),
            "string" => format!("\"{}\"", self.pick(["", "a", "left", "né", "Ωж"]).unwrap()),
            "vec3<int>" | "vec3<float>" => {
                format!("({})", [(); 3].map(|()| self.literal(&ty[5..ty.len() - 1])).join(", "))
            }
            "Mark" => format!("Mark(false, {}, {})", self.literal("vec3<float>"), self.literal("string")),
            "Bag" => format!("Bag({}, {})", self.literal("Mark"), self.literal("int[]")),
            _ => format!("[{}]", self.literal(&ty[..ty.len() - 2])),
        }
    }
}

//! Writes small busy functions whose numbers come from the command line, to be run with values at which they fail.

use fastrand::Rng;

pub const FUNCTIONS: usize = 6;

const FACTORS: [&str; 10] = ["1", "2", "3", "5", "8", "9", "-1", "7", "4611686018427387904", "9223372036854775807"];

pub fn program(random: &mut Rng) -> String {
    let mut text = String::from("param int which = 0; param int x = 0; param int y = 0;\n");
    for index in 0..FUNCTIONS {
        let body: String = (0..2).map(|_| busy_loop(random)).collect();
        text += &format!(
            "void f{index}(int a, int b) {{\nint[] items = [3, 1, 4, 1, 5, 9]; int[][] rows = array(2, items); string word = \"naïve\";\n\
             {body}print([a, b]); print(rows); print(items);\n}}\n"
        );
    }
    let calls: String = (0..FUNCTIONS).map(|index| format!("if (which == {index}) {{ f{index}(x, y); }}\n")).collect();
    text + &format!("void main() {{\n{calls}}}\n")
}

/// Small, or just beside a value at which a product with a small factor stops fitting.
pub fn number(random: &mut Rng) -> i64 {
    let limit = *random.choice(&[i64::MAX, i64::MIN]).unwrap();
    match random.choice([1, 1, 2, 3, 5, 6, 8, 9]).filter(|_| random.u32(0..5) < 2) {
        Some(factor) => (limit / factor).saturating_add(random.i64(-2..=2)),
        None => random.i64(-1..7),
    }
}

fn busy_loop(random: &mut Rng) -> String {
    let recipe = random.choice([
        "for (int i = 0; i < 3; i++) {\nif (TEST) { STEP }\n}\n",
        "for (int i = 0; i < 3; i++) {\nif (TEST) { STEP }\nelse { STEP }\n}\n",
        "for (int i = 0; i < 2; i++) {\nif (TEST) { VARIABLE = VARIABLE * FACTOR * FACTOR; }\n}\n",
        "for (int i = VARIABLE; i < VARIABLE; i += STRIDE) {\nitems[INDEX] += i;\n}\n",
        "for (int i = VARIABLE; i <= VARIABLE; i++) {\nrows[1][INDEX] = items[INDEX];\n}\n",
        "for (int i = VARIABLE; i >= VARIABLE; i -= STRIDE) {\nitems[INDEX] = rows[VARIABLE][i];\n}\n",
        "for (int i = 0; i < len(items) - VARIABLE; i++) {\nitems[INDEX] = len(word[INDEX]) + abs(VARIABLE);\n}\n",
        "for (int i = 0; i < 4; i++) {\nitems[i] = -VARIABLE / OPERAND + removeLast(items);\n}\n",
    ]);
    expand(recipe.unwrap(), random)
}

/// Replaces each word in capitals.
fn expand(recipe: &str, random: &mut Rng) -> String {
    let Some(start) = recipe.find(|letter: char| letter.is_ascii_uppercase() && letter != 'L') else {
        return recipe.to_owned();
    };
    let end =
        recipe[start..].find(|letter: char| !letter.is_ascii_uppercase()).map_or(recipe.len(), |length| start + length);
    let choices: &[&str] = match &recipe[start..end] {
        "TEST" => &["VARIABLE % 2 == 0", "VARIABLE < VARIABLE", "i == 7", "VARIABLE > 4611686018427387904"],
        "STEP" => &[
            "VARIABLE = VARIABLE SIGN OPERAND SIGN OPERAND;",
            "VARIABLE += VARIABLE SIGN OPERAND;",
            "VARIABLE *= OPERAND;",
        ],
        "INDEX" => &["i", "i", "i - VARIABLE", "i * FACTOR", "VARIABLE - i", "(i - VARIABLE) * FACTOR + 1", "5 - i"],
        "STRIDE" => &["1", "2", "FACTOR", "abs(VARIABLE) + 1"],
        "OPERAND" => &["VARIABLE", "FACTOR", "FACTOR"],
        "SIGN" => &["+", "-", "*", "*", "/", "%"],
        "VARIABLE" => &["a", "b"],
        _ => &FACTORS,
    };
    let chosen = *random.choice(choices).unwrap();
    format!("{}{}{}", &recipe[..start], expand(chosen, random), expand(&recipe[end..], random))
}

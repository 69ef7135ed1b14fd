//! Writes recursive drawings that save, change, read and restore the firefly in every order.

use fastrand::Rng;

const FUNCTIONS: usize = 4;

/// With `-D warmUp=N` it first draws N segments, and so is written as lines if they are many.
pub fn program(random: &mut Rng) -> String {
    let mut text = String::from("param int warmUp = 0; param float wild = 7.5; int pushed = 0;\n");
    text += "void hop() { forward(0.3); roll(11); }\nvoid twice(void step()) { step(); step(); }\n";
    for index in 0..FUNCTIONS {
        let body = block(random, 2);
        let body = match random.u32(0..5) {
            0 => format!("if (n > 0) {{\n{body}}}\n"),
            1 => format!("if (n <= 0 || size < 0.3) {{ return; }}\n{body}"),
            2 => format!("forward(size); if (n > 0) {{\n{body}}}\n"),
            3 => format!("push(); roll(5); if (n > 0) {{\n{body}}} pop();\n"),
            _ => format!("if (n <= 0) {{ forward(0.1); return; }}\n{body}"),
        };
        text += &format!("void f{index}(int n, float size) {{\n{body}}}\n");
    }
    let calls: String = (0..FUNCTIONS).map(|index| format!("f{index}(3, 1); {}\n", command(random))).collect();
    text + &format!("void main() {{\nint n = 2; float size = 2; repeat warmUp {{ forward(0.001); }}\n{calls}}}\n")
}

fn block(random: &mut Rng, depth: u32) -> String {
    (0..random.u32(2..5)).map(|_| statement(random, depth) + "\n").collect()
}

fn statement(random: &mut Rng, depth: u32) -> String {
    let call = format!("f{}(n - 1, size * 0.6);", random.usize(..FUNCTIONS));
    match random.u32(0..if depth == 0 { 9 } else { 16 }) {
        0..=3 => command(random).to_owned(),
        4 => turn(random).to_owned(),
        5 => call,
        6 | 7 => format!("push(); {} {call} pop();", turn(random)),
        8 => format!("push(); {} {} {call} pop();", turn(random), command(random)),
        9..=11 => format!("push();\n{}pop();", block(random, depth - 1)),
        12 => format!("if (n % 2 == 0) {{\n{}}} else {{\n{}}}", block(random, depth - 1), block(random, 0)),
        13 => format!("repeat 2 {{\n{}if (getX() > 1) {{ break; }} {} }}", block(random, depth - 1), turn(random)),
        14 => format!("push(); {} if (n == 1) {{ pop(); return; }} {call} pop();", command(random)),
        _ => "if (pushed > 0 && n == 1) { pop(); pushed--; } else { push(); pushed++; }".to_owned(),
    }
}

fn turn(random: &mut Rng) -> &'static str {
    let turns = [
        "roll(137.5);",
        "rotate(\"left\", 25);",
        "rotate(\"up\", 10 * n); roll(wild);",
        "rotate(\"right\", 30); rotate(\"down\", 12);",
        "roll(random() * 90);",
        "roll(getY());",
    ];
    random.choice(turns).unwrap()
}

fn command(random: &mut Rng) -> &'static str {
    let commands = [
        "forward(size);",
        "forward(size);",
        "forward(-0.5);",
        "forward(size, size / 9);",
        "moveTo((getX() + 1, size, 0));",
        "setPenColor((40 * n, 9, 200));",
        "setPenWidth(size / 4);",
        "setPen(n != 2);",
        "print(getHeading());",
        "home();",
        "arc(size, 20);",
        "lookAt((3, size, 1));",
        "triangle(getPos(), toWorld((1, 0, 0)), toWorld((0, 1, 0)));",
        "cube(size / 8);",
        "twice(hop);",
    ];
    random.choice(commands).unwrap()
}

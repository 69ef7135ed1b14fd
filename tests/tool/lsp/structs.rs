//! Structs, functions as arguments, and loops over items.

use serde_json::{Value, json};

use super::client::{Editor, URI, list, strings};

const ABOVE: &str = "struct Ball {\n    vec3<float> centre;\n    float radius; // In metres.\n}\n\
                     struct Pair { Ball first; Ball[] rest; }\n\
                     Pair p; Ball[] balls; Ball b;\n\
                     Ball make(int n) { return b; }\n\
                     float total(float f(float, int), int n) { return f(1, n); }\n";

fn ask(method: &str, text: &str) -> Value {
    Editor::with(&format!("{ABOVE}{text}")).ask(method, json!({}))
}

#[test]
fn fields_complete_after_any_value_in_any_unfinished_line() {
    let ball = ["centre", "radius"];
    for (typed, wanted) in [
        ("b.§", &ball[..]),
        ("b.ra§ = 1;", &ball),
        ("b.int§", &ball),
        ("p.§", &["first", "rest"]),
        ("p.rest[len(balls) - 1].§", &ball),
        ("p.first.centre.§", &["x", "y", "z"]),
        ("float r = 2 * make(3).§", &ball),
        ("print((true ? b : p.first).§", &ball),
        ("sphere(max(Ball((0, 0, 0), 1).§", &ball),
        ("if (b.§", &ball),
        ("while (1 < b.§) {}", &ball),
        ("for (int i = 0; i < b.§", &ball),
        ("for (Ball each in p.§", &["first", "rest"]),
        ("for (Ball each in balls) { each.§", &ball),
        ("moveTo((1, b.§", &ball),
        ("unknown(1, b.§", &ball),
        ("balls[b.§", &ball),
        ("return b.§", &ball),
        ("print(true ? b.§", &ball),
        ("balls.§", &[]),
        ("nobody.§", &[]),
    ] {
        for rest in ["", "\n    forward(1);\n}", "\n    b = make(1);\n}"] {
            let items = ask("completion", &format!("void main() {{\n    {typed}{rest}"));
            assert_eq!(strings(&items, "label"), wanted, "{typed}{rest}");
        }
    }
    let radius = &ask("completion", "float r = b.§")[1];
    assert_eq!([&radius["detail"], &radius["documentation"]], ["float radius", "In metres."]);
}

#[test]
fn the_new_words_are_offered_where_they_fit() {
    let inserted = |text: &str, label: &str| {
        let items = ask("completion", text);
        let item = list(&items).iter().find(|item| item["label"] == label)?;
        Some(item["insertText"].as_str().unwrap_or(label).to_owned())
    };
    for (text, label, wanted) in [
        ("§", "import", Some("import \"$1\";")),
        ("§", "struct", Some("struct ${1:Name} {\n\t${2:float} ${3:field};$0\n}")),
        ("§", "Ball", Some("Ball")),
        ("struct Box { int n; §", "Ball", Some("Ball")),
        ("struct Box { int n; §", "forward", None),
        ("struct §", "Ball", None),
        ("void main() { §", "struct", None),
        ("void main() { §", "radius", None),
        ("void main() { §", "Ball", Some("Ball")),
        ("void main() { Ball §", "b", None),
        ("void main() { b = §", "Ball", Some("Ball(${1:centre}, ${2:radius})")),
        ("void main() { §", "for … in", Some("for (${1:float} ${2:item} in ${3:items}) {\n\t$0\n}")),
        ("void main() { for (Ball each §", "in", Some("in")),
        ("void main() { for (Ball each in §", "balls", Some("balls")),
        ("void main() { total(§", "make", Some("make")),
        ("void each(void act(int)) { §", "act", Some("act(${1:value})")),
    ] {
        assert_eq!(inserted(text, label).as_deref(), wanted, "{label} in {text}");
    }
}

#[test]
fn signature_help_knows_structs_and_functions_as_parameters() {
    for (typed, parameter) in [
        ("Ball((1, 2, 3), §", "float radius"),
        ("total(§", "float f(float, int)"),
        ("total(g, §", "int n"),
        ("act(1, §", "Ball"),
    ] {
        let help = ask("signatureHelp", &format!("void each(void act(int, Ball)) {{ {typed}"));
        let index = |value: &Value| value.as_u64().unwrap() as usize;
        let signature = &help["signatures"][0];
        let offsets = &signature["parameters"][index(&help["activeParameter"])]["label"];
        assert_eq!(&signature["label"].as_str().unwrap()[index(&offsets[0])..index(&offsets[1])], parameter, "{typed}");
    }
}

#[test]
fn fields_have_hovers_and_a_place_in_the_outline() {
    assert_eq!(
        ask("hover", "float r = b.rad§ius;")["contents"]["value"],
        "```firefly3d\nfloat radius\n```\nIn metres."
    );
    let ball = &ask("documentSymbol", "")[0];
    assert_eq!((&ball["kind"], strings(&ball["children"], "name")), (&json!(23), vec!["centre", "radius"]));
}

#[test]
fn renaming_a_field_leaves_its_namesakes_alone() {
    let marked = "struct A { int ‹x§›; int y; } struct B { int x; }\n\
                  void main() { int x; A a; B b; a.‹x› = b.x + x; print(getPos().x); for (A c in [a]) { c.‹x›++; } }";
    let mut editor = Editor::with(&marked.replace(['‹', '›'], ""));
    let edit = editor.ask("rename", json!({ "newName": "z" }));
    assert_eq!(editor.edited(&edit["changes"][URI]), marked.replace('§', "").replace("‹x›", "z"));
    for (text, name) in [
        ("struct A { int §x; int y; } void main() {}", "y"),
        ("struct §A { int x; } void main() {}", "shape"),
        ("struct A { int §x; } void main() { print(nobody.x); }", "z"),
    ] {
        assert_eq!(Editor::with(text).try_ask("rename", json!({ "newName": name }))["error"]["code"], -32803, "{text}");
    }
}

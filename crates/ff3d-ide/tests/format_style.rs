//! The style, case by case.

use ff3d_ide::format;
use ff3d_source::Code;

#[track_caller]
fn check(messy: &str, tidy: &str) {
    assert_eq!(format(messy).unwrap(), tidy);
    assert_eq!(format(tidy).unwrap(), tidy);
}

/// For statements inside `main`.
#[track_caller]
fn check_body(messy: &str, tidy: &[&str]) {
    let body: String = tidy.iter().map(|line| format!("    {line}").trim_end().to_owned() + "\n").collect();
    check(&format!("void main(){{\n{messy}\n}}"), &format!("void main() {{\n{body}}}\n"));
}

#[test]
fn declarations_and_functions() {
    check(
        "param  float a=1.0 from-2.0 to 3.0 ;const vec3 < int > [ ] v=[ (1,2,3) ];int f( int a,shape b ){return-a;}void g( ){ }",
        "param float a = 1.0 from -2.0 to 3.0;\nconst vec3<int>[] v = [(1, 2, 3)];\n\n\
         int f(int a, shape b) {\n    return -a;\n}\n\nvoid g() {}\n",
    );
}

#[test]
fn branches_and_loops() {
    check_body(
        "if(a)\n{f();}\nelseif(b){}\nelse if(c){break;}else{return;}for(;;){}for(int i=0;i<3;i ++){}repeat(2){while(a){}}",
        &[
            "if (a) {",
            "    f();",
            "} elseif (b) {} else if (c) {",
            "    break;",
            "} else {",
            "    return;",
            "}",
            "for (;;) {}",
            "for (int i = 0; i < 3; i++) {}",
            "repeat (2) {",
            "    while (a) {}",
            "}",
        ],
    );
}

#[test]
fn imports_structs_and_functions_as_parameters() {
    check(
        "import\"a.ff3d\" ;import \"b.ff3d\"as  b;struct A{int n;\n\n\nb . T [ ] t ;} ;struct B{ }A f(A g (int,b.T t),void h( )){}",
        "import \"a.ff3d\";\nimport \"b.ff3d\" as b;\n\nstruct A {\n    int n;\n\n    b.T[] t;\n};\n\nstruct B {}\n\n\
         A f(A g(int, b.T t), void h()) {}\n",
    );
    check(
        "import/*a*/\"a\"// b\nas a;// c\nstruct/*d*/A// e\n{// f\nint/*g*/n;// h\n// i\n}// j",
        "import /*a*/ \"a\" // b\n    as a; // c\n\nstruct /*d*/ A // e\n{ // f\n    int /*g*/ n; // h\n    // i\n} // j\n",
    );
}

#[test]
fn choices_and_loops_over_items() {
    check_body(
        "for(float x in[1,2]){y=x>0?-1:a?b:c;}",
        &["for (float x in [1, 2]) {", "    y = x > 0 ? -1 : a ? b : c;", "}"],
    );
    let a = "a".repeat(45);
    check_body(&format!("x=b?{a}:{a};"), &["x = b", &format!("    ? {a}"), &format!("    : {a};")]);
    check_body(&format!("x=b?{a}:c?{a}:0;"), &[&format!("x = b ? {a}"), &format!("    : c ? {a}"), "    : 0;"]);
    check_body("x=b// why\n?1// yes\n:2;", &["x = b // why", "    ? 1 // yes", "    : 2;"]);
}

#[test]
fn operators_never_run_together() {
    check_body(
        "a [0] . x+=- -b- - 1*( c%2 );a=! ! b||1 .x<2;",
        &["a[0].x += - -b - -1 * (c % 2);", "a = !!b || 1 .x < 2;"],
    );
}

#[test]
fn single_blank_lines_stay() {
    check_body("\n\na();\n\n\n\nb();\n// c\n\n// d\n\nc();\n\n", &["a();", "", "b();", "// c", "", "// d", "", "c();"]);
    check("\n\n// a\n\n\nint a;\n// f\nvoid f(){}\n// end\n\n", "// a\n\nint a;\n\n// f\nvoid f() {}\n\n// end\n");
    check(" \n", "");
}

#[test]
fn comments_stay_with_their_code() {
    check_body(
        "a( /*n*/1/*m*/ );   // one  \n/* two */b();\nif(a){// yes\nb();\n// last\n}// no\nelse{ /* nothing */ }",
        &[
            "a(/*n*/ 1 /*m*/); // one",
            "/* two */ b();",
            "if (a) { // yes",
            "    b();",
            "    // last",
            "} // no",
            "else { /* nothing */ }",
        ],
    );
    check_body("f(1, // one\n2 // two\n);", &["f(", "    1, // one", "    2 // two", ");"]);
    check_body("a = // why\n1;b();", &["a = // why", "    1;", "b();"]);
}

#[test]
fn a_block_comment_moves_as_a_whole() {
    check_body("\t\t/* a\n\t\t *   b\n\n\t\t */\nf();", &["/* a", " *   b", "", " */", "f();"]);
}

#[test]
fn a_line_wraps_after_100_columns() {
    // Four for the indentation, and seven for `f(`, `, 1` and `);`.
    let (fits, too_long) = ("a".repeat(89), "a".repeat(90));
    check_body(
        &format!("f({fits},\n1); // a comment takes no room"),
        &[&format!("f({fits}, 1); // a comment takes no room")],
    );
    check_body(&format!("f({too_long},1);"), &["f(", &format!("    {too_long},"), "    1", ");"]);
}

#[test]
fn the_outermost_part_wraps_first() {
    let a = "a".repeat(39);
    check_body(&format!("x=g({a})*2+g({a})-{a};"), &[&format!("x = g({a}) * 2 + g({a})"), &format!("    - {a};")]);
    check_body(
        &format!("if({a}>1&&{a}<2&&{a}){{}}"),
        &["if (", &format!("    {a} > 1"), &format!("    && {a} < 2"), &format!("    && {a}"), ") {}"],
    );
    let item = format!("    {a},");
    check_body(&format!("moveTo(({a},{a},{a}));"), &["moveTo((", &item, &item, &format!("    {a}"), "));"]);
}

#[test]
fn plain_items_fill_their_lines() {
    let row = |count| format!("    {}", "1000, ".repeat(count));
    check_body(&format!("x=[{}7];", "1000,".repeat(20)), &["x = [", &row(15), &(row(5) + "7"), "];"]);
}

#[test]
fn line_ends_are_the_file_s_own() {
    for end in ["\n", "\r\n", "\r"] {
        check(
            &"/* a\nb */\nint a;\n\n\nint b;int c;".replace('\n', end),
            &"/* a\nb */\nint a;\n\nint b;\nint c;\n".replace('\n', end),
        );
    }
}

#[test]
fn the_manual_s_language_may_use_newer_keywords_as_names() {
    check_body("int for;for=1;", &["int for;", "for = 1;"]);
}

#[test]
fn syntax_errors_come_back() {
    let errors = format("void main() { forward(1.0) }").unwrap_err();
    assert_eq!(errors.iter().map(|error| error.code).collect::<Vec<_>>(), [Code::MissingSemicolon]);
}

#[test]
fn a_sum_of_50_000_terms_wraps() {
    let tidy = format(&format!("int x = 1{};", "+1".repeat(49_999))).unwrap();
    assert_eq!(tidy.matches('1').count(), 50_000);
    assert!(tidy.lines().all(|line| line.len() <= 100));
}

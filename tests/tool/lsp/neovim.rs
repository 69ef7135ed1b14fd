//! A real editor, set up with the lines that the docs give.

use std::fs;
use std::path::Path;

use crate::support::{FF3DC, Sandbox, repository, run};

#[test]
#[ignore = "needs Neovim; make test runs it"]
fn neovim_shows_an_error_fixes_it_renames_and_formats() {
    let page = fs::read_to_string(repository().join("docs/editors.md")).unwrap();
    let sandbox = Sandbox::with("void main(){float s=1.0;\nprint(\"🐝\");forward(len([1]));forward(s);}\n");
    sandbox.write("init.lua", page.split("```lua\n").nth(1).unwrap().split("```").next().unwrap());
    sandbox.write("session.lua", include_str!("neovim.lua"));
    let mut neovim = sandbox.command("nvim");
    let path = format!("{}:{}", Path::new(FF3DC).parent().unwrap().display(), std::env::var("PATH").unwrap());
    neovim
        .env("PATH", path)
        .envs(["CACHE", "CONFIG", "DATA", "STATE"].map(|kind| (format!("XDG_{kind}_HOME"), sandbox.path("home"))));
    run(neovim.args(["--headless", "-n", "-u", "init.lua", "main.ff3d", "-c", "luafile session.lua"])).assert_status(0);
    let tidy = "void main() {\n    float side = 1.0;\n    print(\"🐝\");\n    forward(float(len([1])));\n    forward(side);\n}\n";
    assert_eq!(String::from_utf8(sandbox.read("main.ff3d")).unwrap(), tidy);
}

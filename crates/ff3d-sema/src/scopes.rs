use std::collections::HashMap;

/// Nested tables of names, where an inner name hides an outer one. It starts with the outermost scope open.
pub struct Scopes<T> {
    /// Each name's meanings with their depths, innermost last.
    meanings: HashMap<String, Vec<(usize, T)>>,
    inner_scopes: Vec<Vec<String>>,
}

impl<T> Default for Scopes<T> {
    fn default() -> Scopes<T> {
        Scopes { meanings: HashMap::new(), inner_scopes: Vec::new() }
    }
}

impl<T: Copy> Scopes<T> {
    pub fn enter(&mut self) {
        self.inner_scopes.push(Vec::new());
    }

    pub fn leave(&mut self) {
        for name in self.inner_scopes.pop().unwrap_or_default() {
            self.meanings.get_mut(&name).and_then(Vec::pop);
        }
    }

    /// Gives a name a meaning in the innermost scope. Returns the meaning it already had there, if any.
    pub fn declare(&mut self, name: &str, meaning: T) -> Option<T> {
        let depth = self.inner_scopes.len();
        let meanings = self.meanings.entry(name.to_owned()).or_default();
        let earlier = meanings.last().filter(|(at, _)| *at == depth).map(|&(_, earlier)| earlier);
        meanings.push((depth, meaning));
        if let Some(scope) = self.inner_scopes.last_mut() {
            scope.push(name.to_owned());
        }
        earlier
    }

    pub fn get(&self, name: &str) -> Option<T> {
        self.meanings.get(name)?.last().map(|&(_, meaning)| meaning)
    }

    /// The visible names, in no particular order.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.meanings.iter().filter(|(_, meanings)| !meanings.is_empty()).map(|(name, _)| name.as_str())
    }
}

//! Matches the names in a FILE_SCHEMA to the schemas that are at hand. The command uses this module too.

use express_runtime::__private::{Fit, maturity, version};
use express_schemas::{Declared, Lookup};

use crate::LoadError;

/// Finds the schemas for the first of `names` that has any. They are the schemas of exactly that name in the first
/// folder that has one, or else all other releases of the same version.
pub fn declared<'l>(lookup: &'l Lookup, names: &[String]) -> Result<Vec<&'l Declared>, LoadError> {
    let mut names = names.iter().filter(|name| !name.trim().is_empty()).peekable();
    let first = *names.peek().ok_or(LoadError::Unnamed)?;
    let find = |name: &String| {
        let found = lookup.places().map(|place| exact(place, name)).find(|found| !found.is_empty());
        let found = found.unwrap_or_else(|| lookup.places().flat_map(|place| near(place, name)).collect());
        Some(found).filter(|found| !found.is_empty())
    };
    let help = || lookup.not_found(first, &version(first)).to_string();
    names.find_map(find).ok_or_else(|| LoadError::NotFound { name: first.clone(), help: help() })
}

/// The schemas that have exactly this name.
pub fn exact<'d>(declared: &'d [Declared], name: &str) -> Vec<&'d Declared> {
    declared.iter().filter(|it| Fit::of(name, &it.name) == Fit::Exact).collect()
}

/// The schemas that are other releases of the same version as `name`, the latest first.
pub fn near<'d>(declared: &'d [Declared], name: &str) -> Vec<&'d Declared> {
    let mut near: Vec<_> = declared.iter().filter(|it| Fit::of(name, &it.name) == Fit::Near).collect();
    near.sort_by_cached_key(|it| std::cmp::Reverse(maturity(&it.name)));
    near
}

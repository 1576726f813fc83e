//! Clean-up that happens however a scope ends.

/// Runs its closure when dropped, so that a panic in a function bound to Rust leaves no state behind.
pub struct OnExit<F: FnMut()>(pub F);

impl<F: FnMut()> Drop for OnExit<F> {
    fn drop(&mut self) {
        self.0();
    }
}

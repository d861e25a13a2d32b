//! The lab's module. It runs in a web worker, and is loaded only when it is first needed.

use pointwork_frontend::serve;

fn main() {
    console_error_panic_hook::set_once();
    let mut session = pointwork_editor::lab::Session::default();
    serve::serve(move |request, progress| session.answer(request, progress));
}

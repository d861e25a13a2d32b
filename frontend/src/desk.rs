//! The desk's module. It runs in a web worker, and is loaded only when it is first needed.

use pointwork_frontend::serve;

fn main() {
    console_error_panic_hook::set_once();
    serve::serve(pointwork_editor::desk::answer);
}

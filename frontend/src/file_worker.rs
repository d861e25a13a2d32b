//! The file worker's module. It runs in a web worker, and is loaded only when it is first needed.

use pointwork_editor::file_worker::{self, Answer, Request};
use pointwork_frontend::serve;
use pointwork_frontend::spool::Spool;

fn main() {
    console_error_panic_hook::set_once();
    serve::serve(answer);
}

fn answer(request: Request, progress: &dyn Fn(f64)) -> Result<Answer, String> {
    let mut spool = Spool::default();
    let answer = file_worker::answer(request, progress, &mut spool)?;
    if let Answer::Written(name) = &answer {
        spool.send_to_page(name)?;
    }
    Ok(answer)
}

//! Writing: a file whole or not at all, and a closed pipe quietly.

use std::io::{ErrorKind, Write};
use std::path::Path;

use crate::failure::{Failure, Outcome};

/// To a file, or to standard output.
pub(crate) fn write(path: Option<&Path>, text: &str) -> Outcome<()> {
    let Some(path) = path.filter(|path| *path != Path::new("-")) else {
        let mut out = std::io::stdout().lock();
        return match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
            Err(error) if error.kind() != ErrorKind::BrokenPipe => {
                Err(Failure::input(format!("cannot write the answer: {error}")))
            }
            _ => Ok(()),
        };
    };
    replace(path, text).map_err(|error| {
        Failure::input(format!("cannot write {}: {}", path.display(), error.kind()))
    })
}

fn replace(path: &Path, text: &str) -> std::io::Result<()> {
    let (target, old) =
        (path.canonicalize().unwrap_or_else(|_| path.to_owned()), path.metadata().ok());
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        // A device or a pipe cannot be replaced.
        return std::fs::write(path, text);
    }
    let folder =
        target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let mut file =
        tempfile::Builder::new().make_in(folder, |path| std::fs::File::create_new(path))?;
    old.map_or(Ok(()), |old| file.as_file().set_permissions(old.permissions()))?;
    file.write_all(text.as_bytes())?;
    file.as_file().sync_all()?;
    file.persist(&target).map(drop).map_err(|error| error.error)
}

/// To standard error, if that is still open.
pub(crate) fn warn(text: &str) {
    let _ = writeln!(std::io::stderr(), "{text}");
}

//! The files that a render writes.

use std::path::{Path, PathBuf};

use super::Arguments;
use crate::export::{Format, Pdf, Sheet};
use crate::failure::Failure;
use crate::files;

/// Several sheets: the pages of one PDF, or else numbered files.
pub struct Series<'a> {
    arguments: &'a Arguments,
    format: Format,
    pdf: Option<Pdf>,
    count: usize,
}

impl<'a> Series<'a> {
    pub fn new(arguments: &'a Arguments, format: Format) -> Self {
        Self { arguments, format, pdf: (format == Format::Pdf).then(Pdf::new), count: 0 }
    }

    pub fn add(&mut self, sheet: &Sheet) -> Result<(), Failure> {
        self.count += 1;
        if let Some(pdf) = &mut self.pdf {
            pdf.add_page(sheet);
            return Ok(());
        }
        let path = numbered(&self.arguments.output, self.count);
        spare_input(&self.arguments.file, &path)?;
        files::write_atomically(&path, &self.format.encode(sheet))
    }

    pub fn finish(self) -> Result<(), Failure> {
        self.pdf
            .map_or(Ok(()), |pdf| files::write_atomically(&self.arguments.output, &pdf.finish()))
    }
}

pub fn spare_input(input: &Path, output: &Path) -> Result<(), Failure> {
    if files::is_same_file(input, output) {
        let output = output.display();
        return Err(Failure::new(format!(
            "{output} is the input; choose another name for the output"
        )));
    }
    Ok(())
}

/// `plot.png` becomes `plot-001.png`.
fn numbered(path: &Path, number: usize) -> PathBuf {
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(format!("-{number:03}."));
    name.push(path.extension().unwrap_or_default());
    path.with_file_name(name)
}

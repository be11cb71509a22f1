//! What the child asked for and did not get, which the user is told of once.

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Refusal {
    #[error("a program sent a picture by its file name; --set images.files=on allows that")]
    ImageFile,
    #[error("a program sent a file to download, which was discarded")]
    Download,
    #[error("a program sent an image that is not a PNG, JPEG, GIF, WebP, BMP or TIFF")]
    ImageFormat,
    #[error("a program sent an image that is damaged")]
    DamagedImage,
    #[error("a program sent a picture by its file name, which only a wrapped command may do")]
    DistantImageFile,
    #[error("what a program sent through the filter holds no picture")]
    EmptyParcel,
    #[error("tmux or screen has garbled a Tek plot; in there, run: tekwrap PROGRAM")]
    WreckedPlot,
    #[error("it ends in the middle of an image")]
    UnfinishedImage,
}

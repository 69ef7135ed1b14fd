use glam::DVec3;

/// Why there is no solid.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Error {
    /// An outline has only this many different points.
    TooFewPoints(usize),
    /// An outline's points lie on a line.
    NoArea,
    CrossesItself(DVec3),
    NotFlat,
    /// An outline to revolve is not in a plane with the axis.
    AskewToAxis,
    CrossesAxis,
    NoAngle,
    /// A path has fewer than two different points.
    PathTooShort,
    /// A path sets off within the plane of the outline that it carries.
    PathAlongOutline,
    PathTurnsBack(DVec3),
    TooFewOutlines(usize),
    /// An outline of a loft, with this index, is a single point but not an end.
    PointInMiddle(usize),
    NoVolume,
    /// It is more than this, which is half of the shortest side.
    RoundingTooLarge(f64),
    /// The low corner is not below the high one on every axis.
    EmptyBox,
    /// The grid would have this many samples.
    GridTooLarge(f64),
    FieldIsNan(DVec3),
    /// A surface has a free edge here.
    NotClosed(DVec3),
    OutOfMemory,
    /// The kernel refused a mesh, which is a fault of this crate.
    Kernel,
}

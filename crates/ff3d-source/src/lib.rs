//! Source text, positions and diagnostics, shared by every front end.

//! Tables of cells, as people save them.

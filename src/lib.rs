//! A symbolic integrator built on equality saturation.

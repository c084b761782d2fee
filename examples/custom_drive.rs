//! The atoms' pipeline with a drive of one's own: `cargo run --example custom_drive`.

use annealab::model::Bqm;
use annealab::quantum::atoms::{
    Blade, Device, Drive, Instance, Matched, Matrix, Register, Sequence, Shaper,
};
use annealab::text::Diagnostic;

/// The matched drive in a fraction of its time.
struct Hurried(u32);

impl Shaper for Hurried {
    fn shape(
        &mut self,
        q: &Matrix,
        device: &Device,
        register: &Register,
    ) -> Result<Drive, Diagnostic> {
        let drive = Matched.shape(q, device, register)?;
        Ok(Drive { duration: drive.duration / self.0, ..drive })
    }
}

fn main() -> Result<(), Diagnostic> {
    let entries =
        [("a", "a", -2.0), ("b", "b", -3.0), ("c", "c", -2.0), ("a", "b", 5.0), ("b", "c", 5.0)];
    let (qubo, device) = (Bqm::qubo(entries, 0.0), Device::digital_analog());
    let instance = Instance::new(&qubo, &device)?;
    let register = instance.place(&Blade::default(), &device)?;
    for hurry in [1, 4, 20] {
        let sequence = Sequence::new(
            &device,
            &register,
            Hurried(hurry).shape(instance.matrix(), &device, &register)?,
        )?;
        let counts = sequence.timeline().emulate(1, &mut |_| true)?.sample(1000, 0)?;
        let total: f64 = counts
            .iter()
            .map(|(excited, count)| qubo.energy(&instance.restore(excited)) * count as f64)
            .sum();
        println!("{} ns: a mean cost of {:.2}", sequence.drive().duration, total / 1000.0);
    }
    Ok(())
}

using Twiddle.Reference;

namespace Twiddle.Bench;

/// <summary>
/// The time to make a plan in a warm process. The targets: 20 ms by default, and no longer than FFTW with Measure from
/// 1,024 points up.
/// </summary>
internal static class PlanningSection
{
    public static void Run(string[] words)
    {
        // The runtime optimises the compiler's own methods once they have been used for a while.
        for (int n = 100; n < 400; n++)
            Fft.Plan<double>(n * (n % 7 + 1));
        Fft.Plan<double>(720, new() { Effort = Effort.Measure });

        Report.Table("Time to plan, complex double.", "Length", "Estimate", "Asked again", "Measure", "FFTW_MEASURE");
        int[] lengths = [64, 1000, 1009, 1024, 4096, 10007, 16384, 44100, 65536, 65537, 1 << 20];
        foreach (int n in lengths.Where(n => Report.Selects(words, $"{n}")))
        {
            var shape = Case.Complex("", n);
            var arrays = new Arrays<double>(shape, 0);
            Fftw.Double!.ForgetWisdom();
            Fft.ClearCache();
            void PlanAgain(int times)
            {
                for (int i = 0; i < times; i++)
                    shape.Plan<double>(Effort.Estimate);
            }

            Report.Row(
                $"{n}",
                Report.Time(Race.Seconds(() => shape.Plan<double>(Effort.Estimate))),
                Report.Time(Race.Run(PlanAgain)[0]),
                Report.Time(Race.Seconds(() => shape.Plan<double>(Effort.Measure))),
                Report.Time(Race.Seconds(() => arrays.PlanFftw().Dispose())));
        }
    }
}

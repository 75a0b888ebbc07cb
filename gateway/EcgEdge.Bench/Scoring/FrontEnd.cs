using EcgEdge.Bench.Measures;
using EcgEdge.Records;

namespace EcgEdge.Bench.Scoring;

/// <summary>The analog filters that builders' boards put in front of the converter.</summary>
internal enum FrontEnd
{
    /// <summary>None beyond the emulated chip's own 0.05 Hz.</summary>
    Diagnostic,

    /// <summary>The stock MAX30003 breakout: one pole at 0.4 Hz.</summary>
    Breakout,

    /// <summary>An AD8232 in its monitor circuit: two poles at 0.5 Hz and two at 40 Hz.</summary>
    Ad8232,
}

/// <summary>A recording as it would come through a <see cref="FrontEnd"/>. It owns neither end, and a missing sample stays missing.</summary>
internal sealed class FrontEndRecording(Recording source, FrontEnd frontEnd) : Recording(source.Name,
    source.Lead, source.RateHz, source.Length)
{
    private const double LowPassHz = 40;

    private readonly FilterSection[] _sections = frontEnd switch
    {
        FrontEnd.Breakout => [FilterSection.OnePoleHighPass(0.4 / source.RateHz)],
        FrontEnd.Ad8232 =>
        [
            FilterSection.TwoPole(0.5 / source.RateHz, Math.Sqrt(2), high: true),
            FilterSection.TwoPole(Math.Min(LowPassHz / source.RateHz, 0.45), Math.Sqrt(2), high: false),
        ],
        _ => [],
    };

    private double _offset = double.NaN;

    /// <summary>How late a QRS comes out.</summary>
    public static double DelayMs(FrontEnd frontEnd) => frontEnd == FrontEnd.Ad8232 ? 1000 * Math.Sqrt(2) / (2 * Math.PI * LowPassHz) : 0;

    public override int Read(Span<float> microvolts)
    {
        int count = source.Read(microvolts);
        foreach (ref float sample in microvolts[..count])
        {
            if (float.IsFinite(sample) && _sections.Length > 0)
            {
                // The filters start settled on the first level.
                _offset = double.IsNaN(_offset) ? sample : _offset;
                double value = sample - _offset;
                foreach (FilterSection section in _sections)
                {
                    value = section.Next(value);
                }

                sample = (float)value;
            }
        }

        return count;
    }
}

using System.Runtime.CompilerServices;
using EcgEdge.Signal.Detection;
using EcgEdge.Signal.Features;
using EcgEdge.Signal.Filtering;
using EcgEdge.Signal.Networks;

namespace EcgEdge.Signal.Waves;

/// <summary>Places R, the QRS onset and end, Q and S, and finds the isoelectric level.</summary>
/// <remarks>
/// As in Laguna's method a boundary is where the slope dies away. One threshold cannot tell a slurred end from a
/// sloping ST segment, so four are tried, and a network corrects the second from the other three and the slopes around it.
/// </remarks>
internal sealed class QrsDelineator
{
    /// <summary>The samples on either side of R that have to be real for anything to be measured.</summary>
    public const int Reach = 28;

    private const int SampleMs = EcgAnalyzer.SampleMs;
    private const int LongestFlank = 45;

    /// <summary>A Q further than 80 ms from R is none. An S is looked for at least as far.</summary>
    private const int QSamples = 20;

    /// <summary>A Q or S has to pass the level beside it by this much.</summary>
    private const int LeastDipMicrovolts = 15;

    public int IsoelectricMicrovolts;

    /// <summary>The last beat's onset before it was averaged with its template's.</summary>
    public int OwnOnsetMs;

    /// <summary>The middle of the isoelectric stretch, in samples from R.</summary>
    public int IsoelectricAt;

    /// <summary>The log of the noise before the QRS.</summary>
    public int Noise;

    /// <summary>The log of the QRS's own fast content, against its size.</summary>
    public int Roughness;

    private readonly SignalHistory _history;
    private readonly Inference _inference;

    public QrsDelineator(SignalHistory history, Inference inference)
    {
        _history = history;
        _inference = inference;
    }

    /// <summary>Moves a beat from the band-passed signal's extreme to the ECG's own.</summary>
    public void PlaceR(Qrs qrs)
    {
        int index = _history.IndexOf(qrs.At);
        qrs.At += Extreme(_history.Clean, index - 4, index + 4, qrs.Template!.Upward ? 1 : -1) - index;
    }

    public void Measure(Qrs qrs, Beat beat)
    {
        short[] clean = _history.Clean;
        int r = _history.IndexOf(qrs.At), sign = qrs.Template!.Upward ? 1 : -1;

        // The scale of all slopes is the steepest that the detector's energy implies, which a pacemaker's spike hardly moves.
        int steepest = Fixed.Sqrt(4L * qrs.Energy);
        short[] roughness = _history.Roughness;
        int frame = (r + 4) / SignalHistory.FrameSamples;
        Noise = Fixed.Min(roughness[frame - 3], roughness[frame - 4]);
        Roughness = Fixed.Max(roughness[frame - 1], roughness[frame]) - qrs.Size;
        int[] x = _inference.Inputs;
        x[BoundaryFeature.Size] = qrs.Size;
        x[BoundaryFeature.MuscleNoise] = Noise - qrs.Size;
        x[BoundaryFeature.Sharpness] = qrs.Sharpness;
        x[BoundaryFeature.RCurvature] = Fixed.Share(sign * (2 * clean[r] - clean[r - 3] - clean[r + 3]), steepest);
        x[BoundaryFeature.OnsetMs] = 0;
        QrsTemplate template = qrs.Template;
        OwnOnsetMs = -Boundary(Network.QrsOnset, qrs.At, -1, sign, steepest);
        beat.QrsOnsetMs = QrsTemplate.Steady(ref template.OnsetMs, OwnOnsetMs);
        int onset = r + beat.QrsOnsetMs / SampleMs;
        FindIsoelectric(clean, onset, r);

        x[BoundaryFeature.OnsetMs] = beat.QrsOnsetMs;
        int endMs = Boundary(Network.QrsEnd, qrs.At, 1, sign, steepest);
        int s = Extreme(clean, r, r + Fixed.Max(endMs / SampleMs, QSamples), -sign);
        beat.QrsEndMs = QrsTemplate.Steady(ref template.EndMs,
            IsDeepS(s, sign, steepest) ? Fixed.Max(endMs, (s - r + 4) * SampleMs) : endMs);
        int end = r + beat.QrsEndMs / SampleMs;
        beat.QrsMs = beat.QrsEndMs - beat.QrsOnsetMs;
        beat.RMicrovolts = Amplitude(clean[r]);
        beat.QrsOnsetMicrovolts = Amplitude(clean[onset]);
        beat.QrsEndMicrovolts = Amplitude(clean[end]);

        int q = Extreme(clean, Fixed.Max(onset, r - QSamples), r, -sign);
        if (q > r - QSamples && sign * (clean[onset] - clean[q]) >= LeastDipMicrovolts)
        {
            beat.QMs = (q - r) * SampleMs;
            beat.QMicrovolts = Amplitude(clean[q]);
        }

        s = s < end ? s : Extreme(clean, r, end, -sign);
        if (sign * (clean[end] - clean[s]) >= LeastDipMicrovolts && sign * (IsoelectricMicrovolts - clean[s]) > 0)
        {
            beat.SMs = (s - r) * SampleMs;
            beat.SMicrovolts = Amplitude(clean[s]);
        }
    }

    /// <summary>A level against the isoelectric one.</summary>
    [MethodImpl(Compile.Inline)]
    public int Amplitude(int microvolts) => Fixed.Measured(microvolts - IsoelectricMicrovolts);

    [MethodImpl(Compile.Inline)]
    private static int Extreme(short[] clean, int first, int last, int sign)
    {
        // One loop for each sign spares a product for each sample.
        int best = first, level = clean[first];
        if (sign > 0)
        {
            while (++first <= last)
            {
                if (clean[first] > level)
                {
                    level = clean[best = first];
                }
            }
        }
        else
        {
            while (++first <= last)
            {
                if (clean[first] < level)
                {
                    level = clean[best = first];
                }
            }
        }

        return best;
    }

    /// <summary>A trough that is deep and is left steeply belongs to the QRS, even where noise has hidden that from the slopes.</summary>
    private bool IsDeepS(int index, int sign, int steepest)
    {
        short[] low = _history.Low;
        int k = (index + SignalHistory.LowLag) / 2;
        return sign * (IsoelectricMicrovolts - low[k]) > steepest / 2 && sign * (low[k + 5] - low[k]) > steepest / 2;
    }

    /// <summary>Walks down from R to half its low-passed height, across the notches and plateaus of a wide or clipped complex.</summary>
    private int OffPlateau(short[] clean, int r, int direction, int sign)
    {
        const int Farthest = 30;
        int before = sign * clean[r - Farthest - 6], after = sign * clean[r + Farthest + 6];
        int top = sign * _history.Low[(r + SignalHistory.LowLag) / 2];
        int half = (top + (direction < 0 || before > after ? before : after)) / 2, at = r;
        for (int end = r + direction * Farthest; sign * clean[at] > half; at += 2 * direction)
        {
            if (at == end)
            {
                return r;
            }
        }

        return at == r ? r : at - 2 * direction;
    }

    /// <summary>Walks outwards, 8 ms at a time, to the last slope over a threshold that follows another within 40 ms.</summary>
    private static int LastSteepSlope(short[] clean, int from, int limit, int direction, int threshold)
    {
        const int Lull = 5;
        int step = 2 * direction, least = -threshold, level = clean[from + direction], lull = Lull;
        for (int i = from + direction, end = i + (limit - from) / step * step; i != end;)
        {
            int next = clean[i += step], slope = next - level;
            level = next;
            if (slope > threshold || slope < least)
            {
                from = i - direction;
                lull = Lull;
            }
            else if (--lull == 0)
            {
                break;
            }
        }

        return from;
    }

    /// <summary>Walks outwards to the last slope over a threshold, across lulls shorter than <paramref name="lull"/>.</summary>
    /// <remarks>Each stretch of that length is searched from its far end, so a steep flank is crossed in leaps.</remarks>
    [MethodImpl(Compile.Inline)]
    private static int LastSlope(short[] clean, int from, int limit, int direction, int threshold, int lull)
    {
        for (int seen = from, least = -threshold; ;)
        {
            int far = direction * (limit - from) < lull ? limit : from + direction * lull, i = far;
            for (; i != seen; i -= direction)
            {
                int slope = clean[i + 1] - clean[i - 1];
                if (slope > threshold || slope < least)
                {
                    break;
                }
            }

            if (i == seen)
            {
                return from;
            }

            from = i;
            seen = far;
        }
    }

    /// <returns>The boundary's distance from R in milliseconds.</returns>
    private int Boundary(Network network, long sample, int direction, int sign, int steepest)
    {
        short[] clean = _history.Clean;
        int[] x = _inference.Inputs;
        int r = _history.IndexOf(sample), limit = r + direction * LongestFlank;
        int steep = LastSteepSlope(clean, OffPlateau(clean, r, direction, sign), limit, direction, steepest / 3);
        int anchor = LastSlope(clean, steep, limit, direction, steepest / 7, 6);
        int gentle = LastSlope(clean, anchor, limit, direction, steepest / 16, 3);
        int faint = LastSlope(clean, gentle, limit, direction, steepest / 32, 2);
        int distance = direction * (anchor - r);
        x[BoundaryFeature.AnchorDistance] = distance;
        x[BoundaryFeature.SteepToAnchor] = direction * (anchor - steep);
        x[BoundaryFeature.AnchorToGentle] = direction * (gentle - anchor);
        x[BoundaryFeature.AnchorToFaint] = direction * (faint - anchor);

        // Slopes over 8 ms, from 24 ms inside the anchor to 64 ms outside it. Small ones are spread out, large ones squeezed.
        int at = anchor - 6 * direction, level = clean[at], soft = steepest / 8, step = 2 * direction, scale = 128 * sign;
        for (int i = BoundaryFeature.SlopeInside24; i <= BoundaryFeature.SlopeOutside64; i++)
        {
            int next = clean[at += step], slope = next - level;
            level = next;
            x[i] = scale * slope / (slope < 0 ? soft - slope : soft + slope);
        }

        int offset = clean[anchor] - (direction < 0 ? level : IsoelectricMicrovolts);
        x[BoundaryFeature.AnchorLevel] = Fixed.Share(sign * offset, steepest / 2);
        x[BoundaryFeature.FarSlope] = Fixed.Share(sign * (clean[at + 8 * direction] - level), steepest / 2);
        x[BoundaryFeature.InnerRise] = Fixed.Share(sign * (clean[anchor - 6 * direction] - clean[anchor - 14 * direction]), steepest);
        int correction = Inference.ToMs(_inference.Run(network, sample, direction * distance * SampleMs)[0]);
        return Fixed.Clamp(distance * SampleMs + correction, 2 * SampleMs, LongestFlank * SampleMs);
    }

    /// <summary>Takes the flattest 24 ms between the P wave and the QRS, and of equals the one nearest the QRS.</summary>
    private void FindIsoelectric(short[] clean, int onset, int r)
    {
        int flattest = int.MaxValue, middle = 0;
        for (int i = onset - 4; i >= onset - 10; i -= 2)
        {
            int left = clean[i] - clean[i - 3], right = clean[i + 3] - clean[i];
            int tilt = (left < 0 ? -left : left) + (right < 0 ? -right : right) + 2 * (onset - i);
            if (tilt < flattest)
            {
                flattest = tilt;
                middle = i;
            }
        }

        IsoelectricAt = middle - r;
        IsoelectricMicrovolts = SignalHistory.LevelAt(clean, middle);
    }
}

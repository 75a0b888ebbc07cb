using EcgEdge.Signal.Detection;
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

    /// <summary>The middle of the isoelectric stretch, in samples from R.</summary>
    public int IsoelectricAt;

    /// <summary>The log of the noise before the QRS.</summary>
    public int Noise;

    private readonly SignalHistory _history;
    private readonly Evidence _evidence;

    public QrsDelineator(SignalHistory history, Evidence evidence)
    {
        _history = history;
        _evidence = evidence;
    }

    /// <summary>Moves a beat from the band-passed signal's extreme to the ECG's own.</summary>
    public void PlaceR(Qrs qrs)
    {
        int index = _history.IndexOf(qrs.At);
        qrs.At += Extreme(_history.Clean, index - 4, index + 4, qrs.Shape!.Upward ? 1 : -1) - index;
    }

    public void Measure(Qrs qrs, Beat beat)
    {
        short[] clean = _history.Clean;
        int r = _history.IndexOf(qrs.At), sign = qrs.Shape!.Upward ? 1 : -1;

        // The scale of all slopes is the steepest that the detector's energy implies, which a pacemaker's spike hardly moves.
        int steepest = Fixed.Sqrt(4L * qrs.Energy);
        int frame = r / SignalHistory.FrameSamples;
        Noise = Fixed.Min(_history.Roughness[frame - 2], _history.Roughness[frame - 3]);
        int[] x = _evidence.Inputs;
        x[16] = qrs.Size;
        x[17] = Noise - x[16];
        x[18] = qrs.Sharpness;
        x[19] = Fixed.Share(sign * (2 * clean[r] - clean[r - 3] - clean[r + 3]), steepest);
        Shape shape = qrs.Shape;
        beat.QrsOnsetMs = Shape.Steady(ref shape.OnsetMs, -Boundary(Question.QrsOnset, qrs.At, -1, sign, steepest));
        int onset = r + beat.QrsOnsetMs / SampleMs;
        FindIsoelectric(clean, onset, r);

        x[22] = beat.QrsOnsetMs;
        int endMs = Boundary(Question.QrsEnd, qrs.At, 1, sign, steepest);
        int s = Extreme(clean, r, r + Fixed.Max(endMs / SampleMs, QSamples), -sign);
        beat.QrsEndMs = Shape.Steady(ref shape.EndMs, IsDeepS(s, sign, steepest) ? Fixed.Max(endMs, (s - r + 4) * SampleMs) : endMs);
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
    public int Amplitude(int microvolts) => Fixed.Measured(microvolts - IsoelectricMicrovolts);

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
    private int Boundary(Question question, long sample, int direction, int sign, int steepest)
    {
        short[] clean = _history.Clean;
        int[] x = _evidence.Inputs;
        int r = _history.IndexOf(sample), limit = r + direction * LongestFlank;
        int steep = LastSteepSlope(clean, OffPlateau(clean, r, direction, sign), limit, direction, steepest / 3);
        int anchor = LastSlope(clean, steep, limit, direction, steepest / 7, 6);
        int gentle = LastSlope(clean, anchor, limit, direction, steepest / 16, 3);
        int faint = LastSlope(clean, gentle, limit, direction, steepest / 32, 2);
        int distance = direction * (anchor - r);
        x[0] = distance;
        x[1] = direction * (anchor - steep);
        x[2] = direction * (gentle - anchor);
        x[3] = direction * (faint - anchor);

        // Slopes over 8 ms, from 24 ms inside the anchor to 64 ms outside it. Small ones are spread out, large ones squeezed.
        int at = anchor - 6 * direction, level = clean[at], soft = steepest / 8, step = 2 * direction, scale = 128 * sign;
        for (int i = 4; i < 15; i++)
        {
            int next = clean[at += step], slope = next - level;
            level = next;
            x[i] = scale * slope / (slope < 0 ? soft - slope : soft + slope);
        }

        int offset = clean[anchor] - (direction < 0 ? level : IsoelectricMicrovolts);
        x[15] = Fixed.Share(sign * offset, steepest / 2);
        x[20] = Fixed.Share(sign * (clean[at + 8 * direction] - level), steepest / 2);
        x[21] = Fixed.Share(sign * (clean[anchor - 6 * direction] - clean[anchor - 14 * direction]), steepest);
        int correction = Evidence.ToMs(_evidence.Weigh(question, sample, direction * distance * SampleMs)[0]);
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

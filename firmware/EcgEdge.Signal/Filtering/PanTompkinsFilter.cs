using System;
using EcgEdge.Signal.Detection;

namespace EcgEdge.Signal.Filtering;

/// <summary>The filters of Pan and Tompkins and their peak tracker, fused into one loop at 125 samples a second.</summary>
/// <remarks>
/// <code>
/// pairs       p[k] = x[2k] + x[2k+1]
/// low-pass    l = p * [1 2 3 3 2 1] / 24             −3 dB at 11 Hz     delay 20 ms
/// high-pass   b[k] = l[k−7] − mean of the last 15 l  −3 dB at 6 Hz      delay 56 ms
/// derivative  d[k] = b[k] − b[k−2]                                      delay 8 ms
/// square      s = d² / 16
/// integral    m = sum of the last 12 s               96 ms wide         delay 44 ms
/// </code>
/// From x to d the gain is at most 1.27 for any input, so d² stays under 2^31 and m under 1.4 · 10^9.
/// </remarks>
internal sealed class PanTompkinsFilter
{
    public const int IntegralLength = 12;
    private const int MeanLength = 15;
    private const int HalfFrame = SignalHistory.HalfFrame;
    private const int HalfLength = SignalHistory.HalfLength;
    private const int First = HalfLength - HalfFrame;

    /// <summary>A peak that has not fallen to half in this many steps (128 ms), by the end of a frame, counts all the same.</summary>
    private const int PeakTimeout = 16;

    /// <summary>The squares of the newest frame, behind the ones that its integral still needs.</summary>
    public readonly int[] Squares = new int[IntegralLength + HalfFrame];

    private readonly SignalHistory _history;
    private readonly PeakQueue _peaks;
    private int _pair1;
    private int _pair2;
    private int _three1;
    private int _six1;
    private int _six2;
    private int _lowSum;
    private int _step;
    private int _integral;
    private int _peak;
    private int _peakAt;

    public PanTompkinsFilter(SignalHistory history, PeakQueue peaks)
    {
        _history = history;
        _peaks = peaks;
    }

    public void Restart()
    {
        int microvolts = _history.Clean[0];
        _pair1 = _pair2 = 2 * microvolts;
        _three1 = 6 * microvolts;
        _six1 = _six2 = 12 * microvolts;
        _lowSum = MeanLength * microvolts;
        _step = _integral = _peak = _peakAt = 0;
        Array.Clear(Squares, 0, Squares.Length);
    }

    /// <summary>Takes the newest frame of the clean signal through every stage.</summary>
    public void Filter()
    {
        SignalHistory history = _history;
        short[] clean = history.Clean, low = history.Low;
        int[] band = history.Band, squares = Squares;
        Array.Copy(squares, HalfFrame, squares, 0, IntegralLength);
        int pair1 = _pair1, pair2 = _pair2, three1 = _three1, six1 = _six1, six2 = _six2, lowSum = _lowSum;
        int step1 = _step, integral = _integral, peak = _peak, peakAt = _peakAt - HalfFrame, roughness = 0;
        for (int k = First; k < HalfLength; k++)
        {
            int even = clean[k + k], step = clean[k + k + 1] - even;
            roughness += step > step1 ? step - step1 : step1 - step;
            step1 = step;

            int pair = even + even + step;
            int three = pair + pair1 + pair2;
            int six = three + three1;
            lowSum += (low[k] = (short)((six + six2) / 24)) - low[k - MeanLength];
            pair2 = pair1;
            pair1 = pair;
            three1 = three;
            six2 = six1;
            six1 = six;

            int slope = (band[k] = low[k - MeanLength / 2] - lowSum / MeanLength) - band[k - 2];
            int growth = (squares[k - (First - IntegralLength)] = slope * slope >> 4) - squares[k - First];
            integral += growth;

            if (integral > peak)
            {
                if (growth > 0)
                {
                    peak = integral;
                    peakAt = k;
                }
            }
            else if (integral < peak >> 1)
            {
                _peaks.Offer(peakAt, peak);
                peak = 0;
            }
        }

        if (peakAt < HalfLength - PeakTimeout && peak > 0)
        {
            _peaks.Offer(peakAt, peak);
            peak = 0;
        }

        _pair1 = pair1;
        _pair2 = pair2;
        _three1 = three1;
        _six1 = six1;
        _six2 = six2;
        _lowSum = lowSum;
        _step = step1;
        _integral = integral;
        _peak = peak;
        _peakAt = peak > 0 ? peakAt : HalfLength;
        history.Activity[SignalHistory.FrameCount - 1] = (short)(Fixed.Log(integral) >> 1);
        history.Roughness[SignalHistory.FrameCount - 1] = (short)Fixed.Log(roughness);
    }
}
